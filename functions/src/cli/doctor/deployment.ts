// The checks of `doctor` that read the project through Google's deploy APIs.
import { kindsOf } from "../../platform/auth/project.js";
import { messageOf } from "../../platform/errors.js";
import { pageUrl } from "../../platform/settings/page-urls.js";
import { settings } from "../../platform/settings/settings.js";
import {
  describeUnauthorised,
  unauthorisedHosts,
  hasEmailLink,
  readAuthConfig,
  smsRegionsAt,
  tryWebKey,
} from "../cloud/auth-config.js";
import { listDeployed, namesToDeploy, planCallers, planSchedule } from "../cloud/deployed.js";
import type { Google } from "../cloud/google.js";
import { asTyped, type Step } from "../cloud/step.js";
import { differenceFrom } from "../project/deployed-settings.js";
import { fail, ok, warn, type CheckResult } from "./result.js";

async function checkFunctions(google: Google): Promise<CheckResult> {
  const deployed = await listDeployed(google);
  const difference = differenceFrom(deployed);
  if (difference) return fail(difference);
  const { MFA_REGION } = settings();
  const faults = namesToDeploy().flatMap((name) => {
    const held = deployed.find(({ id, region }) => id === name && region === MFA_REGION);
    if (!held) return `${name} is missing`;
    return held.state === "ACTIVE" ? [] : `${name} is ${held.state}`;
  });
  if (faults.length === 0) return ok(`All are deployed in ${MFA_REGION}, and active.`);
  return fail(`In ${MFA_REGION}, ${faults.join(", ")}. Deploy them: npm run deploy`);
}

/** For a fault that `deploy` would fix. */
function asCheckResult(step: Step | null, sound: string): CheckResult {
  if (!step) return ok(sound);
  const commands = step.actions.map(({ shown }) => asTyped(shown));
  return fail(`${step.says} Run: ${commands.join(" && ")}`);
}

async function checkSmsRegions(google: Google): Promise<CheckResult> {
  const config = await readAuthConfig(google);
  const { phone, totp } = kindsOf(config.mfa);
  if (!phone) return ok("SMS is off, so no region is needed.");
  const { allowlistOnly, allowByDefault } = config.smsRegionConfig ?? {};
  if (!allowlistOnly) {
    const barred = allowByDefault?.disallowedRegions?.join(", ");
    return ok(`Text messages go to every region${barred ? ` but ${barred}` : ""}.`);
  }
  const allowed = allowlistOnly.allowedRegions?.join(", ");
  if (allowed) return ok(`Text messages go to ${allowed} only.`);
  return {
    status: totp ? "warn" : "fail",
    message: `No text message can be sent, so nobody can use a phone. Allow your users' regions under ${smsRegionsAt(google.projectId)}`,
  };
}

async function checkWebKey(google: Google): Promise<CheckResult> {
  const { MFA_WEB_API_KEY: key, MFA_SIGN_IN_PROVIDERS, MFA_ACCOUNT_PAGE } = settings();
  const pages = [pageUrl("console"), pageUrl("account")].filter((page) => page !== undefined);
  if (!key || pages.length === 0) return ok("No page uses a key.");
  for (const page of pages) {
    const answer = await tryWebKey(key, page);
    if (!("refusal" in answer)) continue;
    if (/app check/i.test(answer.refusal)) return warn("App Check keeps this from being tried.");
    const remedy = /referr?er/i.test(answer.refusal)
      ? `Add ${new URL(page).host}/* to the key's websites`
      : "Check MFA_WEB_API_KEY, and the key's restrictions";
    const where = `https://console.cloud.google.com/apis/credentials?project=${google.projectId}`;
    return fail(`Auth refuses the key of our pages (${answer.refusal}) ${remedy}: ${where}`);
  }
  const lacksLink = MFA_ACCOUNT_PAGE && !MFA_SIGN_IN_PROVIDERS.includes("emailLink");
  if (lacksLink && hasEmailLink(await readAuthConfig(google))) {
    return warn(
      "The project has sign-in by a mailed link, whose users can't enter our pages. Add emailLink to MFA_SIGN_IN_PROVIDERS.",
    );
  }
  return ok("Auth takes the key from our pages.");
}

async function checkDomains(google: Google): Promise<CheckResult> {
  const { authorizedDomains = [], client } = await readAuthConfig(google);
  const missing = unauthorisedHosts(
    [pageUrl("console"), pageUrl("account")].filter((page) => page !== undefined),
    authorizedDomains,
  );
  if (missing.length > 0) return fail(describeUnauthorised(missing));
  const { disabledUserSignup, disabledUserDeletion } = client?.permissions ?? {};
  const offersLink = settings().MFA_SIGN_IN_PROVIDERS.includes("emailLink");
  if (offersLink && disabledUserDeletion && !disabledUserSignup) {
    return warn(
      "Users can't delete accounts, so a sign-in link sent to an unknown address leaves an empty account behind. Switch off sign-up by users too, or take emailLink out of MFA_SIGN_IN_PROVIDERS.",
    );
  }
  return ok("The pages' domains are authorised in Auth.");
}

const CHECKS: Record<string, (google: Google) => Promise<CheckResult>> = {
  functions: checkFunctions,
  callers: async (google) =>
    asCheckResult(
      await planCallers({ google }),
      "All mfa-admin functions have the required invoker permissions.",
    ),
  schedule: async (google) =>
    asCheckResult(
      await planSchedule({ google }),
      "No nightly job uses an outdated service account.",
    ),
  "sms-regions": checkSmsRegions,
  pages: checkWebKey,
  domains: checkDomains,
};

/** Not everyone who runs `doctor` may read these, which is no failure of the project's. */
export function deploymentChecks(
  google: Google,
): [name: string, check: () => Promise<CheckResult>][] {
  const unchecked = (error: unknown): CheckResult =>
    warn(`This could not be checked. ${messageOf(error)}`);
  return Object.entries(CHECKS).map(([name, check]) => [
    name,
    () => check(google).catch(unchecked),
  ]);
}
