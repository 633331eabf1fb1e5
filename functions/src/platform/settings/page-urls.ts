import { settings } from "./settings.js";

const PAGES = {
  console: { url: "MFA_CONSOLE_URL", deployedBy: "MFA_CONSOLE", name: "mfaConsole" },
  account: { url: "MFA_ACCOUNT_URL", deployedBy: "MFA_ACCOUNT_PAGE", name: "mfaAccount" },
} as const;

/** A page's address: the one that is set, or else its function's own. `undefined` if it has neither. */
export function pageUrl(page: "console" | "account"): string | undefined {
  const current = settings();
  const { url, deployedBy, name } = PAGES[page];
  const given = current[url];
  if (given || !current[deployedBy]) return given?.split("#")[0];
  // The port is firebase-tools' default. With another, set the address.
  if (process.env.FUNCTIONS_EMULATOR === "true")
    return `http://127.0.0.1:5001/${process.env.GCLOUD_PROJECT}/${current.MFA_REGION}/${name}`;
  return `https://${current.MFA_REGION}-${process.env.GCLOUD_PROJECT}.cloudfunctions.net/${name}`;
}

/** A link in a mail opens in the mail's language. An app that has set none gets its addresses as they are. */
function inLanguage(address: string, language: string | undefined): string {
  if (!language || settings().MFA_LANGUAGES.join() === "en") return address;
  const url = new URL(address);
  url.searchParams.set("lang", language);
  return url.href;
}

/** One of the user's own pages, such as `recover`, if they are deployed. */
export function accountPageUrl(
  tenantId: string | null,
  path = "",
  language?: string,
): string | undefined {
  const base = settings().MFA_ACCOUNT_PAGE && pageUrl("account");
  if (!base) return undefined;
  const url = new URL(base);
  if (tenantId) url.searchParams.set("tenant", tenantId);
  return inLanguage(path ? `${url.href}#/${path}` : url.href, language);
}

/** Where a user is sent to enrol. */
export function enrolmentUrl(tenantId: string | null, language?: string): string | undefined {
  const address = settings().MFA_ENROLL_URL ?? accountPageUrl(tenantId) ?? pageUrl("account");
  return address && inLanguage(address, language);
}
