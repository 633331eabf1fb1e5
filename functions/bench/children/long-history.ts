// Stores the one report again for each of 400 days, and 50,000 audit entries among them.
import { cliCall } from "../../src/access/call.js";
import { auditRef, newRecord } from "../../src/audit/record.js";
import { reports } from "../../src/coverage/store/reports.js";
import { inBatches } from "../../src/erasure/progress.js";
import { toAccount } from "../../src/platform/auth/account.js";
import { DAY, iso } from "../../src/platform/time.js";
import { benchUser } from "../users.js";
import { startMeasuring } from "./result.js";

const ACTIONS = [
  "unenrollUser",
  "enrollSecondFactor",
  "issueRecoveryCode",
  "setExemption",
  "generateRecoveryCodes",
] as const;

async function main(): Promise<void> {
  startMeasuring();
  const [report] = (await reports().get()).docs;
  await inBatches([...Array(400).keys()], (batch, day) => {
    const startedAt = iso(Date.now() - day * DAY);
    batch.set(reports().doc(`day-${day}`), { ...report.data(), id: `day-${day}`, startedAt });
  });
  await inBatches([...Array(50_000).keys()], (batch, n) => {
    const time = Date.now() - (n / 50_000) * 400 * DAY;
    const before = toAccount(benchUser(n), null);
    const record = newRecord({
      action: ACTIONS[n % ACTIONS.length],
      actor: cliCall().actor,
      before,
      after: { ...before, factors: [] },
      reason: `Ticket ${n}`,
      details: { expiresAt: iso(time + DAY) },
    });
    batch.create(auditRef(record.id), { ...record, time: iso(time) });
  });
  process.exit();
}

void main();
