// Tries a deployed project as its users would, with a user who is then deleted.
import { settings } from "../../platform/settings/settings.js";
import { confirm, onInterrupt, print, printJson } from "../terminal/io.js";
import { findingFor, type Finding } from "./causes.js";
import { checkDomain, loadPage, runScanTask } from "./project-steps.js";
import { Trial } from "./trial.js";
import { Visitor } from "./visitor.js";

export interface SelftestOptions {
  email?: string;
  yes?: boolean;
  json?: boolean;
}

interface Step {
  id: string;
  /** The steps that must have passed. */
  needs?: string[];
  /** Why the step has nothing to test on this project, if that is so. */
  notApplicable?: string | false;
  run(trial: Trial): string | Promise<string>;
}

function stepsFor(email: string | undefined): Step[] {
  const { MFA_ENFORCE, MFA_RECOVERY, MFA_NOTIFY } = settings();
  const isEnforced = MFA_ENFORCE === "claim" || MFA_ENFORCE === "block";
  const noRecovery = !MFA_RECOVERY && "MFA_RECOVERY is off.";
  const noMail = (!email && "Add --email to try mail.") || (!MFA_NOTIFY && "MFA_NOTIFY is off.");
  const recovery: Step[] = [
    { id: "codes", needs: ["second-step"], run: (trial) => trial.getCodes() },
    { id: "redeem", needs: ["user"], run: (trial) => trial.redeem() },
    { id: "factor-gone", needs: ["redeem"], run: (trial) => trial.seeFactorGone() },
    { id: "session-gone", needs: ["redeem", "callable"], run: (trial) => trial.seeSessionGone() },
    { id: "audit", needs: ["redeem"], run: (trial) => trial.findEntry() },
    { id: "notice", needs: ["audit"], notApplicable: noMail, run: (trial) => trial.awaitNotice() },
  ];
  return [
    { id: "console-page", run: ({ visitor }) => loadPage(visitor, "console") },
    { id: "account-page", run: ({ visitor }) => loadPage(visitor, "account") },
    { id: "domain", run: ({ visitor }) => checkDomain(visitor) },
    { id: "user", run: (trial) => trial.createUser() },
    { id: "sign-in", needs: ["user"], run: (trial) => trial.signIn() },
    {
      id: "enforcement",
      needs: ["sign-in"],
      notApplicable: !isEnforced && `MFA_ENFORCE is ${MFA_ENFORCE}.`,
      run: (trial) => trial.seeEnforcement(),
    },
    { id: "callable", needs: ["sign-in"], run: (trial) => trial.readStatus() },
    { id: "add-factor", needs: ["sign-in"], run: (trial) => trial.addFactor() },
    { id: "second-step", needs: ["add-factor"], run: (trial) => trial.signInWithFactor() },
    ...recovery.map((step) => ({ ...step, notApplicable: noRecovery || step.notApplicable })),
    { id: "scan-queue", run: ({ visitor }) => runScanTask(visitor) },
  ];
}

const INTERRUPTED: Finding = { status: "skipped", text: "It was interrupted.", isUnproven: true };

async function attempt(work: () => string | Promise<string>): Promise<Finding> {
  try {
    return { status: "ok", text: await work() };
  } catch (error) {
    return findingFor(error);
  }
}

/** `onStep` hears of each step as it ends. The user is deleted whatever happens. */
export async function runSteps(
  visitor: Visitor,
  email: string | undefined,
  onStep: (step: Finding & { id: string }) => void,
): Promise<void> {
  const trial = new Trial(visitor, email);
  const passed = new Set<string>();
  const take = async (step: Step): Promise<Finding> => {
    if (visitor.signal.aborted) return INTERRUPTED;
    if (step.notApplicable) return { status: "skipped", text: step.notApplicable };
    const lacking = step.needs?.find((id) => !passed.has(id));
    if (lacking)
      return { status: "skipped", text: `It needs the step ${lacking}.`, isUnproven: true };
    const finding = await attempt(() => step.run(trial));
    return visitor.signal.aborted && finding.status === "fail" ? INTERRUPTED : finding;
  };
  try {
    for (const step of stepsFor(email)) {
      const finding = await take(step);
      if (finding.status === "ok") passed.add(step.id);
      onStep({ id: step.id, ...finding });
    }
  } finally {
    onStep({ id: "clean-up", ...(await attempt(() => trial.deleteUser())) });
  }
}

export async function selftest({ email, yes, json }: SelftestOptions): Promise<void> {
  const projectId = process.env.GCLOUD_PROJECT ?? "";
  const interruption = new AbortController();
  const visitor = new Visitor(projectId, interruption.signal);
  if (!yes) {
    await confirm(
      `This makes a user in ${projectId}, and deletes it again. Your app's own triggers will see it. Go on?`,
    );
  }
  const restore = onInterrupt(() => interruption.abort());
  const steps: (Finding & { id: string })[] = [];
  await runSteps(visitor, email, (step) => {
    steps.push(step);
    if (!json) print(`${step.status.padEnd(8)} ${step.id}: ${step.text}`);
  });
  restore();
  const hasFailed = steps.some(({ status }) => status === "fail") || interruption.signal.aborted;
  const unproven = steps.filter(({ isUnproven }) => isUnproven).map(({ id }) => id);
  const proved = !hasFailed && unproven.length === 0;
  if (!proved) process.exitCode = hasFailed ? 1 : 3;
  if (json) {
    printJson({ steps: steps.map(({ id, status, text }) => ({ id, status, text })), proved });
  } else if (proved) {
    print("", "Every step that applies to this project has passed.");
  } else if (!hasFailed) {
    print(
      "",
      `Nothing failed, but these steps could not be tried, and are unproven: ${unproven.join(", ")}.`,
    );
  }
}
