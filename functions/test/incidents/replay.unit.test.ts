// The pure logic behind `contain` and undo, on thousands of made-up histories of one user.
import fc from "fast-check";
import { newRecord, type AuditRecord } from "../../src/audit/record.js";
import { planEdit, type Plan } from "../../src/changes/plan.js";
import {
  hasUnmarkedEntries,
  isStolen,
  planRepair,
  planTheftRollback,
  shortfallOf,
} from "../../src/incidents/rollback.js";
import { planUndo } from "../../src/incidents/undo-plan.js";
import { resultOf } from "../../src/incidents/undo-result.js";
import type { UserState } from "../../src/incidents/user-state.js";
import type { Action } from "../../src/model/types/audit.js";
import { missingFrom, toChange } from "../../src/model/view.js";
import { numbersOf, toAccount, type HeldFactor } from "../../src/platform/auth/account.js";
import { MfaError } from "../../src/platform/errors.js";
import { iso } from "../../src/platform/time.js";
import { noCodes } from "../../src/stores/recovery-codes.js";

const START = Date.UTC(2027, 0, 1);
// The numbers of each party end alike, so that masks can't tell them apart.
const OWN = ["+16505550001", "+16505550002", "+16505550003"];
const THIEFS = ["+14155550001", "+14155550002"];
const STRANGERS = ["+12125550001"];
const THIEFS_LABEL = "Call us";

/** One user and their trail, changed as the write path would change them. */
class Story {
  account = toAccount(
    { localId: "ann", email: "a@example.com", emailVerified: true, createdAt: 1 },
    null,
  );
  history: AuditRecord[] = [];
  retainedPhones = new Map<string, HeldFactor[]>();
  private clock = START;

  phone(phoneNumber: string, displayName: string | null = null): HeldFactor {
    return {
      uid: `f${(this.clock += 1000).toString(36)}`,
      factorId: "phone",
      phoneNumber,
      displayName,
      enrolledAt: this.clock,
    };
  }

  get numbers() {
    return numbersOf(this.account.factors).sort();
  }

  get stored(): UserState {
    const { account, history, retainedPhones } = this;
    const rest = { exemption: null, resetAt: null, trailStart: null, now: this.clock };
    return { account, history, retainedPhones, codes: noCodes(account), ...rest };
  }

  outside(factors: HeldFactor[]) {
    this.account = { ...this.account, factors };
  }

  write(who: string, action: Action, { after, revokes, takesBack, details }: Plan) {
    const actor = {
      uid: who,
      tenantId: null,
      email: null,
      kind: who === "cli" ? "cli" : "admin",
    } as const;
    const removed = missingFrom(after.factors, this.account.factors);
    const record: AuditRecord = {
      ...newRecord({ action, actor, before: this.account, after, reason: undefined, details }),
      time: iso((this.clock += 1000)),
      sessions: revokes || removed.length > 0 ? "revoked" : null,
      takesBack,
    };
    this.history.push(record);
    this.retainedPhones.set(record.id, removed);
    this.account = after;
    return record;
  }

  change(who: string, action: Action, factors: HeldFactor[]) {
    const plan = planEdit(this.account, factors);
    if (toChange(this.account, plan.after).changed) this.write(who, action, plan);
  }

  undo(who: string, pick: number) {
    const auditId = this.history[pick % this.history.length]?.id ?? "none";
    try {
      const plan = planUndo(this.stored, { auditId });
      if (toChange(this.account, plan.after).changed) this.write(who, "undoMfaChange", plan);
    } catch (error) {
      if (!(error instanceof MfaError)) throw error;
    }
  }

  theftBy(uid: string) {
    return {
      thief: { uid, tenantId: null },
      since: iso(START),
      reason: "x",
      newCall: () => Promise.reject(new Error()),
    };
  }

  /** Gives the result of each of the thief's entries. */
  contain(uid: string) {
    const theft = this.theftBy(uid);
    const due = planTheftRollback(this.stored, theft);
    const repair = planRepair(this.stored, due);
    if (repair.revokes || hasUnmarkedEntries(this.stored, due))
      this.write("cli", "undoMfaChange", repair);
    const { stored } = this;
    const rollback = planTheftRollback(stored, theft);
    const found = { stored, rollback, shortfall: shortfallOf(stored, rollback) };
    return this.history.filter((one) => isStolen(one, theft)).map((one) => resultOf(one, found));
  }
}

const event = fc.record({
  who: fc.constantFrom("eve", "eve", "eve", "mal", "admin", "stranger"),
  kind: fc.constantFrom("add", "add", "remove", "reset", "relabel", "undo"),
  pick: fc.nat(30),
});
const stories = fc.record({
  had: fc.subarray(OWN.slice(0, 2), { minLength: 1 }),
  events: fc.array(event, { minLength: 2, maxLength: 9 }),
  order: fc.constantFrom(["eve", "mal"], ["mal", "eve"]),
  undos: fc.array(fc.nat(30), { maxLength: 3 }),
});
type Told = typeof stories extends fc.Arbitrary<infer Value> ? Value : never;

/** Plays the events. `rightful` are the numbers that the user would have without the thieves. */
function tell({ had, events }: Told) {
  const story = new Story();
  story.outside(had.map((number) => story.phone(number, "Own")));
  const rightful = new Set(had);
  let isOpen = false;
  for (const { who, kind, pick } of events) {
    const { factors } = story.account;
    const before = story.numbers;
    const picked = factors[pick % factors.length];
    const isThief = who === "eve" || who === "mal";
    const offered = isThief ? [...THIEFS, OWN[0]] : OWN;
    const number = who === "stranger" ? STRANGERS[0] : offered[pick % offered.length];
    const added =
      before.includes(number) || factors.length >= 4 ? factors : [...factors, story.phone(number)];
    if (who === "stranger") {
      // A stranger gets in only once a thief has left the account without a factor.
      if (isOpen && factors.length === 0) story.outside(added);
      continue;
    }
    if (kind === "add") story.change(who, "enrollSecondFactor", added);
    if (kind === "remove")
      story.change(
        who,
        "removeSecondFactor",
        factors.filter((one) => one !== picked),
      );
    if (kind === "reset") story.change(who, "unenrollUser", []);
    if (kind === "relabel" && isThief)
      story.change(
        who,
        "replaceSecondFactors",
        factors.map((one) => ({ ...one, displayName: THIEFS_LABEL })),
      );
    if (kind === "undo" && isThief) story.undo(who, pick);
    if (isThief) {
      isOpen ||= before.length > 0 && story.numbers.length === 0;
      continue;
    }
    if (kind === "reset" && before.length > 0) rightful.clear();
    for (const one of before) if (!story.numbers.includes(one)) rightful.delete(one);
    for (const one of story.numbers) if (!before.includes(one)) rightful.add(one);
  }
  return { story, rightful: [...rightful].sort() };
}

const check = (holds: (told: Told) => void) =>
  fc.assert(fc.property(stories, holds), { seed: 20261225, numRuns: 1000 });

test("after contain, the user has their rightful phones and labels, and any stranger's is flagged", () => {
  check((told) => {
    const { story, rightful } = tell(told);
    const hadStrangers = story.numbers.includes(STRANGERS[0]);
    for (const uid of told.order) story.contain(uid);
    const results = told.order.flatMap((uid) => story.contain(uid));
    expect(story.numbers.filter((number) => number !== STRANGERS[0])).toEqual(rightful);
    if (story.numbers.includes(STRANGERS[0])) {
      expect(hadStrangers).toBe(true);
      expect(results.map(({ note }) => note).join()).toContain("Check that it is theirs");
    }
    const own = story.account.factors.filter(({ phoneNumber }) => phoneNumber !== STRANGERS[0]);
    expect(own.map(({ displayName }) => displayName)).not.toContain(THIEFS_LABEL);
  });
});

test("a repeat of contain writes nothing", () => {
  check((told) => {
    const { story } = tell(told);
    for (const uid of told.order) story.contain(uid);
    const { length } = story.history;
    for (const uid of told.order) story.contain(uid);
    expect(story.history).toHaveLength(length);
  });
});

test("no later undo brings back a thief's or a stranger's phone, or a thief's label", () => {
  check((told) => {
    const { story } = tell(told);
    for (const uid of told.order) story.contain(uid);
    const kept = story.account.factors;
    for (const pick of told.undos) story.undo("admin", pick);
    const returned = story.account.factors.filter(
      (one) =>
        !kept.some(
          ({ phoneNumber, displayName }) =>
            phoneNumber === one.phoneNumber && displayName === one.displayName,
        ),
    );
    expect(numbersOf(returned).filter((number) => !OWN.includes(number))).toEqual([]);
    expect(
      returned
        .filter(({ phoneNumber }) => phoneNumber !== STRANGERS[0])
        .map(({ displayName }) => displayName),
    ).not.toContain(THIEFS_LABEL);
  });
});

describe("the result of an entry", () => {
  function resultOfEntry(action: string, details = {}, prepare: (story: Story) => void = () => {}) {
    const story = new Story();
    story.outside([story.phone(OWN[0])]);
    story.write("eve", action as Action, {
      ...planEdit(story.account, story.account.factors),
      details,
    });
    prepare(story);
    return story.contain("eve")[0];
  }
  const usedBy = (who: string) => (story: Story) => {
    const use = story.write(who, "unenrollUser", planEdit(story.account, []));
    use.approval = { id: "a", approver: use.actor };
  };

  test("an action of a later release is never called undone", () => {
    expect(resultOfEntry("somethingNew").outcome).toBe("needs-attention");
  });

  test("an approval is undone unless it was used, and a rejection is only listed", () => {
    const approval = { approvalId: "a", decision: "approve" };
    expect(resultOfEntry("decideApproval", approval).outcome).toBe("undone");
    expect(resultOfEntry("decideApproval", approval, usedBy("admin")).outcome).toBe(
      "needs-attention",
    );
    expect(resultOfEntry("requestApproval", approval, usedBy("eve")).outcome).toBe("listed");
    expect(resultOfEntry("decideApproval", { ...approval, decision: "reject" }).outcome).toBe(
      "listed",
    );
  });

  test("only a code that was not used is said to be revoked", () => {
    const redeem = (story: Story) =>
      story.write("ann", "redeemRecoveryCode", {
        ...planEdit(story.account, []),
        details: { issuedIn: story.history[0].id },
      });
    expect(resultOfEntry("issueRecoveryCode")).toEqual({
      outcome: "undone",
      note: "The code is revoked.",
    });
    expect(resultOfEntry("issueRecoveryCode", {}, redeem)).toEqual({ outcome: "undone" });
  });

  test.each([
    [[], true],
    [[OWN[1]], false],
  ])("with %j left and a number lost, it says that the user has no factor: %s", (left, isSaid) => {
    const story = new Story();
    const lost = story.phone(OWN[0]);
    story.outside([lost, ...left.map((number) => story.phone(number))]);
    story.change(
      "eve",
      "removeSecondFactor",
      story.account.factors.filter((one) => one !== lost),
    );
    story.retainedPhones.clear();
    const [{ note }] = story.contain("eve");
    expect(note).toContain("can't be put back");
    expect(note?.includes("They have no factor now")).toBe(isSaid);
  });
});
