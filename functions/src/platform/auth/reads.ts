import { fieldOf, hasReason } from "../errors.js";
import type { UserRef } from "../keys.js";
import { retry } from "../retry.js";
import { toAccount, type Account, type RawUser } from "./account.js";
import { handlerFor, send } from "./handler.js";

async function lookUp(
  deadline: number,
  request: () => Promise<{ users: RawUser[] }>,
): Promise<RawUser[]> {
  try {
    return (await retry(deadline, request)).users;
  } catch (error) {
    const none = fieldOf(error, "code") === "auth/user-not-found";
    if (none || hasReason(error, "user-not-found")) return [];
    throw error;
  }
}

export async function findRaw(
  { uid, tenantId }: UserRef,
  deadline: number,
): Promise<RawUser | undefined> {
  return (await lookUp(deadline, () => handlerFor(tenantId).getAccountInfoByUid(uid)))[0];
}

export async function findAccount(user: UserRef, deadline: number): Promise<Account | null> {
  const raw = await findRaw(user, deadline);
  return raw ? toAccount(raw, user.tenantId) : null;
}

/** For a user who was known to exist: if their tenant has been deleted since, so have they. */
export function findAccountAgain(user: UserRef, deadline: number): Promise<Account | null> {
  return findAccount(user, deadline).catch((error: unknown) => {
    if (hasReason(error, "tenant-not-found")) return null;
    throw error;
  });
}

/** A list, since a project can allow several accounts for one address. */
export async function findByEmail(
  tenantId: string | null,
  email: string,
  deadline: number,
): Promise<Account[]> {
  const found = await lookUp(deadline, () => handlerFor(tenantId).getAccountInfoByEmail(email));
  return found.map((raw) => toAccount(raw, tenantId));
}

/** Whoever has one of these uids, emails or sign-in phones, in one request. */
export async function findByAny(
  tenantId: string | null,
  names: Partial<Record<"localId" | "email" | "phoneNumber", string[]>>,
  deadline: number,
): Promise<Account[]> {
  const found = await lookUp(deadline, async () => ({
    users: [],
    ...((await send(tenantId, "lookup", names)) as object),
  }));
  return [...new Map(found.map((raw) => [raw.localId, toAccount(raw, tenantId)])).values()];
}

export interface AccountPage {
  accounts: Account[];
  next: string | null;
}

/** Sends one attempt at a request, when its turn has come. */
export type Throttle = (request: () => Promise<unknown>) => Promise<unknown>;

export interface PageRequest {
  tenantId: string | null;
  token: string | null;
  size: number;
  /** Google's standard mask for a partial response. */
  fields?: string;
}

export async function listAccounts(
  { tenantId, token, size, fields }: PageRequest,
  deadline: number,
  throttle: Throttle = (request) => request(),
): Promise<AccountPage> {
  const query = {
    maxResults: size,
    ...(token !== null && { nextPageToken: token }),
    ...(fields && { fields, prettyPrint: false }),
  };
  const answer = await retry(deadline, () => throttle(() => send(tenantId, "batchGet", query)));
  const page = answer as { users?: RawUser[]; nextPageToken?: string };
  return {
    accounts: page.users?.map((raw) => toAccount(raw, tenantId)) ?? [],
    next: page.nextPageToken || null,
  };
}

/** The most that `findByAny` can be asked for at once. */
export const USERS_PER_LOOKUP = 100;
