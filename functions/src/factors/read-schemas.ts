// Apart from schemas.ts, so that a read does not load the phone-number library.
import * as input from "../platform/input/fields.js";
import { optional, targeted } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";

export const getMfaUser = targeted({ details: optional(z.boolean()) });

export const listMfaUsers = z.strictObject({
  ...input.paging,
  filter: optional(z.enum(["all", "enrolled", "unenrolled"])),
  tenantId: optional(input.tenantId),
});
