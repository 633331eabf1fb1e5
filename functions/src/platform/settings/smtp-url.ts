export const SMTP_EXAMPLE = "smtps://user:password@smtp.example.com";

const ENCODE =
  "Percent-encode its user and password: # is %23, / is %2F, ? is %3F, @ is %40 and % is %25.";

function isDecodable(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** What is wrong with it, if anything. It never quotes the URL, which holds a password. */
export function smtpUrlProblem(url: string): string | undefined {
  const [, authority, rest = ""] = /^smtps?:\/\/([^/?#\r\n]*)(.*)$/i.exec(url) ?? [];
  if (authority === undefined) return `It must be one line, a URL such as ${SMTP_EXAMPLE}.`;
  // Whatever stands before a #, / or ? in the password would be taken for the server.
  if (rest.includes("@")) return `Its password runs on into the rest of the URL. ${ENCODE}`;
  if (!isDecodable(authority)) return `It has a % that stands for no character. ${ENCODE}`;
  if (URL.canParse(url) && new URL(url).hostname !== "") return undefined;
  return `It must be a URL such as ${SMTP_EXAMPLE}. ${ENCODE}`;
}
