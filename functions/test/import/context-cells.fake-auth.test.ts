import { truncateSync } from "node:fs";
import { join } from "node:path";
import { numberOf, readImport } from "../support/import-file.js";
import { call, reasonOf } from "../support/calls.js";
import { cli, fileWith } from "../support/cli.js";
import { addUser, held } from "../support/on-stand-in.js";

const sample = (name: string) => join(__dirname, "../fixtures/exports", name);

async function imported(file: string, ...flags: string[]) {
  const { stdout } = await cli(["import", file, "--json", "--skip-invalid", ...flags]);
  return JSON.parse(stdout).rows.map((row: any) => row.error ?? row.phoneNumber);
}

beforeEach(() => ["ann", "bob"].forEach((uid) => addUser(uid)));

test("a row's country decides, and a row that contradicts --country is refused", async () => {
  const file = sample("country-code-column.csv");
  expect(await imported(file, "--country", "US")).toEqual([
    "+16505550101",
    expect.stringContaining("contradicts --country US"),
  ]);
  expect(held("bob")).toEqual([]);
  await imported(file);
  expect(held("bob")).toEqual(["+919085550102"]);
});

test("office lines are not enrolled", async () => {
  await imported(sample("phone-type-office.csv"));
  expect(held("ann")).toEqual(["+16505550101"]);
  expect(held("bob")).toEqual([]);
});

test("two columns that name different users are refused until a flag settles it", async () => {
  const file = sample("upn-and-recovery-email.csv");
  expect(await imported(file)).toEqual([expect.stringContaining("--email-column")]);
  await imported(file, "--email-column", "upn");
  expect(held("ann")).toEqual(["+16505550101"]);
  expect(held("bob")).toEqual([]);
});

test("a login that is nobody's address is no objection, unless another row shows the doubt", async () => {
  const rows = "upn,email,phone\nann@corp.example,ann@example.com,+16505550101";
  expect(await imported(fileWith("a.csv", rows), "--dry-run")).toEqual(["+16505550101"]);
  const both = await imported(
    fileWith("a.csv", `${rows}\nann@example.com,bob@example.com,+16505550102`),
  );
  expect(both).toEqual(Array(2).fill(expect.stringContaining("different users")));
});

test.each<[string, string, string | RegExp]>([
  ...["91", "+91", "0091", "91.0", "IN", "ind", "India", "India (+91)"].map(
    (cell): [string, string, string] => ["Country", `9085550102,${cell}`, "+919085550102"],
  ),
  ["Dial code", "07400 123456,44", "+447400123456"],
  ["Country or region", "07400 123456,UK", "+447400123456"],
  ["Country", "6505550101,United States of America", "+16505550101"],
  ["Country", "+16505550101,Germany", "+16505550101"],
  ["Country code", "+16505550101,49", /dialling code/],
  ["Country", "9085550102,Atlantis", /no country/],
  ["Country", "9085550102,India (+1)", /no country/],
  ["Country,Mailing country", "9085550102,India,US", /"Mailing country" may give/],
  ["Country,Phone code", "9085550102,US,91", "+919085550102"],
  ["Country,Area code", "1234567,DE,030", /part of the number/],
  ["Extension", "+12125550100,12", /extension/],
  ["Extension", "+12125550100,１２", /extension/],
  ...["Home", "FAX", "Land line", "Ｏｆｆｉｃｅ", "Of\u00adfice"].map(
    (cell): [string, string, RegExp] => ["Type", `+12125550100,${cell}`, /no mobile/],
  ),
  ["Phone type", "+16505550101,Work mobile", "+16505550101"],
  ["label", "+16505550101,Work phone", "+16505550101"],
  ["label", "+12125550100,Office", /no mobile/],
  ["phone_verified", "+16505550101,FALSE", /not verified/],
  ["phone_confirmed_at", "+16505550101,", /not verified/],
  ["Phone status", "+16505550101,Pending", /not verified/],
  ["email_verified,Home phone verified", "+16505550101,false,no", "+16505550101"],
  ["x", "+4930123456.000,", /decimal/],
  ["x", "+49 30 1234567.00000,", /decimal/],
  ["x", "+4930123456789012,", /too many/],
])("beside %s, %s reads as %s", async (headings, cells, expected) => {
  jest.spyOn(process.stderr, "write").mockReturnValue(true);
  const [row] = await readImport(
    fileWith("t.csv", `email,phone,${headings}\na@example.com,${cells}`),
  );
  expect(numberOf(row)).toMatch(expected);
});

test("no callable takes a new number of 16 digits", async () => {
  const phoneNumber = "+4930123456789012";
  const calls = {
    enrollSecondFactor: { uid: "ann", phoneNumber },
    replaceSecondFactors: { uid: "ann", enrolledFactors: [{ phoneNumber }] },
    createMfaUser: {
      email: "c@example.com",
      emailVerified: true,
      enrolledFactors: [{ phoneNumber }],
    },
  };
  for (const [name, input] of Object.entries(calls))
    expect(await reasonOf(call(name, { ...input, dryRun: true }))).toBe("invalid-input");
});

test("a row without a user says so", async () => {
  expect(await imported(fileWith("a.csv", "email,phone\n,+16505550101"))).toEqual([
    expect.stringContaining("names no user"),
  ]);
});

test.each([
  ['{"users":[{"uid":"ann"}]}', /Admin SDK.*auth:export/],
  ['[{"uid":"ann"}]', /Admin SDK.*auth:export/],
  ['// saved today\n{"users":[]}', /text before the JSON/],
  ['Exported 2 accounts\n{"users":[]}', /text before the JSON/],
])("the export %j is refused for what it is", async (content, cause) => {
  expect((await cli(["report", "--from", fileWith("u.json", content)])).stderr).toMatch(cause);
});

test.each([
  [["import"], 64],
  [["report", "--from"], 32_768],
])("%s refuses a file of over %i MiB", async (command, limit) => {
  const file = fileWith("large", "");
  truncateSync(file, limit * 2 ** 20 + 1);
  expect((await cli([...command, file])).stderr).toContain(`limit of ${limit} MiB`);
});
