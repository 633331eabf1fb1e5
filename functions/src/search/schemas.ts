import { optional, pageToken, tenantId, text } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";

export const findMfaUsers = z.strictObject({
  query: text(256).trim().min(1, "It must not be empty."),
  tenantId: optional(tenantId),
  pageToken,
});
