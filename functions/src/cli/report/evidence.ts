import { Readable } from "node:stream";
import { exportEvidence } from "../../evidence/export.js";
import * as schemas from "../../evidence/schemas.js";
import { parseInput } from "../../platform/input/fields.js";
import { assertWritable } from "../project/output-path.js";
import { note } from "../terminal/io.js";
import { save, show } from "../terminal/output.js";

export interface EvidenceOptions {
  from: string;
  to: string;
  out?: string;
  json?: boolean;
}

export async function evidence({ from, to, out, json }: EvidenceOptions): Promise<void> {
  if (out) assertWritable(out, undefined);
  const format = (json ?? /\.json$/i.test(out ?? "")) ? "json" : "html";
  const { content } = await exportEvidence(
    parseInput(schemas.exportEvidence, { from, to, format }),
  );
  if (!out) return show(Readable.from([content]));
  await save(Readable.from([content]), out);
  note(`Saved ${out}.`);
}
