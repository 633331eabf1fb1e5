import { createReadStream } from "node:fs";
import { isMasked } from "../../coverage/counting/sealed-phones.js";
import { counted } from "../../model/words.js";
import { toAccount, type Account } from "../../platform/auth/account.js";

import { userPath } from "../../platform/keys.js";
import { settings } from "../../platform/settings/settings.js";
import { decoderFor, encodingOf, type Encoding } from "../terminal/input-file.js";
import { CliError } from "../terminal/io.js";
import { checkUsers, EXPORT_AGAIN, parseUser, type ExportedUser } from "./exported-user.js";
import { UserSplitter } from "./json-users.js";
import { SeenUids } from "./seen-uids.js";

/** Why a file that does not begin with a brace can't be read. */
function whatElse(start: string): string {
  if (/^\s*\[\s*[{\]]/.test(start))
    return `It is a bare list, as the Admin SDK gives. ${EXPORT_AGAIN}`;
  if (/^\s*(\/[/*]|#)|\{\s*"users"\s*:/.test(start))
    return "It has a comment or other text before the JSON. Remove that.";
  return `A CSV export leaves out second factors, so it can't be used. ${EXPORT_AGAIN}`;
}

/** Decodes the file as it goes by, and refuses at once what is no JSON export. */
async function* textOf(path: string, onBytes: (read: number) => void): AsyncGenerator<string> {
  // A longer piece would be a "large object" to V8, which costs a system call to make and to free.
  const stream = createReadStream(path, { highWaterMark: 120 * 1024 });
  let encoding: Encoding | undefined;
  let decode: ((bytes: Buffer) => string) | undefined;
  let begun = false;
  for await (const bytes of stream as AsyncIterable<Buffer>) {
    let decoded;
    encoding ??= encodingOf(bytes, path);
    try {
      decode ??= decoderFor(encoding);
      decoded = decode(bytes);
    } catch {
      throw new CliError(`${path} is not valid UTF-8 or UTF-16. Save it as one, or export again.`);
    }
    if (!begun && /^\s*[^\s{]/.test(decoded)) {
      throw new CliError(
        `${path} is not a JSON export, which begins with {"users". ${whatElse(decoded)}`,
      );
    }
    begun ||= /\S/.test(decoded);
    onBytes(stream.bytesRead);
    yield decoded;
  }
}

/** One page of Auth's own listing looks like an export, but for a token or a count beside its users. */
function assertWhole(envelope: object, users: number, path: string): void {
  for (const [key, value] of Object.entries(envelope) as [string, unknown][]) {
    const name = key.toLowerCase().replace(/[^a-z]/g, "");
    const hasMore =
      /token$|cursor$|^next|^hasmore|^more$|truncated|partial|incomplete|^errors?$/.test(name) &&
      Boolean(value) &&
      JSON.stringify(value) !== "[]";
    const countsMore =
      /^(total|count|total(count|users|size)|(records|users?)count)$/.test(name) &&
      Number(value) > users;
    if (!hasMore && !countsMore) continue;
    throw new CliError(
      `${path} has "${key.slice(0, 40)}", so it holds only some of the users. ${EXPORT_AGAIN}`,
    );
  }
}

/** Reads a `firebase auth:export` file, a batch of users at a time. Resolves to its warnings. */
export async function readAuthExport(
  path: string,
  onUsers: (accounts: Account[]) => void,
  onBytes: (read: number) => void,
): Promise<string[]> {
  const uids = new SeenUids();
  let users = 0;
  let withMfaInfo = 0;
  let perhapsPhoneOnly = 0;
  let inTenants = 0;
  let masked = 0;
  let batch: Account[] = [];

  const take = (user: ExportedUser): void => {
    user.lastLoginAt = user.lastSignedInAt ?? user.lastLoginAt;
    const account = toAccount(user, user.tenantId || null);
    // The export drops the password and phone providers, and SAML, OIDC and email-link ones too.
    const { providers } = account;
    if (!providers.includes("phone") && !providers.includes("password")) {
      if (user.passwordHash) providers.push("password");
      const inDoubt = providers.length === 0 && account.email !== null;
      if (user.phoneNumber && !inDoubt) providers.push("phone");
      else if (user.phoneNumber && !user.mfaInfo?.length && !user.disabled) perhapsPhoneOnly++;
    }
    users++;
    if (user.mfaInfo) withMfaInfo++;
    uids.add(userPath(account));
    if (account.tenantId) inTenants++;
    if (account.factors.some(({ phoneNumber }) => phoneNumber && isMasked(phoneNumber))) masked++;
    batch.push(account);
  };
  const splitter = new UserSplitter({
    one: (json, line) => take(parseUser(json, line)),
    all(records) {
      const checked = checkUsers(records);
      checked?.forEach(take);
      return checked !== undefined;
    },
  });
  for await (const piece of textOf(path, onBytes)) {
    splitter.push(piece);
    onUsers(batch);
    batch = [];
  }
  assertWhole(splitter.end(), users, path);

  const repeats = uids.repeats();
  if (repeats > 0) throw new CliError(`${path} repeats ${counted(repeats, "uid")}. Export again.`);
  return [
    inTenants > 0 &&
      "The export holds tenants' users. Auth lists each tenant, and the project itself, apart: the figures cover only those in this file.",
    users > 0 &&
      withMfaInfo === 0 &&
      "No user in this export has mfaInfo. firebase-tools before 15.22.4 left second factors " +
        "out: unless nobody is enrolled, upgrade it and export again.",
    settings().MFA_TRUSTED_PROVIDERS.length > 0 &&
      "An export may leave out SAML and OIDC providers, so only a live report is sure of who is federated.",
    masked > 0 &&
      `The export masks the numbers of ${counted(masked, "user")}, so shared phones are counted without them.`,
    perhapsPhoneOnly > 0 &&
      `${counted(perhapsPhoneOnly, "user")} with an email may sign in by phone only, which an ` +
        "export does not show. They count as unenrolled; a live report may find them ineligible.",
  ].filter((warning) => warning !== false);
}
