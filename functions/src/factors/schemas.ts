import { asWritten, parsePhone } from "../model/phone.js";
import * as input from "../platform/input/fields.js";
import { filled, optional, targeted, text } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";
import { settings } from "../platform/settings/settings.js";

const phoneText = filled(64);
export const label = optional(text(256));

const phoneNumber = phoneText.transform((value, context) => {
  const parsed = parsePhone(value, settings().MFA_DEFAULT_COUNTRY);
  if ("e164" in parsed) return parsed.e164;
  context.addIssue(parsed.problem);
  return z.NEVER;
});

/** Far above the 5 that Auth allows, so that a sixth is answered with `too-many-factors`. */
const MAX_LIST = 100;

const changeOptions = {
  reason: optional(input.reason),
  ...input.safeguards,
  revokeSessions: optional(z.boolean()),
};

const sensitiveOptions = { ...changeOptions, ...input.approved };

export const createMfaUser = z.strictObject({
  uid: optional(input.uid),
  email: input.email,
  emailVerified: z.boolean("It must be true or false."),
  password: optional(text(4096).min(6, "It must be at least 6 characters.")),
  displayName: label,
  phoneNumber: optional(phoneNumber),
  photoURL: optional(
    text(2048).regex(
      /^https?:\/\/[a-z0-9][\w-]*(\.[a-z0-9][\w-]*)*(:\d{1,4})?(\/[\w~!$'()*+,;=:@%.-]+)*\/?(\?[\w~!$&'()*+,;=:@%./?-]*)?$/i,
      "It must be an http or https URL, with special characters percent-encoded.",
    ),
  ),
  tenantId: optional(input.tenantId),
  enrolledFactors: z
    .array(
      z.strictObject({ phoneNumber, displayName: label, factorId: optional(z.literal("phone")) }),
      "It must be a list of factors, which may be empty.",
    )
    .max(MAX_LIST),
  ...changeOptions,
});

/** A number that our rules refuse may already be on the account, so the operation decides whether to accept it. */
const phoneOrHeld = phoneText.transform((value, context) => {
  const parsed = parsePhone(value, settings().MFA_DEFAULT_COUNTRY);
  const number = "e164" in parsed ? parsed.e164 : asWritten(value);
  if (!number && "problem" in parsed) context.addIssue(parsed.problem);
  return number ?? z.NEVER;
});

export const enrollSecondFactor = targeted({
  phoneNumber: phoneOrHeld,
  displayName: label,
  ...sensitiveOptions,
});

/** The number is parsed later, when the current factors are known, because one that Auth already holds is always valid. */
const listedFactor = z
  .strictObject({
    uid: optional(input.uid),
    phoneNumber: optional(phoneText),
    displayName: label,
    enrollmentTime: optional(input.time),
    factorId: optional(z.enum(["phone", "totp"])),
  })
  .refine((factor) => (factor.factorId === "totp") === (factor.phoneNumber === undefined), {
    path: ["phoneNumber"],
    error: "A phone factor needs one, and a TOTP factor has none.",
  });

export const replaceSecondFactors = targeted({
  enrolledFactors: z
    .array(
      listedFactor,
      "It must be a list of factors. To remove them all, send [], or call unenrollUser.",
    )
    .max(MAX_LIST),
  ...sensitiveOptions,
});

export const removeSecondFactor = targeted({ factorUid: input.uid, ...sensitiveOptions });

export const unenrollUser = targeted({
  ...sensitiveOptions,
  removePasskeys: optional(z.boolean()),
});
