import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FUNCTIONS, scratchFolder } from "../scripts/lib/processes.js";
import type { StandIn } from "../test/support/stand-in.js";
import { measure, median, verdict } from "./harness.js";
import { ADMIN_FACTOR, benchUser } from "./users.js";
const ROUNDS = 21;

const READ = `
const { onCall } = require("firebase-functions/v2/https");
const { initializeApp } = require("firebase-admin/app");
const { getAuth } = require("firebase-admin/auth");
initializeApp();
exports.getMfaUser = onCall(async ({ auth, data }) => {
  await getAuth().getUser(auth.uid);
  return (await getAuth().getUser(data.uid)).multiFactor;
});`;

/** Four Auth requests, since updateUser reads the user again, and three commits. */
const ENROL = `${READ}
const db = require("firebase-admin/firestore").getFirestore();
exports.enrollSecondFactor = onCall(async ({ auth, data }) => {
  await getAuth().getUser(auth.uid);
  const [lease, entry] = [db.doc("leases/" + data.uid), db.collection("entries").doc()];
  await lease.create({});
  await getAuth().getUser(data.uid);
  await db.batch().set(lease, {}).create(entry, data).commit();
  const enrolledFactors = [{ factorId: "phone", phoneNumber: data.phoneNumber }];
  await getAuth().updateUser(data.uid, { multiFactor: { enrolledFactors } });
  await db.batch().delete(lease).set(entry, data).commit();
});`;

const SIGN_IN = `
const { beforeUserSignedIn } = require("firebase-functions/v2/identity");
exports.mfaBeforeSignIn = beforeUserSignedIn(async () => ({ sessionClaims: {} }));`;

/** For a user without a factor, whose exemption and reset have to be read. */
const SIGN_IN_WITH_READS = `
const { beforeUserSignedIn } = require("firebase-functions/v2/identity");
require("firebase-admin/app").initializeApp();
const db = require("firebase-admin/firestore").getFirestore();
exports.mfaBeforeSignIn = beforeUserSignedIn(async ({ data }) => {
  await Promise.all(["exemptions/", "resets/"].map((path) => db.doc(path + data.uid).get()));
});`;

const ENV = {
  NODE_PATH: join(FUNCTIONS, "node_modules"),
  MFA_RECOVERY: "true",
  MFA_NOTIFY: "true",
  MFA_ENFORCE: "block",
  MFA_REQUIRED_FROM: "2020-01-01",
  MFA_REQUIRED_FOR: "everyone",
  MFA_CONSOLE: "true",
  MFA_ACCOUNT_PAGE: "true",
  MFA_REMIND_DAYS: "7",
};

export async function benchLoad(standIn: StandIn): Promise<void> {
  standIn.reset();
  standIn.project.put({
    localId: "admin",
    customAttributes: '{"admin":true}',
    mfaInfo: [ADMIN_FACTOR],
  });
  const user = benchUser(1, false);
  console.log(`\nA fresh process, median of ${ROUNDS}`);

  const compare = async (
    what: string,
    source: string,
    call?: [string, object],
    limit = 1.3,
  ): Promise<void> => {
    const bare = join(scratchFolder(), "bare.js");
    writeFileSync(bare, source);
    const times: [number[], number[]] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, path] of [bare, join(FUNCTIONS, "lib/index.js")].entries()) {
        standIn.project.put(user);
        const args = call ? [path, call[0], JSON.stringify(call[1])] : [path];
        times[at].push((await measure(call ? "first-call" : "require", args, ENV)).seconds * 1000);
      }
    }
    const [theirs, ours] = times.map(median);
    const figure = `${ours.toFixed(0)} ms, ${(ours / theirs).toFixed(2)}x a bare function's ${theirs.toFixed(0)} ms`;
    verdict(what, figure, `${limit}x`, ours <= limit * theirs);
  };

  const uid = user.localId;
  await compare("loading the entry point", ENROL);
  const imports: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    imports.push(
      (await measure("require", [join(FUNCTIONS, "lib/triggers/policy.js")])).seconds * 1000,
    );
  }
  const importing = median(imports);
  verdict("importing mfa-admin/policy", `${importing.toFixed(0)} ms`, "50 ms", importing < 50);
  await compare("first getMfaUser", READ, ["getMfaUser", { uid }], 1.5);
  const event = { uid, email: user.email, metadata: { creationTime: new Date().toUTCString() } };
  await compare("first sign-in check", SIGN_IN, [
    "mfaBeforeSignIn",
    { ...event, multiFactor: { enrolledFactors: [{ uid: "p" }] } },
  ]);
  await compare("first sign-in check, without a factor", SIGN_IN_WITH_READS, [
    "mfaBeforeSignIn",
    event,
  ]);
  await compare("first enrollSecondFactor", ENROL, [
    "enrollSecondFactor",
    { uid, phoneNumber: "+16505550001" },
  ]);
}
