// Computes a user's state without some audit entries, and lists what needs manual review. It does no I/O.
import { isRepair } from "../audit/history.js";
import { toEntry, type AuditRecord } from "../audit/record.js";
import { type HistoryStep, type FactorPeriod } from "../audit/factor-periods.js";
import { traitsOf } from "../model/actions.js";
import { isSameNumber } from "../model/phone.js";
import { maskFactors } from "../model/redact.js";
import type { MaskedFactor } from "../model/types/audit.js";
import type { HeldFactor } from "../platform/auth/account.js";
import { digest } from "../platform/keys.js";
import { iso } from "../platform/time.js";
import type { UserState } from "./user-state.js";
import { type Concern, type Replay, type Wanted } from "./replay.js";

export interface RollbackPlan {
  reverted: AuditRecord[];
  steps: HistoryStep[];
  factors: HeldFactor[];
  /** Factors that the reverted entries removed, and that can't be put back. */
  losses: Concern[];
  /** What else needs manual review. */
  concerns: Concern[];
  /** Present if the exemption is wrong: the entry that granted the right one, or `null` for none. */
  exemptionFrom?: AuditRecord | null;
  /** Present if a reverted entry opened the time to enrol: when the last rightful one opened, or 0. */
  resetAt?: number;
  revokesCodes: boolean;
  signsOut: boolean;
}

export function factorWords({ factorId, phoneNumber }: MaskedFactor): string {
  if (phoneNumber) return `the phone ${phoneNumber}`;
  return factorId === "totp" ? "an authenticator app (TOTP)" : "a factor of an unknown kind";
}

function lossOf(look: MaskedFactor): string {
  return look.phoneNumber
    ? `The number ${look.phoneNumber} is not kept (MFA_UNDO_DAYS), so it can't be put back. Enrol it again.`
    : `They had ${factorWords(look)}, which can't be put back. The user has to add it again.`;
}

/** With the label and the time that it had. A label that the trail has masked can't be read from it. */
function restored(held: HeldFactor, { look, disturbedBy }: Wanted, losses: Concern[]): HeldFactor {
  if (disturbedBy.length === 0) return held;
  const enrolledAt = look.enrollmentTime ? Date.parse(look.enrollmentTime) : held.enrolledAt;
  if (maskFactors([held])[0]?.displayName === look.displayName) return { ...held, enrolledAt };
  if (!look.displayName?.includes("*"))
    return { ...held, enrolledAt, displayName: look.displayName };
  losses.push({ ids: disturbedBy, text: `Check the label of ${factorWords(look)}.` });
  return { ...held, enrolledAt };
}

interface Due {
  factor: HeldFactor;
  /** The uid that it had before it was disturbed. */
  formerUid?: string;
}

/** Each gets its former uid back, unless another factor has that by now. */
function withOwnUids(due: Due[]): HeldFactor[] {
  const taken = new Set(due.flatMap(({ factor, formerUid }) => (formerUid ? [] : factor.uid)));
  return due.map(({ factor, formerUid }) => {
    if (!formerUid) return factor;
    const usable = [formerUid, factor.uid].filter((uid) => !taken.has(uid) && !uid.includes("*"));
    const uid = usable[0] ?? digest(formerUid, [...taken]).slice(0, 20);
    taken.add(uid);
    return { ...factor, uid };
  });
}

function factorsOf(steps: HistoryStep[], { wanted }: Replay, losses: Concern[]): HeldFactor[] {
  const present = steps.at(-1)?.present ?? [];
  const known = [...present, ...steps.flatMap(({ removed }) => removed)].filter(({ held }) => held);
  const due: Due[] = [];
  for (const [identity, one] of wanted) {
    const period = known.find((other) => other.identity === identity);
    if (!period?.held) {
      losses.push({ ids: one.disturbedBy, text: lossOf(one.look) });
      continue;
    }
    const isThereInAnotherForm = present.some(
      (other) =>
        other.identity !== identity &&
        wanted.has(other.identity) &&
        isSameNumber(identity, other.identity),
    );
    if (!present.includes(period) && isThereInAnotherForm) continue;
    const formerUid = one.disturbedBy.length > 0 ? one.look.uid : undefined;
    due.push({ factor: restored(period.held, one, losses), formerUid });
  }
  return withOwnUids(due);
}

/** The reverted entries that revoked codes which were rightly the user's. */
function revokersOfCodes({ history }: UserState, reverted: Set<string>): string[] {
  const ids: string[] = [];
  let makers: string[] = [];
  for (const { id, action, details } of history) {
    if (action === "generateRecoveryCodes" || action === "issueRecoveryCode") makers.push(id);
    if (action !== "revokeRecoveryCodes" && !details.recoveryCodes) continue;
    const wereTheirs = makers.length === 0 || makers.some((maker) => !reverted.has(maker));
    if (reverted.has(id) && wereTheirs) ids.push(id);
    makers = [];
  }
  return ids;
}

function otherLosses(stored: UserState, state: Replay, revokesCodes: boolean): Concern[] {
  const passkeys = stored.history
    .filter(({ id, details }) => state.reverted.has(id) && details.passkeysRemoved)
    .map(({ id }) => id);
  const hasCodes = stored.codes.own.length > 0 && !revokesCodes;
  return [
    { ids: passkeys, text: "A passkey can't be put back. The user has to add it again." },
    {
      ids: hasCodes ? [] : revokersOfCodes(stored, state.reverted),
      text: "Their recovery codes are gone, and can't be put back. The user has to get new ones.",
    },
  ];
}

function accessConcerns({ account }: UserState, state: Replay, present: FactorPeriod[]): Concern[] {
  const gains = present.map((period) => ({
    ids: (state.wanted.has(period.identity) && state.suspects.get(period.identity)) || [],
    text: `They have gained ${factorWords(period.last)} since. Check that it is theirs.`,
  }));
  const passkeys = {
    ids: account.passkeys.length > 0 ? [...state.openings] : [],
    text: "They have a passkey, and Auth does not say since when. Check that it is theirs.",
  };
  return [...gains, passkeys];
}

function planExemption(
  { account, history, exemption, trailStart, now }: UserState,
  reverted: Set<string>,
  concerns: Concern[],
): Pick<RollbackPlan, "exemptionFrom"> {
  const entries = history.filter((one) => traitsOf(one.action).setsExemption && !isRepair(one));
  const lastRightful = entries.findLastIndex(({ id }) => !reverted.has(id));
  const rightful = entries[lastRightful];
  const until = rightful?.action === "setExemption" ? rightful.details.expiresAt : null;
  const due = rightful && until && until > iso(now) ? rightful : null;
  if (lastRightful === entries.length - 1) {
    const ids = due ? entries.map(({ id }) => id).filter((id) => reverted.has(id)) : [];
    concerns.push({
      ids,
      text: "Someone else has exempted them since, so that was left as it is.",
    });
    return {};
  }
  // An exemption lasts up to a year, and so can outlive its entry.
  if (!rightful && trailStart !== null && (account.createdAt ?? 0) < Date.parse(trailStart)) {
    const text =
      "Their older entries have been deleted, so check whether they had an exemption before.";
    concerns.push({ ids: entries.map(({ id }) => id), text });
  }
  const actual = exemption && exemption.expiresAt > iso(now) ? exemption : null;
  return actual?.createdAt === due?.time ? {} : { exemptionFrom: due };
}

function planResetWindow(
  { history, resetAt }: UserState,
  reverted: Set<string>,
): Pick<RollbackPlan, "resetAt"> {
  const resets = history.filter((record) => {
    const leftNone = record.after.length === 0 && toEntry(record).removed.length > 0;
    return leftNone || record.action === "redeemRecoveryCode";
  });
  const rightful = resets.findLast((record) => !reverted.has(record.id) && !isRepair(record));
  const since = rightful ? Date.parse(rightful.time) : 0;
  const stolen = resets.find(
    (record) => reverted.has(record.id) && Date.parse(record.time) > since,
  );
  return stolen && (resetAt ?? 0) >= Date.parse(stolen.time) ? { resetAt: since } : {};
}

/** `state` is the replay of `steps`, which are the user's history. */
export function planRollback(stored: UserState, steps: HistoryStep[], state: Replay): RollbackPlan {
  const revokesCodes = state.suspectCodes.length > 0 && stored.codes.own.length > 0;
  const losses: Concern[] = [];
  const factors = factorsOf(steps, state, losses);
  losses.push(...otherLosses(stored, state, revokesCodes));
  const present = steps.at(-1)?.present ?? [];
  const concerns = [...state.concerns, ...accessConcerns(stored, state, present)];
  const exemption = planExemption(stored, state.reverted, concerns);
  return {
    reverted: stored.history.filter(({ id }) => state.reverted.has(id)),
    steps,
    factors,
    losses: losses.filter((loss) => loss.ids.length > 0),
    concerns: concerns.filter((concern) => concern.ids.length > 0),
    ...exemption,
    ...planResetWindow(stored, state.reverted),
    revokesCodes,
    signsOut: state.unrevoked.size > 0,
  };
}
