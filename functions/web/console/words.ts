// People and audit entries, in words for staff.
import type { AuditEntry, Exemption } from "mfa-admin/client";
import { traitsOf, factorName, inert, KINDS, formatDateTime, roleWords } from "../lib/words.js";
import type { Someone } from "./session.js";

export function nameOf({ uid, email }: Someone): string {
  return inert(email ?? uid);
}

export function actorName(actor: AuditEntry["actor"]): string {
  return actor.kind === "cli" ? "The command line" : nameOf(actor);
}

export function authorName({ uid, email }: Exemption["author"]): string {
  return uid === "cli" && !email ? "The command line" : inert(email ?? uid);
}

export function kindsOf(kinds: (keyof typeof KINDS)[]): string {
  return [...new Set(kinds)].map((kind) => KINDS[kind]).join(", ") || "No factor";
}

/** What an audit entry did, to follow its actor's name. */
export function describeEntry({ action, added, removed, details }: AuditEntry): string {
  const asked = traitsOf(details.action ?? "").name;
  const until = details.expiresAt && ` until ${formatDateTime(details.expiresAt)}`;
  const roles = roleWords(details.role ?? "");
  const edits = [
    ...(added.length > 0 ? [`added ${added.map(factorName).join(", ")}`] : []),
    ...(removed.length > 0 ? [`removed ${removed.map(factorName).join(", ")}`] : []),
  ].join(" and ");
  const descriptions: Record<AuditEntry["action"], string> = {
    createMfaUser: "created the account",
    enrollSecondFactor: edits || "added a phone",
    replaceSecondFactors: edits || "changed the factors",
    removeSecondFactor: edits || "removed a factor",
    unenrollUser: `reset all factors${details.passkeysRemoved ? " and passkeys" : ""}`,
    setExemption: `granted an exemption${until}`,
    removeExemption: "ended the exemption",
    generateRecoveryCodes: "generated recovery codes",
    issueRecoveryCode: `issued a recovery code${details.removesPasskeys ? " that also removes passkeys" : ""}, good${until}`,
    redeemRecoveryCode: `used a recovery code, which removed all factors${details.passkeysRemoved ? " and passkeys" : ""}`,
    revokeRecoveryCodes: "revoked the recovery codes",
    lastChance: `signed in overdue, and got a last chance to enrol${until}`,
    disputeMfaChange: "said that a change was not theirs, and was signed out",
    closeMfaDispute: "closed a dispute",
    erase: "erased what mfa-admin held about them",
    undoMfaChange: `undid a change${edits && `: ${edits}`}`,
    disable: "disabled the account",
    signOutMfaUser: "signed them out everywhere",
    grant: `granted the role ${roles}`,
    revoke: `took away the role ${roles}`,
    requestApproval: `asked for approval: “${asked}”`,
    decideApproval: `${details.decision === "approve" ? "approved" : "rejected"} the request “${asked}”`,
  };
  return descriptions[action];
}
