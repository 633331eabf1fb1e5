// Undoing a change, or the takeover that it is a part of.
import type { AuditEntry, Dispute } from "mfa-admin/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { factorName, formatDateTime } from "../../lib/words.js";
import { Check, Notice } from "../../ui/parts.js";
import { DisputeLine } from "../pages/disputes.js";
import { useMe } from "../session.js";
import { actorName, describeEntry } from "../words.js";
import { ChangeForm, RemovalForm } from "./change-form.js";
import { CloseDisputeForm } from "./close-dispute.js";
import type { Open, Subject } from "./subject.js";

interface Props {
  subject: Subject;
  entry: AuditEntry;
}

function UndoForm({ subject, entry }: Props): VNode {
  const [isDisputed] = useState(subject.details.disputes.length > 0);
  const [removesGains, setRemovesGains] = useState(false);
  const Wrapper = entry.added.length > 0 || isDisputed ? RemovalForm : ChangeForm;
  return (
    <Wrapper
      subject={subject}
      action="undoMfaChange"
      input={{ auditId: entry.id, ...(removesGains && { removeGainedSince: true }) }}
      submit="Undo the change"
    >
      <Check isOn={removesGains} onChange={setRemovesGains}>
        Also remove every factor and code that they have gained since
        {isDisputed && ": a stranger may have added it"}
      </Check>
    </Wrapper>
  );
}

/** The user often disputes only the last step of a takeover, so this shows and undoes all of it. */
function TakeoverForm({ subject, dispute, entry }: Props & { dispute: Dispute }): VNode {
  const { change, takeover } = dispute;
  const [isWhole, setIsWhole] = useState(true);
  return (
    <RemovalForm
      subject={subject}
      action="undoMfaChange"
      input={isWhole ? { auditId: change.id, wholeTakeover: true } : { auditId: entry.id }}
      submit={isWhole ? "Undo the takeover" : "Undo the change"}
    >
      <h3>What has changed since {formatDateTime(takeover?.since ?? change.time)}</h3>
      <ul class="stack">
        {(takeover?.entries ?? [change]).map((step) => (
          <li key={step.id}>
            On {formatDateTime(step.time)}, {actorName(step.actor)} {describeEntry(step)}.
          </li>
        ))}
        {takeover?.gained.map((factor) => (
          <li key={factor.uid}>
            <strong>{factorName(factor)} is new, and may be a stranger's.</strong>
          </li>
        ))}
      </ul>
      <Check isOn={isWhole} onChange={setIsWhole}>
        Undo all of this, and remove the factors and codes gained since
      </Check>
    </RemovalForm>
  );
}

export function openUndo(open: Open, entry: AuditEntry): void {
  open("Undo a change", (subject) => <Undo subject={subject} entry={entry} />);
}

function Undo({ subject, entry }: Props): VNode {
  const dispute = subject.details.disputes.find(
    ({ change, takeover }) =>
      change.id === entry.id || takeover?.entries.some(({ id }) => id === entry.id),
  );
  if (!dispute) return <UndoForm subject={subject} entry={entry} />;
  return <TakeoverForm subject={subject} dispute={dispute} entry={entry} />;
}

export function UserDisputes({
  disputes,
  open,
}: {
  disputes: Dispute[];
  open?: Open;
}): VNode | null {
  const { isAdmin } = useMe();
  if (disputes.length === 0) return null;
  const close = ({ entry }: Dispute): void =>
    open?.("Close the dispute", (subject) => <CloseDisputeForm {...subject} auditId={entry.id} />);
  return (
    <Notice tone="bad">
      <div class="stack">
        <ul class="stack">
          {disputes.map((dispute) => (
            <DisputeLine key={dispute.entry.id} dispute={dispute} who="This user">
              {isAdmin && open && (
                <div class="actions">
                  <button onClick={() => openUndo(open, dispute.change)}>Review and undo</button>
                  <button onClick={() => close(dispute)}>Close the dispute</button>
                </div>
              )}
            </DisputeLine>
          ))}
        </ul>
        <p>
          That signed them out and revoked their codes, and changed no factor. Check who they are
          before you change any.
        </p>
      </div>
    </Notice>
  );
}
