// What a user is told when the sign-in check refuses them. It is loaded only then.
import { HttpsError } from "firebase-functions/v2/identity";
import type { Account } from "../platform/auth/account.js";
import { accountPageUrl } from "../platform/settings/page-urls.js";
import { settings } from "../platform/settings/settings.js";
import { localTime } from "../platform/text/local-time.js";
import { createTranslator } from "../messages/catalogue.js";
import { catalogueFor, chooseLanguage } from "../messages/languages.js";

/** `browserLocale` may count here, since the one who reads this is the one who is signing in. */
export async function refusalFor(
  account: Account,
  { enrollBy, verified }: { enrollBy: number | null; verified: boolean },
  browserLocale: string | undefined,
): Promise<HttpsError> {
  const language = chooseLanguage(account.locale, browserLocale);
  const catalogue = await catalogueFor(language);
  const { MFA_APP_NAME = process.env.GCLOUD_PROJECT ?? "", MFA_SUPPORT_EMAIL } = settings();
  const contact = MFA_SUPPORT_EMAIL ?? catalogue["refusal.administrator"];
  const say = createTranslator(catalogue, language, MFA_APP_NAME, contact);
  const refusal = (reason: string, ...messages: string[]): HttpsError =>
    // Production shows the text of few codes, and `unavailable` is not among them.
    // The web SDK cuts a message off at " : ".
    new HttpsError("permission-denied", messages.join(" ").replaceAll(" : ", "\u00a0: "), {
      reason,
    });

  if (!verified) return refusal("service-unavailable", say("refusal.unchecked"));
  const overdue =
    enrollBy === null
      ? say("refusal.overdueNow")
      : say("refusal.overdue", { time: localTime(enrollBy, language) });
  const url = accountPageUrl(account.tenantId, "", language);
  return refusal("second-factor-required", overdue, ...(url ? [say("refusal.help", { url })] : []));
}
