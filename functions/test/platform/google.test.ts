// What the command line does when Google's APIs, or gcloud, fail it. The rehearsal has the rest.
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter } from "node:path";
import { Query } from "firebase-admin/firestore";
import { readAuthConfig } from "../../src/cli/cloud/auth-config.js";
import { planCallers } from "../../src/cli/cloud/deployed.js";
import { APIS, Google } from "../../src/cli/cloud/google.js";
import { assertDeployedSettings } from "../../src/cli/project/deployed-settings.js";
import { deploy } from "../../src/cli/setup/deploy.js";
import { findObstacles } from "../../src/cli/setup/obstacles.js";
import { planIndexes } from "../../src/cli/setup/steps/data.js";
import { planFirstAdmin, planFirstReport } from "../../src/cli/setup/steps/first-use.js";
import "../support/calls.js";
import { fileWith, scratch } from "../support/cli.js";
import { inFolderWith } from "../support/made-up-language.js";

type Answer = (response: ServerResponse) => unknown;
const json =
  (status: number, body: object): Answer =>
  (response) =>
    response.writeHead(status).end(JSON.stringify(body));
const refusal = (status: number, message: string) => json(status, { error: { message } });

/** By a part of the address. The last of a list is given again, and whatever else is asked for is not found. */
let answers: Record<string, Answer[]>;
const server = createServer(({ url = "" }, response) => {
  const [, list = []] = Object.entries(answers).find(([part]) => url.includes(part)) ?? [];
  const answer = list.length > 1 ? list.shift() : list[0];
  (answer ?? refusal(404, "NOT_FOUND"))(response);
});
const google = new Google("my-app");
const site: any = { google, folder: scratch, wanted: { functions: {} }, factors: [], secrets: {} };
const gcloudCalls = fileWith("gcloud.log", "");

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  for (const name of Object.values(APIS)) process.env[name] = `http://${host}`;
  process.env.FIREBASE_AUTH_EMULATOR_HOST = host;
  const gcloud = `#!/bin/sh
    [ "$1" = auth ] && echo token && exit
    echo "$3" >> ${gcloudCalls}
    echo PERMISSION_DENIED && exit 1`;
  chmodSync(fileWith("gcloud", gcloud), 0o755);
  process.env.PATH = scratch + delimiter + process.env.PATH;
});
beforeEach(() => void (answers = {}));
afterAll(() => void server.close());

// Taken for empty settings, it would have a deploy replace the app's authorised domains.
test.each<[string, Answer]>([
  ["is cut off", (response) => response.end('{"authorizedDom')],
  ["does not come", (response) => response.destroy()],
])("an answer that %s is asked for again", async (_, fault) => {
  const config = { authorizedDomains: ["app.example.com"] };
  answers = { config: [fault, json(200, config)] };
  expect(await readAuthConfig(google)).toEqual(config);
});

test("Auth that was never set up has no settings, but a refusal is an error", async () => {
  answers = {
    config: [refusal(400, "CONFIGURATION_NOT_FOUND"), refusal(403, "Denied")],
    new: [(response) => response.writeHead(401).end("<html>")],
  };
  expect(await readAuthConfig(google)).toEqual({});
  await expect(readAuthConfig(google)).rejects.toThrow("(403): Denied");
  await expect(google.findNew("iam", "GET", "new")).rejects.toThrow("(401)");
});

test("a command that can't read the deployed settings says so, and goes on", async () => {
  const said = jest.spyOn(process.stderr, "write").mockReturnValue(true);
  answers = { functions: [refusal(403, "Denied")] };
  await assertDeployedSettings("my-app");
  expect(said).toHaveBeenCalledWith(expect.stringMatching(/could not be compared.*Denied/));
});

test("a function's check of its callers is switched off for no refusal but the organisation's", async () => {
  const name = "projects/my-app/locations/us-central1/functions/mfaAdmin";
  const ours = { name, labels: { "mfa-admin-build": "a" }, serviceConfig: { service: "run/a" } };
  answers = { functions: [json(200, { functions: [ours] })] };
  const step = await planCallers({ google });
  await expect(step?.actions[0].run()).rejects.toThrow("PERMISSION_DENIED");
  expect(readFileSync(gcloudCalls, "utf8")).toBe("add-iam-policy-binding\n");
});

test("a project that does not exist is named", async () => {
  const folder = inFolderWith({ "package.json": { name: "mfa-admin-deployment" } });
  await expect(deploy(folder, { project: "my-ap" })).rejects.toThrow("There is no project my-ap.");
});

test("a bill that may not be read, and a key that can't be tried, are no obstacle", async () => {
  Object.assign(process.env, {
    MFA_CONSOLE: "true",
    MFA_WEB_API_KEY: "key",
    MFA_SERVICE_ACCOUNT: "mfa-admin@my-app.iam.gserviceaccount.com",
  });
  answers = {
    billingInfo: [refusal(403, "Denied")],
    "key=": [(response) => response.destroy()],
    config: [json(200, { subtype: "IDENTITY_PLATFORM" })],
    "locations/us-central1": [json(200, {})],
  };
  const folder = inFolderWith({ "firebase.json": { firestore: {} } });
  expect(await findObstacles({ ...site, folder })).toEqual([]);
});

test("an index that could not be built ends the wait", async () => {
  const needed = JSON.parse(readFileSync(`${__dirname}/../../../firestore.indexes.json`, "utf8"));
  const indexes = needed.indexes.map((index: any) => ({ ...index, state: "NEEDS_REPAIR" }));
  const fields = needed.fieldOverrides.map(({ collectionGroup, fieldPath }: any) => ({
    name: `/${collectionGroup}/fields/${fieldPath}`,
    ttlConfig: {},
  }));
  answers = { indexes: [json(200, { indexes })], fields: [json(200, { fields })] };
  const step = await planIndexes(site);
  await expect(step?.actions[0].run()).rejects.toThrow("could not be built");
});

test("a first admin who can't be read is not called missing, and a report that can't be is planned", async () => {
  answers = { lookup: [refusal(403, "Denied")], databases: [json(200, {})] };
  await expect(planFirstAdmin(site, { admin: "boss@example.com" })).rejects.toThrow(
    "A permission is missing",
  );
  jest.spyOn(Query.prototype, "get").mockRejectedValue(new Error("The index is being built."));
  expect(await planFirstReport(site)).toMatchObject({ id: "report" });
});
