// `mfa-admin dev` for this checkout, with made-up users and two weeks of reports.
import { relative } from "node:path";
import { describeProject } from "../src/cli/dev/local-project.js";
import { makeDemoHistory } from "./lib/demo-history.js";
import { startDemoProject } from "./lib/demo-project.js";
import { DEMO_STAFF, DEMO_USER } from "./lib/demo-users.js";
import { Problem, runScript } from "./lib/processes.js";

runScript(async () => {
  const project = await startDemoProject("serve");
  console.log("Making two weeks of reports...");
  // The made-up past sends no mail.
  process.env.MFA_NOTIFY = "false";
  await makeDemoHistory();
  const logPath = relative(process.cwd(), project.logPath);
  const people = [...DEMO_STAFF, { ...DEMO_USER, role: "User" }];
  const lines = [
    "",
    ...describeProject(project, project.demoValues),
    `Auth's own mail is in the emulators' log, ${logPath}.`,
    "",
    "These have the same password:",
    ...people.map(({ role, email }) => `  ${role.padEnd(12)}${email}`),
    "Press Ctrl-C to stop.",
  ];
  console.log(lines.join("\n"));
  await project.ended;
  throw new Problem(`An emulator stopped: see ${logPath}.`);
});
