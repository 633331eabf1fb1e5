// Who has said "this wasn't me", and about what.
import { isMfaAdminError, type AuditEntry, type Dispute } from "mfa-admin/client";
import { useState } from "preact/hooks";
import type { ComponentChildren, VNode } from "preact";
import { useLoad } from "../../lib/loading.js";
import { formatDateTime, relative } from "../../lib/words.js";
import { Dialog } from "../../ui/dialog.js";
import { Failure, Notice } from "../../ui/parts.js";
import { mfa } from "../api.js";
import { Person } from "../parts.js";
import { useMe } from "../session.js";
import { CloseDisputeForm } from "../user/close-dispute.js";
import { actorName, describeEntry, nameOf } from "../words.js";

interface LineProps {
  dispute: Dispute;
  who: ComponentChildren;
  children?: ComponentChildren;
}

export function DisputeLine({ dispute: { entry, change }, who, children }: LineProps): VNode {
  return (
    <li class="stack">
      <p>
        {who} <strong>says that a change was not theirs</strong>, {relative(entry.time)}.
        <br />
        On {formatDateTime(change.time)}, {actorName(change.actor)} {describeEntry(change)}.
      </p>
      {children}
    </li>
  );
}

const NAMED = 20;

/** A deleted user has no page on which to close their dispute, so it is closed here. */
function CloseIfDeleted({
  entry,
  onChange,
}: {
  entry: AuditEntry;
  onChange: () => void;
}): VNode | null {
  const { uid, tenantId } = entry.target;
  const { error } = useLoad(entry.id, () => mfa.getMfaUser({ uid, tenantId }));
  const [isOpen, setIsOpen] = useState(false);
  const onClose = (): void => setIsOpen(false);
  if (!isMfaAdminError(error, "user-not-found", "tenant-not-found")) return null;
  return (
    <div class="actions">
      <span>This account has been deleted.</span>
      <button onClick={() => setIsOpen(true)}>Close the dispute</button>
      {isOpen && (
        <Dialog title="Close the dispute" about={nameOf(entry.target)} onClose={onClose}>
          <CloseDisputeForm auditId={entry.id} onChange={onChange} onClose={onClose} />
        </Dialog>
      )}
    </div>
  );
}

export function OpenDisputes(): VNode | null {
  const { isAdmin } = useMe();
  const loaded = useLoad("disputes", () => mfa.listMfaDisputes({ maxResults: NAMED }));
  if (!loaded.value?.disputes.length) return <Failure error={loaded.error} retry={loaded.reload} />;
  const { disputes, pageToken } = loaded.value;
  return (
    <Notice tone="bad">
      <ul class="stack">
        {disputes.map((one) => (
          <DisputeLine key={one.entry.id} dispute={one} who={<Person user={one.entry.target} />}>
            {isAdmin && <CloseIfDeleted entry={one.entry} onChange={loaded.reload} />}
          </DisputeLine>
        ))}
      </ul>
      <p>
        {pageToken && `These are the newest ${NAMED}, and there are more. `}
        An admin resolves and closes a dispute on the user's page.
      </p>
    </Notice>
  );
}
