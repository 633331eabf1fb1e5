// One user's record in a `firebase auth:export` file.
// It takes all of zod, for its compiler, which the functions' own bundle of it leaves out.
import * as z from "zod";
import { fieldOf } from "../../platform/errors.js";
import { tenantId } from "../../platform/input/fields.js";
import { CliError } from "../terminal/io.js";

export const EXPORT_AGAIN = "Run: firebase auth:export users.json --format=json";

const text = z.string().nullish();
const flag = z.boolean().nullish();
const epoch = z.union([z.string().regex(/^\d*$/), z.number()], "not epoch milliseconds").nullish();

function isJson(value: string): boolean {
  try {
    JSON.parse(value || "{}");
    return true;
  } catch {
    return false;
  }
}

const exportedUser = z.object({
  localId: z.string().min(1),
  tenantId: z
    .string()
    .refine((id) => id === "" || tenantId.safeParse(id).success, "not a tenant's id")
    .nullish(),
  email: text,
  emailVerified: flag,
  displayName: text,
  disabled: flag,
  phoneNumber: text,
  // Read only for whether there is one: it shows that the user has a password.
  passwordHash: text,
  customAttributes: z.string().refine(isJson, "not valid JSON").nullish(),
  providerUserInfo: z.array(z.object({ providerId: z.string(), email: text })).nullish(),
  mfaInfo: z
    .array(
      z.object({
        mfaEnrollmentId: text,
        phoneInfo: text,
        unobfuscatedPhoneInfo: text,
        totpInfo: z.unknown().optional(),
      }),
    )
    .nullish(),
  createdAt: epoch,
  lastSignedInAt: epoch,
  lastLoginAt: epoch,
});

export type ExportedUser = z.output<typeof exportedUser>;

const exportedUsers = z.compile(z.array(exportedUser));

/** All of them, or nothing if one is bad. */
export function checkUsers(records: unknown[]): ExportedUser[] | undefined {
  return exportedUsers.safeParse(records).data;
}

export function parseUser(json: string, line: number): ExportedUser {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    // The parser's own message would quote the record, which may hold a password hash.
    throw new CliError(`Line ${line}: the user that ends here is not valid JSON.`);
  }
  const parsed = exportedUser.safeParse(value);
  if (parsed.success) return parsed.data;
  if (fieldOf(value, "localId") === undefined && fieldOf(value, "uid") !== undefined)
    throw new CliError(
      `Line ${line}: this is a listing from the Admin SDK, which may hide factors. ${EXPORT_AGAIN}`,
    );
  const faults = parsed.error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`);
  throw new CliError(`Line ${line}: the user that ends here has a bad field. ${faults[0]}.`);
}
