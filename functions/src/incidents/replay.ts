// Plays a user's history again without some of its entries, which are called reverted. It does no I/O.
import type { FactorPeriod, HistoryStep } from "../audit/factor-periods.js";
import { isRepair, issueOf, undoneBy } from "../audit/history.js";
import type { AuditRecord } from "../audit/record.js";
import { traitsOf } from "../model/actions.js";
import type { MaskedFactor } from "../model/types/audit.js";

/** Something that needs manual review, and the reverted entries that led to it. */
export interface Concern {
  ids: string[];
  text: string;
}

/** A factor that the user should have, with the label and the time that it should have. */
export interface Wanted {
  look: MaskedFactor;
  /** The reverted entries that removed or rewrote it. */
  disturbedBy: string[];
}

export interface Replay {
  /** The entries that are treated as never having been made. */
  reverted: Set<string>;
  /** By the factor's identity. */
  wanted: Map<string, Wanted>;
  /** The reverted entries that may still let someone in. */
  openings: Set<string>;
  /** The reverted entries that may have let someone in who has not been signed out since. */
  unrevoked: Set<string>;
  /** By identity: factors that came from outside while a stranger could get in, and the entries that let them. */
  suspects: Map<string, string[]>;
  /** The entries that let in whoever made the newest of the user's own codes. */
  suspectCodes: string[];
  concerns: Concern[];
}

function newReplay(reverted: Set<string>): Replay {
  return {
    reverted: new Set(reverted),
    wanted: new Map(),
    openings: new Set(),
    unrevoked: new Set(),
    suspects: new Map(),
    suspectCodes: [],
    concerns: [],
  };
}

function isAmong(periods: FactorPeriod[], identity: string): boolean {
  return periods.some((period) => period.identity === identity);
}

/** Gives up on the missing factors that match, because someone else may have wanted them gone. */
function giveUpMissing(
  state: Replay,
  { present }: HistoryStep,
  matches: (one: Wanted) => boolean,
): void {
  for (const [identity, one] of state.wanted) {
    if (isAmong(present, identity) || !matches(one)) continue;
    state.wanted.delete(identity);
    const text = "Someone else has changed their factors since, so not all were put back.";
    state.concerns.push({ ids: one.disturbedBy, text });
  }
}

/** Lets a step count. */
function apply(state: Replay, step: HistoryStep): void {
  const { wanted } = state;
  for (const { identity, last } of step.removed) {
    wanted.delete(identity);
    // Its whole number is unknown, so it may have been a missing factor that was added again.
    if (identity.startsWith("#") && last.phoneNumber) {
      giveUpMissing(state, step, ({ look }) => look.phoneNumber === last.phoneNumber);
    }
  }
  for (const { identity, first } of step.added) {
    wanted.set(identity, { look: first, disturbedBy: [] });
  }
  for (const { period, look } of step.edited) {
    if (wanted.has(period.identity)) wanted.set(period.identity, { look, disturbedBy: [] });
  }
}

/** Leaves a step out, and notes what it disturbed and whether it opened the account. */
function revert(state: Replay, record: AuditRecord, step: HistoryStep): void {
  const touched = [...step.removed, ...step.edited.map(({ period }) => period)];
  for (const { identity } of touched) state.wanted.get(identity)?.disturbedBy.push(record.id);
  const leavesNone = step.removed.length > 0 && step.present.length === 0;
  if (traitsOf(record.action).opensAccount || leavesNone || step.added.length > 0) {
    state.openings.add(record.id);
    state.unrevoked.add(record.id);
  }
}

/** A factor that may be a stranger's is left while it is there, and never put back once it is gone. */
function dropRemovedSuspects(state: Replay, { removed }: HistoryStep): void {
  for (const { identity, last } of removed) {
    const ids = state.suspects.get(identity);
    if (!ids || !state.wanted.delete(identity)) continue;
    const text = `${last.phoneNumber ?? "A factor"} may have been a stranger's, so it was not put back. Enrol it again if it is theirs.`;
    state.concerns.push({ ids, text });
  }
}

/** An undo closes a way in only if it signed the user out, and left the account as it should be. */
function closeOpenings(state: Replay, record: AuditRecord, { present }: HistoryStep): void {
  if (record.sessions !== "revoked") return;
  const isClosed =
    present.every(({ identity }) => state.wanted.has(identity)) &&
    (present.length > 0 || state.wanted.size === 0);
  for (const id of undoneBy(record)) {
    state.unrevoked.delete(id);
    if (isClosed) state.openings.delete(id);
  }
}

/** A stranger who was let in can add and remove factors in the app, just as the user can. */
function watchOutside(state: Replay, { added, removed }: HistoryStep): void {
  const isOwn = ({ identity }: FactorPeriod): boolean =>
    state.wanted.has(identity) && !state.suspects.has(identity);
  for (const period of added) {
    if (state.openings.size === 0) state.suspects.delete(period.identity);
    else if (!isOwn(period)) state.suspects.set(period.identity, [...state.openings]);
  }
  if (state.openings.size > 0 && removed.some(isOwn)) {
    const text = "A factor was removed outside mfa-admin meanwhile. Ask whether they did that.";
    state.concerns.push({ ids: [...state.openings], text });
  }
}

/** The reverted entry that first added this factor, if one did. */
function stolenOrigin(state: Replay, identity: string, all: FactorPeriod[]): string | undefined {
  const origin = all.find(
    (period) => period.identity === identity && state.reverted.has(period.addedBy?.id ?? ""),
  );
  return state.wanted.has(identity) ? undefined : origin?.addedBy?.id;
}

/** Staff who went on from the list as the thief left it may not have known what was in it. */
function applyOthersChange(
  state: Replay,
  record: AuditRecord,
  step: HistoryStep,
  all: FactorPeriod[],
): void {
  const { setsWholeList } = traitsOf(record.action);
  const carried = setsWholeList ? step.present.filter((one) => !step.added.includes(one)) : [];
  for (const { identity } of carried) {
    const origin = stolenOrigin(state, identity, all);
    const text = `Someone else kept this phone in the list (entry ${record.id}). It is removed all the same.`;
    if (origin) state.concerns.push({ ids: [origin], text });
  }
  for (const { identity } of step.added) {
    // To add a number is to vouch for it. An undo only puts back what was there.
    if (record.action !== "undoMfaChange") {
      state.suspects.delete(identity);
      continue;
    }
    const origin = stolenOrigin(state, identity, all);
    if (!origin) continue;
    const text = `Someone else put this phone back (entry ${record.id}), so it was left. Check that it is theirs.`;
    state.concerns.push({ ids: [origin], text });
    state.suspects.set(identity, [origin]);
  }
  apply(state, step);
  if (setsWholeList) giveUpMissing(state, step, () => true);
}

function watchCodes(state: Replay, record: AuditRecord, history: AuditRecord[]): void {
  if (record.action === "generateRecoveryCodes") {
    state.suspectCodes = state.reverted.has(record.id) ? [record.id] : [...state.openings];
  }
  const usesOwnCode = record.action === "redeemRecoveryCode" && !issueOf(record, history);
  if (usesOwnCode && state.suspectCodes.length > 0) {
    state.reverted.add(record.id);
    const text =
      "A recovery code that was made meanwhile has been used. Check who has the account.";
    state.concerns.push({ ids: state.suspectCodes, text });
  }
}

/** For an undo, which is an admin's own decision, and leaves every other entry as it stands. */
export function replayUndo(steps: HistoryStep[], reverted: Set<string>): Replay {
  const state = newReplay(reverted);
  for (const step of steps) {
    if (step.record && reverted.has(step.record.id)) revert(state, step.record, step);
    else apply(state, step);
  }
  return state;
}

/**
 * For a theft. Earlier repairs are left out too, so that no run depends on what another managed.
 * With `isCutOff`, the theft began before the oldest entry, so no factor from before it is trusted.
 */
export function replayTheft(steps: HistoryStep[], reverted: Set<string>, isCutOff = false): Replay {
  const state = newReplay(reverted);
  if (isCutOff) state.openings = new Set(reverted);
  const history = steps.flatMap(({ record }) => record ?? []);
  const periods = steps.flatMap(({ added }) => added);
  for (const step of steps) {
    const { record } = step;
    if (!record) {
      watchOutside(state, step);
      apply(state, step);
      continue;
    }
    watchCodes(state, record, history);
    if (state.reverted.has(record.id) && record.action !== "createMfaUser") {
      dropRemovedSuspects(state, step);
      revert(state, record, step);
      continue;
    }
    if (!isRepair(record)) applyOthersChange(state, record, step, periods);
    closeOpenings(state, record, step);
  }
  return state;
}
