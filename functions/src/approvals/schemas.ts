import { APPROVAL_STATUSES, SENSITIVE_ACTIONS } from "../model/types/approval.js";
import * as input from "../platform/input/fields.js";
import { optional } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";

export const requestApproval = z.strictObject({
  action: z.enum(SENSITIVE_ACTIONS),
  input: z.record(z.string(), z.unknown(), "It must be the input of that call."),
  requestId: input.requestId,
});

export const listApprovals = z.strictObject({
  approvalId: optional(input.approvalId),
  status: optional(z.enum(APPROVAL_STATUSES)),
  tenantId: optional(input.tenantId),
  ...input.paging,
});

export const decideApproval = z.strictObject({
  approvalId: input.approvalId,
  decision: z.enum(["approve", "reject"]),
  reason: optional(input.reason),
});
