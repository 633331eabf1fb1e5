import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { UserSplitter } from "../../src/cli/report/json-users.js";
import { decoderFor } from "../../src/cli/terminal/input-file.js";
import { cli, fileWith, scratch } from "../support/cli.js";

const SAMPLE = join(__dirname, "../fixtures/users.json");
const sample = readFileSync(SAMPLE, "utf8");
/** With no emulator, project or credentials. */
const report = (file: string, ...flags: string[]) =>
  cli(["report", "--from", file, ...flags], { METADATA_SERVER_DETECTION: "none" });

test.each([
  ["UTF-8", Buffer.from(sample)],
  ["UTF-8 with a BOM and CRLF", Buffer.from(`\ufeff${sample.replaceAll("\n", "\r\n")}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${sample}`, "utf16le")],
  ["UTF-16BE with no BOM", Buffer.from(sample, "utf16le").swap16()],
])("reports on an export in %s", async (_name, bytes) => {
  const { code, stdout, stderr } = await report(fileWith("users.json", bytes), "--format", "json");
  const { report: made, rows } = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(stderr).toEqual("");
  expect(made).toMatchObject({
    totals: { users: 5, disabled: 1, enrolled: 2, exempt: 0, ineligible: 1, unenrolled: 1 },
    byFactor: { phone: 1, totp: 1 },
    exposedAdmins: [{ uid: "bob", displayName: 'Bob "]}" Zoë \\' }],
  });
  expect(rows[0]).toMatchObject({
    uid: "ann",
    providers: ["password"],
    lastSignInAt: "2025-06-15T15:06:40.000Z",
  });
  expect(stdout).not.toMatch(/c2VjcmV0|c2FsdA|6505550/);
});

test.each([
  ["cut off in a record", sample.slice(0, 300), /cut off/],
  ["cut off after a record", sample.trimEnd().slice(0, -2), /cut off/],
  ["in CSV", "ann,ann@example.com,true,c2VjcmV0", /CSV export leaves out second factors/],
  ["written twice", sample + sample, /second list/],
  ["with a repeated user", '{"users":[{"localId":"a"},{"localId":"a"}]}', /repeats 1 uid/],
  [
    "with a broken record",
    '{"users":[{"passwordHash":"c2VjcmV0" x}]}',
    /Line 1: .* not valid JSON/,
  ],
  [
    "with a field of the wrong type",
    '{"users":[\n{"localId":"a","disabled":"true"}]}',
    /Line 2: .*disabled/,
  ],
  ["with no users", '{"accounts":[]}', /no "users" list/],
  ["that is empty", "", /no "users" list/],
  ["nested too deep", `{"users":[{"a":${"[".repeat(100_000)}`, /deeper than the limit/],
  ["with an endless record", `{"users":[{"a":"${"x".repeat(2_000_000)}`, /longer than the limit/],
])("refuses a file %s, and writes nothing", async (_name, content, message) => {
  const out = join(scratch, "never.csv");
  const { code, stdout, stderr } = await report(fileWith("bad.json", content), "--out", out);
  expect(code).toBe(1);
  expect(stdout).toEqual("");
  expect(existsSync(out)).toBe(false);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain("c2VjcmV0");
});

test("warns of an export that has no mfaInfo anywhere", async () => {
  const { code, stderr } = await report(
    fileWith("old.json", sample.replaceAll("mfaInfo", "other")),
  );
  expect(code).toBe(0);
  expect(stderr).toEqual(expect.stringContaining("firebase-tools before 15.22.4"));
});

test("counts shared phones across tenants and reads, and says which it had to leave out", async () => {
  const users = Array.from({ length: 3000 }, (_, n) => ({
    localId: `u${n}`,
    displayName: "x".repeat(1000),
    tenantId: n < 2000 ? undefined : "acme",
    mfaInfo: [
      {
        phoneInfo:
          n % 1000 === 999 ? "+16505550001" : n < 4 ? "+*******0002" : `+1415${5550000 + n}`,
      },
    ],
  }));
  const { stdout, stderr } = await report(
    fileWith("shared.json", JSON.stringify({ users })),
    "--format",
    "json",
  );
  expect(JSON.parse(stdout).report.sharedPhones).toMatchObject({
    numbers: 1,
    users: 3,
    listed: [
      {
        phoneNumber: "+*******0001",
        sample: [{ uid: "u999" }, { uid: "u1999" }, { uid: "u2999", tenantId: "acme" }],
      },
    ],
  });
  expect(stderr).toContain("masks the numbers of 4 users");
});

test("saves by the file's ending, and exits by the threshold", async () => {
  const out = join(scratch, "report.html");
  expect((await report(SAMPLE, "--out", out, "--fail-under", "0.95")).code).toBe(1);
  expect(readFileSync(out, "utf8")).toContain("66.6%");
  expect(await report(SAMPLE, "--fail-under", "0.6")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Coverage: 66.6%"),
  });
  expect((await report(fileWith("none.json", '{"users":[]}'), "--fail-under", "0.5")).code).toBe(1);
});

test.each([["--fail-under", "95"], ["--format", "pdf"], ["--nope"], ["--out", SAMPLE]])(
  "exits with 2 for %s",
  async (...flags) => {
    expect((await report(SAMPLE, ...flags)).code).toBe(2);
  },
);

/** What the splitter makes of a text in pieces: its records, or its error. */
function split(text: string, size: number) {
  const [found, runs]: unknown[][] = [[], []];
  const splitter = new UserSplitter({
    one(json, line) {
      try {
        found.push(JSON.parse(json));
      } catch {
        throw new Error(`Line ${line}`);
      }
    },
    all: (records: any[]) =>
      records.every((record) => record?.constructor === Object) &&
      Boolean(found.push(...records) && runs.push(records)),
  });
  try {
    for (let at = 0; at < text.length; at += size) splitter.push(text.slice(at, at + size));
    splitter.end();
    return { outcome: found, runs: runs.length };
  } catch (error: any) {
    return { outcome: error.message, runs: runs.length };
  }
}

test("the splitter agrees with JSON.parse, and names the same fault, wherever the text is cut", () => {
  const decoy = fc.constantFrom(
    { localId: "inner" },
    [{ localId: "a" }, { localId: "b" }],
    '},{"localId"',
  );
  const fields = fc.dictionary(fc.string(), fc.oneof(fc.jsonValue({ maxDepth: 2 }), decoy), {
    maxKeys: 3,
  });
  const user = fc
    .tuple(fields, fc.nat(5))
    .map(([rest, kind]) => (kind ? { localId: "u", ...rest } : rest));
  const damage = fc.tuple(fc.nat(), fc.constantFrom(...'{}[],"x'));
  let shortCuts = 0;
  const property = fc.property(
    fc.array(user, { maxLength: 12 }),
    fc.integer({ min: 1, max: 900 }),
    fc.nat(2),
    damage,
    (list, size, indent, [place, character]) => {
      const around = [{ localId: "no" }, { localId: "user", users: [1] }];
      const text = JSON.stringify({ before: around, users: list, after: around }, null, indent);
      const { outcome, runs } = split(text, size);
      expect(outcome).toEqual(JSON.parse(text).users);
      shortCuts += runs;
      const at = place % text.length;
      const damaged = text.slice(0, at) + character + text.slice(at);
      expect(split(damaged, size).outcome).toEqual(split(damaged, 1).outcome);
    },
  );
  fc.assert(property, { seed: 20261221, numRuns: 1000 });
  expect(shortCuts).toBeGreaterThan(100);
});

test.each([
  ['"disabled":"yes"', /Line 7002: .*disabled/],
  [`"a":${"[".repeat(30)}${"]".repeat(30)}`, /Line 7002: .*deeper than the limit/],
])("names the line of a fault deep in a long file: %s", async (field, message) => {
  const users = Array.from(
    { length: 20_000 },
    (_, n) => `{"localId":"user-${n}","email":null,"mfaInfo":null${n === 7000 ? `,${field}` : ""}}`,
  );
  const { code, stderr } = await report(
    fileWith("long.json", `{"users":[\n${users.join(",\n")}]}`),
  );
  expect(code).toBe(1);
  expect(stderr).toEqual(expect.stringMatching(message));
});

test("UTF-8 decodes the same wherever it is cut, and a bad byte is refused", () => {
  const bytes = Buffer.from("\ufeffaé€😀\ufeff😀€é}");
  for (let size = 1; size <= bytes.length; size++) {
    const decoded = (all: Buffer) => {
      const decode = decoderFor("utf-8");
      let text = "";
      for (let at = 0; at < all.length; at += size) text += decode(all.subarray(at, at + size));
      return text;
    };
    expect(decoded(bytes)).toBe(bytes.toString().slice(1));
    expect(() => decoded(Buffer.from("Zoë, again", "latin1"))).toThrow();
  }
});
