import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { deleteApp, initializeApp } from "firebase/app";
import { connectFunctionsEmulator, getFunctions } from "firebase/functions";
import { createMfaAdminClient } from "../../src/client/index.js";
import { KINDS } from "../../src/client/kinds.js";

/** What each function of a project does with a request. Any other name is a 404. */
let deployed: (name: string, data: any) => "answers" | "refuses" | "drops" | "missing";
let received: { name: string; data: any }[];

const server = createServer((request, response) => {
  void text(request).then((body) => {
    const name = request.url?.split("/").at(-1) ?? "";
    const { data } = JSON.parse(body);
    const outcome = deployed(name, data);
    if (outcome === "missing") return response.writeHead(404).end();
    received.push({ name, data });
    if (outcome === "drops") return response.destroy();
    if (outcome === "answers") return response.end('{"result":{}}');
    const error = { status: "UNAUTHENTICATED", details: { reason: "sign-in-required" } };
    return response.writeHead(401).end(JSON.stringify({ error }));
  });
});
const app = initializeApp({ projectId: "demo-x" });
const functions = getFunctions(app);

beforeAll(async () => {
  await once(server.listen(0, "127.0.0.1"), "listening");
  connectFunctionsEmulator(functions, "127.0.0.1", (server.address() as AddressInfo).port);
});
afterAll(async () => {
  server.close().closeAllConnections();
  await deleteApp(app);
});
beforeEach(() => void (received = []));

const changesSent = () =>
  received
    .filter(({ name, data }) => (data.name ?? name) === "unenrollUser")
    .map(({ name }) => name);

test("with the gateway option it calls no other function, but those that anyone may call", async () => {
  deployed = () => "answers";
  const client: any = createMfaAdminClient(functions, { gateway: true });
  for (const name of Object.keys(KINDS)) await client[name]({ enrolledFactors: [] });
  expect(received).toHaveLength(Object.keys(KINDS).length);
  const names = new Set(received.map(({ name }) => name));
  expect([...names]).toEqual(["mfaAdmin", "redeemRecoveryCode", "disputeMfaChange"]);
});

test.each(["mfaAdmin", "unenrollUser"])(
  "with no option it works where only %s is deployed",
  async (only) => {
    deployed = (name) => (name === only ? "answers" : "missing");
    await createMfaAdminClient(functions).unenrollUser({ uid: "a" });
    expect(changesSent()).toEqual([only]);
  },
);

test("it looks for the gateway once, and takes a refusal for an answer", async () => {
  deployed = (_name, data) => (data.name === "getMyMfaStatus" ? "refuses" : "answers");
  const client = createMfaAdminClient(functions);
  await Promise.all([client.unenrollUser({ uid: "a" }), client.unenrollUser({ uid: "b" })]);
  await client.unenrollUser({ uid: "c" });
  expect(changesSent()).toEqual(["mfaAdmin", "mfaAdmin", "mfaAdmin"]);
  expect(received).toHaveLength(4);
});

test("a change whose answer is lost is not sent to the other function", async () => {
  deployed = (_name, data) => (data.name === "getMyMfaStatus" ? "answers" : "drops");
  await expect(createMfaAdminClient(functions).unenrollUser({ uid: "a" })).rejects.toMatchObject({
    reason: "outcome-unknown",
  });
  expect(changesSent()).toEqual(["mfaAdmin"]);
});

test("an outage at the first call does not hide the gateway for good", async () => {
  const client = createMfaAdminClient(functions);
  deployed = () => "missing";
  await expect(client.unenrollUser({ uid: "a" })).rejects.toThrow("did not answer");
  deployed = (name) => (name === "mfaAdmin" ? "answers" : "missing");
  await client.unenrollUser({ uid: "a" });
  expect(changesSent()).toEqual(["mfaAdmin"]);
});

test("docs/client.md names exactly the changes that take no requestId, and none is sent", async () => {
  const docs = readFileSync(join(__dirname, "../../../docs/client.md"), "utf8");
  const named = /These changes take no `requestId`:([^.]+)\./.exec(docs)?.[1].match(/\w{4,}/g);
  const once = Object.keys(KINDS).filter((name) => KINDS[name] === "once");
  expect(named?.sort()).toEqual(once.sort());
  deployed = () => "answers";
  const client = createMfaAdminClient(functions, { gateway: false });
  await client.runCoverageReport({ requestId: undefined } as any);
  expect(received).toEqual([{ name: "runCoverageReport", data: {} }]);
});
