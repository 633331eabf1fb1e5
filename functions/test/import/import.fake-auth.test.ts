import { setTimeout as sleep } from "node:timers/promises";
import { importPhones } from "../../src/cli/import/command.js";
import { db } from "../../src/platform/firestore/database.js";
import { phone } from "../support/calls.js";
import { cli, fileWith, startCli } from "../support/cli.js";
import { addUser, auditTrail, gate, standIn } from "../support/on-stand-in.js";
import { until } from "../support/until.js";

function fileOf(count: number) {
  const rows = Array.from({ length: count }, (_, n) => (addUser(`u${n}`), `u${n},${phone(n)}`));
  return fileWith("phones.csv", `uid,phone\n${rows.join("\n")}`);
}

test("Ctrl-C lets the writes under way finish, and begins no more", async () => {
  const { open, opened } = gate();
  standIn.fail("write", { hold: opened }, Infinity);
  const { child, ended } = startCli(["import", fileOf(40)]);
  await until(() => standIn.count("write"));
  // The terminal sends one, and npm another.
  for (let sent = 0; sent < 2; sent++) {
    child.kill("SIGINT");
    await sleep(100);
  }
  open();

  const { code, stdout, stderr } = await ended;
  const outcomes = (await auditTrail()).map(({ outcome }) => outcome);
  expect(code).toBe(1);
  expect(new Set(outcomes)).toEqual(new Set(["succeeded"]));
  expect(stdout).toContain(`${outcomes.length} enrolled, ${40 - outcomes.length} skipped`);
  expect(stderr).toContain("Run the same command again");
  expect((await db().collection("mfaLeases").get()).size).toBe(0);
});

test("it stays under Google's ten writes a second, unless it is told of more", async () => {
  const times: number[] = [];
  standIn.intercept = () => void times.push(performance.now());
  await cli(["import", fileOf(21)]);
  expect(standIn.count("write")).toBe(21);
  // A lower bound only, from a request that precedes every write: a slow machine can't fail it.
  expect(times[times.length - 1] - times[0]).toBeGreaterThan(2400);
  expect((await cli(["import", fileOf(21), "--rate", "2", "--dry-run"])).code).toBe(0);
});

test("after a refusal that a rerun can't mend, it advises none", async () => {
  standIn.fail("write", { status: 400, message: "OPERATION_NOT_ALLOWED" });
  const { code, stderr } = await cli(["import", fileOf(1)]);
  expect(code).toBe(1);
  expect(stderr.split("\n")).toContain(
    "mfa-admin: Not every row was enrolled. Fix the causes listed above. Until then, Auth will refuse those rows.",
  );
});

test("a dry run needs no reason, and warns of one number on several users", async () => {
  fileOf(2);
  const file = fileWith("shared.csv", `uid,phone\nu0,${phone(1)}\nu1,${phone(1)}`);
  const { code, stderr } = await cli(["import", file, "--dry-run"], {
    ...process.env,
    MFA_REQUIRE_REASON: "true",
  });
  expect(code).toBe(0);
  expect(stderr).toEqual(
    expect.stringMatching(/phone from "phone".*\*0001 is given to 2 users \(lines 2, 3\)/s),
  );
});

test("a fault of Auth is not blamed on a row, and a login that Auth takes for no email is no rival", async () => {
  jest.spyOn(process.stderr, "write").mockReturnValue(true);
  const printed = jest.spyOn(process.stdout, "write").mockReturnValue(true);
  addUser("ann");
  const login = "odd@login.example";
  const run = (rows: string) =>
    importPhones(fileWith("rival.csv", `email,login,phone\n${rows}`), { dryRun: true });
  const row = `ann@example.com,${login},${phone(1)}`;
  const refuse = (email: string, status: number, message?: string) =>
    (standIn.intercept = ({ body }) =>
      body.email?.[0] === email ? { status, message } : undefined);
  for (const email of ["ann@example.com", login]) {
    refuse(email, 403);
    await expect(run(row)).rejects.toThrow("A permission is missing");
  }
  refuse(login, 400, "INVALID_EMAIL");
  await run(row);
  expect(printed).toHaveBeenLastCalledWith("1 row: 1 would-enroll\n");
  await expect(run("")).rejects.toThrow("no rows below its header");
});
