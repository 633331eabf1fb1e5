// The baseline: Firebase's documented listUsers loop, which only counts.
import { initializeApp } from "firebase-admin/app";
import { getAuth } from "firebase-admin/auth";
import { startMeasuring } from "./result.js";

async function main(): Promise<void> {
  const auth = getAuth(initializeApp({ projectId: process.env.GCLOUD_PROJECT }));
  const counts = startMeasuring();
  // Every page costs it the same, so a long run can be told from its start.
  const users = Number(process.argv[2] ?? Infinity);
  let token: string | undefined;
  do {
    const page = await auth.listUsers(1000, token);
    counts.users += page.users.length;
    token = page.pageToken;
  } while (token && counts.users < users);
  process.exit();
}

void main();
