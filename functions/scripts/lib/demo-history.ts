// Two weeks in the life of the demo project, so that the console has something to show.
import { getAuth } from "firebase-admin/auth";
import { cliCall } from "../../src/access/call.js";
import { runScanSegment } from "../../src/coverage/scan-task.js";
import { startReport } from "../../src/coverage/start.js";
import { reports } from "../../src/coverage/store/reports.js";
import { unenrollUser } from "../../src/factors/operations.js";
import { isStaff } from "../../src/model/roles.js";
import { app } from "../../src/platform/app.js";
import type { Account } from "../../src/platform/auth/account.js";
import { listAccounts } from "../../src/platform/auth/reads.js";
import { redirectLog } from "../../src/platform/log.js";
import { newDeadline } from "../../src/platform/retry.js";
import { DAY, iso } from "../../src/platform/time.js";
import { setExemption } from "../../src/policy/exemptions.js";

const DAYS = 14;
const SHARED_LINE = 100;

/** A real report of the users as they are now, dated `daysAgo`. */
async function reportOf(daysAgo: number): Promise<void> {
  const { reportId } = await startReport("schedule", null, newDeadline());
  await runScanSegment({
    reportId,
    leg: 0,
    pauseAt: Infinity,
    isLastAttempt: true,
    handOn: () => Promise.resolve(),
  });
  if (daysAgo === 0) return;
  const time = iso(Date.now() - daysAgo * DAY);
  await reports().doc(reportId).update({ startedAt: time, finishedAt: time });
}

async function enrol({ uid }: Account, line: number): Promise<void> {
  const enrolledFactors = [
    {
      uid: `${uid}-phone`,
      factorId: "phone",
      phoneNumber: `+1312555${String(line).padStart(4, "0")}`,
      enrollmentTime: new Date().toUTCString(),
    },
  ];
  await getAuth(app()).updateUser(uid, { multiFactor: { enrolledFactors } });
}

export async function makeDemoHistory(): Promise<void> {
  redirectLog(() => undefined);
  const { accounts } = await listAccounts(
    { tenantId: null, token: null, size: 1000 },
    newDeadline(),
  );
  const members = accounts.filter(
    (user) =>
      user.emailVerified && !user.disabled && !isStaff(user) && !user.uid.startsWith("demo-"),
  );
  const waiting = members.filter(({ factors }) => factors.length === 0);
  const [lost, gone] = members.filter(({ factors }) => factors.length > 0);
  for (let daysAgo = DAYS; daysAgo > 0; daysAgo--) {
    await reportOf(daysAgo);
    for (const user of waiting.splice(0, 4 + ((daysAgo * 7) % 13)))
      await enrol(user, 200 * daysAgo + (members.indexOf(user) % 200));
  }
  for (const user of waiting.splice(0, 4)) await enrol(user, SHARED_LINE);
  const expiresAt = Date.now() + 30 * DAY;
  await setExemption({ uid: "demo-member", reason: "Shared kiosk account", expiresAt }, cliCall());
  await unenrollUser({ uid: lost.uid, reason: "Lost phone, ticket 4711" }, cliCall());
  await getAuth(app()).updateUser(gone.uid, { multiFactor: { enrolledFactors: null } });
  await reportOf(0);
}
