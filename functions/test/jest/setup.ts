import { randomBytes } from "node:crypto";
import { OFFLINE } from "../../src/cli/dev/downloads.js";

// No setting of the shell, or of the npm script that started jest, reaches the tests.
for (const name of Object.keys(process.env)) {
  if (/^(MFA_|npm_(package|config_local))/.test(name)) delete process.env[name];
}
Object.assign(process.env, OFFLINE);

process.env.GCLOUD_PROJECT =
  Reflect.get(globalThis, "SHARED_PROJECT_ID") ?? `demo-${randomBytes(6).toString("hex")}`;

// Without the emulators, no request may fall through to Google's own hosts.
process.env.FIRESTORE_EMULATOR_HOST ??= "127.0.0.1:1";
process.env.FIREBASE_AUTH_EMULATOR_HOST ??= "127.0.0.1:1";

// The Firestore client formats a stack trace for every request. jest's limit is 100 frames.
Error.stackTraceLimit = 10;

let saved: NodeJS.ProcessEnv;
beforeEach(() => {
  saved = { ...process.env };
});
afterEach(() => {
  for (const name of Object.keys(process.env)) if (!(name in saved)) delete process.env[name];
  Object.assign(process.env, saved);
  jest.restoreAllMocks();
});
