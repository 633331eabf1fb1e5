// Replaces the Auth and Tasks emulators with the fake Auth server. Firestore stays the emulator.
import { functions } from "../support/calls.js";
import { standIn, startAfresh } from "../support/on-stand-in.js";

beforeAll(async () => {
  const host = await standIn.start();
  process.env.FIREBASE_AUTH_EMULATOR_HOST = host;
  process.env.CLOUD_TASKS_EMULATOR_HOST = host;
  await functions();
});
afterAll(() => standIn.stop());
beforeEach(startAfresh);
