import type { DocumentReference } from "firebase-admin/firestore";
import { digestOfSet } from "../model/expectation.js";
import type { Account, HeldFactor } from "../platform/auth/account.js";
import { collection, readDoc, type Stored } from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";

export interface CodesDoc extends Stored {
  accountCreatedAt: number | null;
  /** Hashes of the codes that the user generated. */
  own: string[];
  /** `removePasskeys` exists from schemaVersion 2. */
  issued: { hash: string; expiresAt: number; auditId: string; removePasskeys?: boolean } | null;
  /** A digest of each factor that the user had when the oldest of these codes was made. */
  madeFor?: string[];
  /** From schemaVersion 2: a digest of each factor that `own` is valid with. See `FreshUser`. */
  passedFactors?: string[];
}

export function codesRef(user: UserRef): DocumentReference<CodesDoc> {
  return collection<CodesDoc>("mfaRecoveryCodes").doc(userKey(user));
}

export function digestFactors(factors: HeldFactor[]): string[] {
  return factors.map((factor) => digestOfSet([factor]));
}

export function noCodes(account: Account): CodesDoc {
  return {
    schemaVersion: 2,
    accountCreatedAt: account.createdAt,
    own: [],
    issued: null,
    madeFor: digestFactors(account.factors),
  };
}

/** Includes own codes that are invalid with the current factors, but not those of an earlier account with the same uid. */
export async function readStoredCodes(account: Account): Promise<CodesDoc> {
  const doc = await readDoc(codesRef(account));
  return doc?.accountCreatedAt === account.createdAt ? doc : noCodes(account);
}

export function hasLiveCodes({ own, issued }: CodesDoc): boolean {
  return own.length > 0 || (issued !== null && issued.expiresAt > Date.now());
}

/** Whether none of the factors that the codes were made for is among `factors`. */
export function outlivesItsFactors({ madeFor = [] }: CodesDoc, factors: HeldFactor[]): boolean {
  return madeFor.length > 0 && !digestFactors(factors).some((digest) => madeFor.includes(digest));
}

/**
 * Whether the user's own codes work while the user has `factors`. Otherwise an intruder's codes
 * would outlast the intruder's factor, and remove the owner's.
 */
export function areOwnCodesValid(codes: CodesDoc, factors: HeldFactor[]): boolean {
  if (factors.length === 0) return true;
  if (!codes.passedFactors) return !outlivesItsFactors(codes, factors);
  const present = digestFactors(factors);
  return codes.passedFactors.every((digest) => present.includes(digest));
}

/** The user's codes, without own codes that are invalid with the current factors. */
export async function readCodes(account: Account): Promise<CodesDoc> {
  const codes = await readStoredCodes(account);
  return areOwnCodesValid(codes, account.factors) ? codes : { ...codes, own: [] };
}
