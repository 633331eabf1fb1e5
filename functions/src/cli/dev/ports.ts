import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { fieldOf } from "../../platform/errors.js";
import { CliError } from "../terminal/io.js";

export const HOST = "127.0.0.1";

/** Below the range that the system hands out, so no connection takes one before its emulator does. */
const SPARE = [20_000, 30_000] as const;
const given = new Set<number>();

async function isFree(port: number): Promise<boolean> {
  const server = createServer().listen(port, HOST);
  try {
    await once(server, "listening");
  } catch (error) {
    if (fieldOf(error, "code") === "EADDRINUSE") return false;
    throw error;
  }
  await once(server.close(), "close");
  return true;
}

async function sparePort(): Promise<number> {
  for (;;) {
    const port = randomInt(...SPARE);
    if (given.has(port) || !(await isFree(port))) continue;
    given.add(port);
    return port;
  }
}

/** Resolves to the same ports, with a free one in the place of each 0. */
export async function claimPorts<Name extends string>(
  wanted: Record<Name, number>,
): Promise<Record<Name, number>> {
  const ports = { ...wanted };
  for (const name of Object.keys(wanted) as Name[]) {
    if (wanted[name] === 0) ports[name] = await sparePort();
    else if (!(await isFree(wanted[name]))) {
      const advice = `stop what is using it, or set emulators.${name}.port in your app's firebase.json`;
      throw new CliError(`Port ${wanted[name]} (the ${name} emulator's) is taken: ${advice}.`);
    }
  }
  return ports;
}
