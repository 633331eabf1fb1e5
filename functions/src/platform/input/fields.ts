import { invalidInput, type Issue } from "../errors.js";
import * as z from "./zod.js";

/** The web SDK sends an `undefined` property as `null`, so both mean "absent". */
export function optional<Schema extends z.ZodType>(schema: Schema) {
  return schema
    .nullish()
    .transform((value) => value ?? undefined)
    .optional();
}

export function text(max: number): z.ZodString {
  return z
    .string({ error: ({ input }) => (input == null ? "It is required." : "It must be text.") })
    .max(max, { error: `It must be at most ${max} characters.`, abort: true })
    .refine((value) => !/\p{Surrogate}/u.test(value), "It must be well-formed Unicode.");
}

export function filled(max: number): z.ZodString {
  return text(max).min(1, "It must not be empty.");
}

export const uid = filled(128);
export const requestId = optional(filled(128));
export const approvalId = text(64).regex(/^\w+$/, "It must be an approval's id.");
export const reason = text(500).trim();
export const requiredReason = reason.min(1, "Say why, in words or with a ticket number.");

export const email = text(512)
  .trim()
  .toLowerCase()
  .max(256, "It must be at most 256 characters.")
  .regex(/^[^@\s]+@[^@\s]+$/, "It must be an email address.");

/** It becomes part of a URL's path, which the SDK does not escape. */
export const tenantId = text(128).regex(/^[A-Za-z0-9][\w-]*$/, "It must be a tenant's id.");

function isTime(value: string): boolean {
  const date = new Date(value);
  const wellFormed =
    z.iso.datetime({ offset: true }).safeParse(value).success || date.toUTCString() === value;
  return wellFormed && date.getTime() > 0 && date.getUTCFullYear() < 9999;
}

/** Parses to epoch ms. */
export const time = text(64)
  .refine(isTime, "It must be a time after 1970, in ISO 8601 with a zone or as a UTC string.")
  .transform((value) => Date.parse(value));

export const pageToken = optional(filled(4096));
export const paging = { maxResults: optional(z.int().min(1).max(1000)), pageToken };

/** What any change to a user may be sent. */
export const safeguards = {
  requestId,
  expectedVersion: optional(filled(64)),
  dryRun: optional(z.boolean()),
};

/** What a sensitive call may be sent besides. */
export const approved = { approvalId: optional(approvalId) };

export const noInput = z.strictObject({});

export interface Target {
  uid?: string;
  email?: string;
  tenantId?: string;
}

function hasOneName(target: Target): boolean {
  return (target.uid === undefined) !== (target.email === undefined);
}

export function targeted<Shape extends z.ZodRawShape>(shape: Shape) {
  return z
    .strictObject({
      uid: optional(uid),
      email: optional(email),
      tenantId: optional(tenantId),
      ...shape,
    })
    .refine((value) => hasOneName(value as Target), {
      path: ["uid"],
      error: "Give exactly one of uid and email.",
    });
}

const MAX_ISSUES = 20;

function toIssues(issue: z.core.$ZodIssue): Issue[] {
  const pathTo = (...keys: string[]): string => [...issue.path.map(String), ...keys].join(".");
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => ({
      path: pathTo(key.slice(0, 64)),
      message: `There is no field ${JSON.stringify(key.slice(0, 64))}.`,
    }));
  }
  return [{ path: pathTo(), message: issue.message.replace(/(?<!\.)$/, ".") }];
}

/** No call takes nearly as many values. zod would look at each one before it refused. */
const MAX_VALUES = 5000;

function hasTooManyValues(data: unknown): boolean {
  const values = [data];
  for (const value of values) {
    if (typeof value !== "object" || value === null) continue;
    const inner: unknown[] = Array.isArray(value) ? value : Object.values(value);
    if (values.length + inner.length > MAX_VALUES) return true;
    values.push(...inner);
  }
  return false;
}

export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
): z.output<Schema> {
  if (hasTooManyValues(data)) {
    throw invalidInput({ path: "", message: `The input must hold at most ${MAX_VALUES} values.` });
  }
  // Compiling a schema takes longer than one small input would win back.
  const parsed = schema.safeParse(data ?? {}, { jitless: true });
  if (parsed.success) return parsed.data;
  throw invalidInput(...parsed.error.issues.flatMap(toIssues).slice(0, MAX_ISSUES));
}
