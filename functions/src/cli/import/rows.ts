// A table's rows as the given flags read them, and the questions that those flags leave open.
import { chooseColumns, describeColumns, phoneIn, type Columns } from "./columns.js";
import type { Table } from "./table.js";
import { flagValueFor } from "./headings.js";
import { contextReader, otherColumns, rivalPhoneQuestions } from "./other-columns.js";
import { withAnswers, type Answers, type Question } from "./questions.js";
import { readPhone, type RowPhone } from "./row-phone.js";

export interface OtherName {
  heading: string;
  column: "email" | "uid";
  text: string;
}

export interface TableRow {
  line: number;
  email: string;
  uid: string;
  /** As it is written. */
  phone: string;
  parsed: RowPhone;
  label: string;
  /** It has text beyond the header's last column, so its cells may have slipped. */
  overflows: boolean;
  /** What its other columns call the user. */
  otherNames: OtherName[];
}

export interface Reading {
  rows: TableRow[];
  /** `country` is also set where a known heading alone supplies it. */
  columns: Columns;
  /** Which columns are read, for a person. */
  description: string;
  /** Nothing may be enrolled until these are answered. A question about one row only refuses that row. */
  blocking: Question[];
}

export function readRows(table: Table, answers: Answers): Reading {
  const { headings, records } = table;
  const columns = chooseColumns(table, answers);
  const others = otherColumns(table, columns);
  const contextOf = contextReader(others);
  const isPhoneOpen = answers.phoneColumn === undefined && columns.questions.length === 0;
  const rivalPhones = isPhoneOpen
    ? rivalPhoneQuestions(table, columns, others, answers.country)
    : [];
  const rivalNames = new Map(
    columns.rivals.map(({ at, column }) => [at, { column, heading: flagValueFor(headings, at) }]),
  );
  const rows = records.map(({ line, cells }) => ({
    line,
    email: cells[columns.email] ?? "",
    uid: cells[columns.uid] ?? "",
    phone: phoneIn(cells, columns),
    parsed: readPhone(phoneIn(cells, columns), contextOf(cells), answers.country),
    label: cells[columns.label] ?? "",
    overflows: cells.slice(headings.length).some(Boolean),
    otherNames: cells.flatMap((text, at) => {
      const rival = rivalNames.get(at);
      return rival ? { ...rival, text } : [];
    }),
  }));
  const [stated = -1] = [...others].flatMap(([at, { topic }]) => (topic === "country" ? at : []));
  const used = { ...columns, country: columns.country >= 0 ? columns.country : stated };
  return {
    rows,
    columns: used,
    description: describeColumns(headings, used),
    blocking: [...columns.questions, ...rivalPhones],
  };
}

/** One answer can bring the next question to light. A file seldom needs more than three rounds. */
const MOST_ROUNDS = 12;

/** Every question about the columns, also those that only show once the earlier ones are answered. */
export function openQuestions(
  table: Table,
  given: Answers,
  first: Reading,
): { questions: Question[]; last: Reading } {
  const questions = new Map<string, Question>();
  let last = first;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const ofRows = last.rows.flatMap(
      ({ parsed }) => ("problem" in parsed && parsed.question) || [],
    );
    const found = last.blocking.length > 0 ? last.blocking : ofRows;
    const fresh = found.filter(({ text }) => !questions.has(text));
    if (fresh.length === 0) break;
    for (const question of fresh) questions.set(question.text, question);
    const suggestions = [...questions.values()].map(({ suggestion }) => suggestion);
    last = readRows(table, withAnswers(given, ...suggestions));
  }
  return { questions: [...questions.values()], last };
}
