// The first admin, and the first report.
import { cliCall } from "../../../access/call.js";
import { readTarget } from "../../../access/target.js";
import { completeReports } from "../../../coverage/store/reports.js";
import { enrollSecondFactor } from "../../../factors/operations.js";
import { withPhone } from "../../../model/edits.js";
import { assertAllowed } from "../../../model/factor-rules.js";
import { parsePhone } from "../../../model/phone.js";
import { maskFactors } from "../../../model/redact.js";
import { versionOf } from "../../../model/view.js";
import type { Account } from "../../../platform/auth/account.js";
import { kindsOf } from "../../../platform/auth/project.js";
import { hasReason } from "../../../platform/errors.js";
import { newDeadline } from "../../../platform/retry.js";
import { settings } from "../../../platform/settings/settings.js";
import { parsePhoneNumberFromString } from "../../../platform/text/libphonenumber.js";
import { changeRoles, isOursToSet } from "../../../roles/change.js";
import { mayText, readAuthConfig, smsRegionsAt } from "../../cloud/auth-config.js";
import { stepOf, type Action, type Step } from "../../cloud/step.js";
import { findAdmins } from "../../doctor/admins.js";
import { reportFromProject } from "../../report/live.js";
import { CliError, uninterrupted } from "../../terminal/io.js";
import { ask } from "../../terminal/questions.js";
import { ADMIN_QUESTION, PHONE_QUESTION, type FirstRun } from "../questions.js";
import { type Planner, type Site } from "../site.js";

const reason = "First admin";

export const APP_MUST_ASK =
  "Your app must handle auth/multi-factor-auth-required: once a user has a second factor, an app that doesn't can't sign them in. Wrap each sign-in in withSecondStep: see node_modules/mfa-admin/docs/your-app.md.";

async function readCandidate(email: string): Promise<Account> {
  const account = await readTarget({ email }, newDeadline()).catch((error: unknown) => {
    if (!hasReason(error, "user-not-found")) throw error;
    throw new CliError(
      `${email} has no account in your app. Sign up there and verify the address, or name another with --admin.`,
    );
  });
  if (account.emailVerified && !account.disabled) return account;
  const fault = account.disabled ? "disabled" : "not verified, so it may be someone else's";
  throw new CliError(
    `The account of ${email} is ${fault}. Fix that, or name another with --admin.`,
  );
}

/** A phone that can't be texted would lock its owner out of the app. `null` if SMS stays off. */
async function choosePhone(site: Site, given: string | undefined): Promise<string | null> {
  const config = await readAuthConfig(site.google);
  if (!site.factors.includes("sms") && !kindsOf(config.mfa).phone) {
    if (given === undefined) return null;
    throw new CliError(
      "SMS is off, so the first admin's phone would never be asked for. Add --factors totp,sms, or name the admin again without --phone. Nothing was changed.",
    );
  }
  const parsed = parsePhone(await ask(PHONE_QUESTION, given), undefined);
  if ("problem" in parsed) throw new CliError(`--phone: ${parsed.problem}`, 2);
  const number = parsePhoneNumberFromString(parsed.e164);
  const region = number?.country ?? number?.getPossibleCountries()[0] ?? "their region";
  if (mayText(config, region)) return parsed.e164;
  throw new CliError(
    `The project sends no text messages to ${region}, so the first admin could not sign in. Allow it under ${smsRegionsAt(site.google.projectId)} Then run this again. Nothing was changed.`,
  );
}

function typed(...args: string[]): string[] {
  return ["npx", "--no-install", "mfa-admin", ...args];
}

/**
 * Asks what it must at once, so that nothing is changed for an admin who then can't be made.
 * One who has to add an authenticator app first is `waiting`, for the page that this deploy brings.
 */
export async function planFirstAdmin(
  site: Site,
  given: FirstRun,
): Promise<{ step: Step | null; waiting?: string }> {
  if (!given.admin) {
    const { ofProject, hasReadProject } = await findAdmins();
    if (ofProject > 0 || !hasReadProject || !isOursToSet("admin")) return { step: null };
  }
  const email = (await ask(ADMIN_QUESTION, given.admin)).toLowerCase();
  const account = await readCandidate(email);
  const { uid } = account;
  const actions: Action[] = [];
  const factorNames = maskFactors(account.factors).map(
    ({ phoneNumber, factorId }) => phoneNumber ?? factorId,
  );
  let says = `Make ${email} an admin. Check that these second factors are theirs: ${factorNames.join(", ")}.`;
  // A first grant vouches for the factors that the plan shows.
  const shownVersion = account.factors.length > 0 ? versionOf(account.factors) : undefined;
  if (account.factors.length === 0) {
    const phoneNumber = await choosePhone(site, given.phone);
    if (!phoneNumber) return { step: null, waiting: email };
    assertAllowed(account, withPhone([], phoneNumber));
    says = `Make ${email} an admin, with their phone as a second factor. ${APP_MUST_ASK}`;
    actions.push({
      shown: typed("enroll", email, "PHONE", "--reason", reason),
      run: () => uninterrupted(() => enrollSecondFactor({ uid, phoneNumber, reason }, cliCall())),
    });
  }
  if (!account.admin && isOursToSet("admin")) {
    actions.push({
      shown: typed("grant", email, "--reason", reason),
      run: () =>
        uninterrupted(() =>
          changeRoles({ ...cliCall(), shownVersion }, "grant", ["admin"], { uid, reason }),
        ),
    });
  }
  return { step: stepOf("admin", says, actions) };
}

export const planFirstReport: Planner = async ({ google }) => {
  const hasDatabase = await google.find(
    "firestore",
    `v1/projects/${google.projectId}/databases/${settings().MFA_DATABASE_ID}`,
  );
  // Without its index, the query fails.
  const [last] = hasDatabase ? await completeReports(1).catch(() => []) : [];
  return stepOf("report", "Make the first coverage report.", [
    !last && { shown: typed("report"), run: () => reportFromProject() },
  ]);
};
