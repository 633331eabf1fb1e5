import * as input from "../platform/input/fields.js";
import { optional } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";
import { codesIn } from "./codes.js";

export const issueRecoveryCode = input.targeted({
  reason: input.requiredReason,
  expiresInMinutes: optional(z.int().min(1).max(10_080)),
  removePasskeys: optional(z.boolean()),
  ...input.safeguards,
  ...input.approved,
  // A repeat gets the same code, which is derived from this and not stored. So this must be a secret.
  requestId: optional(
    input.text(128).min(20, "For a recovery code it must be random, and at least 20 characters."),
  ),
});

export const redeemRecoveryCode = z.strictObject({
  email: input.email,
  code: input
    .text(4096)
    .refine((text) => codesIn(text).length <= 1, {
      error: "Enter just one of your codes.",
      abort: true,
    })
    .max(128, "It must be at most 128 characters."),
  tenantId: optional(input.tenantId),
});

export const revokeRecoveryCodes = input.targeted({
  reason: optional(input.reason),
  ...input.safeguards,
});
