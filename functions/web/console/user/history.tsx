// What has happened to one user, newest first.
import type { AuditEntry, MaskedFactor, MfaUser, UserDetails } from "mfa-admin/client";
import type { VNode } from "preact";
import { usePages } from "../../lib/loading.js";
import { factorName } from "../../lib/words.js";
import { Card, When } from "../../ui/parts.js";
import { mfa } from "../api.js";
import { List } from "../list.js";
import { EntryDescription } from "../pages/audit.js";
import { isSame, useMe } from "../session.js";
import type { Open } from "./subject.js";
import { openUndo } from "./undo.js";

interface Props {
  user: MfaUser;
  details: UserDetails;
  /** Counts the changes made on this page. */
  round: number;
  open?: Open;
}

type Event = { time: string | null } & ({ entry: AuditEntry } | { factor: MaskedFactor });

function mayUndo({ id, added, removed, outcome }: AuditEntry, entries: AuditEntry[]): boolean {
  if (outcome === "failed" || added.length + removed.length === 0) return false;
  // The command line may have been unable to write, and the server then allows an undo.
  return !entries.some(
    (one) =>
      one.action === "undoMfaChange" &&
      one.actor.kind !== "cli" &&
      one.outcome === "succeeded" &&
      one.details.auditId === id,
  );
}

function eventsOf(entries: AuditEntry[], elsewhere: MaskedFactor[]): Event[] {
  const events: Event[] = [
    ...entries.map((entry) => ({ time: entry.time, entry })),
    ...elsewhere.map((factor) => ({ time: factor.enrollmentTime, factor })),
  ];
  return events.sort((a, b) => (b.time ?? "").localeCompare(a.time ?? ""));
}

export function History({ user, details, round, open }: Props): VNode {
  const { isAdmin } = useMe();
  const { uid, tenantId } = user;
  const pages = usePages(
    round,
    async (token, maxResults) => {
      const input = { uid, tenantId, maxResults, pageToken: token };
      const { entries, pageToken } = await mfa.listAuditEntries(input);
      // Without a tenant, the trail has every tenant's user with this uid.
      return { items: entries.filter(({ target }) => isSame(target, user)), pageToken };
    },
    20,
  );
  const events = eventsOf(pages.items, details.addedElsewhere);
  const describe = (entry: AuditEntry): VNode => (
    <>
      <EntryDescription entry={entry} />
      {isAdmin && open && mayUndo(entry, pages.items) && (
        <button class="link" onClick={() => openUndo(open, entry)}>
          Undo
        </button>
      )}
    </>
  );
  return (
    <Card title="History">
      <List
        pages={{ ...pages, items: events }}
        empty="Nobody has changed this user through mfa-admin."
      >
        <ol class="timeline">
          {events.map((event) => (
            <li key={"entry" in event ? event.entry.id : event.factor.uid}>
              <small>
                <When time={event.time} />
              </small>
              {"entry" in event ? (
                describe(event.entry)
              ) : (
                <p>{factorName(event.factor)} was added outside mfa-admin.</p>
              )}
            </li>
          ))}
        </ol>
      </List>
    </Card>
  );
}
