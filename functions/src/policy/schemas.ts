import * as input from "../platform/input/fields.js";
import { optional, targeted } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";

export const setExemption = targeted({
  reason: input.requiredReason,
  expiresAt: input.time,
  ...input.safeguards,
  ...input.approved,
});

export const removeExemption = targeted({ reason: optional(input.reason), ...input.safeguards });

export const listExemptions = z.strictObject({
  tenantId: optional(input.tenantId),
  ...input.paging,
});

export const getMyMfaStatus = z.strictObject({ details: optional(z.boolean()) });
