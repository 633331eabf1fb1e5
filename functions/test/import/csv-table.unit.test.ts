import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "iconv-lite";
import { readImport } from "../support/import-file.js";
import { fileWith } from "../support/cli.js";

const sample = readFileSync(join(__dirname, "../fixtures/phones.csv"), "utf8");
const separatedBy = (mark: string) => sample.replace(/,(?! )/g, mark);
const read = (content: string | Buffer) => readImport(fileWith("phones.csv", content));

beforeEach(() => void jest.spyOn(process.stderr, "write").mockReturnValue(true));

test.each<[string, string | Buffer, number[]?]>([
  ["plain", sample],
  ["with a BOM and CRLF", `\ufeff${sample.replaceAll("\n", "\r\n")}`],
  ["with CR", sample.replaceAll("\n", "\r")],
  ["in UTF-16 with tabs", encode(separatedBy("\t"), "utf16le", { addBOM: true })],
  ["in Windows-1252 with semicolons", encode(separatedBy(";"), "windows-1252")],
  ["with a title", `sep=;\nThe "phones, 2026;;\n\n${separatedBy(";")}`, [5, 6, 7]],
  ["with empty rows", sample.replaceAll("\n", "\n,,\n\n"), [4, 7, 10]],
  [
    "with other headings",
    sample.replace("email,phone,label", " E-Mail Address ,MOBILE_NUMBER,Display Name"),
  ],
  [
    "with extra columns",
    sample.replace(/^(?=.)/gm, '"two\nlines",').replace('"two\nlines"', "Notes"),
    [2, 4, 6],
  ],
  ["with padded cells", separatedBy(" , ").replaceAll("\n", "\u00a0\n").replace('"\u00a0', '" ')],
  ["with cells kept as text", sample.replace("+16505550001", '="+16505550001"')],
])("reads a table %s", async (...[, content, lines = [2, 3, 4]]) => {
  expect(await read(content)).toMatchObject([
    {
      line: lines[0],
      email: "ann@example.com",
      uid: "",
      phone: "+16505550001",
      label: "Zoë's phone",
      overflows: false,
    },
    {
      line: lines[1],
      email: "bob@example.com",
      uid: "",
      phone: "+447400123456",
      label: "Work, UK",
      overflows: false,
    },
    {
      line: lines[2],
      email: "bob@example.com",
      uid: "",
      phone: "+16505550003",
      label: "",
      overflows: false,
    },
  ]);
});

test.each([
  ["no header", "ann@example.com,+16505550001", /no header line/],
  ["two phone columns", "email,mobile,telephone", /both "mobile" and "telephone"/],
  ["an open quote", `${sample}cat@example.com,"+1650\nmore`, /Line 5: a quoted cell/],
  ["an endless line", `${sample}${"x".repeat(70_000)}`, /Line 5 is longer than the limit/],
  ["a workbook", "PK\x03\x04", /workbook/],
])("refuses %s", async (_name, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("reads another code page when it is named", async () => {
  const file = fileWith("phones.csv", encode("uid,phone,label\na,+1,Телефон", "windows-1251"));
  expect(await readImport(file, { encoding: "windows-1251" })).toMatchObject([
    { label: "Телефон" },
  ]);
  await expect(readImport(file, { encoding: "klingon" })).rejects.toThrow(/--encoding/);
});
