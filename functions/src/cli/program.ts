import { Command } from "commander";
import { declareAudit } from "./audit/flags.js";
import { declareDev } from "./dev/flags.js";
import { declareDoctor } from "./doctor/flags.js";
import { declareImport } from "./import/flags.js";
import { declareEvidence, declareReport } from "./report/flags.js";
import { declareRules } from "./rules/flags.js";
import { declareSelftest } from "./selftest/flags.js";
import { declareSetup } from "./setup/flags.js";
import {
  declareBreakGlass,
  declareFactors,
  declareIncidents,
  declareRoles,
} from "./users/flags.js";

/** Each command loads its own code, so `--help` and `report --from` load no Admin SDK. */
export function createProgram(): Command {
  const program = new Command("mfa-admin")
    .description("Manage Firebase users' second factors, and report MFA coverage.")
    .option("--project <id>", "the Firebase project, or its alias in .firebaserc")
    .option("--json", "print the result as JSON")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for usage.")
    .exitOverride();

  declareSetup(program);
  declareDev(program);
  declareRules(program);
  declareRoles(program);
  declareFactors(program);
  declareBreakGlass(program);
  declareIncidents(program);
  declareImport(program);
  declareReport(program);
  declareEvidence(program);
  declareAudit(program);
  declareDoctor(program);
  declareSelftest(program);
  return program;
}
