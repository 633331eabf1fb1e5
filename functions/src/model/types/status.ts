export const STATUSES = [
  "disabled",
  "enrolled",
  "exempt",
  "federated",
  "ineligible",
  "unenrolled",
] as const;
export type Status = (typeof STATUSES)[number];
export type UnenrolledReason = "no-factor" | "email-unverified";
