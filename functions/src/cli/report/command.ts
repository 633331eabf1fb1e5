import { extname } from "node:path";
import { cautions } from "../../coverage/formats/cautions.js";
import { renderText } from "../../coverage/formats/text.js";
import type { ExportFormat } from "../../model/types/report.js";
import { percent } from "../../model/words.js";
import { connect } from "../project/connect.js";
import { assertWritable } from "../project/output-path.js";
import { CliError, note } from "../terminal/io.js";
import { save, show } from "../terminal/output.js";
import { reportFromExport, type Made } from "./offline.js";

export interface ReportOptions {
  from?: string;
  id?: string;
  format?: ExportFormat;
  out?: string;
  failUnder?: number;
  json?: boolean;
}

/** `undefined` stands for the readable summary. */
function formatOf({ format, json, out }: ReportOptions): ExportFormat | undefined {
  if (json && format && format !== "json") throw new CliError("Drop --json or --format.", 2);
  if (format ?? json) return format ?? "json";
  if (!out) return undefined;
  const ending = extname(out).slice(1).toLowerCase();
  if (ending === "csv" || ending === "html" || ending === "json") return ending;
  throw new CliError(`The name ${out} shows no format. Add --format.`, 2);
}

async function obtain(
  projectId: string | undefined,
  { from, id }: ReportOptions,
  format: ExportFormat | undefined,
): Promise<Made> {
  if (from !== undefined) return reportFromExport(from, format);
  await connect(projectId);
  await (await import("../project/deployed-settings.js")).assertDeployedSettings(projectId ?? "");
  const { reportFromProject, storedReport } = await import("./live.js");
  return id === undefined ? reportFromProject(format) : storedReport(id, format);
}

export async function report(projectId: string | undefined, options: ReportOptions): Promise<void> {
  const { from, out, failUnder } = options;
  const format = formatOf(options);
  if (out) assertWritable(out, from);
  const made = await obtain(projectId, options, format);
  const { coverage } = made.report;

  if (!format) process.stdout.write(renderText(made.report));
  else if (out) await save(made.pieces(), out);
  else await show(made.pieces());
  // On a terminal, the summary has just shown them.
  if (format || !process.stdout.isTTY) {
    for (const caution of cautions(made.report)) note(`Warning: ${caution}`);
  }
  if (out) note(`Coverage is ${percent(coverage)}. Saved ${out}.`);

  if (failUnder !== undefined && (coverage === null || coverage < failUnder)) {
    const found =
      coverage === null ? "There is no coverage figure" : `Coverage is ${percent(coverage)}`;
    throw new CliError(`${found}, and ${percent(failUnder)} is required.`);
  }
}
