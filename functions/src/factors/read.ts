import type { Call } from "../access/call.js";
import { readTarget } from "../access/target.js";
import type { MfaUser, UserDetails } from "../model/types/user.js";
import { toUser } from "../model/view.js";
import { accountsAfter } from "../platform/auth/account.js";
import { listAccounts } from "../platform/auth/reads.js";
import { decodeToken, encodeToken } from "../platform/input/page-tokens.js";
import * as z from "../platform/input/zod.js";
import type * as schemas from "./read-schemas.js";

export async function getMfaUser(
  input: z.output<typeof schemas.getMfaUser>,
  call: Call,
): Promise<{ user: MfaUser; details?: UserDetails }> {
  const account = await readTarget(input, call.deadline);
  const user = toUser(account);
  // Loaded on demand, since a plain read needs no Firestore.
  return input.details
    ? { user, details: await (await import("./details.js")).readDetails(account, call) }
    : { user };
}

/** With a rare filter, a call hands back a short page rather than read the whole project. */
const MAX_PAGES_PER_CALL = 10;

/** Auth's token for a page, and the last uid of that page that was handed out. */
const position = z.tuple([z.string().min(1).nullable(), z.string().nullable()]);

export async function listMfaUsers(
  input: z.output<typeof schemas.listMfaUsers>,
  call: Call,
): Promise<{ users: MfaUser[]; pageToken?: string }> {
  const { maxResults = 1000, filter = "all", tenantId = null, pageToken } = input;
  const listing = ["users", tenantId, filter];
  let [token, after] = pageToken ? decodeToken(listing, pageToken, position) : [null, null];
  const size = filter === "all" ? maxResults : 1000;
  const users: MfaUser[] = [];

  for (let pages = 0; pages < MAX_PAGES_PER_CALL && users.length < maxResults; pages++) {
    const { accounts, next } = await listAccounts({ tenantId, token, size }, call.deadline);
    const unseen = accountsAfter(accounts, after);
    if (unseen.length > 0) after = null;
    for (const account of unseen) {
      if (filter !== "all" && account.factors.length > 0 !== (filter === "enrolled")) continue;
      if (users.length === maxResults) {
        return { users, pageToken: encodeToken(listing, [token, users.at(-1)?.uid]) };
      }
      users.push(toUser(account));
    }
    if (next === null) return { users };
    token = next;
  }
  return { users, pageToken: encodeToken(listing, [token, after]) };
}
