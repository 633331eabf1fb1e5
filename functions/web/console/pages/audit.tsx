import type { AuditEntry } from "mfa-admin/client";
import type { VNode } from "preact";
import { usePages } from "../../lib/loading.js";
import { ACTION_TRAITS, inert } from "../../lib/words.js";
import { Badge, Choice, Field, Form, When } from "../../ui/parts.js";
import { go, path, withFilters, type Filters } from "../address.js";
import { mfa } from "../api.js";
import { Download } from "../download.js";
import { PagedTable, type Columns } from "../list.js";
import { PageHead, Person, trailOf } from "../parts.js";
import { useMe } from "../session.js";
import { actorName, describeEntry, nameOf } from "../words.js";

const OUTCOMES = { pending: "Under way", failed: "Failed", unknown: "Outcome unknown" };

/** What an entry did, in words, with its reason and its approver. */
export function EntryDescription({ entry }: { entry: AuditEntry }): VNode {
  const { actor, outcome, approval, reason } = entry;
  return (
    <>
      <p>
        {useMe().audits ? (
          <a class="actor" href={trailOf(actor, "actor")}>
            {actorName(actor)}
          </a>
        ) : (
          <strong>{actorName(actor)}</strong>
        )}{" "}
        {describeEntry(entry)}
        {approval && `, approved by ${nameOf(approval.approver)}`}.{" "}
        {outcome !== "succeeded" && <Badge tone="bad">{OUTCOMES[outcome]}</Badge>}
      </p>
      {reason && <p class="soft">{inert(reason)}</p>}
    </>
  );
}

function Target({ user }: { user: AuditEntry["target"] }): VNode {
  return (
    <>
      <Person user={user} href={trailOf(user, "user")} />
      {useMe().helpsUsers && (
        <p>
          <a href={path("users", user.uid, user.tenantId)}>
            <small>Open their page</small>
          </a>
        </p>
      )}
    </>
  );
}

/** One box takes either. */
function byEmailOrUid(typed: string | undefined, emailFilter: string, uidFilter: string): Filters {
  return { [typed?.includes("@") ? emailFilter : uidFilter]: typed?.trim() };
}

const COLUMNS: Columns<AuditEntry> = {
  When: ({ time }) => <When time={time} />,
  User: ({ target }) => <Target user={target} />,
  What: (entry) => <EntryDescription entry={entry} />,
};

/** The days are the reader's own. */
function timeOf(date: string | undefined, dayPart: string): string | undefined {
  return date && (new Date(`${date}T${dayPart}`).toJSON() || date);
}

export function AuditPage({ filters }: { filters: Filters }): VNode {
  const { uid, actorUid, email, actorEmail, action, tenantId, from, to } = filters;
  const filter = ({ user, actor, ...rest }: Filters): void =>
    go(
      withFilters(path("audit"), {
        ...byEmailOrUid(user, "email", "uid"),
        ...byEmailOrUid(actor, "actorEmail", "actorUid"),
        ...rest,
      }),
    );
  const input = {
    email,
    actorEmail,
    action: action as AuditEntry["action"] | undefined,
    uid,
    actorUid,
    tenantId,
    from: timeOf(from, "00:00:00"),
    to: timeOf(to, "23:59:59.999"),
  };
  const pages = usePages(filters, async (token, maxResults) => {
    const { entries, pageToken } = await mfa.listAuditEntries({
      ...input,
      maxResults,
      pageToken: token,
    });
    return { items: entries, pageToken };
  });
  return (
    <>
      <PageHead title="Audit trail" about="Every change made through mfa-admin, newest first">
        <Download label="CSV" parts={() => mfa.exportWholeAudit(input)} />
      </PageHead>
      {/* Drawn afresh for each address, or the boxes would keep what was typed for another. */}
      <Form key={JSON.stringify(filters)} class="filters" onSend={filter}>
        <Field label="User's email or uid" name="user" defaultValue={email ?? uid} />
        <Field label="Actor's email or uid" name="actor" defaultValue={actorEmail ?? actorUid} />
        <Choice
          label="Action"
          name="action"
          value={action ?? ""}
          options={[
            ["", "Any"],
            ...Object.entries(ACTION_TRAITS).map(([action, { name }]): [string, string] => [
              action,
              name,
            ]),
          ]}
        />
        {!useMe().tenantId && <Field label="Tenant id" name="tenantId" defaultValue={tenantId} />}
        <Field label="From" name="from" type="date" defaultValue={from} />
        <Field label="To" name="to" type="date" defaultValue={to} />
        <button>Filter</button>
      </Form>
      <PagedTable pages={pages} columns={COLUMNS} empty="No entry fits these filters." />
    </>
  );
}
