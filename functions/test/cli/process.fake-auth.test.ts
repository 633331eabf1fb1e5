// Most tests run a command in their own process. Here each one runs once from the build.
import { createProgram } from "../../src/cli/program.js";
import { phone } from "../support/calls.js";
import { spawnCli } from "../support/cli.js";
import { addUser, sms } from "../support/on-stand-in.js";

const today = new Date().toISOString().slice(0, 10);

/** Other test files spawn these, to send them a signal or an answer. */
const SPAWNED_ELSEWHERE =
  "init dev grant remove unenroll contain erase import report doctor selftest";

const RUNS: [command: string, exitCode: number, output: RegExp][] = [
  ["deploy", 2, /folder that `mfa-admin init` wrote/],
  ["rules", 0, /function meetsMfaPolicy/],
  ["revoke admin", 0, /is not a member of staff/],
  ["get ann", 0, /\+16505550001, uid p/],
  ["enroll ann +16505550002", 0, /Added \+16505550002/],
  ["exempt ann --reason T-1", 0, /is exempt until/],
  ["unexempt ann", 0, /There is no exemption/],
  ["recovery-code ann --reason T-1", 0, /^(\w{4}-){4}\w{4}$/m],
  ["close-dispute unknown --reason T-1", 1, /There is no such entry/],
  [`evidence --from ${today} --to ${today} --json`, 0, /"days"/],
  ["audit", 0, /action/],
];

test("every command has a run in a child process", () => {
  const spawned = [...SPAWNED_ELSEWHERE.split(" "), ...RUNS.map(([line]) => line.split(" ")[0])];
  const declared = createProgram().commands.map((command) => command.name());
  expect(spawned.sort()).toEqual(declared.sort());
});

test.each(RUNS)("%s exits with %i", async (command, exitCode, output) => {
  addUser("ann", { mfaInfo: [sms("p", phone(1))] });
  const { code, stdout, stderr } = await spawnCli(command.split(" "));
  expect(stdout + stderr).toMatch(output);
  expect(code).toBe(exitCode);
});
