// Writes api-report.md. With --check, fails if the committed one differs.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { z } from "zod";
import { AUDIT_COLUMNS } from "../src/audit/export.js";
import { createProgram } from "../src/cli/program.js";
import { CALLABLES } from "../src/contract.js";
import { openReport } from "../src/coverage/counting/summary.js";
import { ROW_FORMATS } from "../src/coverage/formats/row-formats.js";
import { ERROR_CODES } from "../src/platform/errors.js";
import { LOG_EVENTS } from "../src/platform/log.js";
import { parseSettings, SECRETS, SETTINGS } from "../src/platform/settings/settings.js";
import { FUNCTIONS, Problem, ROOT, runScript } from "./lib/processes.js";

/** Declaration files, and the names in each that are public, if not all are. */
const TYPES: Record<string, string[] | null> = {
  "client/index": null,
  "client/errors": ["DetailsFor", "MfaAdminError", "isMfaAdminError"],
  "client/transport": ["Method", "Calls"],
  "client/testing": null,
  "client/auth-emulator": ["TestUser"],
  contract: ["Results", "CallableName", "Sent"],
  "platform/errors": ["Issue", "ErrorDetails"],
  "model/types/actor": ["Actor"],
  "platform/auth/account": ["Passkey", "MfaKinds"],
  "model/types/user": null,
  "model/types/approval": null,
  "model/types/action": null,
  "model/types/audit": null,
  "model/types/console": null,
  "model/types/status": null,
  "model/types/report": null,
  "model/types/policy": null,
  "triggers/sign-in": null,
  "model/session-claims": ["SessionClaims"],
  "triggers/require-mfa": null,
  "client-package/types/web/kit/index": null,
  "client-package/types/web/kit/options": null,
};

/** `Results` derives from the declarations. Here it is spelt out, so that a change shows. */
function resultsOf({ declarationList }: ts.VariableStatement): ts.Statement {
  const { factory } = ts;
  const { members } = declarationList.declarations[0].type as ts.TypeLiteralNode;
  const results = (members as ts.NodeArray<ts.PropertySignature>).map(({ name, type }) => {
    const result = (type as ts.TypeReferenceNode).typeArguments?.[1];
    return factory.createPropertySignature(undefined, name, undefined, result);
  });
  const exported = [factory.createModifier(ts.SyntaxKind.ExportKeyword)];
  return factory.createInterfaceDeclaration(exported, "Results", undefined, undefined, results);
}

function declarations(file: string, names: string[] | null): string {
  const text = readFileSync(join(FUNCTIONS, "lib", `${file}.d.ts`), "utf8");
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  const nameOf = (node: ts.Statement): string => (node as ts.DeclarationStatement).name?.text ?? "";
  const isTable = (node: ts.Statement): node is ts.VariableStatement =>
    ts.isVariableStatement(node) && node.getText(source).includes("const CALLABLES");
  return source.statements
    .filter((node) => nameOf(node) !== "Results")
    .map((node) => (isTable(node) ? resultsOf(node) : node))
    .filter((node) => !ts.isImportDeclaration(node) && (names?.includes(nameOf(node)) ?? true))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, source))
    .join("\n");
}

function fields(schema: z.ZodType): string[] {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: "input" });
  return Object.entries(properties).map(
    ([name, field]) => `  ${name}${required.includes(name) ? "" : "?"}: ${JSON.stringify(field)}`,
  );
}

function functionsList(): string[] {
  Object.assign(process.env, {
    MFA_RECOVERY: "true",
    MFA_NOTIFY: "true",
    MFA_ENFORCE: "claim",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_CONSOLE: "true",
    MFA_ACCOUNT_PAGE: "true",
  });
  process.env.GCLOUD_PROJECT = "demo-mfa-admin";
  const exported = createRequire(__filename)(FUNCTIONS) as object;
  return Object.entries(exported)
    .map(([name, fn]: [string, { __endpoint: object }]) => {
      return `${name}: ${Object.keys(fn.__endpoint).find((key) => key.endsWith("Trigger"))}`;
    })
    .sort();
}

function commands(): string[] {
  const program = createProgram();
  return [program, ...program.commands].flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(
      ({ flags, argChoices }) => `  ${[flags, ...(argChoices ?? [])].join(" ")}`,
    ),
  ]);
}

async function inputs(): Promise<string[]> {
  const each = Object.entries(CALLABLES).map(async ([name, declared]) => [
    name,
    ...fields(await declared.input()),
  ]);
  return (await Promise.all(each)).flat();
}

async function main(): Promise<void> {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as Record<
    string,
    object
  >;
  const defaults = parseSettings({});
  const sections: Record<string, readonly string[]> = {
    Package: ["exports", "bin", "peerDependencies"].map(
      (key) => `${key}: ${Object.keys(manifest[key]).join(" ")}`,
    ),
    Functions: functionsList(),
    Inputs: await inputs(),
    Errors: Object.entries(ERROR_CODES).map(([reason, code]) => `${reason}: ${code}`),
    Settings: Object.entries(SETTINGS).map(
      ([name, { expects, byDefault }]) =>
        `${name} = ${JSON.stringify(byDefault) ?? "unset"}: ${expects}`,
    ),
    Secrets: SECRETS,
    "Command line": commands(),
    "CSV columns": [ROW_FORMATS.csv.head(openReport("export", 0, defaults)).trim()],
    "Audit CSV columns": [Object.keys(AUDIT_COLUMNS).join(",")],
    "Log events": LOG_EVENTS,
    Types: Object.entries(TYPES).map(([file, names]) => declarations(file, names)),
  };
  const report = [
    "# The public API\n\nGenerated by `npm run api-report`. A removed or changed line is a break.\n",
    ...Object.entries(sections).map(
      ([title, lines]) => `## ${title}\n\n\`\`\`\n${lines.join("\n")}\n\`\`\`\n`,
    ),
  ].join("\n");

  const path = join(FUNCTIONS, "api-report.md");
  if (!process.argv.includes("--check")) return writeFileSync(path, report);
  if (readFileSync(path, "utf8") !== report) {
    throw new Problem("The public API has changed: run `npm run api-report`, and review the diff.");
  }
  console.log("The public API matches functions/api-report.md.");
}

runScript(main);
