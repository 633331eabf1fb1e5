import { setTimeout as sleep } from "node:timers/promises";

export type Pace = () => Promise<void>;

/** Spaces out the callers of the returned function, to at most `perSecond` of them. */
export function pacer(perSecond: number): Pace {
  let next = 0;
  return async () => {
    const now = performance.now();
    const wait = next - now;
    next = Math.max(now, next) + 1000 / perSecond;
    if (wait > 0) await sleep(wait);
  };
}

/** Runs `work` on every item, `width` at a time. The first error ends it. */
export async function eachConcurrently<T>(
  items: readonly T[],
  width: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const queue = (function* () {
    yield* items;
  })();
  const worker = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: width }, worker));
}
