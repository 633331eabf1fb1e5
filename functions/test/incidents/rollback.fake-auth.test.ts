// What `contain --undo` and an undo make of a user's whole history.
import fc from "fast-check";
import { cliCall } from "../../src/access/call.js";
import { auditLog, auditRef } from "../../src/audit/record.js";
import { disputeMfaChange } from "../../src/incidents/dispute.js";
import { isStolen, rollBackUser } from "../../src/incidents/rollback.js";
import { endOldRecords } from "../../src/nightly/retention.js";
import { userKey } from "../../src/platform/keys.js";
import { DAY, HOUR, iso } from "../../src/platform/time.js";
import { newLink } from "../../src/stores/dispute-links.js";
import { exemptions } from "../../src/stores/exemptions.js";
import { call, phone, readVersion, reasonOf, session } from "../support/calls.js";
import { cli } from "../support/cli.js";
import {
  addTenant,
  addUser,
  auditTrail,
  held,
  sms,
  standIn,
  totp,
  watchCommits,
} from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { addStaff, inHours } from "../support/staff.js";

let thief: any;
const SINCE = iso(Date.now() - HOUR);
const by = (name: string, input: object = {}, uid = "ann") =>
  call(name, { uid, reason: "x", ...input }, thief);
const admin = (name: string, input: object = {}) =>
  call(name, { uid: "ann", reason: "T-1", ...input });
const undo = ({ auditId }: any, more = {}, who?: unknown) =>
  call("undoMfaChange", { auditId, reason: "Oops", ...more }, who);
const redeem = (code: string) =>
  call("redeemRecoveryCode", { email: "ann@example.com", code }, null);
const asAnn = () => session("ann", {});
const inApp = (factor: object, uid = "ann") => {
  const user = standIn.project.get(uid);
  user.mfaInfo = [...(user.mfaInfo ?? []), factor];
};
/** The stand-in dates a revocation in whole seconds, which would refuse a session of this second. */
const generateCodes = () => (
  delete standIn.project.get("ann").validSince,
  call("generateRecoveryCodes", {}, asAnn())
);
const newest = async () => (await auditTrail()).at(-1) as any;

/** The verdicts on one user, oldest entry first. */
async function contain(since = SINCE, uid = "ann", thiefsUid = "eve") {
  const newCall = () => Promise.resolve({ ...cliCall(), isContaining: true as const });
  const theft = { thief: { uid: thiefsUid, tenantId: null }, since, reason: "Theft", newCall };
  const { docs } = await auditLog().where("target.uid", "==", uid).orderBy("time", "desc").get();
  const entries = docs
    .reverse()
    .map((doc) => doc.data())
    .filter((one) => isStolen(one, theft) && one.outcome !== "failed");
  const verdicts =
    entries.length > 0 ? await rollBackUser({ uid, tenantId: null }, entries, theft) : [];
  return verdicts.map(([, { outcome, note }]) => (outcome === "needs-attention" ? note : outcome));
}
const command = (...flags: string[]) =>
  cli([
    "contain",
    "eve@example.com",
    "--since",
    SINCE,
    "--reason",
    "Theft",
    "--json",
    "--yes",
    ...flags,
  ]);

beforeEach(() => {
  thief = addStaff("eve");
  addUser("ann", { mfaInfo: [{ ...sms("p", phone(1)), displayName: "Own" }] });
});

describe("contain", () => {
  test("leaves a reset that was undone as it is, and ends the sessions and the time that it opened", async () => {
    Object.assign(process.env, {
      MFA_ENFORCE: "block",
      MFA_REQUIRED_FROM: "2020-01-01",
      MFA_REQUIRED_FOR: "everyone",
    });
    await undo(await by("unenrollUser"), {}, thief);
    standIn.seen = [];
    expect(await contain()).toEqual(["undone", "undone"]);
    expect(held("ann")).toEqual([phone(1)]);
    expect(standIn.count("write")).toBe(0);
    expect(standIn.count("revoke")).toBe(1);
    standIn.project.get("ann").mfaInfo = [];
    await expect(signIn("ann")).rejects.toThrow(/The deadline to set up/);
  });

  test("finishes what a narrower run, or one without the kept number, left", async () => {
    await by("setExemption", { expiresAt: inHours(7200) });
    await by("setExemption", { expiresAt: inHours(5) });
    const { time } = await newest();
    await by("unenrollUser");
    process.env.MFA_UNDO_DAYS = "0";
    expect(await contain(time)).toEqual(["undone", expect.stringContaining("is not kept")]);
    expect((await call("listExemptions")).exemptions).toHaveLength(1);
    process.env.MFA_UNDO_DAYS = "30";
    expect(await contain()).toEqual(Array(3).fill("undone"));
    expect(held("ann")).toEqual([phone(1)]);
    expect((await call("listExemptions")).exemptions).toEqual([]);
  });

  test("leaves a phone that another admin has put back, and says so", async () => {
    await by("enrollSecondFactor", { phoneNumber: phone(2) });
    const [, added] = standIn.project.get("ann").mfaInfo;
    await undo(await admin("removeSecondFactor", { factorUid: added.mfaEnrollmentId }));
    expect(await contain()).toEqual([expect.stringContaining("put this phone back")]);
    expect(held("ann")).toEqual([phone(1), phone(2)]);
  });

  test.each([
    ["phone", "enrollSecondFactor", { phoneNumber: phone(666) }],
    ["exemption", "setExemption", { expiresAt: inHours(5) }],
  ])("ends or flags what a thief's %s led to", async (_, name, input) => {
    await by(name, input);
    inApp(sms("gained", phone(667)));
    const { codes } = await generateCodes();
    expect(await contain()).toEqual([expect.stringMatching(/gained the phone \+\*+0667/)]);
    expect(held("ann")).toEqual([phone(1), phone(667)]);
    expect(await reasonOf(redeem(codes[0]))).toEqual("recovery-refused");
    expect((await newest()).sessions).toEqual("revoked");
    // What the owner does afterwards is theirs.
    const own = await generateCodes();
    await contain();
    await redeem(own.codes[0]);
  });

  test("does not take a reset by codes that were made meanwhile for the owner's", async () => {
    await by("enrollSecondFactor", { phoneNumber: phone(666) });
    await redeem((await generateCodes()).codes[0]);
    expect(await contain()).toEqual([expect.stringContaining("has been used")]);
    expect(held("ann")).toEqual([phone(1)]);
  });

  test("says when the user's codes are gone, and puts a label back", async () => {
    await generateCodes();
    await by("replaceSecondFactors", {
      enrolledFactors: [{ uid: "p", phoneNumber: phone(1), displayName: "Call us" }],
    });
    await by("unenrollUser");
    expect(await contain()).toEqual(["undone", expect.stringContaining("recovery codes are gone")]);
    expect(standIn.project.get("ann").mfaInfo).toEqual([
      { ...sms("p", phone(1)), displayName: "Own" },
    ]);
  });

  test("says so where a gained app keeps the thief's phone on the account, and signs them out all the same", async () => {
    await by("enrollSecondFactor", { phoneNumber: phone(666) });
    inApp(totp("app"));
    for (let runs = 0; runs < 2; runs++)
      expect(await contain()).toEqual([
        expect.stringMatching(/Firebase would delete.*gained an auth/),
      ]);
    expect(standIn.count("revoke")).toBe(1);
  });

  test("does not call it undone when the sign-out fails", async () => {
    await by("enrollSecondFactor", { phoneNumber: phone(666) });
    standIn.fail("revoke", { status: 403 });
    expect(await contain()).toEqual([expect.stringContaining("could not be signed out")]);
    expect(await contain()).toEqual(["undone"]);
  });

  test("finds the redemption in an entry of 1.2.0, whose reason may be masked", async () => {
    await redeem((await by("issueRecoveryCode")).code);
    const [issue, use] = await auditTrail();
    expect(use.details.issuedIn).toBe(issue.id);
    await auditRef(use.id).update({
      details: { recoveryCodes: "voided" },
      reason: "The code issued in audit entry a***1",
    });
    expect(await contain()).toEqual(["undone"]);
    expect(held("ann")).toEqual([phone(1)]);
  });

  test("writes once for many entries, and only reads a user who is right", async () => {
    for (let n = 0; n < 6; n++)
      await by("replaceSecondFactors", {
        enrolledFactors: [{ phoneNumber: phone(600 + n) }],
        expectedVersion: await readVersion("ann"),
      });
    standIn.seen = [];
    expect(await contain()).toEqual(Array(6).fill("undone"));
    expect(standIn.count("write")).toBe(1);
    const { commits } = watchCommits();
    expect(await contain()).toEqual(Array(6).fill("undone"));
    expect(commits).toEqual([]);
    expect(standIn.count("write")).toBe(1);
  });

  test("lists while the thief's tenant is suspended, and does not say that they are locked out", async () => {
    const tenant = addTenant("acme");
    addUser("bob", { mfaInfo: [sms("p", phone(1))] }, tenant);
    await call("unenrollUser", { uid: "bob" }, addStaff("eve", { admin: true }, "acme"));
    tenant.config.disableAuth = true;
    const { stdout, stderr } = await command("--tenant", "acme");
    expect(JSON.parse(stdout).changes).toMatchObject([
      { action: "unenrollUser", outcome: "listed" },
      { outcome: "needs-attention", note: expect.stringContaining("suspended") },
    ]);
    expect(stderr).toContain("but not their roles or sessions");
  });

  test("goes on to the other users after an unexpected error, and fails", async () => {
    addUser("bob", { mfaInfo: [sms("p", phone(1))] });
    await by("unenrollUser", {}, "bob");
    await auditRef((await by("unenrollUser")).auditId).update({ after: null });
    const { code, stdout, stderr } = await command("--undo");
    expect(code).toBe(1);
    expect(JSON.parse(stdout).changes.map(({ outcome }: any) => outcome)).toEqual([
      "needs-attention",
      "undone",
    ]);
    expect(held("bob")).toEqual([phone(1)]);
    expect(stderr).toContain("Not everything was undone");
  });

  test("does not put back a stranger's phone that the thief's second reset removed", async () => {
    await by("unenrollUser");
    inApp(sms("theirs", phone(666)));
    await by("unenrollUser");
    expect(await contain()).toEqual([
      expect.stringMatching(/0666 may have been a stranger's/),
      "undone",
    ]);
    expect(held("ann")).toEqual([phone(1)]);
  });

  test("leaves an undo possible where it could write nothing", async () => {
    const theft = await by("enrollSecondFactor", { phoneNumber: phone(666) });
    inApp(totp("app"));
    await contain();
    expect(await reasonOf(undo(theft))).toBe("would-lose-factor");
    await admin("removeSecondFactor", { factorUid: "app" });
    expect(await undo(theft)).toMatchObject({ removed: [{ phoneNumber: phone(666) }] });
  });

  test.each([
    ["eve", "mal"],
    ["mal", "eve"],
  ])(
    "keeps a phone that one thief removed and another put back, when run for %s and then %s",
    async (...order) => {
      inApp(sms("second", phone(2)));
      await undo(await by("removeSecondFactor", { factorUid: "p" }), {}, addStaff("mal"));
      for (const uid of order) await contain(SINCE, "ann", uid);
      expect(held("ann")).toEqual([phone(1), phone(2)]);
    },
  );

  test("keeps a later undo from bringing back the thief's number or label", async () => {
    await by("replaceSecondFactors", {
      enrolledFactors: [
        { uid: "p", phoneNumber: phone(1), displayName: "Call us" },
        { phoneNumber: phone(666) },
      ],
    });
    const reset = await admin("unenrollUser");
    await contain();
    expect((await undo(reset)).warnings).toEqual([expect.stringMatching(/not put back.*0666/)]);
    expect(standIn.project.get("ann").mfaInfo).toEqual([
      { ...sms("p", phone(1)), displayName: "Own" },
    ]);
  });

  test("says what it revoked, and that the account is disabled", async () => {
    const { stderr } = await command();
    expect(stderr.split("\n")).toContain(
      "Revoked eve@example.com (eve)'s staff roles, sessions, recovery codes and approvals. The account is disabled.",
    );
  });

  test("flags what retention has deleted, and ends an exemption that outlived its entry", async () => {
    const longAgo = iso(Date.now() - 100 * DAY);
    addUser("bob");
    await by("setExemption", { expiresAt: inHours(24) }, "bob");
    await by("enrollSecondFactor", { phoneNumber: phone(666) });
    standIn.project.get("ann").mfaInfo[1].enrolledAt = longAgo;
    for (const { id } of await auditTrail()) await auditRef(id).update({ time: longAgo });
    await exemptions()
      .doc(userKey({ uid: "bob", tenantId: null }))
      .update({ createdAt: longAgo });
    process.env.MFA_AUDIT_RETENTION_DAYS = "90";
    await endOldRecords(Infinity);
    delete process.env.MFA_AUDIT_RETENTION_DAYS;
    expect(
      (await call("getMfaUser", { uid: "ann", details: true })).details.addedElsewhere,
    ).toEqual([]);

    await by("unenrollUser");
    const { stdout } = await command("--undo", "--since", iso(Date.now() - 200 * DAY));
    expect(JSON.parse(stdout).changes).toMatchObject([
      { action: "unenrollUser", note: expect.stringMatching(/0666 may have been a stranger's/) },
      {
        target: { uid: "bob" },
        outcome: "needs-attention",
        note: expect.stringContaining("has been ended"),
      },
      { outcome: "needs-attention", note: expect.stringContaining("can't be listed or undone") },
    ]);
    expect(held("ann")).toEqual([]);
    expect((await call("listExemptions")).exemptions).toEqual([]);
  });

  // Two of the numbers end alike.
  const number = fc.constantFrom(phone(1), "+14155550001", phone(2), phone(3));
  const event = fc.record({
    who: fc.constantFrom("thief", "thief", "thief", "thief", "admin", "user"),
    kind: fc.constantFrom(
      "enrol",
      "remove",
      "reset",
      "replace",
      "undo",
      "undo",
      "exempt",
      "unexempt",
      "code",
    ),
    numbers: fc.uniqueArray(number, { minLength: 1, maxLength: 2 }),
    pick: fc.nat(20),
  });
  const story = fc.record({
    had: fc.uniqueArray(number, { maxLength: 2 }),
    events: fc.array(event, { minLength: 4, maxLength: 7 }),
    firstRun: fc.constantFrom("none", "narrower", "interrupted", "short of numbers"),
  });

  test("after any history, each user is right or flagged, and a repeat changes nothing", async () => {
    process.env.MFA_MAX_REMOVALS_PER_HOUR = "100000";
    let unflagged = 0;
    const stories = fc.sample(story, {
      seed: 20261224,
      numRuns: Number(process.env.STORIES ?? 16),
    });
    for (const [index, { had, events, firstRun }] of stories.entries()) {
      const uid = `u${index}`;
      addUser(uid, { mfaInfo: had.map((one, at) => sms(`p${at}`, one)) });
      const user = () => standIn.project.get(uid);
      // What everyone but the thief has asked for.
      let [phones, exemptUntil, middle] = [new Set(had), undefined as string | undefined, SINCE];
      const changes: string[] = [];
      for (const [at, { who, kind, numbers, pick }] of events.entries()) {
        if (at === 2) middle = iso(Date.now());
        const [before, picked] = [
          held(uid),
          user().mfaInfo?.[pick % (user().mfaInfo?.length || 1)],
        ];
        const expiresAt = inHours(pick + 1);
        const act = (name: string, input: object) =>
          call(name, { reason: "x", ...input }, who === "thief" ? thief : undefined);
        const steps: Record<string, () => Promise<any>> = {
          enrol: () => act("enrollSecondFactor", { uid, phoneNumber: numbers[0] }),
          remove: () =>
            act("removeSecondFactor", { uid, factorUid: picked?.mfaEnrollmentId ?? "none" }),
          reset: () => act("unenrollUser", { uid }),
          replace: () =>
            act("replaceSecondFactors", {
              uid,
              enrolledFactors: numbers.map((phoneNumber, n) => ({ uid: `p${n}`, phoneNumber })),
            }),
          undo: () => act("undoMfaChange", { auditId: changes[pick % changes.length] ?? "none" }),
          exempt: () => act("setExemption", { uid, expiresAt }),
          unexempt: () => act("removeExemption", { uid }),
          code: async () =>
            call(
              "redeemRecoveryCode",
              { email: `${uid}@example.com`, code: (await act("issueRecoveryCode", { uid })).code },
              null,
            ),
        };
        let result: any = {};
        if (who !== "user")
          result = await steps[kind]().catch(
            (error) => (
              expect(error.details.reason).toMatch(/cannot-undo|invalid-input|factor-not-found/),
              {}
            ),
          );
        else if (pick % 2) user().mfaInfo = user().mfaInfo?.filter((one: any) => one !== picked);
        else if (!before.includes(numbers[0])) inApp(sms(`own${at}`, numbers[0]), uid);
        if (result.auditId) changes.push(result.auditId);
        if (who === "thief") continue;
        if (result.exemption || result.removed === true) exemptUntil = result.exemption?.expiresAt;
        if (result.recovered || (result.auditId && /reset|replace/.test(kind)))
          phones = new Set(held(uid));
        for (const one of before) if (!held(uid).includes(one)) phones.delete(one);
        for (const one of held(uid)) if (!before.includes(one)) phones.add(one);
      }

      if (firstRun === "short of numbers") process.env.MFA_UNDO_DAYS = "0";
      const brokenAt = index % 2 ? "write" : "revoke";
      if (firstRun === "interrupted")
        standIn.intercept = ({ op }) => (op === brokenAt ? { status: 403 } : undefined);
      if (firstRun !== "none")
        await contain(firstRun === "narrower" ? middle : SINCE, uid).catch((error) =>
          expect(firstRun).toBe(error && "interrupted"),
        );
      standIn.intercept = () => undefined;
      process.env.MFA_UNDO_DAYS = "30";
      const verdicts = await contain(SINCE, uid);
      const { exemption } = (await call("getMfaUser", { uid, details: true })).details;
      const isFlagged = verdicts.some((verdict) => verdict !== "undone");
      const found = { index, phones: new Set(held(uid)), exemptUntil: exemption?.expiresAt };
      if (!isFlagged) unflagged++;
      if (!isFlagged || events.every(({ who }) => who === "thief"))
        expect(found).toEqual({ index, phones, exemptUntil });
      const repeat = watchCommits();
      expect([index, await contain(SINCE, uid), repeat.commits]).toEqual([index, verdicts, []]);
      repeat.stop();
    }
    expect(unflagged).toBeGreaterThan(stories.length / 2);
  }, 900_000);
});

describe("an undo", () => {
  /** A stranger enrols in the app and makes codes, and the owner disputes that newest change. */
  async function disputeStrangersCodes() {
    inApp({ ...sms("theirs", phone(666)), enrolledAt: iso(Date.now()) });
    await generateCodes();
    const { id: auditId } = await newest();
    await disputeMfaChange({ token: await newLink(auditId) });
    const { disputes } = (await call("getMfaUser", { uid: "ann", details: true })).details;
    return { auditId, takeover: disputes[0].takeover };
  }

  test("of a whole takeover goes back to the reset that began it, once", async () => {
    await admin("unenrollUser");
    const { auditId, takeover } = await disputeStrangersCodes();
    expect(takeover).toMatchObject({
      entries: [{ action: "unenrollUser" }, { action: "generateRecoveryCodes" }],
      gained: [{ uid: "theirs" }],
    });
    expect(await undo({ auditId }, { wholeTakeover: true })).toMatchObject({
      sessionsRevoked: true,
    });
    expect(held("ann")).toEqual([phone(1)]);
    expect((await undo({ auditId }, { wholeTakeover: true })).auditId).toBeNull();
    // The stranger's phone does not come back by an undo of the undo.
    await undo({ auditId: (await newest()).id });
    expect(held("ann")).not.toContain(phone(666));
  });

  test("of a whole takeover removes a stranger's phone that no entry shows, and keeps the owner's", async () => {
    const { auditId } = await disputeStrangersCodes();
    await admin("enrollSecondFactor", { phoneNumber: phone(2) });
    await undo({ auditId }, { wholeTakeover: true });
    expect(held("ann")).toEqual([phone(1), phone(2)]);
  });

  test("after a takeover names what was gained, and removes it when asked", async () => {
    await redeem((await admin("issueRecoveryCode")).code);
    const use = { auditId: (await newest()).id };
    inApp(sms("theirs", phone(666)));
    const { codes } = await generateCodes();
    const { details } = await call("getMfaUser", { uid: "ann", details: true });
    expect(details.addedElsewhere).toMatchObject([{ uid: "theirs" }]);
    expect((await undo(use)).warnings).toContainEqual(
      expect.stringMatching(/gained the phone \+\*+0666 and recovery codes/),
    );
    inApp(totp("app"));
    expect(await undo(use, { removeGainedSince: true })).toMatchObject({ sessionsRevoked: true });
    expect(held("ann")).toEqual([phone(1)]);
    expect(standIn.project.get("ann").mfaInfo.length).toBe(1);
    expect(await reasonOf(redeem(codes[0]))).toEqual("recovery-refused");
    expect((await undo(use, { removeGainedSince: true })).auditId).toBeNull();
  });

  test("clears a stranger out where nothing can be put back", async () => {
    addUser("ann", { mfaInfo: [totp("app")] });
    const reset = await admin("unenrollUser");
    inApp(sms("theirs", phone(666)));
    expect(await reasonOf(undo(reset))).toBe("cannot-undo");
    expect((await undo(reset, { removeGainedSince: true })).warnings).toEqual([
      expect.stringContaining("TOTP"),
    ]);
    expect(held("ann")).toEqual([]);
  });

  test("is made once, and brings back no phone that was removed as stolen since", async () => {
    const reset = await admin("unenrollUser");
    await undo(reset);
    await admin("removeSecondFactor", { factorUid: "p" });
    expect([await undo(reset), held("ann")]).toMatchObject([
      { changed: false, warnings: [expect.stringContaining("undone before")] },
      [],
    ]);
  });
});
