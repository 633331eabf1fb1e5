// Asks Auth for only the fields that a report reads, which also keeps password hashes off the wire.
// It is unconfirmed how production treats that, so each task first checks that it gives the same users as a plain page.
import { isDeepStrictEqual } from "node:util";
import type { AccountPage, PageRequest } from "../../platform/auth/reads.js";
import { isTransient } from "../../platform/errors.js";

/** `mfaInfo` stays whole, so that a kind of factor that we don't know still shows. */
const FIELDS =
  "nextPageToken,users(localId,email,emailVerified,displayName,disabled,customAttributes,providerUserInfo(providerId,email),mfaInfo,createdAt,lastLoginAt,emailLinkSignin,passwordUpdatedAt)";

type Read = (request: PageRequest) => Promise<AccountPage>;

/** Without what a report does not read, or what a sign-in between the two requests would change. */
function essenceOf({ accounts, next }: AccountPage): unknown {
  const unread = { signInPhone: null, passkeys: null, validSince: null };
  return [
    next === null,
    accounts.map((account) => ({
      ...account,
      ...unread,
      lastSignInAt: account.lastSignInAt === null,
    })),
  ];
}

/** `probe` is like `read`, without retries. No page waits for the check. */
export function leanWhereSafe(read: Read, probe: Read): Read {
  let state: "unchecked" | "plain" | "lean" = "unchecked";
  const check = async (request: PageRequest, plain: AccountPage): Promise<void> => {
    state = "plain";
    const lean = await probe({ ...request, fields: FIELDS }).catch(() => null);
    if (lean && isDeepStrictEqual(essenceOf(lean), essenceOf(plain))) state = "lean";
  };
  return async (request) => {
    if (state === "lean") {
      try {
        return await read({ ...request, fields: FIELDS });
      } catch (error) {
        if (isTransient(error)) throw error;
        state = "plain";
      }
    }
    const page = await read(request);
    // A page without any factor would not show that the mask lets factors through.
    const isTelling = page.next !== null && page.accounts.some(({ factors }) => factors.length > 0);
    if (state === "unchecked" && isTelling) void check(request, page);
    return page;
  };
}
