// Digests of a list of factors, by which a write is recognised afterwards.
import type { Account, HeldFactor } from "../platform/auth/account.js";
import { digest } from "../platform/keys.js";
import { shownDigits } from "../platform/text/mask.js";
import { lostPasskeys } from "./view.js";

/**
 * Tells numbers apart without giving one away. A hash of the whole number would not do: beside
 * the last four digits, it could be reversed by trying the rest.
 */
function numberHint({ phoneNumber }: HeldFactor): string {
  if (!phoneNumber) return "";
  return `${phoneNumber.length}:${shownDigits(phoneNumber.slice(1))}:${Number(phoneNumber) % 97}`;
}

/** Identifies a set of factors, labels and times aside. Empty for no factors. */
export function digestOfSet(factors: HeldFactor[]): string {
  if (factors.length === 0) return "";
  return digest(factors.map((f) => `${f.uid}|${numberHint(f)}`).sort()).slice(0, 10);
}

/** What a write should do, in a form that can be stored and checked after a crash. */
export interface Expectation {
  /** For a new user: their email. Auth chooses the uids of a new user's factors. */
  creates: string | null;
  before: string;
  after: string;
  present: string[];
  absent: string[];
  /** The passkeys that are to go, if any. */
  absentPasskeys?: string[];
}

export type WriteOutcome = "landed" | "unchanged" | "mixed";

function digestEachFactor(factors: HeldFactor[], anyUid: boolean): string[] {
  return factors.map((f) => digest(anyUid || f.uid, numberHint(f), f.displayName).slice(0, 12));
}

function digestWithTimes(factors: HeldFactor[]): string {
  const prints = digestEachFactor(factors, false);
  return digest(factors.map(({ enrolledAt }, index) => `${prints[index]}@${enrolledAt}`).sort());
}

export function expectationOf(before: Account | null, after: Account): Expectation {
  const held = before?.factors ?? [];
  const passkeys = lostPasskeys(before, after).map(({ credentialId }) => digest(credentialId));
  const present = digestEachFactor(after.factors, before === null);
  return {
    creates: before === null ? after.email : null,
    before: digestWithTimes(held),
    after: digestWithTimes(after.factors),
    present,
    absent: digestEachFactor(held, false).filter((print) => !present.includes(print)),
    ...(passkeys.length > 0 && { absentPasskeys: passkeys }),
  };
}

/** A factor that the user enrolled themselves in the meantime does not make a write `mixed`. */
export function judge(expected: Expectation, seen: Account | null): WriteOutcome {
  const creates = expected.creates !== null;
  if (!seen) return creates ? "unchanged" : "mixed";
  if (creates && seen.email !== expected.creates) return "unchanged";
  if (!creates) {
    const state = digestWithTimes(seen.factors);
    const left = seen.passkeys.filter(({ credentialId }) =>
      expected.absentPasskeys?.includes(digest(credentialId)),
    );
    if (left.length > 0) {
      return state === expected.before && left.length === expected.absentPasskeys?.length
        ? "unchanged"
        : "mixed";
    }
    if (state === expected.after) return "landed";
    if (state === expected.before) return "unchanged";
  }
  const prints = digestEachFactor(seen.factors, creates);
  const landed =
    expected.present.every((print) => prints.includes(print)) &&
    !expected.absent.some((print) => prints.includes(print));
  return landed ? "landed" : "mixed";
}
