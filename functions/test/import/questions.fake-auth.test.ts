import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "iconv-lite";
import { COUNTRY_HEADINGS } from "../../src/cli/import/headings.js";
import { cli, fileWith, startCli } from "../support/cli.js";
import { numberOf, readImport } from "../support/import-file.js";
import { addUser, held } from "../support/on-stand-in.js";
import { until } from "../support/until.js";

const sample = (name: string) => join(__dirname, `../fixtures/exports/${name}.csv`);
const US = ["+18125550101", "+14155550102", "+12025550103"];

beforeEach(() => {
  for (const uid of ["ann", "bob", "cy"]) addUser(uid);
  jest.spyOn(process.stderr, "write").mockReturnValue(true);
});

/** The arguments of the command that a run suggests, as a shell would split them. */
function suggested(stderr: string, country: string) {
  const line = /npx --no-install mfa-admin (.*)/.exec(stderr)?.[1].replace("XX", country);
  return execFileSync("sh", ["-c", `printf '%s\\n' ${line}`], { encoding: "utf8" })
    .trim()
    .split("\n");
}

test.each<[string, string | undefined, (string | RegExp)[]]>([
  ["state-codes", "US", US.slice(0, 2)],
  ["state-codes", undefined, [/no \+/, /no \+/]],
  ["state-local", "US", [/too few digits|numbering plan/, "+15025550102"]],
  ["language-codes", "CH", ["+41781234567", "+41781234568"]],
  ["language-codes", undefined, [/no \+/, /no \+/]],
  ["small-numbers", "US", US.slice(0, 2)],
  ["list-shop", undefined, US],
  ["list-helpdesk", undefined, US],
])("%s with the country %s, also as Windows saves it", async (name, country, expected) => {
  const text = readFileSync(sample(name), "utf8").replaceAll(",", ";").replaceAll("\n", "\r\n");
  for (const file of [sample(name), fileWith("w.csv", encode(text, "utf16le", { addBOM: true }))]) {
    expect((await readImport(file, { country })).map(numberOf)).toEqual(
      expected.map((one) => (typeof one === "string" ? one : expect.stringMatching(one))),
    );
  }
});

test.each<[string, string, string[]]>([
  ["list-clientes", "BR", ["+5511961234567", "+5541961234567", "+5551961234567"]],
  ["list-people", "US", US],
  ["title-row", "US", US.slice(0, 1)],
])(
  "%s gets all its questions in one run, and the second succeeds",
  async (name, country, numbers) => {
    const first = await cli(["import", sample(name)]);
    expect({ code: first.code, held: held("ann") }).toEqual({ code: 1, held: [] });
    expect(first.stderr).not.toContain("Staff list");
    expect(await cli(suggested(first.stderr, country))).toMatchObject({ code: 0 });
    expect(["ann", "bob", "cy"].flatMap((uid) => held(uid))).toEqual(numbers);
  },
);

test.each([
  ["line-service", "a premium-rate number"],
  ["line-voip", "a VoIP number"],
])("%s is called %s", async (name, kind) => {
  const { stderr } = await cli(["import", sample(name), "--dry-run"]);
  expect(stderr).toContain(`Warning: line 2: It is ${kind}, not a mobile.`);
});

test("the docs list every heading that supplies the country, and each does", async () => {
  const docs = readFileSync(join(__dirname, "../../../docs/import.md"), "utf8");
  for (const heading of COUNTRY_HEADINGS) {
    expect(docs).toContain(`\`${heading}\``);
    const rows = await readImport(
      fileWith("c.csv", `email,phone,${heading}\na@b.co,0491 570 156,AU`),
    );
    expect(rows.map(numberOf)).toEqual(["+61491570156"]);
  }
});

test("at a terminal, it shows the columns, asks, and prints the flags that repeat the answers", async () => {
  const preload = fileWith(
    "stderr.cjs",
    "process.stderr.isTTY = true; process.stderr.columns = 200;",
  );
  const { child, output, ended } = startCli(["import", sample("list-clientes")], {
    ...process.env,
    NODE_OPTIONS: `-r ${preload}`,
  });
  const answers = [
    ["names the user", "\r"],
    ["holds the mobile number", "\r"],
    ["gives the number's country", "\r"],
    ["the phone's label", "\r"],
    ["Which country", "br\r"],
  ];
  for (const [question, keys] of answers) {
    await until(() => output.stderr.includes(question));
    child.stdin.write(keys);
  }
  child.stdin.end();
  const { code, stderr } = await ended;
  expect(stderr).toMatch(/Cidade +Campinas, Curitiba/);
  expect(stderr).not.toContain("11961234567");
  expect(stderr).toContain("pass: --email-column E-mail --phone-column WhatsApp --country BR");
  expect({ code, held: held("ann") }).toEqual({ code: 0, held: ["+5511961234567"] });
});
