import { text } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";
import { DAY } from "../platform/time.js";

const MOST_DAYS_APART = 400;

const date = text(10).refine(
  (value) => z.iso.date().safeParse(value).success && value >= "1970-01-02" && value < "9999",
  { error: "It must be a date, such as 2027-03-31.", abort: true },
);

export const exportEvidence = z
  .strictObject({ from: date, to: date, format: z.enum(["html", "json"]) })
  .refine(({ from, to }) => !(to < from), { path: ["to"], error: "It must not be before `from`." })
  .refine(({ from, to }) => !(Date.parse(to) - Date.parse(from) > MOST_DAYS_APART * DAY), {
    path: ["to"],
    error: `It must be at most ${MOST_DAYS_APART} days after \`from\`.`,
  });
