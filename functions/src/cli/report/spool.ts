import { appendFileSync, createReadStream, mkdtempSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onInterrupt } from "../terminal/io.js";

/** Text that is too much for memory, in a private file that is deleted when the process ends. */
export class Spool {
  private readonly path: string;
  private readonly file: number;
  private size = 0;

  constructor() {
    const folder = mkdtempSync(join(tmpdir(), "mfa-admin-"));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    onInterrupt(() => process.exit(1));
    this.path = join(folder, "spool");
    this.file = openSync(this.path, "a+");
  }

  /** Returns the means to read it back. */
  append(text: string): () => string {
    const from = this.size;
    const bytes = Buffer.from(text);
    appendFileSync(this.file, bytes);
    this.size += bytes.length;
    return this.readerOf(from, bytes.length);
  }

  private readerOf(from: number, length: number): () => string {
    return () => {
      const bytes = Buffer.alloc(length);
      readSync(this.file, bytes, 0, length, from);
      return bytes.toString();
    };
  }

  whole(): AsyncIterable<Buffer> {
    return createReadStream(this.path, { highWaterMark: 2 ** 20 });
  }
}
