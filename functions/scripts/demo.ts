import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { getAuth } from "firebase-admin/auth";
import {
  isMfaAdminError,
  type Change,
  type MfaAdminClient,
  type Report,
} from "../src/client/index.js";
import { renderText } from "../src/coverage/formats/text.js";
import { reports } from "../src/coverage/store/reports.js";
import { app } from "../src/platform/app.js";
import { settings } from "../src/platform/settings/settings.js";
import { maskPhone } from "../src/platform/text/mask.js";
import { DAY, iso } from "../src/platform/time.js";
import { startDemoProject } from "./lib/demo-project.js";
import { DEMO_ADMIN, DEMO_MEMBER, DEMO_USER, SECOND_ADMIN } from "./lib/demo-users.js";
import { assertStayedLocal } from "./lib/emulators.js";
import { finish, FUNCTIONS, OUT, Problem, ROOT, runScript } from "./lib/processes.js";
import { fireNightly, WebApp } from "./lib/web.js";

function show(what: string, { user, sessionsRevoked }: Change): void {
  const phones = user.enrolledFactors.map(({ phoneNumber = "" }) => maskPhone(phoneNumber));
  const signedOut = sessionsRevoked ? "; sessions revoked" : "";
  console.log(
    `  ${what.padEnd(20)}${user.email}: ${phones.join(", ") || "no factors"}${signedOut}`,
  );
}

async function changeUsers(mfa: MfaAdminClient): Promise<void> {
  const email = "user@example.com";
  const reason = "Demo";
  const enrolledFactors = [
    { phoneNumber: "+16505550001", displayName: "Corp phone" },
    { phoneNumber: "+16505550002", displayName: "Personal phone" },
  ];
  const user = { uid: "123456789", email, emailVerified: true, password: "demo-password" };
  show("createMfaUser", await mfa.createMfaUser({ ...user, enrolledFactors, reason }));
  const third = { email, phoneNumber: "+1 (650) 555-0003", reason };
  show("enrollSecondFactor", await mfa.enrollSecondFactor(third));

  const { users } = await mfa.listMfaUsers({ filter: "enrolled", maxResults: 20 });
  const [lostPhone, other] = users.filter(
    ({ admin, disabled, uid }) => !admin && !disabled && uid !== user.uid,
  );
  show("unenrollUser", await mfa.unenrollUser({ uid: lostPhone.uid, reason: "Lost phone" }));
  const expiresAt = iso(Date.now() + 30 * DAY);
  await mfa.setExemption({ email: DEMO_MEMBER.email, reason: "Shared kiosk account", expiresAt });
  console.log(`  ${"setExemption".padEnd(20)}${DEMO_MEMBER.email}: for 30 days`);

  await getAuth(app()).updateUser(other.uid, { multiFactor: { enrolledFactors: null } });
  console.log(
    `Removed the factors of ${other.email} behind mfa-admin's back, for the report to find.`,
  );
}

async function showRefusal(region: string): Promise<void> {
  const member = new WebApp(region);
  await member.signIn(DEMO_MEMBER.email, DEMO_MEMBER.password);
  const error = await member.mfa.unenrollUser({ email: DEMO_ADMIN.email }).catch((e: unknown) => e);
  if (!isMfaAdminError(error, "admin-required")) throw new Problem("A non-admin was not refused.");
  console.log(`A non-admin, ${DEMO_MEMBER.email}, is refused: ${error.code} (${error.reason}).`);
}

async function showApproval(mfa: MfaAdminClient, region: string): Promise<void> {
  const input = { email: "user7@example.com", reason: "Lost phone, ticket 4712" };
  const refused = await mfa.unenrollUser(input).catch((error: unknown) => error);
  if (!isMfaAdminError(refused, "approval-required")) {
    if (settings().MFA_APPROVAL === "off") return;
    throw new Problem("The reset of an admin was not refused.");
  }
  console.log(`\nA reset of the admin ${input.email} is refused: ${refused.reason}.`);
  const { approval } = await mfa.requestApproval({ action: "unenrollUser", input });
  const second = new WebApp(region, null, { gateway: true });
  await second.signIn(SECOND_ADMIN.email, SECOND_ADMIN.password);
  await second.mfa.decideApproval({ approvalId: approval.id, decision: "approve" });
  console.log(
    `${DEMO_ADMIN.email} asks for an approval, ${SECOND_ADMIN.email} gives it, and it goes through:`,
  );
  show("unenrollUser", await mfa.unenrollUser({ ...input, approvalId: approval.id }));
}

async function showTheft(region: string): Promise<void> {
  const since = iso(Date.now());
  const thief = new WebApp(region, null, { gateway: true });
  await thief.signIn(SECOND_ADMIN.email, SECOND_ADMIN.password);
  console.log(`\nA thief has the sign-in of ${SECOND_ADMIN.email}:`);
  const email = "user@example.com";
  const reason = "Routine";
  show(
    "enrollSecondFactor",
    await thief.mfa.enrollSecondFactor({
      email: DEMO_USER.email,
      phoneNumber: "+16505550666",
      reason,
    }),
  );
  show("unenrollUser", await thief.mfa.unenrollUser({ email, reason }));
  const command = [
    "contain",
    SECOND_ADMIN.email,
    "--since",
    since,
    "--reason",
    "Stolen",
    "--undo",
    "--yes",
  ];
  console.log(`\n$ mfa-admin ${command.join(" ")}`);
  if (
    (await finish(process.execPath, [join(FUNCTIONS, "lib/cli/main.js"), ...command], {
      cwd: ROOT,
    })) !== 0
  )
    throw new Problem("The theft was not contained.");
}

async function nightlyReport(region: string): Promise<Report> {
  const time = new Date();
  await fireNightly(region, time);
  for (let waited = 0; waited < 120_000; waited += 200) {
    const { docs } = await reports().where("scheduledFor", "==", time.toISOString()).get();
    const report = docs.at(0)?.data();
    if (report?.status === "complete") return report;
    if (report?.status === "failed") throw new Problem(`The report failed. ${report.error}`);
    await sleep(200);
  }
  throw new Problem("The report did not finish: see out/emulators.log.");
}

runScript(async () => {
  const { logPath } = await startDemoProject("tour");
  const region = settings().MFA_REGION;
  const admin = new WebApp(region, null, { gateway: true });
  const { askedForCode } = await admin.signIn(DEMO_ADMIN.email, DEMO_ADMIN.password);
  console.log(`\nSigned in as ${DEMO_ADMIN.email}${askedForCode ? ", with an SMS code" : ""}.`);
  const { reportId } = await admin.mfa.runCoverageReport();
  await admin.mfa.waitForReport(reportId, {
    intervalMs: 200,
    signal: AbortSignal.timeout(120_000),
  });
  console.log("Ran a first report, to compare with. Now, through httpsCallable:");
  await changeUsers(admin.mfa);
  await showRefusal(region);
  await showApproval(admin.mfa, region);
  await showTheft(region);

  console.log("\nFiring the scheduled function, and reading its report from Firestore...\n");
  const report = await nightlyReport(region);
  console.log(renderText(report));
  for (const format of ["html", "csv"] as const) {
    const path = join(OUT, `report.${format}`);
    writeFileSync(
      path,
      (await admin.mfa.exportWholeReport({ reportId: report.id, format })).content,
    );
    console.log(`Saved ${relative(process.cwd(), path)}`);
  }
  assertStayedLocal(logPath);
  console.log(`The emulators' output is in ${relative(process.cwd(), logPath)}`);
});
