import type { Approval, ApprovalStatus } from "mfa-admin/client";
import type { VNode } from "preact";
import { useLoad, usePages } from "../../lib/loading.js";
import { traitsOf, relative } from "../../lib/words.js";
import { Awaiting, Badge, Card, Choice, Empty, type Tone } from "../../ui/parts.js";
import { go, path } from "../address.js";
import { mfa } from "../api.js";
import { PagedTable, type Columns } from "../list.js";
import { PageHead, Person } from "../parts.js";
import { isSame, useMe } from "../session.js";
import { nameOf } from "../words.js";

const STATUSES: Record<ApprovalStatus, [string, Tone]> = {
  pending: ["Waiting", "warn"],
  approved: ["Approved", "good"],
  used: ["Applied", "plain"],
  rejected: ["Rejected", "bad"],
  expired: ["Expired", "plain"],
};

export function StatusBadge({ status }: { status: ApprovalStatus }): VNode {
  return <Badge tone={STATUSES[status][1]}>{STATUSES[status][0]}</Badge>;
}

const COLUMNS: Columns<Approval> = {
  Request: ({ id, action }) => <a href={path("approvals", id)}>{traitsOf(action).name}</a>,
  User: ({ target }) => <Person user={target} />,
  "Asked by": ({ requester }) => nameOf(requester),
  When: ({ createdAt }) => relative(createdAt),
  Status: ({ status }) => <StatusBadge status={status} />,
};

export function ApprovalsPage({ status }: { status?: ApprovalStatus }): VNode {
  const pages = usePages([status], async (token, maxResults) => {
    const { approvals, pageToken } = await mfa.listApprovals({
      status,
      maxResults,
      pageToken: token,
    });
    return { items: approvals, pageToken };
  });
  const options = Object.entries(STATUSES).map(([value, [text]]): [string, string] => [
    value,
    text,
  ]);
  return (
    <>
      <PageHead
        title="Approvals"
        about="Changes that need a second admin. Ask for one on the user's page."
      />
      <div class="filters">
        <Choice
          label="Status"
          value={status ?? ""}
          options={[["", "Any"], ...options]}
          onChoose={(value) => go(path("approvals", value && "status", value))}
        />
      </div>
      <PagedTable pages={pages} columns={COLUMNS} empty="There are no such requests." />
    </>
  );
}

/** Requests that wait for a decision, or for the reader to apply them. */
export function Waiting(): VNode {
  const me = useMe();
  const loaded = useLoad("waiting", async () => {
    const [approved, pending] = await Promise.all([
      mfa.listApprovals({ status: "approved", maxResults: 50 }),
      mfa.listApprovals({ status: "pending", maxResults: 6 }),
    ]);
    return [
      ...approved.approvals.filter(({ requester }) => isSame(requester, me)),
      ...pending.approvals,
    ].slice(0, 6);
  });
  return (
    <Card title="Requests that wait" aside={<a href={path("approvals")}>All requests</a>}>
      <Awaiting loaded={loaded}>
        {(approvals) =>
          approvals.length === 0 ? (
            <Empty>Nothing is waiting.</Empty>
          ) : (
            <ul class="lines">
              {approvals.map(({ id, action, target, status }) => (
                <li key={id}>
                  <a href={path("approvals", id)}>
                    {traitsOf(action).name}: {nameOf(target)}
                  </a>
                  <StatusBadge status={status} />
                </li>
              ))}
            </ul>
          )
        }
      </Awaiting>
    </Card>
  );
}
