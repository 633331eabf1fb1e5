import * as input from "../platform/input/fields.js";
import { optional } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";

export const disputeMfaChange = z.strictObject({ token: input.text(4096) });

const auditId = input.text(64).regex(/^[A-Za-z0-9]+$/, "It must be an audit entry's id.");

export const listMfaDisputes = z.strictObject({
  tenantId: optional(input.tenantId),
  ...input.paging,
});

export const closeMfaDispute = z.strictObject({
  auditId,
  reason: input.requiredReason,
  requestId: input.safeguards.requestId,
});

export const undoMfaChange = z.strictObject({
  auditId,
  removeGainedSince: optional(z.boolean()),
  wholeTakeover: optional(z.boolean()),
  reason: optional(input.reason),
  ...input.safeguards,
  revokeSessions: optional(z.boolean()),
  ...input.approved,
});

export const signOutMfaUser = input.targeted({
  reason: optional(input.reason),
  ...input.safeguards,
});
