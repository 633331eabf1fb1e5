// Writes a long result to a file, or to standard output.
import {
  createWriteStream,
  existsSync,
  fchmodSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { pipeline } from "node:stream/promises";
import { fieldOf } from "../../platform/errors.js";
import { onInterrupt } from "./io.js";

type Pieces = AsyncIterable<string | Buffer>;

/** An earlier file is replaced only by a whole new one. */
export async function save(pieces: Pieces, out: string): Promise<void> {
  if (existsSync(out) && !statSync(out).isFile()) return pipeline(pieces, createWriteStream(out));
  const target = existsSync(out) ? realpathSync(out) : out;
  const partial = `${target}.${process.pid}.partial`;
  const discard = (): void => rmSync(partial, { force: true });
  process.once("exit", discard);
  const restore = onInterrupt(() => process.exit(1));
  try {
    // The mode is set before anything is written: a report names users.
    const mode = existsSync(target) ? statSync(target).mode & 0o777 : 0o600;
    // A stream's own open runs on another thread, and could make the file again after `discard`.
    const fd = openSync(partial, "w", mode);
    fchmodSync(fd, mode);
    await pipeline(pieces, createWriteStream(partial, { fd }));
    renameSync(partial, target);
  } finally {
    restore();
    discard();
  }
}

export async function show(pieces: Pieces): Promise<void> {
  await pipeline(pieces, process.stdout, { end: false }).catch((error: unknown) => {
    if (fieldOf(error, "code") !== "EPIPE") throw error;
  });
}
