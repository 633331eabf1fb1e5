// Claim rules as expressions of Firebase's security rules. They mirror platform/auth/claim-rule.ts.
import type { ClaimRule } from "../../platform/auth/claim-rule.js";
import { CliError } from "../terminal/io.js";

/** Each dot doubles the places in which a claim may be, and Firebase limits a rule's size. */
const MOST_DOTS = 4;

/** A string literal. Settings are data, so nothing in them may end the string. */
export function quoted(text: string): string {
  const escaped = text.replace(/['\\]/g, "\\$&").replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
  return `'${escaped}'`;
}

/** Every way to read a name with dots as a path, in the order in which they are tried. */
function pathsOf(name: string): string[][] {
  const deeper = [...name.matchAll(/\./g)].flatMap(({ index }) =>
    pathsOf(name.slice(index + 1)).map((rest) => [name.slice(0, index), ...rest]),
  );
  return [[name], ...deeper];
}

function lookUp(keys: string[]): string {
  return `token${keys.map((key) => `[${quoted(key)}]`).join("")}`;
}

/** Reading a key that is absent, or a key of something that is no map, would be an error. */
function exists(path: string[]): string {
  const checks = path.map((key, depth) => {
    const holder = lookUp(path.slice(0, depth));
    const isLast = depth === path.length - 1;
    return isLast ? `${quoted(key)} in ${holder}` : `${holder}.get(${quoted(key)}, null) is map`;
  });
  return checks.join(" && ");
}

/** The value of the claim, or `null`. `setting` names the rule in an error. */
export function claimValue({ name }: ClaimRule, setting: string): string {
  if (name.startsWith("firebase.")) return "null";
  if (name.split(".").length - 1 > MOST_DOTS) {
    throw new CliError(
      `Security rules can't express ${setting}, because its name has more than ${MOST_DOTS} dots. Use a shorter claim.`,
    );
  }
  if (!name.includes(".")) return `token.get(${quoted(name)}, null)`;
  return pathsOf(name).reduceRight(
    (otherwise, path) => `(${exists(path)} ? ${lookUp(path)}\n    : ${otherwise})`,
    "null",
  );
}

/** A listed value also stands for the number or the boolean that is written so. */
function literalsOf(value: string, setting: string): string[] {
  if (value === "true" || value === "false") return [quoted(value), value];
  const number = Number(value);
  if (!Number.isFinite(number) || String(number) !== value) return [quoted(value)];
  if (Number.isSafeInteger(number)) return [quoted(value), value, `${value}.0`];
  if (/^-?\d+\.\d+$/.test(value)) return [quoted(value), value];
  throw new CliError(`Security rules can't express the number ${value} in ${setting}.`);
}

/** Whether the claim, whose value is in `variable`, meets its rule. */
export function meetsRule(variable: string, { values }: ClaimRule, setting: string): string {
  if (!values) return `${variable} == true`;
  const literals = values.flatMap((value) => literalsOf(value, setting)).join(", ");
  return `(${variable} is list ? ${variable} : [${variable}]).hasAny([${literals}])`;
}
