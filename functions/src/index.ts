import type { CallableName } from "./contract.js";
import { signInFunction } from "./triggers/blocking.js";
import {
  callable,
  gateway,
  optionalCallable,
  type Callable,
} from "./triggers/callables/functions.js";
import { pageFunction } from "./triggers/pages/functions.js";
import { noticeTask, reminderTask } from "./triggers/tasks.js";

export const getMfaUser = callable("getMfaUser");
export const listMfaUsers = callable("listMfaUsers");
export const findMfaUsers = callable("findMfaUsers");
export const createMfaUser = callable("createMfaUser");
export const enrollSecondFactor = callable("enrollSecondFactor");
export const replaceSecondFactors = callable("replaceSecondFactors");
export const removeSecondFactor = callable("removeSecondFactor");
export const unenrollUser = callable("unenrollUser");
export const undoMfaChange = callable("undoMfaChange");
export const signOutMfaUser = callable("signOutMfaUser");
export const listMfaDisputes = callable("listMfaDisputes");
export const closeMfaDispute = callable("closeMfaDispute");
export const listAuditEntries = callable("listAuditEntries");
export const exportAuditEntries = callable("exportAuditEntries");
export const runCoverageReport = callable("runCoverageReport");
export const getCoverageReport = callable("getCoverageReport");
export const listCoverageReports = callable("listCoverageReports");
export const listCoverageRows = callable("listCoverageRows");
export const exportCoverageReport = callable("exportCoverageReport");
export const exportEvidence = callable("exportEvidence");
export const setExemption = callable("setExemption");
export const removeExemption = callable("removeExemption");
export const listExemptions = callable("listExemptions");
export const requestApproval = callable("requestApproval");
export const listApprovals = callable("listApprovals");
export const decideApproval = callable("decideApproval");
export const getMyMfaStatus = callable("getMyMfaStatus");
export const generateRecoveryCodes = optionalCallable("generateRecoveryCodes");
export const issueRecoveryCode = optionalCallable("issueRecoveryCode");
export const redeemRecoveryCode = optionalCallable("redeemRecoveryCode");
export const revokeRecoveryCodes = optionalCallable("revokeRecoveryCodes");

export const disputeMfaChange = optionalCallable("disputeMfaChange");

export const mfaAdmin = gateway();
export { nightlyCoverageReport } from "./triggers/schedule.js";
export { mfaCoverageTask } from "./triggers/tasks.js";
export const mfaNoticeTask = noticeTask();
export const mfaReminderTask = reminderTask();
export const mfaBeforeSignIn = signInFunction();
export const mfaConsole = pageFunction("console");
export const mfaAccount = pageFunction("account");

// What is switched off is not exported at all.
for (const [name, deployed] of Object.entries(exports as object)) {
  if (deployed === undefined) Reflect.deleteProperty(exports as object, name);
}

// The compiler names here any callable that is declared in contract.ts and not exported above.
void (null as unknown as typeof import("./index.js") satisfies {
  [Name in CallableName]: Callable<Name> | undefined;
});
