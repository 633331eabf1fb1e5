import fc from "fast-check";
import { cliCall } from "../../src/access/call.js";
import { Lease } from "../../src/changes/lease.js";
import * as operations from "../../src/factors/operations.js";
import { undoMfaChange } from "../../src/incidents/undo.js";
import { sweepInterruptedChanges } from "../../src/nightly/sweep.js";
import { db } from "../../src/platform/firestore/database.js";
import { maskPhone } from "../../src/platform/text/mask.js";
import { issueRecoveryCode } from "../../src/recovery/issue.js";
import { redeemRecoveryCode } from "../../src/recovery/redeem.js";
import { phone } from "../support/calls.js";
import {
  addUser,
  auditTrail,
  expireLeases,
  held,
  slowAnswers,
  sms,
  standIn,
  startAfresh,
  watchCommits,
  type CommitFault,
} from "../support/on-stand-in.js";
import type { Fault } from "../support/stand-in.js";

const uid = "ann";
const AT_FIRST = [101, 102, 103];

const authFault = fc.constantFrom<Fault>(
  { status: 500 },
  { status: 500, lands: true },
  { status: 429 },
  { status: 403 },
  { reset: true },
  { reset: true, lands: true },
  { ignored: true },
);

const scenario = fc.record({
  changes: fc.array(
    fc.record({
      kind: fc.constantFrom(
        "enrol",
        "enrol",
        "enrol",
        "remove",
        "remove",
        "reset",
        "redeem",
        "undo",
      ),
      byEmail: fc.boolean(),
    }),
    { minLength: 2, maxLength: 5 },
  ),
  // Each fault hits the nth request or commit, whichever step of whichever change that is.
  authFaults: fc.array(fc.tuple(fc.integer({ min: 1, max: 16 }), authFault), { maxLength: 4 }),
  slow: fc.array(fc.tuple(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 14, max: 24 })), {
    maxLength: 3,
  }),
  commitFaults: fc.array(
    fc.tuple(fc.integer({ min: 1, max: 14 }), fc.constantFrom<CommitFault>("lost", "unanswered")),
    { maxLength: 3 },
  ),
});

type Scenario = typeof scenario extends fc.Arbitrary<infer T> ? T : never;

/** Change `at` enrols phone `at`, removes one of the first three phones, removes all, or puts phone 104 back. */
function start(
  { kind, byEmail }: Scenario["changes"][0],
  at: number,
  code: string,
  auditId: string,
) {
  if (kind === "redeem")
    return redeemRecoveryCode({ email: "ann@example.com", code }).then(() => ({ changed: true }));
  const input = { ...(byEmail ? { email: "ann@example.com" } : { uid }), reason: `${at}` };
  const call = { ...cliCall(), deadline: Date.now() + 9000 };
  if (kind === "undo") return undoMfaChange({ auditId, reason: `${at}` }, call);
  if (kind === "reset") return operations.unenrollUser(input, call);
  if (kind === "remove")
    return operations.removeSecondFactor({ ...input, factorUid: `f${AT_FIRST[at % 3]}` }, call);
  return operations.enrollSecondFactor({ ...input, phoneNumber: phone(at) }, call);
}

async function play({ changes, authFaults, commitFaults, slow }: Scenario) {
  await startAfresh();
  process.env.MFA_UNDO_DAYS = "1";
  addUser(uid, { mfaInfo: [...AT_FIRST, 104].map((n) => sms(`f${n}`, phone(n))) });
  const { auditId } = await operations.removeSecondFactor({ uid, factorUid: "f104" }, cliCall());
  const { code } = await issueRecoveryCode({ uid, reason: "Lost" }, cliCall());
  standIn.seen = [];
  const clock = slowAnswers();
  standIn.latency = () => 5;
  standIn.intercept = ({ op }) => {
    const fault = authFaults.find(([nth]) => nth === standIn.seen.length)?.[1];
    const seconds = slow.find(([nth]) => nth === standIn.seen.length)?.[1];
    return {
      ...(!(fault?.ignored && op !== "write") && fault),
      ...(seconds && clock.take(seconds)),
    };
  };
  const watch = watchCommits((_, count) => commitFaults.find(([nth]) => nth === count)?.[1]);
  const answers = await Promise.all(
    changes.map((change, at) => start(change, at, code, auditId ?? "").catch((error) => error)),
  );
  watch.stop();
  clock.stop();
  standIn.intercept = () => undefined;
  await expireLeases();
  await sweepInterruptedChanges(Infinity);

  // Replaying the entries that succeeded, by what each call meant, must give what Auth holds.
  const trail = (await auditTrail()).slice(2);
  const masked = (factors: any[]) => factors.map((factor) => factor.phoneNumber).sort();
  let model = AT_FIRST.map(phone);
  for (const entry of trail) {
    expect(["succeeded", "failed"]).toContain(entry.outcome);
    expect(masked(entry.before)).toEqual(model.map(maskPhone).sort());
    const at = Number(entry.reason);
    if (entry.outcome === "succeeded") {
      const kind = entry.action === "redeemRecoveryCode" ? "reset" : changes[at].kind;
      const gone = phone(AT_FIRST[at % 3]);
      model =
        kind === "reset"
          ? []
          : kind === "remove"
            ? model.filter((n) => n !== gone)
            : [...model, phone(kind === "undo" ? 104 : at)];
    }
    expect(masked(entry.after)).toEqual(model.map(maskPhone).sort());
  }
  expect(held(uid)).toEqual(model.sort());

  const redeemed = trail.filter(
    ({ action, outcome }) => action === "redeemRecoveryCode" && outcome === "succeeded",
  );
  expect(redeemed.length).toBeLessThanOrEqual(1);
  answers.forEach((answer, at) => {
    if (changes[at].kind === "redeem")
      return void (answer.changed && expect(redeemed).toHaveLength(1));
    if (answer.reason === "outcome-unknown") return;
    const applied = trail.filter(
      (entry) => entry.reason === `${at}` && entry.outcome === "succeeded",
    );
    expect(applied).toHaveLength(answer.changed ? 1 : 0);
  });
}

const property = fc.asyncProperty(scenario, play);

test("every acknowledged change is applied, no refused one is, and the audit trail agrees with Auth", async () => {
  await fc.assert(property, { seed: 20261221, numRuns: 15, endOnFailure: true });
});

test("that property fails with the lease taken out", async () => {
  const commit = async (fill: (batch: any) => void = () => undefined) => {
    const batch = db().batch();
    fill(batch);
    await batch.commit();
  };
  const noLease = { openAuditId: null, commit, release: commit, confirm() {}, linger() {} };
  jest.spyOn(Lease, "acquire").mockResolvedValue(noLease as any);
  const enrol = { kind: "enrol", byEmail: false } as const;
  const faultless = { changes: [enrol, enrol], authFaults: [], commitFaults: [], slow: [] };
  await expect(play(faultless)).rejects.toThrow(/expect\(received\)/);
  expect(held(uid)).toHaveLength(AT_FIRST.length + 1);
});
