// What every screen of an app's dialog needs: the language, its messages, and the user's own page.
import type { Auth, User } from "firebase/auth";
import { findLanguage, SHIPPED_LANGUAGES } from "../../src/platform/settings/languages.js";
import { createTranslator, type Translate } from "../../src/messages/catalogue.js";
import { shippedCatalogue } from "../../src/messages/shipped.js";
import type { SignInOptions, SignInUi } from "./options.js";

export interface Context {
  auth: Auth;
  language: string;
  say: Translate;
  ui: SignInUi;
  /** A route of the account page, such as `recover`, for this user and with a link back to the current URL. */
  accountLink(this: void, path: string): string | undefined;
}

export async function contextFor(
  auth: Auth,
  { accountUrl, appName = location.hostname, language: wanted, ui = {} }: SignInOptions,
  { tenantId, email }: Pick<User, "tenantId" | "email">,
): Promise<Context> {
  let language =
    findLanguage(wanted ?? document.documentElement.lang, [...SHIPPED_LANGUAGES]) ?? "en";
  // A language that fails to load must not keep anyone from signing in.
  const catalogue = await shippedCatalogue(language).catch((error: unknown) => {
    console.warn(`mfa-admin: the messages for "${language}" did not load.`, error);
    language = "en";
    return shippedCatalogue(language);
  });
  const accountLink = (path: string): string | undefined => {
    if (!accountUrl) return undefined;
    const url = new URL(accountUrl, location.href);
    if (tenantId) url.searchParams.set("tenant", tenantId);
    url.searchParams.set("lang", language);
    // In the fragment, which no server receives.
    const parameters = new URLSearchParams({ continueUrl: location.href, ...(email && { email }) });
    url.hash = `#/${path}?${parameters.toString()}`;
    return url.href;
  };
  const say = createTranslator(catalogue, language, appName, null);
  return { auth, language, say, ui, accountLink };
}
