// Writes the client package's declarations, which must name no package but the web SDK.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { FUNCTIONS } from "./setup.mjs";

const LIB = join(FUNCTIONS, "lib");

/**
 * A type with every alias written out, so that it no longer needs zod.
 * @param {ts.TypeChecker} checker
 * @param {ts.Type} type
 * @returns {string}
 */
function writtenOut(checker, type) {
  if (type.isUnion()) return type.types.map((one) => writtenOut(checker, one)).join(" | ");
  if (checker.isArrayType(type)) {
    const [item] = checker.getTypeArguments(/** @type {ts.TypeReference} */ (type));
    return `Array<${writtenOut(checker, item)}>`;
  }
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) {
    if (type.flags & ts.TypeFlags.Any) throw new Error("An input's type could not be resolved.");
    return checker.typeToString(type);
  }
  const fields = type.getProperties().map((field) => {
    const optional = field.flags & ts.SymbolFlags.Optional ? "?" : "";
    return `${field.name}${optional}: ${writtenOut(checker, checker.getTypeOfSymbol(field))};`;
  });
  const values = type.getStringIndexType();
  if (values) fields.push(`[key: string]: ${writtenOut(checker, values)};`);
  return `{ ${fields.join(" ")} }`;
}

/** The contract's inputs and results, which the server derives from its schemas and features. */
function contractDeclarations() {
  const probe = join(LIB, "contract-probe.d.ts");
  const options = { strict: true, skipLibCheck: true, types: [], target: ts.ScriptTarget.ES2023 };
  const text = `import type { CallableName, Results, Sent } from "./contract.js";
    export declare const inputs: { [Name in CallableName]: Sent<Name> };
    export declare const results: Results;`;
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (join(path) === probe ? text : ts.sys.readFile(path));
  const program = ts.createProgram([probe], { ...options, module: ts.ModuleKind.CommonJS }, host);
  const checker = program.getTypeChecker();
  const source = /** @type {ts.SourceFile} */ (program.getSourceFile(probe));
  const [inputs, results] = checker
    .getExportsOfModule(/** @type {ts.Symbol} */ (checker.getSymbolAtLocation(source)))
    .map((symbol) => checker.getTypeOfSymbol(symbol).getProperties());
  const inputLines = inputs.map(
    (one) => `  ${one.name}: ${writtenOut(checker, checker.getTypeOfSymbol(one))};`,
  );
  const resultLines = results.map((one) => {
    const type = checker.getTypeOfSymbol(one);
    return `  ${one.name}: ${checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation)};`;
  });
  const contract = readFileSync(join(LIB, "contract.d.ts"), "utf8");
  return [
    ...(contract.match(/^import type .* from "\.\/model\/types\/.*/gm) ?? []),
    `export interface Inputs {\n${inputLines.join("\n")}\n}`,
    `export interface Results {\n${resultLines.join("\n")}\n}`,
    "export type CallableName = keyof Results;",
    "export type Sent<Name extends CallableName> = Inputs[Name];\n",
  ].join("\n");
}

/** @param {string} module Under lib/, or under web/, which the compiler only checks. */
function declarationsOf(module) {
  if (module === "contract") return contractDeclarations();
  if (!module.startsWith("web")) return readFileSync(join(LIB, `${module}.d.ts`), "utf8");
  const source = readFileSync(join(FUNCTIONS, `${module}.ts`), "utf8");
  return ts.transpileDeclaration(source, {}).outputText;
}

/**
 * Copies the declarations of `entries`, and all that they import, into `folder`.
 * @param {string[]} entries Modules, without an extension.
 * @param {string} folder
 */
export function writeClientTypes(entries, folder) {
  // A set's loop also visits what is added to it meanwhile.
  const modules = new Set(entries.map((entry) => join(entry)));
  for (const module of modules) {
    const text = declarationsOf(module);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith(".")) modules.add(join(dirname(module), fileName.slice(0, -3)));
      else if (!fileName.startsWith("firebase/")) throw new Error(`${module} needs ${fileName}.`);
    }
    mkdirSync(join(folder, dirname(module)), { recursive: true });
    writeFileSync(join(folder, `${module}.d.ts`), text);
  }
}
