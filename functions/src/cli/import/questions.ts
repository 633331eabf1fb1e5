// What `import` can't tell from a file. Only the user answers: the cells merely suggest an answer.
import type { CountryCode } from "libphonenumber-js/min";
import { asTyped } from "../cloud/step.js";

export type Column = "email" | "uid" | "phone" | "label";

/** The flags that say how to read a file. */
export type Answers = { [Name in Column | "country" as `${Name}Column`]?: string } & {
  ignoreColumn?: string[];
  country?: CountryCode;
};

export interface Question {
  text: string;
  /** The likeliest answer. It is shown, and never taken without the user. */
  suggestion: Answers;
  /** It asks for `--country`, which no cell can suggest. */
  needsCountry?: boolean;
  /** It asks whether a column gives the country. */
  isAboutCountry?: boolean;
}

export function withAnswers(answers: Answers, ...more: Answers[]): Answers {
  return more.reduce((all, next) => {
    const merged = { ...next, ...all };
    const ignored = new Set([...(all.ignoreColumn ?? []), ...(next.ignoreColumn ?? [])]);
    // Of two columns that were each suggested for the country, the second is ignored.
    if (next.countryColumn !== undefined) ignored.add(next.countryColumn);
    ignored.delete(merged.countryColumn ?? "");
    return ignored.size > 0 ? { ...merged, ignoreColumn: [...ignored] } : merged;
  }, answers);
}

const SINGLE_FLAGS = {
  emailColumn: "--email-column",
  uidColumn: "--uid-column",
  phoneColumn: "--phone-column",
  labelColumn: "--label-column",
  countryColumn: "--country-column",
  country: "--country",
} as const;

/** The flags in `answers` that `given` lacks, as a command line's words. */
export function flagsOf(answers: Answers, given: Answers = {}): string[] {
  const names = Object.keys(SINGLE_FLAGS) as (keyof typeof SINGLE_FLAGS)[];
  const ignored = (answers.ignoreColumn ?? []).filter(
    (name) => !given.ignoreColumn?.includes(name),
  );
  return [
    ...names.flatMap((name) => {
      const value = answers[name];
      return value === undefined || value === given[name] ? [] : [SINGLE_FLAGS[name], value];
    }),
    ...ignored.flatMap((name) => ["--ignore-column", name]),
  ];
}

/** `words` are the command's own arguments. */
export function describeQuestions(
  questions: Question[],
  given: Answers,
  words: string[],
): string[] {
  const answers = withAnswers(given, ...questions.map(({ suggestion }) => suggestion));
  const lacksCountry = !answers.country && questions.some(({ needsCountry }) => needsCountry);
  const flags = [...flagsOf(answers, given), ...(lacksCountry ? ["--country", "XX"] : [])];
  return [
    "The file leaves these questions open:",
    ...questions.map(({ text }, at) => `  ${at + 1}. ${text}`),
    `This command gives the likeliest answers. Check each one, because a wrong answer enrols a stranger's phone.${lacksCountry ? " Replace XX with the country's code, such as US." : ""}`,
    `  npx --no-install mfa-admin ${asTyped([...words, ...flags])}`,
  ];
}
