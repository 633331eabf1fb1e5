import { ACTIONS } from "../model/types/action.js";
import {
  email,
  optional,
  pageToken,
  paging,
  tenantId,
  time,
  uid,
} from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";

const filters = {
  uid: optional(uid),
  actorUid: optional(uid),
  tenantId: optional(tenantId),
  from: optional(time),
  to: optional(time),
  email: optional(email),
  actorEmail: optional(email),
  action: optional(z.enum(ACTIONS)),
};

function isInOrder({ from = 0, to = Infinity }: { from?: number; to?: number }): boolean {
  return from <= to;
}

const OUT_OF_ORDER = { path: ["to"], error: "It must not be earlier than from." };

export const listAuditEntries = z
  .strictObject({ ...filters, ...paging })
  .refine(isInOrder, OUT_OF_ORDER);

export const exportAuditEntries = z
  .strictObject({ ...filters, pageToken })
  .refine(isInOrder, OUT_OF_ORDER);
