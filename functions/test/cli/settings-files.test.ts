import { mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { parseDotenv } from "../../src/cli/project/dotenv.js";
import { findDeployment } from "../../src/cli/project/our-folder.js";
import { fileWith, scratch } from "../support/cli.js";

const deployParser = createRequire(__filename)("firebase-tools/lib/functions/env.js");

test("a .env is read exactly as a deploy reads it, or refused", () => {
  const piece = fc.constantFrom(
    "true",
    "a b",
    " ",
    "\t",
    '"',
    "'",
    "`",
    "#",
    "\\",
    "\\n",
    "=",
    "$X",
    "\u00a0",
    "\r",
  );
  const value = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));
  const line = fc.oneof(
    fc.constantFrom("", " ", "# it's", "#MFA_A=1", "stray", '"'),
    fc
      .tuple(
        fc.constantFrom("MFA_A=", "MFA_B=", "export MFA_A = ", " OTHER="),
        fc.constantFrom("", "", '"', "'"),
        value,
      )
      .map(([name, quote, text]) => name + quote + text + quote),
  );
  let read = 0;
  const ofOurs = (values: object) =>
    Object.entries(values)
      .filter(([name]) => name.startsWith("MFA_"))
      .sort();
  const property = fc.property(
    fc.array(line, { maxLength: 5 }),
    fc.constantFrom("\n", "\r\n"),
    (lines, end) => {
      const text = lines.join(end);
      let values;
      try {
        values = parseDotenv(text, ".env");
      } catch {
        return;
      }
      read++;
      expect(ofOurs(values)).toEqual(ofOurs(deployParser.parseStrict(text)));
    },
  );
  fc.assert(property, { seed: 20261221, numRuns: 20_000 });
  expect(read).toBeGreaterThan(5000);
});

let count = 0;
function deployment(files: Record<string, string | Buffer>, name?: string) {
  const root = `project-${count++}`;
  process.env.XDG_CONFIG_HOME = join(scratch, root);
  const all = {
    "firebase.json": '{"functions":{}}',
    ".firebaserc": '{"projects":{"prod":"p1"}}',
    ...files,
  };
  for (const [path, content] of Object.entries(all)) {
    mkdirSync(dirname(join(scratch, root, path)), { recursive: true });
    fileWith(
      `${root}/${path}`,
      typeof content === "string" ? content.replace("ROOT", join(scratch, root)) : content,
    );
  }
  jest.spyOn(process.stderr, "write").mockReturnValue(true);
  return findDeployment(join(scratch, root), name, false);
}

/** A folder as `init` writes it. */
const ours = (folder: string, projectId = "p1") => ({
  [`${folder}/package.json`]: '{"name":"mfa-admin-deployment"}',
  [`${folder}/firebase.json`]: '{"functions":{"source":"."}}',
  [`${folder}/.firebaserc`]: `{"projects":{"default":"${projectId}"}}`,
  [`${folder}/.env`]: `MFA_STRICT=${projectId === "p1"}`,
});

test.each<Record<string, string>>([
  { "functions/.env": "MFA_APP_NAME= \nMFA_STRICT=true" },
  { "functions/.env": " \nMFA_STRICT=true" },
  { "functions/.env.prod": "MFA_STRICT=true", "functions/.env.local": "MFA_STRICT=false" },
  {
    "firebase.json": '{ // ours\n"functions":{"configDir":"config"}}',
    "config/.env": "MFA_STRICT=true",
    "functions/.env": "MFA_STRICT=false",
  },
  {
    "firebase.json": '{"functions":[{"source":"app"},{"source":"mfa"}]}',
    "app/.env": "MFA_THEIRS=1",
    "mfa/.env": "MFA_STRICT=true",
  },
  { "functions/.env": "", ...ours("tools/mfa-admin"), ...ours("staging", "p2") },
])("finds MFA_STRICT in %j", (files) => {
  expect(deployment(files)).toMatchObject({ projectId: "p1", values: { MFA_STRICT: "true" } });
});

test.each<[Record<string, string | Buffer>, RegExp]>([
  [{ "firebase.json": '{"functions":{"source":"dist"}}' }, /dist/],
  [{ ...ours("a"), ...ours("b") }, /not clear which settings/],
  [{ "firebase.json": '{\n"functions":{}\n"hosting":{}}' }, /firebase\.json.*line 3.*comma/is],
  [{ ".firebaserc": '{\n"projects":{"prod":p1}}' }, /\.firebaserc.*line 2/is],
  [{ "functions/.env": Buffer.from("\ufeffMFA_STRICT=true\r\n", "utf16le") }, /UTF-16/],
  [{ "functions/.env.prod": "", "functions/.env.p1": "" }, /has both/],
  [{ "functions/.env": "MFA_STRICT true" }, /line 1/],
  [
    {
      "firebase.json": '{"functions":[{"source":"a"},{"source":"b"}]}',
      "a/.env": "MFA_STRICT=true",
      "b/.env": "MFA_STRICT=false",
    },
    /different MFA_ settings/,
  ],
  [{ "configstore/firebase-tools.json": '{"activeProjects":{"ROOT":"p2"}}' }, /firebase use/],
])("refuses %j", (files, message) => {
  expect(() => deployment(files)).toThrow(message);
});
