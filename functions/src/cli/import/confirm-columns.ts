// Asks at a terminal which column holds what, as a CRM's import does.
import { select } from "@clack/prompts";
import { isSupportedCountry, type CountryCode } from "libphonenumber-js/min";
import { plain } from "../../model/words.js";
import { maskPhone, maskText } from "../../platform/text/mask.js";
import { CliError, note, whileInputLasts } from "../terminal/io.js";
import { ask } from "../terminal/questions.js";
import type { Table } from "./table.js";
import { flagValueFor } from "./headings.js";
import { withAnswers, type Answers, type Question } from "./questions.js";
import { openQuestions, readRows } from "./rows.js";

const NONE = -1;
const SAMPLES = 3;

/** A cell of nine or more digits may be a phone number, however it is laid out. */
function masked(cell: string): string {
  return /^([^\p{L}\p{Nd}]*\p{Nd}){9}/u.test(cell) ? maskPhone(cell) : maskText(cell);
}

/** Each column, with its first few values. */
function describeEach({ headings, filled }: Table): string[] {
  return headings.map((_, at) => {
    const samples = [...new Set(filled[at]?.slice(0, 50))].slice(0, SAMPLES);
    const shown = samples.map((cell) => masked(cell).slice(0, 28)).join(", ");
    return plain(`${flagValueFor(headings, at).padEnd(20)} ${shown}`);
  });
}

async function choose(
  message: string,
  labels: string[],
  initialValue: number,
  none?: string,
): Promise<number> {
  const options = labels.map((label, value) => ({ label, value }));
  if (none) options.unshift({ label: none, value: NONE });
  const answer = await whileInputLasts((signal) =>
    select({ message, options, initialValue, signal, output: process.stderr }),
  );
  if (typeof answer === "symbol") throw new CliError("Cancelled. Nothing was changed.");
  return answer;
}

async function askCountry(): Promise<CountryCode> {
  const question = {
    message: "Which country are the numbers without + from? Give its code, such as US.",
    flag: "--country",
    check: (code: string) =>
      isSupportedCountry(code.toUpperCase()) ? undefined : "That is no country's two-letter code.",
  };
  return (await ask(question, undefined)).toUpperCase() as CountryCode;
}

async function chooseEach(table: Table, given: Answers, questions: Question[]): Promise<Answers> {
  const suggested = withAnswers(given, ...questions.map(({ suggestion }) => suggestion));
  const { columns } = readRows(table, suggested);
  const labels = describeEach(table);
  const nameOf = (at: number): string | undefined =>
    at === NONE ? undefined : flagValueFor(table.headings, at);
  const user = await choose(
    "Which column names the user?",
    labels,
    columns.email >= 0 ? columns.email : columns.uid,
  );
  const phone = await choose("Which column holds the mobile number?", labels, columns.phone);
  const country = await choose(
    "Which column gives the number's country?",
    labels,
    columns.country,
    "None",
  );
  const label = await choose("Which column is the phone's label?", labels, columns.label, "None");
  const isEmail = table.filled[user]?.some((cell) => cell.includes("@")) && user !== columns.uid;
  // A column that the user has turned down must not be read by its heading after all.
  const declined = [
    country === NONE ? columns.country : NONE,
    label === NONE ? columns.label : NONE,
  ];
  return {
    [isEmail ? "emailColumn" : "uidColumn"]: nameOf(user),
    phoneColumn: nameOf(phone),
    ...(country !== NONE && { countryColumn: nameOf(country) }),
    ...(label !== NONE && { labelColumn: nameOf(label) }),
    ...(given.country && { country: given.country }),
    ignoreColumn: [
      ...(given.ignoreColumn ?? []),
      ...declined.filter((at) => at !== user && at !== phone).flatMap((at) => nameOf(at) ?? []),
    ],
  };
}

export async function confirmColumns(
  table: Table,
  given: Answers,
  questions: Question[],
): Promise<Answers> {
  for (const { text } of questions) note(text);
  const answers = await chooseEach(table, given, questions);
  for (;;) {
    const [question] = openQuestions(table, answers, readRows(table, answers)).questions;
    if (!question) return answers;
    if (question.needsCountry) {
      answers.country = await askCountry();
      continue;
    }
    // The user has named the country's column, so any other that looks like one is to be ignored.
    const { countryColumn, ignoreColumn: [maybePrefix] = [] } = question.suggestion;
    const heading = countryColumn ?? maybePrefix ?? "";
    const options = ["Stop, and fix the file", `Ignore the column "${plain(heading)}"`];
    if (!question.isAboutCountry && (await choose(plain(question.text), options, 0)) === 0) {
      throw new CliError("Cancelled. Nothing was changed.");
    }
    answers.ignoreColumn = [...(answers.ignoreColumn ?? []), heading];
  }
}
