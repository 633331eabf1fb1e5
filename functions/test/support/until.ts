import { setTimeout as sleep } from "node:timers/promises";

/** Waits for `look` to find something. */
export async function until<T>(look: () => T | Promise<T>, seconds = 60): Promise<NonNullable<T>> {
  for (let tries = 0; tries < 20 * seconds; tries++) {
    const found = await look();
    if (found) return found;
    await sleep(50);
  }
  throw new Error(`It never happened: ${look.toString()}`);
}
