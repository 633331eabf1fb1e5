import type { Command } from "commander";
import type { Rule } from "../../platform/settings/rules.js";
import { parsedBy, withGlobals } from "../project/flags.js";
import type { DeployOptions } from "./deploy.js";
import type { InitOptions } from "./init.js";

import type { Kind } from "./questions.js";

const KINDS: Rule<Kind[]> = {
  expects: "totp, sms or totp,sms",
  parse(value) {
    const named = value.split(",").map((item) => item.trim().toLowerCase());
    return named.every((kind) => kind === "totp" || kind === "sms")
      ? [...new Set(named)]
      : undefined;
  },
};

function deploying(command: Command): Command {
  return command
    .option("--admin <email>", "the first admin: an account in your app, with a verified email")
    .option("--phone <number>", "their mobile number, if they have no second factor yet")
    .option("--smtp-url-file <file>", "a file with the SMTP URL (or set MFA_SMTP_URL)")
    .option(
      "--factors <kinds>",
      "the kinds to switch on (default: totp,sms at the first deploy)",
      parsedBy(KINDS),
    )
    .option("--dry-run", "stop after the plan")
    .option("-y, --yes", "take the defaults, and do not ask before changing the project");
}

export function declareSetup(program: Command): void {
  deploying(program.command("init"))
    .description("write a folder that deploys mfa-admin beside your app, and deploy it")
    .argument("[folder]", "a new or empty folder, or one of ours to upgrade", "mfa-admin")
    .option(
      "--region <region>",
      "where it runs and keeps its data (default: your functions', or us-central1)",
    )
    .option("--support-email <email>", "with mail: its sender, and whom users ask for help")
    .option(
      "--app-admin-claim <rule>",
      "how your app marks its admins, such as role=owner, or none (default: admin)",
    )
    .option("--app-name <name>", "your app's name, as users see it on their page and in mail")
    .option("--languages <list>", "those of your users' page and mail, such as en,de (default: en)")
    .option("--app-url <url>", "your app's address, to which that page leads back")
    .option("--files-only", "stop after writing; needs no network or credentials")
    .action(async (folder: string, options: InitOptions) =>
      (await import("./init.js")).init(folder, withGlobals(program, options)),
    );
  deploying(program.command("deploy"))
    .description("in that folder: show what the project lacks, ask, and set it up")
    .option("--redeploy", "deploy every function, changed or not")
    .action(async (options: DeployOptions) =>
      (await import("./deploy.js")).deploy(process.cwd(), withGlobals(program, options)),
    );
}
