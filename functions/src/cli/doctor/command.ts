import { staffChannels } from "../../audit/notice-queue.js";
import { completeReports } from "../../coverage/store/reports.js";
import { checkAppMessages } from "../../messages/own.js";
import { sendsReminders } from "../../model/reminders.js";
import { counted, nameOf } from "../../model/words.js";
import { readProjectConfig, type ProjectConfig } from "../../platform/auth/project.js";
import { listAccounts } from "../../platform/auth/reads.js";
import { messageOf } from "../../platform/errors.js";
import { enrolmentUrl } from "../../platform/settings/page-urls.js";
import { settings, unknownSettings } from "../../platform/settings/settings.js";
import { describeUpgradeSteps } from "../../platform/settings/upgrade.js";
import { OUR_SIGN_IN } from "../cloud/auth-config.js";
import type { Google } from "../cloud/google.js";
import { connect, isEmulated } from "../project/connect.js";
import { googleFor } from "../project/deployed-settings.js";
import { findOurFolder } from "../project/our-folder.js";
import { print, printJson } from "../terminal/io.js";
import { findAdmins, lockedOut, type Admins } from "./admins.js";
import { deploymentChecks } from "./deployment.js";
import { checkMail, checkReport } from "./nightly.js";
import { fail, ok, warn, type CheckResult } from "./result.js";

function checkSettings(): CheckResult {
  const current = settings();
  const hasPages = current.MFA_CONSOLE || current.MFA_ACCOUNT_PAGE;
  const doubts = [
    ...checkAppMessages(findOurFolder(process.cwd(), undefined, isEmulated()) ?? process.cwd()),
    ...unknownSettings(process.env)
      .filter((name) => name !== "MFA_PROTECT")
      .map((name) => `${name} is not a setting: check its spelling.`),
    describeUpgradeSteps(process.env) ?? false,
    hasPages && !current.MFA_WEB_API_KEY && !isEmulated() && "Set MFA_WEB_API_KEY for the pages.",
    hasPages &&
      current.MFA_APP_CHECK &&
      !(current.MFA_WEB_APP_ID && current.MFA_RECAPTCHA_SITE_KEY) &&
      "MFA_APP_CHECK refuses our pages until MFA_WEB_APP_ID and MFA_RECAPTCHA_SITE_KEY are set.",
    current.MFA_NOTIFY && !current.MFA_SUPPORT_EMAIL && "Set MFA_SUPPORT_EMAIL for the notices.",
    current.MFA_REMIND_DAYS !== undefined &&
      !current.MFA_NOTIFY &&
      "No reminder is sent without MFA_NOTIFY=true.",
    sendsReminders(current) &&
      !enrolmentUrl(null) &&
      "Set MFA_ACCOUNT_PAGE=true or MFA_ENROLL_URL, so that reminders can say where to enrol.",
  ].filter((doubt) => doubt !== false);
  return doubts.length > 0 ? warn(doubts.join(" ")) : ok("They are valid.");
}

function checkProtection(): CheckResult {
  const { MFA_STRICT, MFA_APPROVAL, MFA_NEW_FACTOR_HOURS } = settings();
  const optOuts = [
    !MFA_STRICT && "MFA_STRICT=false",
    MFA_APPROVAL === "off" && "MFA_APPROVAL=off",
    MFA_NEW_FACTOR_HOURS === 0 && "MFA_NEW_FACTOR_HOURS=0",
  ].filter((line) => line !== false);
  if (optOuts.length > 0) {
    return warn(`A stolen admin sign-in can do more than by default: ${optOuts.join(", ")}.`);
  }
  return staffChannels().length > 0
    ? ok("No protection is switched off.")
    : warn("Alerts reach the log only. Set MFA_NOTIFY and MFA_SUMMARY_TO, or alert on mfa.alert.");
}

async function checkCredentials(projectId: string | undefined): Promise<CheckResult> {
  await connect(projectId);
  await listAccounts({ tenantId: null, token: null, size: 1 }, 0);
  return ok(`The users of ${projectId} can be read${isEmulated() ? " (emulator)" : ""}.`);
}

function checkMfa(config: ProjectConfig | null): CheckResult {
  const where = "Authentication > Sign-in method in the Firebase console";
  if (!config?.mfaKinds) return warn(`The setting could not be read. Check ${where}.`);
  const { phone, totp } = config.mfaKinds;
  if (phone) return ok(`SMS is switched on, and TOTP ${totp ? "too" : "is off"}.`);
  return totp
    ? warn(`TOTP is on, but SMS is off: nobody is asked for a phone that you enrol. See ${where}.`)
    : fail(`MFA is off. Switch it on: ${where}.`);
}

function checkSignInFunction({ signInUrl }: ProjectConfig): CheckResult {
  const { MFA_ENFORCE, MFA_SIGN_IN_FUNCTION } = settings();
  const isDeployed = MFA_ENFORCE !== "off" && MFA_SIGN_IN_FUNCTION;
  const isRegistered = OUR_SIGN_IN.test(signInUrl ?? "");
  const where = "Authentication > Settings > Blocking functions";
  if (isRegistered && !isDeployed) {
    return fail(
      `Auth calls mfaBeforeSignIn, which these settings don't deploy, so every sign-in would fail. Set MFA_ENFORCE=paused, or unregister it under ${where}.`,
    );
  }
  if (isDeployed ? !isRegistered : MFA_ENFORCE !== "off" && !signInUrl) {
    return warn(
      `Auth does not call the sign-in check, so nothing is enforced. Deploy, and see ${where}.`,
    );
  }
  return ok("What Auth calls at sign-in agrees with the settings.");
}

async function checkFirestore(): Promise<CheckResult> {
  const database = settings().MFA_DATABASE_ID;
  try {
    await completeReports(1);
    return ok(`The database ${database} can be reached.`);
  } catch (error) {
    const advice = `Check that the database ${database} exists, and deploy firestore.indexes.json.`;
    return fail(`${messageOf(error)} ${advice}`);
  }
}

const RUN_REPORT =
  "The project is too large to search: run `mfa-admin report`, and then this again.";

function checkAdmin({ ofProject, hasReadProject }: Admins): CheckResult {
  if (ofProject > 0) return ok(`The project has ${counted(ofProject, "admin")} of its own.`);
  if (!hasReadProject) return warn(`No admin was found. ${RUN_REPORT}`);
  return fail("There is no admin outside the tenants. Make one: mfa-admin grant <email>");
}

/** A change to an admin takes three: its target, its requester and its approver. */
function checkApprovers({ ofProject }: Admins): CheckResult {
  if (ofProject >= 3) return ok("There are admins enough to approve a change to any of them.");
  return warn(
    `With ${counted(ofProject, "admin")}, a change to an admin can't be approved. Grant a third, or use the command line for it.`,
  );
}

function checkAdminFactors({ exposed, named, isWhole }: Admins): CheckResult {
  if (exposed === 0)
    return isWhole
      ? ok("Every admin has a second factor.")
      : warn(`Not every admin was checked. ${RUN_REPORT}`);
  const names = named.slice(0, 10).map(nameOf).join(", ");
  const advice = "Enrol them: mfa-admin enroll <email> <phone>";
  return warn(`${counted(exposed, "admin")} without a factor: ${names}. ${advice}`);
}

async function checkLockOut(admins: Admins): Promise<CheckResult> {
  const locked = await lockedOut(admins);
  if (locked.length === 0) return ok("The policy locks no admin out.");
  const isEveryone = locked.length >= admins.ofProject;
  const who = isEveryone ? "Every admin" : locked.slice(0, 10).map(nameOf).join(", ");
  return {
    status: isEveryone ? "fail" : "warn",
    message: `${who} is overdue, and can't sign in. Use \`mfa-admin enroll\` or \`mfa-admin exempt\`.`,
  };
}

export interface Check extends CheckResult {
  name: string;
}

export function showCheck({ name, status, message }: Check): string {
  return `${status.padEnd(5)} ${name}: ${message}`;
}

export async function diagnose(
  projectId: string | undefined,
  onCheck: (check: Check) => void,
  given?: Google,
): Promise<Check[]> {
  const checks: Check[] = [];
  const run = async (
    name: string,
    check: () => CheckResult | Promise<CheckResult>,
  ): Promise<boolean> => {
    const { status, message } = await Promise.resolve()
      .then(check)
      .catch((error: unknown): CheckResult => fail(messageOf(error)));
    checks.push({ name, status, message });
    onCheck({ name, status, message });
    return status !== "fail";
  };

  if (
    (await run("settings", checkSettings)) &&
    (await run("credentials", () => checkCredentials(projectId)))
  ) {
    await run("protection", checkProtection);
    const config = await readProjectConfig(0);
    await run("mfa", () => checkMfa(config));
    if (config) await run("sign-in", () => checkSignInFunction(config));
    const google = given ?? googleFor(projectId ?? "");
    for (const [name, check] of google ? deploymentChecks(google) : []) await run(name, check);
    const hasFirestore = await run("firestore", checkFirestore);
    const admins = findAdmins();
    if (await run("admin", async () => checkAdmin(await admins))) {
      await run("admin-factors", async () => checkAdminFactors(await admins));
      if (settings().MFA_ENFORCE === "block" && hasFirestore)
        await run("lock-out", async () => checkLockOut(await admins));
      if (settings().MFA_APPROVAL !== "off")
        await run("approval", async () => checkApprovers(await admins));
    }
    const { claimWarnings = [] } = await admins.catch((): Partial<Admins> => ({}));
    if (claimWarnings.length > 0) await run("claims", () => warn(claimWarnings.join(" ")));
    if (hasFirestore) await run("report", checkReport);
    if (hasFirestore && settings().MFA_NOTIFY) await run("mail", checkMail);
  }
  return checks;
}

export interface DoctorOptions {
  json?: boolean;
  strict?: boolean;
}

export async function doctor(
  projectId: string | undefined,
  { json, strict }: DoctorOptions,
): Promise<void> {
  const checks = await diagnose(projectId, (check) => json || print(showCheck(check)));
  const hasPassed = checks.every(({ status }) => status === "ok" || (status === "warn" && !strict));
  if (json) printJson({ ok: hasPassed, checks });
  if (!hasPassed) process.exitCode = 1;
}
