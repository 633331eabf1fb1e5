/** What one of `doctor`'s checks found. */
export interface CheckResult {
  status: "ok" | "warn" | "fail";
  message: string;
}

export function ok(message: string): CheckResult {
  return { status: "ok", message };
}

export function warn(message: string): CheckResult {
  return { status: "warn", message };
}

export function fail(message: string): CheckResult {
  return { status: "fail", message };
}
