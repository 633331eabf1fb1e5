// The steps of `selftest` that need no user. Each resolves to what it saw, or throws.
import { setTimeout as sleep } from "node:timers/promises";
import { readProbe } from "../../nightly/probe.js";
import { fieldOf } from "../../platform/errors.js";
import { randomId } from "../../platform/keys.js";
import { newDeadline } from "../../platform/retry.js";
import { settings } from "../../platform/settings/settings.js";
import { canEnqueueLocally, enqueue } from "../../platform/tasks.js";
import { SECOND } from "../../platform/time.js";
import { describeUnauthorised, unauthorisedHosts } from "../cloud/auth-config.js";
import { isEmulated } from "../project/connect.js";
import { NotApplicable, Unproven } from "./causes.js";
import type { Visitor } from "./visitor.js";

const PAGES = { console: "MFA_CONSOLE", account: "MFA_ACCOUNT_PAGE" } as const;
const TASK_SECONDS = 90;

export async function loadPage(visitor: Visitor, page: keyof typeof PAGES): Promise<string> {
  if (!settings()[PAGES[page]]) throw new NotApplicable(`${PAGES[page]} is off.`);
  const address = visitor.addressOf(page);
  const key = /apiKey&quot;:&quot;([\w-]+)/.exec(await visitor.load(page))?.[1];
  if (!key) throw new Error(`${address} is not our page. Check its address, and your rewrite.`);
  visitor.key = key;
  return `${address} loads.`;
}

export async function checkDomain(visitor: Visitor): Promise<string> {
  const pages = (["console", "account"] as const).filter((page) => settings()[PAGES[page]]);
  if (pages.length === 0) throw new NotApplicable("Both pages are off.");
  if (!visitor.key) throw new Unproven("There is no MFA_WEB_API_KEY to ask Auth with.");
  const { authorizedDomains = [] } = await visitor.readAuth<{ authorizedDomains?: string[] }>(
    "v1/projects",
  );
  // The emulator lists localhost, and takes its address too.
  const alias = isEmulated() && authorizedDomains.includes("localhost") ? ["127.0.0.1"] : [];
  const addresses = pages.map((page) => visitor.addressOf(page));
  const missing = unauthorisedHosts(addresses, [...authorizedDomains, ...alias]);
  if (missing.length > 0) throw new Error(describeUnauthorised(missing));
  return "Auth has authorised the pages' domain.";
}

export async function runScanTask({ signal }: Visitor): Promise<string> {
  if (!canEnqueueLocally()) {
    const needed = isEmulated() ? "CLOUD_TASKS_EMULATOR_HOST" : "MFA_SERVICE_ACCOUNT";
    throw new Unproven(`No task can be queued from here without ${needed}.`);
  }
  const probe = randomId();
  await enqueue("mfaCoverageTask", { probe }, newDeadline()).catch((error: unknown) => {
    if (fieldOf(fieldOf(error, "cause"), "code") !== "functions/permission-denied") throw error;
    throw new Unproven(
      "Your account may not queue tasks. Press “Run a report” in the console instead.",
    );
  });
  for (let waited = 0; waited < TASK_SECONDS * 4; waited++) {
    if ((await readProbe()) === probe) return "The nightly scan's queue ran a task.";
    await sleep(SECOND / 4, undefined, { signal });
  }
  throw new Error(
    `The queue mfaCoverageTask ran no task in ${TASK_SECONDS} seconds, so no report would be written. It may be paused, or may not call its function. Run \`mfa-admin doctor\`, and read the function's log.`,
  );
}
