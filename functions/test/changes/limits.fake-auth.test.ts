// Each limit in docs/callables.md, at its edge and one past it, and the refusals that no other test meets.
import { call, phone, reasonOf, refusal } from "../support/calls.js";
import { addUser, runReport } from "../support/on-stand-in.js";
import { inHours } from "../support/staff.js";

const [uid, dryRun] = ["ann", true];
const newUser = { email: "new@example.com", emailVerified: true, enrolledFactors: [], dryRun };

beforeEach(() => addUser("ann"));

/** What is said of this field, if it is refused. */
async function complaint(name: string, input: object, path: string): Promise<string> {
  const answer = await call(name, input).catch((error) => error);
  return (
    answer.details?.issues
      ?.filter((issue: any) => issue.path === path)
      .map((issue: any) => issue.message)
      .join() ?? ""
  );
}

test.each<[string, number, string, object]>([
  ["uid", 128, "getMfaUser", {}],
  ["tenantId", 128, "getMfaUser", { uid }],
  ["email", 256, "getMfaUser", {}],
  ["factorUid", 128, "removeSecondFactor", { uid }],
  ["requestId", 128, "unenrollUser", { uid }],
  ["reason", 500, "unenrollUser", { uid }],
  ["expectedVersion", 64, "unenrollUser", { uid }],
  ["reportId", 128, "getCoverageReport", {}],
  ["code", 128, "redeemRecoveryCode", { email: "ann@example.com" }],
  ["query", 256, "findMfaUsers", {}],
  ["phoneNumber", 64, "enrollSecondFactor", { uid }],
  ["from", 64, "listAuditEntries", {}],
  ["displayName", 256, "createMfaUser", newUser],
  ["photoURL", 2048, "createMfaUser", newUser],
  ["password", 4096, "createMfaUser", newUser],
  ["pageToken", 4096, "listMfaUsers", {}],
])("%s has at most %i characters", async (field, limit, name, input) => {
  const at = (length: number) => complaint(name, { ...input, [field]: "a".repeat(length) }, field);
  const tooLong = `at most ${limit} characters`;
  expect(await at(limit + 1)).toContain(tooLong);
  expect(await at(limit)).not.toContain(tooLong);
});

test.each<[string, unknown, unknown, string, object]>([
  ["maxResults", 1000, 1001, "listMfaUsers", {}],
  ["maxResults", 1, 0, "listAuditEntries", {}],
  ["password", "123456", "12345", "createMfaUser", newUser],
  ["expiresInMinutes", 10_080, 10_081, "issueRecoveryCode", { uid, reason: "x", dryRun }],
  ["requestId", "r".repeat(20), "r".repeat(19), "issueRecoveryCode", { uid, reason: "x", dryRun }],
  ["expiresAt", inHours(364 * 24), inHours(367 * 24), "setExemption", { uid, reason: "x", dryRun }],
  ["to", inHours(1), inHours(-1), "listAuditEntries", { from: inHours(0) }],
])("%s may be %j, and not %j", async (field, good, bad, name, input) => {
  await call(name, { ...input, [field]: good });
  expect(await complaint(name, { ...input, [field]: bad }, field)).not.toBe("");
});

test("a list of 100 factors is too many, and one of 101 is invalid", async () => {
  const listOf = (length: number) => ({
    uid,
    enrolledFactors: Array.from({ length }, (_, n) => ({ phoneNumber: phone(n) })),
  });
  expect(await reasonOf(call("replaceSecondFactors", listOf(100)))).toBe("too-many-factors");
  expect(await reasonOf(call("replaceSecondFactors", listOf(101)))).toBe("invalid-input");
});

test("a page token fits its own report, listing and filters only", async () => {
  const [first, second] = [await runReport(), await runReport()];
  const { pageToken } = await call("listCoverageRows", { reportId: first.id, maxResults: 1 });
  expect((await call("listCoverageRows", { reportId: first.id, pageToken })).rows).toHaveLength(1);
  expect(
    await complaint("listCoverageRows", { reportId: second.id, pageToken }, "pageToken"),
  ).toContain("another report");
  for (const [name, input] of [
    ["listCoverageRows", { admin: true }],
    ["exportCoverageReport", { format: "csv" }],
    ["exportCoverageReport", { format: "html" }],
    ["listAuditEntries", {}],
  ] as const)
    expect(await complaint(name, { ...input, pageToken }, "pageToken")).not.toBe("");
  expect(
    await complaint("exportCoverageReport", { format: "html", admin: true }, "admin"),
  ).toContain("no rows");
});

test("a code may come with punctuation or words, and several at once are asked to be one", async () => {
  const redeem = (code: string) =>
    call("redeemRecoveryCode", { email: "ann@example.com", code }, null);
  const issue = async () => (await call("issueRecoveryCode", { uid, reason: "x" })).code;
  for (const pasted of ["CODE.", '"CODE",', "3. CODE", "Your code is CODE!"])
    expect(await redeem(pasted.replace("CODE", await issue()))).toEqual({ recovered: true });
  for (const count of [2, 10]) {
    const { message } = await refusal(
      redeem(
        Array(count)
          .fill(await issue())
          .join("\n"),
      ),
    );
    expect(message).toBe("Invalid input. code: Enter just one of your codes.");
  }
});
