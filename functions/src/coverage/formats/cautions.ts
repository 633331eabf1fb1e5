import type { Report } from "../../model/types/report.js";
import { counted, number } from "../../model/words.js";

/** What a reader should know before trusting the headline. */
export function cautions(report: Report): string[] {
  const off = report.byTenant.filter((scope) => scope.tenantId && scope.mfaEnabled === false);
  const before = number(report.previous?.users ?? 0);
  const tenantsBefore = report.previous?.tenantCount ?? 0;
  return [
    report.mfaEnabled === false &&
      "MFA is switched off for this project, so enrolled users are not asked for their factor.",
    off.length > 0 &&
      `MFA is switched off for ${off.length} of the listed tenants, whose users are not asked for a factor.`,

    report.sharpDrop &&
      `The number of users fell sharply, from ${before} to ${number(report.totals.users)}.`,
    report.status === "complete" &&
      report.tenantCount === 0 &&
      tenantsBefore > 0 &&
      `The last report covered ${counted(tenantsBefore, "tenant")}, and Auth now lists none.`,
    ...report.warnings,
  ].filter((caution) => caution !== false);
}
