import { loadTestRun } from "./start-emulators.mjs";

export default async function stopEmulators() {
  await loadTestRun().tearDownTestRun();
}
