import { readAppConfig } from "../../src/cli/dev/config.js";
import { startLocalProject, type LocalProject } from "../../src/cli/dev/local-project.js";
import { readDeployment } from "../../src/cli/project/deployment.js";
import { DAY, iso } from "../../src/platform/time.js";
import { loadDemoUsers } from "./demo-users.js";
import { logPathOf, PROJECT, TOOLS, useSuite } from "./emulators.js";
import { FUNCTIONS, ROOT } from "./processes.js";

/** Unless the checkout's own `.env` files say otherwise. */
const DEMO_SETTINGS = {
  MFA_CONSOLE: "true",
  MFA_ACCOUNT_PAGE: "true",
  MFA_RECOVERY: "true",
  MFA_SUPPORT_EMAIL: "help@example.com",
  MFA_APP_NAME: "Demo app",
  MFA_REQUIRED_FOR: "everyone",
  MFA_REQUIRED_FROM: iso(Date.now() - 7 * DAY).slice(0, 10),
};

const MAIL_SETTINGS = { MFA_NOTIFY: "true", MFA_SUMMARY_TO: "security@example.com" };

export interface DemoProject extends LocalProject {
  logPath: string;
  /** The demo's settings that are in force. They are in no file, so the command line must be given them. */
  demoValues: Record<string, string>;
}

/** What `mfa-admin dev` starts, with the checkout's settings over the demo's, and the demo's users. */
export async function startDemoProject(purpose: "tour" | "serve"): Promise<DemoProject> {
  console.log("Starting the Auth, Firestore, Functions and Tasks emulators...");
  // The tour runs with the production default, whatever .env.demo-mfa-admin says.
  const strict: Record<string, string> = purpose === "tour" ? { MFA_STRICT: "true" } : {};
  const own = { ...readDeployment(ROOT, PROJECT, true).values, ...strict };
  const demo = Object.entries({ ...DEMO_SETTINGS, ...(purpose === "serve" && MAIL_SETTINGS) });
  const demoValues = Object.fromEntries(demo.filter(([name]) => !(name in own)));
  const logPath = logPathOf("emulators");
  const project = await startLocalProject({
    projectId: PROJECT,
    tools: TOOLS,
    app: { root: ROOT, config: readAppConfig(ROOT) },
    folder: FUNCTIONS,
    values: { ...demoValues, ...own },
    logPath,
  });
  useSuite(project);
  Object.assign(process.env, project.values);
  console.log(`Loaded ${(await loadDemoUsers()).toLocaleString("en-US")} made-up users.`);
  return { ...project, logPath, demoValues };
}
