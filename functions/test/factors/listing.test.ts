import { allPages, call, phone, reasonOf } from "../support/calls.js";
import { auth, makeUser } from "../support/emulator-users.js";

const uids = ["admin", ...Array.from({ length: 2999 }, (_, n) => `u${String(n).padStart(4, "0")}`)];
const isEnrolled = (uid: string) => uid === "admin" || uid.endsWith("7");

beforeAll(async () => {
  await makeUser({
    uid: "admin",
    claims: { admin: true, plan: "secret-claim" },
    phones: [phone(9999)],
  });
  const multiFactor = { enrolledFactors: [{ uid: "f", factorId: "phone", phoneNumber: phone(1) }] };
  const users = uids.slice(1).map((uid) => ({
    uid,
    email: `${uid}@example.com`,
    emailVerified: true,
    ...(isEnrolled(uid) && { multiFactor }),
  }));
  while (users.length > 0) await auth().importUsers(users.splice(0, 1000));
});

const listed = async (input: object) =>
  (await allPages("listMfaUsers", input, "users")).map(({ uid }) => uid);

test.each([undefined, 700])(
  "meets each of exactly 3,000 users once, %s at a time",
  async (maxResults) => {
    expect(await listed({ maxResults })).toEqual(uids);
  },
);

test("fills filtered pages, and misses nobody between them", async () => {
  expect((await call("listMfaUsers", { filter: "enrolled", maxResults: 130 })).users).toHaveLength(
    130,
  );
  expect(await listed({ filter: "enrolled", maxResults: 130 })).toEqual(uids.filter(isEnrolled));
  expect(await listed({ filter: "unenrolled" })).toEqual(uids.filter((uid) => !isEnrolled(uid)));
});

test("refuses a damaged or misplaced token, which Auth would take for the end", async () => {
  const { pageToken } = await call("listMfaUsers", { maxResults: 1 });
  for (const input of [
    { pageToken: "zzz" },
    { pageToken: pageToken.slice(1) },
    { pageToken, filter: "enrolled" },
  ]) {
    expect(await reasonOf(call("listMfaUsers", input))).toBe("invalid-input");
  }
});

test("shows no hash, salt or other claim", async () => {
  const page = await call("listMfaUsers", { maxResults: 1 });
  expect(page.users[0].admin).toBe(true);
  expect(JSON.stringify(page)).not.toMatch(/hash|salt|secret-claim/i);
});
