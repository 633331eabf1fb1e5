import { initializeApp } from "firebase-admin/app";
import { getAuth, type PhoneMultiFactorInfo } from "firebase-admin/auth";
import { cliCall } from "../src/access/call.js";
import { enrollSecondFactor } from "../src/factors/operations.js";
import { redirectLog } from "../src/platform/log.js";
import type { StandIn } from "../test/support/stand-in.js";
import { verdict } from "./harness.js";
import { benchUser } from "./users.js";

type Enrol = (uid: string, phoneNumber: string) => Promise<unknown>;

/** Four users each get five enrolments at once. Resolves to how many of the 20 are lost. */
async function lostBy(standIn: StandIn, enrol: Enrol): Promise<number> {
  standIn.reset();
  standIn.latency = () => 60;
  let kept = 0;
  for (const user of [0, 1, 2, 3].map((n) => benchUser(n, false))) {
    standIn.project.put(user);
    await Promise.all([1, 2, 3, 4, 5].map((n) => enrol(user.localId, `+1650555000${n}`)));
    kept += (standIn.project.get(user.localId) as typeof user).mfaInfo?.length ?? 0;
  }
  return 20 - kept;
}

export async function benchRaces(standIn: StandIn): Promise<void> {
  redirectLog(() => undefined);
  const auth = getAuth(initializeApp({ projectId: process.env.GCLOUD_PROJECT }));
  const theirs = await lostBy(standIn, async (uid, phoneNumber) => {
    const held = ((await auth.getUser(uid)).multiFactor?.enrolledFactors ??
      []) as PhoneMultiFactorInfo[];
    const enrolledFactors = [...held, { factorId: "phone", phoneNumber }];
    await auth.updateUser(uid, { multiFactor: { enrolledFactors } });
  });
  const ours = await lostBy(standIn, (uid, phoneNumber) =>
    enrollSecondFactor({ uid, phoneNumber }, cliCall()),
  );
  console.log(`\n20 acknowledged enrolments, five at once: read, append and write loses ${theirs}`);
  verdict("factors lost", `${ours}`, "0", ours === 0);
}
