// Every error of the pages, as a message that says what to do.
import { describeAuthError, refusalIn } from "../kit/errors.js";
import { config } from "./config.js";
import { say } from "./say.js";

let pageMessage: (error: unknown) => string | undefined = () => undefined;

/** Each page has words of its own, for its own readers. They come first. */
export function explainWith(describe: typeof pageMessage): void {
  pageMessage = describe;
}

export function messageFor(error: unknown): string {
  const own = pageMessage(error);
  if (own) return own;
  // Our own refusal, in whichever language, sends people to the page that they are on.
  const isOurs =
    config.language && config.accountUrl && refusalIn(error)?.includes(config.accountUrl);
  return isOurs ? say("error.overdue") : describeAuthError(error, say);
}
