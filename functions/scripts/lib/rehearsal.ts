// Fetches what the deploy's rehearsal needs, and runs it on the Auth and Firestore emulators.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stageFunctions } from "../../src/cli/dev/stage.js";
import { logPathOf, startTestSuite } from "./emulators.js";
import { onPath } from "../../src/cli/dev/firestore-jar.js";
import { finish, FUNCTIONS, mustRun, Problem, QUIET, ROOT, scratchFolder } from "./processes.js";
import { runJest } from "./test-run.js";

/** Google ships the descriptions of all its APIs in this package. */
const REFERENCE = "google-api-python-client==2.204.1";
const COMMITS = { "1.1.0": "9108ce0", "1.4.0": "46d8d22" };

async function fetchReference(): Promise<string> {
  const folder = join(FUNCTIONS, "node_modules/.cache", REFERENCE);
  const documents = join(folder, "googleapiclient/discovery_cache/documents");
  if (!existsSync(documents))
    await mustRun(
      ROOT,
      "python3",
      "-m",
      "pip",
      "install",
      "--quiet",
      "--no-deps",
      "--target",
      folder,
      REFERENCE,
    );
  return documents;
}

/** A folder with that release installed, or "" in a shallow clone, which lacks it. */
async function installEarlier(version: keyof typeof COMMITS): Promise<string> {
  const found = ["cat-file", "-e", COMMITS[version]];
  if ((await finish("git", found, { cwd: ROOT, stdio: "ignore" })) !== 0) {
    console.error(
      `The upgrade is not rehearsed: this clone lacks ${version}. Run: git fetch --unshallow`,
    );
    return "";
  }
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), '{ "main": "index.js" }');
  const release = `git+${pathToFileURL(ROOT).href}#${COMMITS[version]}`;
  await mustRun(
    folder,
    "npm",
    "install",
    release,
    "firebase-admin@13",
    "firebase-functions@7",
    ...QUIET,
  );
  return folder;
}

export async function rehearse(tarball: string, jestArguments: string[]): Promise<void> {
  if (!onPath("gcloud"))
    throw new Problem("The rehearsal needs gcloud: conda install -c conda-forge google-cloud-sdk");
  const given = {
    PACKAGE_TARBALL: tarball,
    REHEARSAL_1_1_0: await installEarlier("1.1.0"),
    REHEARSAL_1_4_0: await installEarlier("1.4.0"),
    REHEARSAL_REFERENCE: await fetchReference(),
  };
  const suite = await startTestSuite(
    logPathOf("rehearsal-emulators"),
    stageFunctions(FUNCTIONS, {}, {}),
  );
  const code = await runJest(["test/rehearsal", "--verbose", ...jestArguments], given);
  await suite.stop();
  if (code !== 0) throw new Problem("The rehearsal failed.");
}
