import fc from "fast-check";
import { sweepInterruptedChanges } from "../../src/nightly/sweep.js";
import { approvals } from "../../src/stores/approvals.js";
import { call, phone } from "../support/calls.js";
import {
  auditTrail,
  expireLeases,
  held,
  slowAnswers,
  standIn,
  startAfresh,
  watchCommits,
  type CommitFault,
} from "../support/on-stand-in.js";
import { addStaff } from "../support/staff.js";
import type { Fault } from "../support/stand-in.js";

const step = fc.record({
  kind: fc.constantFrom("use", "use", "use", "use", "none", "stranger", "misfit", "withdraw"),
  /** Which of the two requests. */
  which: fc.nat(1),
});

const scenario = fc.record({
  isApproved: fc.tuple(fc.constant(true), fc.boolean()),
  steps: fc.array(step, { minLength: 3, maxLength: 6 }),
  authFaults: fc.array(
    fc.tuple(
      fc.integer({ min: 3, max: 14 }),
      fc.constantFrom<Fault>({ status: 403 }, { status: 500, lands: true }, { reset: true }),
    ),
    { maxLength: 3 },
  ),
  commitFaults: fc.array(
    fc.tuple(fc.integer({ min: 2, max: 12 }), fc.constantFrom<CommitFault>("lost", "unanswered")),
    { maxLength: 2 },
  ),
});

test("under any interleaving and fault, no change to staff lands without a valid approval", async () => {
  process.env.MFA_APPROVAL = "staff";
  let landed = 0;
  const property = fc.asyncProperty(
    scenario,
    async ({ isApproved, steps, authFaults, commitFaults }) => {
      await startAfresh();
      const [alice, bob] = ["alice", "bob", "carol"].map((uid) => addStaff(uid));
      const inputs = [1, 2].map((n) => ({ uid: "carol", phoneNumber: phone(n), reason: "T-1" }));
      const ids: string[] = [];
      for (const [at, input] of inputs.entries()) {
        ids.push(
          (await call("requestApproval", { action: "enrollSecondFactor", input }, alice)).approval
            .id,
        );
        if (isApproved[at])
          await call("decideApproval", { approvalId: ids[at], decision: "approve" }, bob);
      }

      standIn.seen = [];
      standIn.latency = () => 5;
      standIn.intercept = () => authFaults.find(([nth]) => nth === standIn.seen.length)?.[1];
      const watch = watchCommits((_, count) => commitFaults.find(([nth]) => nth === count)?.[1]);
      // A caller whose release was lost would keep the others waiting for its whole term.
      const clock = slowAnswers();
      const ticking = setInterval(() => void clock.take(20), 1500);
      const answers = await Promise.allSettled(
        steps.map(({ kind, which }) => {
          if (kind === "withdraw")
            return call("decideApproval", { approvalId: ids[which], decision: "reject" }, bob);
          const approvalId = kind === "none" ? null : ids[kind === "misfit" ? 1 - which : which];
          return call(
            "enrollSecondFactor",
            { ...inputs[which], approvalId },
            kind === "stranger" ? bob : alice,
          );
        }),
      );
      clearInterval(ticking);
      for (const double of [watch, clock]) double.stop();
      standIn.intercept = () => undefined;
      await expireLeases();
      await sweepInterruptedChanges(Infinity);

      // Both approvals are for one state of the factors, so at most one can ever be used.
      const gained = held("carol").filter((number) => number !== phone(9000));
      const changes = (await auditTrail()).filter(
        ({ action, outcome }) => action === "enrollSecondFactor" && outcome !== "failed",
      );
      expect(gained.length).toBeLessThanOrEqual(1);
      expect(changes).toHaveLength(gained.length);
      for (const [which, { phoneNumber }] of inputs.entries()) {
        const hasLanded = gained.includes(phoneNumber);
        const { status } = (await approvals().doc(ids[which]).get()).data() ?? {};
        expect(status === "used").toBe(hasLanded);
        if (!hasLanded) continue;
        landed++;
        const was = (kind: string) =>
          steps.flatMap((one, at) =>
            one.kind === kind && one.which === which ? answers[at].status : [],
          );
        expect(isApproved[which]).toBe(true);
        expect(changes[0].approval?.id).toEqual(ids[which]);
        expect(was("use").length > 0).toBe(true);
        expect(was("withdraw")).not.toContain("fulfilled");
      }
    },
  );
  await fc.assert(property, { seed: 20261221, numRuns: 15, endOnFailure: true });
  expect(landed).toBeGreaterThan(5);
});
