import { text } from "node:stream/consumers";
import { eraseTraces, findTraces } from "../../erasure/erase.js";
import { Subjects } from "../../erasure/subjects.js";
import { counted } from "../../model/words.js";
import { parseInput, requiredReason, targeted } from "../../platform/input/fields.js";
import { CliError, confirm, note, print, printJson, withProgress } from "../terminal/io.js";
import { targetOf, type UserOptions } from "./factors-and-roles.js";

async function withStandardInput(names: string[]): Promise<string[]> {
  if (!names.includes("-")) return names;
  const lines = (await text(process.stdin)).split(/[\r\n]+/).map((line) => line.trim());
  if (lines.some((line) => /[\0\ufffd]/.test(line)))
    throw new CliError("Standard input must be UTF-8 text.", 2);
  return [...names.filter((name) => name !== "-"), ...lines.filter(Boolean)];
}

export async function erase(given: string[], options: UserOptions): Promise<void> {
  const schema = targeted({ reason: requiredReason });
  const targets = (await withStandardInput(given)).map((name) =>
    parseInput(schema, { ...targetOf(name, options), reason: options.reason }),
  );
  const [first] = targets;
  if (!first) throw new CliError("Standard input is empty. Provide one user per line.", 2);
  const uids = targets.flatMap(({ uid }) => uid ?? []);
  const emails = new Set(targets.flatMap(({ email }) => email ?? []));
  const findings = await findTraces(new Subjects(first.tenantId ?? null, uids, emails));
  const { subjects, counts: found, unmatched } = findings;
  const total = findings.rows.length + findings.documents.length;
  const hasWork = Object.keys(found).length > 0;
  const say = options.json ? note : print;
  for (const [name, count] of Object.entries(found))
    say(`${name.padEnd(20)} ${counted(count, "document")}`);
  const where = first.tenantId
    ? `the tenant ${first.tenantId}`
    : "the project itself. For a tenant's users, add --tenant";
  if (!hasWork) say(`Nothing is stored about them in ${where}.`);
  for (const name of unmatched) say(`No record matches ${name}.`);

  const matched = subjects.users.filter(({ uid }) => !unmatched.includes(uid));
  if (!options.dryRun) {
    const who = counted(matched.length, "account");
    if (hasWork && !options.yes)
      await confirm(`Erase these records of ${who}? This can't be undone.`);
    await withProgress("Erasing", total, (update) => eraseTraces(findings, first.reason, update));
    if (hasWork)
      say(`Erased the records of ${who}. mfa-admin can't erase logs, backups or sent mail.`);
  }
  if (options.json)
    printJson({ users: subjects.users, found, unmatched, erased: !options.dryRun && hasWork });
}
