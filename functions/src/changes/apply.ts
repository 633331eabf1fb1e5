// Step 4 of the write path: the write to Auth, and what became of it.
import { setTimeout as sleep } from "node:timers/promises";
import { judge, type Expectation } from "../model/expectation.js";
import { toChange } from "../model/view.js";
import type { Account } from "../platform/auth/account.js";
import { AuthError } from "../platform/auth/errors.js";
import { findAccount } from "../platform/auth/reads.js";
import { revokeSessions } from "../platform/auth/writes.js";
import { MfaError } from "../platform/errors.js";
import { retry } from "../platform/retry.js";
import type { Lease } from "./lease.js";
import type { Plan } from "./plan.js";

export type Outcome =
  | { outcome: "succeeded"; seen: Account }
  | { outcome: "failed"; error: unknown }
  /** With `seen`, the user matches neither the old state nor the new one. Without it, a later read may still decide. */
  | { outcome: "unknown"; seen?: Account | null };

/** Works out the outcome of a write from the user as they were read afterwards. */
export function outcomeOf(expected: Expectation, seen: Account | null): Outcome | "unchanged" {
  const written = judge(expected, seen);
  if (written === "unchanged") return written;
  return written === "landed" && seen
    ? { outcome: "succeeded", seen }
    : { outcome: "unknown", seen };
}

/** How long to wait before reading, so that a write whose response was lost has time to appear. */
const READ_DELAY_MS = 150;

/** Sends a write to Auth until it lands or is refused, and tells what really became of it. */
export async function applyPlan(
  lease: Lease,
  plan: Plan,
  expected: Expectation,
  deadline: number,
): Promise<Outcome> {
  if (plan.revokesFirst) {
    try {
      await revokeSessions(plan.after, deadline);
    } catch (error) {
      return { outcome: "failed", error };
    }
  }
  if (!toChange(plan.before, plan.after).changed) return { outcome: "succeeded", seen: plan.after };
  let inFlight = false;

  const look = async (): Promise<Outcome | "unchanged"> => {
    const seen = await findAccount(plan.after, deadline).catch(() => undefined);
    return seen === undefined ? { outcome: "unknown" } : outcomeOf(expected, seen);
  };

  const afterError = async (error: unknown): Promise<Outcome> => {
    const effect = error instanceof AuthError ? error.effect : "none";
    if (effect === "in-flight") {
      inFlight = true;
      lease.linger();
    }
    if (effect !== "none") await sleep(READ_DELAY_MS);
    const found = await look();
    if (found === "unchanged") throw error;
    if (found.outcome === "succeeded" || effect !== "none") return found;
    // Auth refused the write, so we know its fate. But the list may be stale: it is not sent again.
    return inFlight ? found : { outcome: "failed", error };
  };

  const attempt = async (): Promise<Outcome> => {
    try {
      await plan.send(lease);
    } catch (error) {
      return afterError(error);
    }
    let found = await look();
    if (found === "unchanged") found = await sleep(READ_DELAY_MS).then(look);
    if (found !== "unchanged") return found;
    const message = "Auth accepted the change but did not make it. Try again.";
    const error = new MfaError("service-unavailable", message);
    return inFlight ? { outcome: "unknown" } : { outcome: "failed", error };
  };

  try {
    return await retry(deadline, attempt);
  } catch (error) {
    return inFlight ? { outcome: "unknown" } : { outcome: "failed", error };
  }
}
