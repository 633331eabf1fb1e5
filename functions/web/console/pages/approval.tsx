// One request: compare, decide, apply.
import { isMfaAdminError, type Approval, type Factor } from "mfa-admin/client";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { newRequestId, useLoad, useTask } from "../../lib/loading.js";
import { traitsOf, counted, factorName, inert, formatDateTime, relative } from "../../lib/words.js";
import { Awaiting, Badge, Card, Empty, Failure, Field, Notice, When } from "../../ui/parts.js";
import { mfa } from "../api.js";
import { PageHead, Person } from "../parts.js";
import { isSame, useMe } from "../session.js";
import { Outcome, sendChange } from "../user/outcome.js";
import { nameOf } from "../words.js";
import { StatusBadge } from "./approvals.js";

function Factors({
  title,
  list,
  other,
  mark,
}: {
  title: string;
  list: Factor[];
  other: Factor[];
  mark: VNode;
}): VNode {
  const isShared = (one: Factor): boolean =>
    other.some(({ uid, phoneNumber }) => uid === one.uid && phoneNumber === one.phoneNumber);
  return (
    <Card title={title}>
      {list.length === 0 ? (
        <Empty>No second factor</Empty>
      ) : (
        <ul class="lines">
          {list.map((factor) => (
            <li key={factor.uid}>
              <span>{factorName(factor)}</span>
              {!isShared(factor) && mark}
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

function Comparison({ action, before, after }: Approval): VNode {
  const gone = <Badge tone="bad">Removed</Badge>;
  if (action === "setExemption")
    return <Factors title="Their factors" list={before} other={before} mark={gone} />;
  const isCode = action === "issueRecoveryCode";
  const left = isCode ? [] : after;
  return (
    <div class="columns">
      <Factors title={isCode ? "Now" : "Before"} list={before} other={left} mark={gone} />
      <Factors
        title={isCode ? "Once the code is used" : "After"}
        list={left}
        other={before}
        mark={<Badge tone="warn">New</Badge>}
      />
    </div>
  );
}

/** What the call does that the two lists don't show. */
function alsoOf({ action, input }: Approval): string[] {
  return [
    action === "setExemption" &&
      `The user needs no second factor until ${formatDateTime(String(input.expiresAt))}.`,
    action === "issueRecoveryCode" &&
      `The requester gets a code that removes all of the user's factors. It works for ${counted(Number(input.expiresInMinutes ?? 60), "minute")}.`,
    input.wholeTakeover === true &&
      "This undoes the whole takeover, and removes the factors and recovery codes gained in it.",
    input.removeGainedSince === true &&
      "Every factor and recovery code that the user has gained since goes too.",
    input.removePasskeys === true && "The user's passkeys are removed too.",
    input.removePasskeys === false &&
      "The user keeps their passkeys, and can still sign in with those.",
    input.revokeSessions === true && "The user is signed out everywhere.",
    input.revokeSessions === false && "The user stays signed in, wherever they are.",
  ].filter((line) => line !== false);
}

/** As they are now, since a role may have come after the request. */
function RolesOf({ target: { uid, tenantId } }: Approval): VNode {
  const loaded = useLoad([uid, tenantId], () => mfa.getMfaUser({ uid, tenantId, details: true }));
  if (!loaded.value) return <>{loaded.error ? "Unknown" : "…"}</>;
  const { user, details } = loaded.value;
  const roles = [
    user.admin && "Admin",
    details?.helpDesk && "Help desk",
    details?.auditor && "Auditor",
    details?.appAdmin && "App admin",
  ].filter((role) => typeof role === "string");
  return roles.length > 0 ? <Badge tone="warn">{roles.join(", ")}</Badge> : <>None</>;
}

const REFRESH_MS = 4000;

/**
 * A repeat with the same id gives the same result, a recovery code too, and needs no second approval.
 * So the id outlives a reload of this tab.
 */
function requestIdFor(approvalId: string): string {
  const requestId = storedRequestId(approvalId) ?? newRequestId();
  sessionStorage.setItem(storageKey(approvalId), requestId);
  return requestId;
}

function storedRequestId(approvalId: string): string | null {
  return sessionStorage.getItem(storageKey(approvalId));
}

function storageKey(approvalId: string): string {
  return `mfa-admin-request-${approvalId}`;
}

function Decision({
  approval,
  onChange,
}: {
  approval: Approval;
  onChange: () => void;
}): VNode | null {
  const me = useMe();
  const { id: approvalId, action, input, status, requester, target } = approval;
  const task = useTask();
  const [reason, setReason] = useState("");
  const [result, setResult] = useState<object>();
  const decide = (decision: "approve" | "reject"): void =>
    task.run(async () => {
      await mfa.decideApproval({ approvalId, decision, reason: reason || null }).finally(onChange);
    });
  const apply = (): void =>
    task.run(async () => {
      const requestId = requestIdFor(approvalId);
      setResult(await sendChange(action, { ...input, approvalId, requestId }));
      onChange();
    });
  const isMine = isSame(requester, me);
  if (result)
    return (
      <Card>
        <Outcome result={result} tenantId={target.tenantId} />
      </Card>
    );
  if (status === "used" && action === "issueRecoveryCode" && storedRequestId(approvalId))
    return (
      <Card>
        <div class="stack">
          <p>The code has been issued. If it didn't reach you, you can see the same code again.</p>
          <Failure error={task.error} />
          <div class="actions">
            <button class="primary" aria-busy={task.isBusy} onClick={apply}>
              Show the code
            </button>
          </div>
        </div>
      </Card>
    );
  const isOpen = status === "pending" || status === "approved";
  if (!isOpen || (!me.isAdmin && !isMine)) return <Failure error={task.error} />;
  const mayApprove = me.isAdmin && status === "pending" && !isMine && !isSame(target, me);
  const mayApply = isMine && status === "approved";
  return (
    <Card>
      <div class="stack">
        {mayApprove && (
          <p>
            Before you approve, check with the requester by another channel that this is theirs.
          </p>
        )}
        {!mayApprove && !mayApply && (
          <p>
            {status === "pending"
              ? "Another admin has to approve this. Send them this page's address."
              : "The requester can now apply this."}
          </p>
        )}
        {me.isAdmin && !mayApply && (
          <Field
            label="Note (optional)"
            value={reason}
            maxLength={500}
            onInput={({ currentTarget }) => setReason(currentTarget.value)}
          />
        )}
        <Failure error={task.error} />
        <div class="actions">
          {mayApprove && (
            <button class="primary" aria-busy={task.isBusy} onClick={() => decide("approve")}>
              Approve
            </button>
          )}
          {mayApply && (
            <button class="primary" aria-busy={task.isBusy} onClick={apply}>
              {isMfaAdminError(task.error, "outcome-unknown")
                ? "Repeat safely"
                : "Apply the change"}
            </button>
          )}
          {me.isAdmin && (
            <button onClick={() => decide("reject")}>{isMine ? "Withdraw" : "Reject"}</button>
          )}
        </div>
      </div>
    </Card>
  );
}

export function ApprovalPage({ approvalId }: { approvalId: string }): VNode {
  const loaded = useLoad(
    approvalId,
    async () => (await mfa.listApprovals({ approvalId })).approvals[0] ?? null,
  );
  const shown = useRef(loaded.value);
  shown.current = loaded.value ?? shown.current;
  const value = shown.current;
  // Whoever waits for the decision, or for its use, sees it come.
  useEffect(() => {
    if (value?.status !== "pending" && value?.status !== "approved") return undefined;
    const timer = setInterval(() => document.hidden || loaded.reload(), REFRESH_MS);
    return () => clearInterval(timer);
  }, [value?.status]);
  return (
    <>
      <PageHead
        title={value ? traitsOf(value.action).name : "Request"}
        about={value && <StatusBadge status={value.status} />}
      />
      {/* A failed refresh must not take a code off the page. */}
      <Awaiting
        loaded={shown.current ? { ...loaded, value: shown.current, error: undefined } : loaded}
      >
        {(approval) =>
          approval === null ? (
            <Card>
              <Empty>There is no such request, or it is not yours to see.</Empty>
            </Card>
          ) : (
            <>
              <Card>
                <dl>
                  <dt>User</dt>
                  <dd>
                    <Person user={approval.target} />
                  </dd>
                  <dt>Their role</dt>
                  <dd>
                    <RolesOf {...approval} />
                  </dd>
                  <dt>Reason</dt>
                  <dd>{inert(String(approval.input.reason))}</dd>
                  <dt>Asked by</dt>
                  <dd>
                    {nameOf(approval.requester)}, {relative(approval.createdAt)}
                  </dd>
                  {approval.decider && (
                    <>
                      <dt>Decided by</dt>
                      <dd>
                        {nameOf(approval.decider)}
                        {approval.decisionReason && `: ${inert(approval.decisionReason)}`}
                      </dd>
                    </>
                  )}
                  <dt>Good until</dt>
                  <dd>
                    <When time={approval.expiresAt} />
                  </dd>
                </dl>
              </Card>
              <Comparison {...approval} />
              {alsoOf(approval).map((line) => (
                <Notice key={line} tone="warn">
                  {line}
                </Notice>
              ))}
              <Decision approval={approval} onChange={loaded.reload} />
            </>
          )
        }
      </Awaiting>
    </>
  );
}
