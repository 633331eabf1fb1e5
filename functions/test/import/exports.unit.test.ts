// The headings are those that each system writes. The people are made up.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readImport } from "../support/import-file.js";
import { parsePhoneCell } from "../../src/cli/import/phone-cell.js";
import { cli, fileWith } from "../support/cli.js";

const sample = (name: string) => join(__dirname, "../fixtures/exports", name);
const read = (content: string, flags = {}) => readImport(fileWith("export.csv", content), flags);
const [ann, mobile, desk] = ["ann@example.com", "+1 6505550101", "+1 2125550100"];

let said = "";
beforeEach(
  () =>
    void jest
      .spyOn(process.stderr, "write")
      .mockImplementation((text) => Boolean((said = String(text)))),
);

test.each([
  ["Entra's template", readFileSync(sample("bracketed-headings.csv"), "utf8")],
  [
    "Entra",
    `id,userPrincipalName,displayName,mail,telephoneNumber,mobilePhone,businessPhones\n1,a@corp.example,Ann,${ann},,${mobile},${desk}`,
  ],
  [
    "Okta",
    `login,firstName,email,secondEmail,mobilePhone,primaryPhone\nann,Ann,${ann},b@example.com,${mobile},`,
  ],
  [
    "Google Workspace",
    `First Name [Required],Email Address [Required],Recovery Email,Recovery Phone [MUST BE IN THE E.164 FORMAT],Work Phone,Home Phone,Mobile Phone\nAnn,${ann},b@example.com,,${desk},,${mobile}`,
  ],
  [
    "Google Contacts",
    `First Name,E-mail 1 - Label,E-mail 1 - Value,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value\nAnn,* Work,${ann},Work,${desk},Mobile,${mobile}`,
  ],
  [
    "Auth0",
    `user_id,email,email_verified,phone_number,phone_verified\n"'auth0|5f7c","'${ann}",true,"'${mobile}",true`,
  ],
  [
    "Duo",
    `username,realname,email,status,phone1,platform1,phone2,platform2\nann,Ann,${ann},active,${mobile},Apple iOS,,`,
  ],
  [
    "Outlook",
    `First Name,E-mail Address,E-mail 2 Address,E-mail Display Name,Business Phone,Home Phone,Mobile Phone,Primary Phone,Business Fax\nAnn,${ann},,Ann,${desk},,${mobile},,${desk}`,
  ],
  [
    "Salesforce",
    `"Id","Username","Email","Phone","MobilePhone"\n"005","ann@corp.example","${ann}","","${mobile}"`,
  ],
])("reads the email and the mobile from %s", async (_, content) => {
  expect(await read(content)).toMatchObject([{ email: ann, uid: "", phone: mobile, label: "" }]);
  expect(said).toMatch(/^Reading email from ".+", phone from/);
});

test("a desk phone beside a mobile is refused until a flag settles it", async () => {
  await expect(readImport(sample("desk-and-mobile.csv"))).rejects.toThrow(
    /"Phone" and "MobilePhone".*--phone-column/,
  );
  const rows = await readImport(sample("desk-and-mobile.csv"), { phoneColumn: "mobilephone" });
  expect(rows.map(({ phone }) => phone)).toEqual([mobile, "+1 6505550102"]);
});

test.each([
  `email,phone,Handy\n${ann},${desk},${mobile}`,
  `email,Work phone\n${ann},${desk}`,
  `email,phone,mobile\n${ann},${desk},`,
])("refuses to guess the mobile in %j", async (content) => {
  await expect(read(content)).rejects.toThrow(/--phone-column/);
});

test("a refusal lists the headings that it saw, and any column can be named", async () => {
  const content = `Wer,Nummer,Gerät\nu1,${mobile},Neu`;
  await expect(read(content)).rejects.toThrow(/"Wer", "Nummer", "Gerät"/);
  expect(
    await read(content, { uidColumn: "Wer", phoneColumn: "Nummer", labelColumn: "gerät" }),
  ).toMatchObject([{ uid: "u1", phone: mobile, label: "Neu" }]);
});

test.each([
  ["6505500000", "+16505500000"],
  ["650.555.0100", "+16505550100"],
  ["16505600000", /rounded/],
  ["12/03/2024", /date/],
  [`${mobile} ::: ${desk}`, /several/],
])("the cell %s is %s", (cell, expected) => {
  expect(Object.values(parsePhoneCell(cell, "US"))[0]).toMatch(expected);
});

test("an export's tenants are kept apart", async () => {
  const { report, rows } = JSON.parse(
    (await cli(["report", "--from", sample("tenant-export.json"), "--json"])).stdout,
  );
  expect(rows).toMatchObject([{ uid: "ann", tenantId: "acme" }]);
  expect(report).toMatchObject({
    tenantCount: 1,
    byTenant: [{ totals: { users: 0 } }, { tenantId: "acme", coverage: 1 }],
  });
});

test.each([
  ['"nextPageToken":"b"', 1],
  ['"recordsCount":"2"', 1],
  ['"nextPageToken":"","recordsCount":"1"', 0],
])("an export with %s exits with %s", async (sign, code) => {
  const file = fileWith("page.json", `{"users":[{"localId":"a"}],${sign}}`);
  expect((await cli(["report", "--from", file])).code).toBe(code);
});
