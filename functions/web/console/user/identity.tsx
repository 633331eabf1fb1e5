// Every removal and every code begins here: who is calling, and whether they were reset of late.
import type { AuditEntry, MfaUser } from "mfa-admin/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { accountLink } from "../../lib/config.js";
import { useLoad } from "../../lib/loading.js";
import { HOUR, relative } from "../../lib/words.js";
import { Step } from "../../ui/dialog.js";
import { Awaiting, Notice } from "../../ui/parts.js";
import { mfa } from "../api.js";
import { isSame, useMe } from "../session.js";
import { actorName, describeEntry } from "../words.js";
import type { Subject } from "./subject.js";

const PROOFS = [
  "I called back on a number on file",
  "Their manager confirmed it",
  "I saw an identity document",
];
const NOBODY = "Nobody asked: it is our own decision";
const RESETS: AuditEntry["action"][] = [
  "unenrollUser",
  "removeSecondFactor",
  "replaceSecondFactors",
  "issueRecoveryCode",
  "redeemRecoveryCode",
];
const RECENT_DAYS = 30;

function RecentReset({ user }: { user: MfaUser }): VNode {
  const loaded = useLoad("resets", async () => {
    const from = new Date(Date.now() - RECENT_DAYS * 24 * HOUR).toISOString();
    for await (const entry of mfa.auditEntries({ uid: user.uid, tenantId: user.tenantId, from })) {
      if (isSame(entry.target, user) && RESETS.includes(entry.action) && entry.outcome !== "failed")
        return entry;
    }
    return null;
  });
  return (
    <Awaiting loaded={loaded}>
      {(entry) =>
        entry && (
          <Notice tone="bad">
            <strong>There was a reset {relative(entry.time)}.</strong> {actorName(entry.actor)}{" "}
            {describeEntry(entry)}. A second one so soon is how takeovers look: escalate unless you
            are sure.
          </Notice>
        )
      }
    </Awaiting>
  );
}

interface Props {
  subject: Subject;
  /** They are on the phone, and have lost theirs. */
  isCalling?: boolean;
  /** The next step. `note` begins its reason. */
  children: (note: string) => VNode;
}

export function AfterIdentityCheck({
  subject: { user, details },
  isCalling,
  children,
}: Props): VNode {
  const [proof, setProof] = useState<string>();
  const proofs = useMe().isAdmin && !isCalling ? [...PROOFS, NOBODY] : PROOFS;
  return (
    <div class="stack">
      <ol class="steps">
        <li aria-current={proof ? undefined : "step"}>Check who is calling</li>
        <li aria-current={proof ? "step" : undefined}>
          {isCalling ? "Let them back in" : "Make the change"}
        </li>
      </ol>
      <RecentReset user={user} />
      {proof ? (
        children(`${proof}. `)
      ) : (
        <Step>
          {isCalling && Boolean(details.recovery?.ownCodes) && (
            <Notice tone="info">
              They have recovery codes of their own. If they saved them, they can enter one{" "}
              {accountLink(user.tenantId, "recover")
                ? `at ${accountLink(user.tenantId, "recover")}`
                : "in the app"}
              , and you are done.
            </Notice>
          )}
          <p>
            How do you know that it is them? Urgency is no proof, and nor is knowing the password.
          </p>
          {proofs.map((text) => (
            <button key={text} class="option" data-first onClick={() => setProof(text)}>
              {text}
            </button>
          ))}
        </Step>
      )}
    </div>
  );
}
