import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { PhoneCensus } from "../../src/coverage/counting/phone-census.js";
import { newPhoneKey, sealPhones } from "../../src/coverage/counting/sealed-phones.js";
import { renderText } from "../../src/coverage/formats/text.js";
import { runScanSegment } from "../../src/coverage/scan-task.js";
import { runs } from "../../src/coverage/store/reports.js";
import { toAccount } from "../../src/platform/auth/account.js";
import { idFrom } from "../../src/platform/keys.js";
import { DAY, iso } from "../../src/platform/time.js";
import { allPages, call, dumpFirestore, logs, phone, reasonOf, session } from "../support/calls.js";
import { addTenant, addUser, drainScans, runReport, sms, standIn } from "../support/on-stand-in.js";

const ADMIN = { customAttributes: '{"admin":true}' };
const on = (...lines: number[]) => ({
  mfaInfo: lines.map((line, at) => sms(`p${at}`, phone(line))),
});
const holders = async (input: object, caller?: unknown) =>
  (await allPages("listCoverageRows", input, "rows", caller)).map(({ uid }) => uid);

test("the census agrees with a count of the plain numbers, however users fall into pages", async () => {
  const user = fc.record({
    lines: fc.array(fc.nat(40), { maxLength: 3 }),
    disabled: fc.boolean(),
    admin: fc.boolean(),
  });
  const pages = fc.array(fc.array(user, { maxLength: 60, size: "max" }), { maxLength: 5 });
  const property = fc.asyncProperty(
    pages,
    fc.integer({ min: 2, max: 4 }),
    async (given, minUsers) => {
      const key = newPhoneKey();
      const census = new PhoneCensus(key, minUsers);
      for (const page of given) {
        const accounts = page.map(({ lines, disabled, admin }) =>
          toAccount({ localId: "u", disabled, ...on(...lines), ...(admin && ADMIN) }, null),
        );
        census.add(sealPhones(accounts, key), () => Promise.resolve(accounts));
      }
      const enabled = given.flat().filter(({ disabled }) => !disabled);
      const holding = (line: number) => enabled.filter(({ lines }) => lines.includes(line));
      const shared = [...Array(41).keys()].map(holding).filter(({ length }) => length >= minUsers);
      const { numbers, users, listed } = await census.count();
      expect(numbers).toEqual(shared.length);
      expect(users).toEqual(new Set(shared.flat()).size);
      expect(listed.map((entry) => entry.users)).toEqual(
        shared
          .map(({ length }) => length)
          .sort((a, b) => b - a)
          .slice(0, 25),
      );
      for (const { phoneNumber, admins } of listed)
        expect(admins).toBe(
          holding(Number(phoneNumber.slice(-4))).filter(({ admin }) => admin).length,
        );
    },
  );
  await fc.assert(property, { seed: 20261222, numRuns: 200 });
});

test("a number is counted across lanes, tasks and tenants, and opens its users", async () => {
  const tenant = addTenant("acme");
  const sharers = Array.from({ length: 8 }, (_, n) => idFrom(n * 1000)).sort();
  for (let n = 0; n < 8000; n++) addUser(idFrom(n), on(n % 1000 === 0 ? 0 : n));
  addUser("boss", { ...on(0), ...ADMIN }, tenant);
  addUser("second", on(1), tenant);
  addUser("disabled", { ...on(0, 1), disabled: true });
  addUser("ends-alike", { mfaInfo: [sms("p", "+14155550001")] });
  addUser("suspended", on(0, 1), addTenant("gone", { disableAuth: true }));

  const { reportId } = await call("runCoverageReport");
  let last = 0;
  const handOn = (next: number) => Promise.resolve(void (last = next));
  for (let leg = 0; leg <= last; leg++)
    await runScanSegment({ reportId, leg, pauseAt: 0, isLastAttempt: false, handOn });
  const { sharedPhones } = (await call("getCoverageReport")).report;
  expect(last).toBeGreaterThan(1);
  expect(sharedPhones).toMatchObject({
    numbers: 1,
    users: 9,
    listed: [
      {
        phoneNumber: "+*******0000",
        users: 9,
        admins: 1,
        sample: sharers.slice(0, 5).map((uid) => ({ uid })),
      },
    ],
  });

  const sharedPhone = sharedPhones.listed[0].id;
  expect(await holders({ sharedPhone, maxResults: 2 })).toEqual([...sharers, "boss"]);
  expect(
    await holders({ sharedPhone }, session("boss", { admin: true }, { tenant: "acme" })),
  ).toEqual(["boss"]);
  await runReport();
  expect(await reasonOf(holders({ sharedPhone }))).toBe("invalid-input");
  expect(await holders({ sharedPhone, reportId })).toHaveLength(9);
});

test.each(["complete", "failed"])(
  "a %s run leaves neither a number nor the key to one",
  async (status) => {
    for (const uid of ["a", "b", "c"]) addUser(uid, on(1));
    const { reportId } = await call("runCoverageReport");
    const key = (await runs().doc(reportId).get()).data()?.rollout?.phoneKey;
    expect(key).toHaveLength(44);
    if (status === "failed") standIn.fail("list", { status: 403 });
    await drainScans();
    const docs = await dumpFirestore();
    expect(docs[`mfaCoverageReports/${reportId}`].status).toBe(status);
    const blobs = Object.values(docs).flatMap((doc) =>
      Object.values(doc).filter((value) => Buffer.isBuffer(value)),
    );
    const unpacked = blobs.map((blob) =>
      (blob.indexOf("1f8b08", "hex") === 0 ? gunzipSync(blob) : blob).toString("latin1"),
    );
    const everything = JSON.stringify([docs, unpacked, logs, standIn.seen]);
    for (const secret of [key, "650555"]) expect(everything).not.toContain(secret);
  },
);

test("one phone on many users, and exemptions for the rest, don't pass for progress", async () => {
  const uids = ["a", "b", "c", "d"];
  for (const uid of [...uids, "e"]) addUser(uid);
  addUser("no-email", { email: undefined });
  const alerts = async () => {
    await runReport();
    const { alerts } = await call("getCoverageReport");
    return alerts.filter(({ kind }: any) => kind === "shared-phone").map(({ text }: any) => text);
  };
  expect(await alerts()).toEqual([]);
  for (const uid of uids.slice(1)) addUser(uid, on(1));
  expect(await alerts()).toEqual(["3 users share 1 phone number."]);
  expect(await alerts()).toEqual([]);
  addUser("a", on(1));
  addUser("f");
  for (const uid of ["f", "e", "no-email"])
    await call("setExemption", { uid, reason: "Later", expiresAt: iso(Date.now() + DAY) });
  expect(await alerts()).toEqual(["4 users share 1 phone number, up from 3 users."]);

  const { report } = await call("getCoverageReport");
  expect(report).toMatchObject({ coverage: 1, coverageWithoutExemptions: 5 / 7 });
  const { content } = await call("exportCoverageReport", { format: "html" });
  for (const shown of [content, renderText(report)])
    expect(shown).toMatch(/Without exemptions.*71\.4%[^]*\+\*{7}0001/);

  process.env.MFA_SHARED_PHONE_USERS = "5";
  expect((await runReport()).sharedPhones).toMatchObject({ numbers: 0, users: 0, listed: [] });
});
