// Every change to a user goes through this: a reason, what will happen, and what did.
import { isMfaAdminError } from "mfa-admin/client";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Step } from "../../ui/dialog.js";
import { Failure, Field, Form, NOT_BLANK, Notice } from "../../ui/parts.js";
import { AfterIdentityCheck } from "./identity.js";
import { Outcome } from "./outcome.js";
import {
  needsApproval,
  useForecast,
  useSending,
  type Draft,
  type Forecast,
  type Sent,
} from "./use-change.js";

interface Props extends Draft {
  submit: string;
  isDestructive?: boolean;
  /** Goes before the reason that is typed. */
  note?: string;
  children?: ComponentChildren;
}

function WhatWillHappen({ draft, forecast }: { draft: Draft; forecast: Forecast }): VNode {
  const { lines, error, reload } = forecast;
  if (error) {
    const isFinal = isMfaAdminError(error, "invalid-input", "version-mismatch", "cannot-undo");
    return <Failure error={error} retry={isFinal ? undefined : reload} />;
  }
  return (
    <div class="forecast" aria-live="polite">
      {draft.signsOutFirst && <p>They are signed out on every device at once.</p>}
      {draft.revokesCodesFirst && <p>Their saved recovery codes stop working at once.</p>}
      <h3>What will happen{needsApproval(draft) && ", once another admin approves"}</h3>
      {lines ? (
        <ul>
          {lines.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      ) : (
        <p class="soft">{draft.input ? "Checking…" : "Fill in the above to see."}</p>
      )}
    </div>
  );
}

function Done({ draft: { subject }, sent }: { draft: Draft; sent: Sent }): VNode {
  return (
    <Step>
      <Outcome result={sent.result} tenantId={subject.user.tenantId} />
      {sent.isSignedOut === true && (
        <Notice tone="info">
          They are signed out everywhere, though an open app may work for up to an hour. Their
          password still works, and so does any passkey until it is removed: have them change the
          password, and block the SIM.
        </Notice>
      )}
      {sent.isSignedOut === false && (
        <Notice tone="bad">
          They could not be signed out. Use “Sign out everywhere” on their page.
        </Notice>
      )}
      <div class="actions">
        <button class="primary" data-first onClick={subject.onClose}>
          Done
        </button>
      </div>
    </Step>
  );
}

export function ChangeForm(props: Props): VNode {
  const { subject, isDestructive, note = "", children } = props;
  // As the user was when this opened: the page behind may be loaded again.
  const [{ user, details }] = useState(subject);
  const [reason, setReason] = useState("");
  const draft = { ...props, subject: { ...subject, user, details } };
  const forecast = useForecast(draft);
  const sending = useSending(draft, note + reason.trim(), forecast);
  if (sending.sent) return <Done draft={draft} sent={sending.sent} />;

  const asks = needsApproval(draft);
  const isUnknown = isMfaAdminError(sending.error, "outcome-unknown");
  const label = asks ? "Ask for approval" : props.submit;
  return (
    <Step>
      <Form class="stack" onSend={sending.submit}>
        {/* After a lost answer, only the very same request is safe. */}
        <fieldset class="stack" disabled={isUnknown}>
          {children}
          <Field
            label="Reason"
            hint="For the audit trail, such as a ticket number."
            required
            pattern={NOT_BLANK}
            maxLength={400}
            value={reason}
            readOnly={sending.isBusy}
            onInput={({ currentTarget }) => setReason(currentTarget.value)}
            data-first
          />
        </fieldset>
        <WhatWillHappen draft={draft} forecast={forecast} />
        <Failure error={sending.error} />
        {Boolean(sending.error) && sending.stepsDone.length > 0 && (
          <Notice tone="warn">{sending.stepsDone.join(" ")}</Notice>
        )}
        <div class="actions">
          <button
            class={isDestructive && !asks ? "danger" : "primary"}
            disabled={Boolean(forecast.error)}
            aria-busy={sending.isBusy || sending.isQueued}
          >
            {isUnknown ? "Repeat safely" : label}
          </button>
          <button type="button" disabled={sending.isBusy} onClick={subject.onClose}>
            Cancel
          </button>
        </div>
      </Form>
    </Step>
  );
}

/** For whatever removes a factor, or gives a code that does. */
export function RemovalForm(props: Omit<Props, "note">): VNode {
  return (
    <AfterIdentityCheck subject={props.subject}>
      {(note) => <ChangeForm {...props} note={note} />}
    </AfterIdentityCheck>
  );
}
