// A file is judged by its cells. The result is the right number or a refusal, never another number.
import { join } from "node:path";
import fc from "fast-check";
import { numberOf, readImport } from "../support/import-file.js";
import { fileWith } from "../support/cli.js";

const sample = (name: string) => join(__dirname, "../fixtures/exports", `${name}.csv`);
async function numbersIn(path: string, flags: any = {}): Promise<string[]> {
  const rows = await readImport(path, flags).catch((error) => error.message as string);
  if (typeof rows === "string") return [rows];
  return rows.map((row) => numberOf(row));
}
const read = (content: string, flags = {}) => numbersIn(fileWith("t.csv", content), flags);
const like = (expected: (string | RegExp)[]) =>
  expected.map((one) => (typeof one === "string" ? one : expect.stringMatching(one)));

beforeEach(() => void jest.spyOn(process.stderr, "write").mockReturnValue(true));

// The samples' French mobile is from the range for fiction, which the numbering plan does not have.
test.each<[string, object, (string | RegExp)[]]>([
  ["country-pays", { country: "FR" }, [/numbering plan/, /"pays".*contradicts.*--country-column/]],
  ["country-pays", {}, [/numbering plan/, "+61491570156"]],
  ["country-pays", { country: "FR", countryColumn: "pays" }, [/numbering plan/, "+61491570156"]],
  ["country-pays", { country: "FR", ignoreColumn: ["pays"] }, [/numbering plan/, /fixed line/]],
  ["area-code-ddd", { phoneColumn: "numero" }, [/"ddd".*area code/]],
  ["area-code-ddd", { phoneColumn: "numero", country: "BR" }, [/"dd[di]".*area code/]],
  [
    "area-code-ddd",
    { phoneColumn: "numero", countryColumn: "ddi", ignoreColumn: ["ddd"] },
    [/numbering plan/],
  ],
  [
    "second-column-portable",
    { country: "FR" },
    [/"portable" holds phone numbers.*--phone-column.*--ignore-column/],
  ],
  ["second-column-portable", { country: "FR", ignoreColumn: ["portable"] }, [/fixed line/]],
  ["kind-fixe", {}, [/numbering plan/, /fixed line/]],
  ["brackets-work", {}, ["It is empty."]],
  ["brackets-work", { ignoreColumn: ["Nothing"] }, [/There is no column "Nothing"/]],
])("%s with %j", async (name, flags, expected) => {
  expect(await numbersIn(sample(name), flags)).toEqual(like(expected));
});

test.each<[string, string, string | RegExp, string?]>([
  ["Phone (emergency contact)", "+16505550101", /--phone-column/],
  ["Phone [work]", "+16505550101", /--phone-column/],
  ["Phone（自宅）", "+16505550101", /--phone-column/],
  ["Phone (mobile),Phone (work)", "+16505550101,+12125550100", "+16505550101"],
  ["Phone (e.g. +1 650 555 0100)", "+16505550101", "+16505550101"],
  ["phone", "+33199000102", "+33199000102"],
  ["phone,label,", "+33199000102,Mine,", "+33199000102"],
  ["phone,type", "+16505550101,Festnetz", /"type" may say/],
  ["phone,type", "+33612345678,Portable", "+33612345678"],
  ...[
    "06.12.34.56.78",
    "tel:+33612345678",
    "33612345678",
    "3,36123E+10",
    "neu: 06 12 34 56 78",
    "٠٦١٢٣٤٥٦٧٨",
  ].map((cell): [string, string, RegExp] => [
    "phone,x",
    `+16505550101,"${cell}"`,
    /"x" holds phone numbers/,
  ]),
  ["phone,x", "+16505550101,(650) 555-0101", "+16505550101"],
  ...[
    "Australie",
    "Australien",
    "オーストラリア",
    "Австралия",
    "أستراليا",
    "澳大利亚",
    "AUS",
    "+61",
    "🇦🇺",
  ].map((cell): [string, string, string] => [
    "phone,country",
    `0491 570 156,${cell}`,
    "+61491570156",
  ]),
  ["phone,Sprache", "079 123 45 67,fr", /"Sprache" may give/, "CH"],
  ["phone,x", "0491 570 156,Australie", /"x" may give/],
  ["phone,Land,x", "0612345678,Frankreich,Niederlande", /"x" may give/],
  ["phone,Land,Pays", "0612345678,Frankreich,Pays-Bas", /several countries/],
])("beside the email, %s with %s is %s", async (...[headings, cells, expected, country]) => {
  expect(await read(`email,${headings}\na@example.com,${cells}`, { country })).toEqual(
    like([expected]),
  );
});

test("an ordinary export is not refused for its names, dates or departments", async () => {
  const content = [
    "Nr;Vorname;email;phone;Abteilung;Eintritt;Zuletzt;Zeit;PLZ;State;Kennung;IP",
    "1;Ann;a@example.com;650 555 0101;IT;01.02.2024;2026-12-01T10:11:12.000+01:00;1790000000;94043-1234;CA;E1234567;192.168.100.200",
    "2;Chad;b@example.com;650 555 0102;HR;12/31/99;2026/12/01 10:11;1790000000000;10115;IN;0001234;10.0.0.1",
    "3;Lee;c@example.com;650 555 0103;Sales;20240201;1 Dec 2026;;;DE;550e8400-e29b-41d4-a716-446655440000;",
  ].join("\n");
  expect(await read(content, { country: "US" })).toEqual([
    "+16505550101",
    "+16505550102",
    "+16505550103",
  ]);
});

test("in any order, and under any headings, a row gives its own mobile or is refused", async () => {
  const people = [
    {
      iso: "FR",
      dial: "33",
      area: "06",
      rest: "12345678",
      fixed: "01 99 00 01 01",
      e164: "+33612345678",
    },
    {
      iso: "NL",
      dial: "31",
      area: "06",
      rest: "12345679",
      fixed: "020 123 4567",
      e164: "+31612345679",
    },
    {
      iso: "AU",
      dial: "61",
      area: "0491",
      rest: "570156",
      fixed: "02 5550 1234",
      e164: "+61491570156",
    },
    {
      iso: "BR",
      dial: "55",
      area: "11",
      rest: "955550101",
      fixed: "11 3333 0101",
      e164: "+5511955550101",
    },
    {
      iso: "DE",
      dial: "49",
      area: "0151",
      rest: "23456789",
      fixed: "030 1234567",
      e164: "+4915123456789",
    },
    {
      iso: "IN",
      dial: "91",
      area: "908",
      rest: "5550102",
      fixed: "011 2345 6789",
      e164: "+919085550102",
    },
  ];
  const files = fc.record({
    rows: fc.shuffledSubarray(people, { minLength: 1, maxLength: 4 }),
    countryAs: fc.constantFrom("iso", "lower", "dial", "+dial", "de", "ja", "ru", "tr", "hi"),
    layout: fc.constantFrom("whole", "split", "beside a landline"),
    order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
    nonsense: fc.uniqueArray(fc.stringMatching(/^[qxzжшλ]{3,8}$/u), { minLength: 4, maxLength: 4 }),
    isKnown: fc.boolean(),
    country: fc.constantFrom(undefined, "FR", "US", "BR"),
  });
  let taken = 0;
  const property = fc.asyncProperty(
    files,
    async ({ rows, countryAs, layout, order, nonsense, country, isKnown }) => {
      // Bare small numbers may be ages, and raise no doubt about a whole mobile of --country.
      fc.pre(countryAs !== "dial" || country === undefined);
      const lines = rows.map(({ iso, dial, area, rest, fixed }) => {
        const written = { iso, lower: iso.toLowerCase(), dial, "+dial": `+${dial}` } as Record<
          string,
          string
        >;
        const name =
          written[countryAs] ?? new Intl.DisplayNames(countryAs, { type: "region" }).of(iso);
        const numbers = {
          whole: [area + rest, ""],
          split: [rest, area],
          "beside a landline": [fixed, `${area} ${rest}`],
        };
        return ["a@example.com", ...numbers[layout], name, "Ann", "2024-02-01"];
      });
      const headings = isKnown ? nonsense.with(1, "country") : nonsense;
      const content = [["email", "phone", ...headings], ...lines]
        .map((cells) => order.map((at) => cells[at]).join(","))
        .join("\n");
      for (const [at, result] of (await read(content, { country })).entries()) {
        if (!result.startsWith("+")) continue;
        expect(result).toBe(rows[at].e164);
        taken++;
      }
    },
  );
  await fc.assert(property, { seed: 20261224, numRuns: 400 });
  expect(taken).toBeGreaterThan(50);
});
