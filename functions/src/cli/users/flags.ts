import { Option, type Command } from "commander";
import { date, whole } from "../../platform/settings/rules.js";
import {
  COUNTRY,
  DRY_RUN,
  openProject,
  openProjectToWrite,
  parsedBy,
  REASON,
  TENANT,
  withGlobals,
  YES,
} from "../project/flags.js";
import type { BreakGlassOptions } from "./break-glass.js";
import type { ContainOptions } from "./contain.js";
import type { UserOptions } from "./factors-and-roles.js";

async function users(program: Command): Promise<typeof import("./factors-and-roles.js")> {
  await openProjectToWrite(program);
  return import("./factors-and-roles.js");
}

async function breakGlass(program: Command): Promise<typeof import("./break-glass.js")> {
  await openProjectToWrite(program);
  return import("./break-glass.js");
}

function onUser(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<user>", "an email, or a uid")
    .option("--uid", "take <user> as a uid even though it has an @")
    .option(...TENANT);
}

function change(program: Command, name: string, description: string): Command {
  return onUser(program, name, description)
    .option(...REASON)
    .option(...DRY_RUN)
    .option("--request-id <id>", "a repeat with this id changes nothing")
    .option("--expected-version <version>", "refuse if the user's factors have changed")
    .option("--revoke-sessions", "sign the user out everywhere (default after a removal)")
    .option("--no-revoke-sessions", "leave the user signed in");
}

export function declareRoles(program: Command): void {
  onUser(program, "grant", "make a user an admin")
    .option("--auditor", "make them an auditor instead")
    .option("--help-desk", "make them a help-desk agent instead")
    .option(...REASON)
    .option(...YES)
    .action(async (user: string, options: UserOptions) =>
      (await users(program)).setRole("grant", user, withGlobals(program, options)),
    );

  onUser(program, "revoke", "take all of a user's roles away")
    .option("--auditor", "take away the auditor role only")
    .option("--help-desk", "take away the help-desk role only")
    .option(...REASON)
    .option("-y, --yes", "accepted for scripts: this command never asks")
    .action(async (user: string, options: UserOptions) =>
      (await users(program)).setRole("revoke", user, withGlobals(program, options)),
    );
}

export function declareFactors(program: Command): void {
  onUser(program, "get", "show a user's second factors").action(
    async (user: string, options: UserOptions) => {
      await openProject(program);
      await (await import("./factors-and-roles.js")).get(user, withGlobals(program, options));
    },
  );

  change(program, "enroll", "add a phone as a second factor")
    .argument("<phone>", "the number, such as +16505550001")
    .option("--label <text>", "a name for the phone")
    .option(...COUNTRY)
    .action(async (user: string, phone: string, options: UserOptions & { country?: string }) => {
      if (options.country) process.env.MFA_DEFAULT_COUNTRY = options.country;
      await (await users(program)).enroll(user, phone, withGlobals(program, options));
    });

  change(program, "remove", "remove one second factor")
    .argument("<factorUid>", "the factor's uid, as `get` shows it")
    .option(...YES)
    .action(async (user: string, uid: string, options: UserOptions) =>
      (await users(program)).remove(user, uid, withGlobals(program, options)),
    );

  change(program, "unenroll", "remove all of a user's second factors")
    .option("--remove-passkeys", "remove their passkeys too")
    .option("--no-remove-passkeys", "keep their passkeys")
    .option(...YES)
    .action(async (user: string, options: UserOptions) =>
      (await users(program)).unenroll(user, withGlobals(program, options)),
    );
}

export function declareBreakGlass(program: Command): void {
  onUser(program, "exempt", "excuse a user from having a second factor, for a while")
    .requiredOption(...REASON)
    .option("--until <date>", "such as 2027-03-01, or a time with a zone", parsedBy(date))
    .addOption(
      new Option("--hours <number>", "from now (default: 24)")
        .argParser(parsedBy(whole(1, 8760)))
        .conflicts("until"),
    )
    .option(...DRY_RUN)
    .action(async (user: string, options: BreakGlassOptions) =>
      (await breakGlass(program)).exempt(user, withGlobals(program, options)),
    );
  onUser(program, "unexempt", "end a user's exemption")
    .option(...REASON)
    .option(...DRY_RUN)
    .action(async (user: string, options: UserOptions) =>
      (await breakGlass(program)).unexempt(user, withGlobals(program, options)),
    );
  onUser(program, "recovery-code", "issue a code with which a user removes their own factors")
    .requiredOption(...REASON)
    .option("--minutes <number>", "how long it works (default: 60)", parsedBy(whole(1, 10_080)))
    .option("--remove-passkeys", "remove their passkeys too, when the code is used")
    .option("--no-remove-passkeys", "keep their passkeys")
    .action(async (user: string, options: BreakGlassOptions) =>
      (await breakGlass(program)).recoveryCode(user, withGlobals(program, options)),
    );
}

export function declareIncidents(program: Command): void {
  onUser(program, "contain", "disable a compromised staff account, and list or undo what it did")
    .requiredOption(
      "--since <time>",
      "a time before the theft: 2027-03-01, or a time with a zone",
      parsedBy(date),
    )
    .requiredOption(...REASON)
    .option("--undo", "take their changes back")
    .option(...DRY_RUN)
    .option(...YES)
    .action(async (user: string, options: ContainOptions) => {
      await openProjectToWrite(program);
      await (await import("./contain.js")).contain(user, withGlobals(program, options));
    });

  program
    .command("erase")
    .description("erase what is stored about people whose accounts are deleted")
    .argument("<user...>", "emails or uids; - reads them from standard input, one a line")
    .option("--uid", "take each <user> as a uid even though it has an @")
    .option(...TENANT)
    .requiredOption(...REASON)
    .option(...DRY_RUN)
    .option(...YES)
    .action(async (names: string[], options: UserOptions) => {
      await openProjectToWrite(program);
      await (await import("./erase.js")).erase(names, withGlobals(program, options));
    });

  program
    .command("close-dispute")
    .description("close a user's dispute of a change, once it is settled")
    .argument("<auditId>", "the id of the dispute's audit entry")
    .requiredOption(...REASON)
    .action(async (auditId: string, options: UserOptions) =>
      (await breakGlass(program)).closeDispute(auditId, withGlobals(program, options)),
    );
}
