import { CliError, whileInputLasts } from "./io.js";

export interface Question {
  message: string;
  /** What gives the answer where nobody can be asked. */
  flag: string;
  /** Taken with `--yes`, or without a terminal. An empty one makes the answer optional. */
  byDefault?: string;
  /** Offered at a terminal only. */
  suggestion?: string;
  isSecret?: boolean;
  /** Spaces at its ends are a part of it. */
  isVerbatim?: boolean;
  /** Says what is wrong with an answer, if anything is. */
  check(this: void, answer: string): string | undefined;
}

/** `given` is the flag's value. */
export async function ask(
  question: Question,
  given: string | undefined,
  yes = false,
): Promise<string> {
  const { message, flag, byDefault, suggestion = byDefault, check } = question;
  const canAsk = process.stdin.isTTY && !(yes && byDefault !== undefined);
  if (given === undefined && canAsk) {
    const { text, password } = await import("@clack/prompts");
    const validate = (answer = ""): string | undefined =>
      answer.trim() === "" && byDefault === "" ? undefined : check(answer.trim());
    const options = { message, validate, output: process.stderr };
    const answer = await whileInputLasts((signal) =>
      question.isSecret
        ? password({ ...options, signal })
        : text({ ...options, signal, initialValue: suggestion }),
    );
    if (typeof answer === "symbol") throw new CliError("Cancelled.");
    return question.isVerbatim ? (answer ?? "") : (answer ?? "").trim();
  }
  const answer = given ?? byDefault;
  if (answer === undefined)
    throw new CliError(`There is no terminal to ask: ${message} Pass ${flag}.`, 2);
  const problem = answer === byDefault ? undefined : check(answer);
  if (problem) throw new CliError(`${flag}: ${problem}`, 2);
  return answer;
}
