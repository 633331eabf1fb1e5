// The state of a change's form: its dry run, and one request however often it is sent.
import { isMfaAdminError, type SensitiveAction } from "mfa-admin/client";
import { useEffect, useMemo, useState } from "preact/hooks";
import { newRequestId, useLoad, useTask, type Task } from "../../lib/loading.js";
import { formatDateTime } from "../../lib/words.js";
import { mfa } from "../api.js";
import { StalePage } from "../errors.js";
import { forecastOf, sendChange, type ChangeName } from "./outcome.js";
import type { Subject } from "./subject.js";

export interface Draft {
  subject: Subject;
  action: ChangeName;
  /** `null` while something is still to be filled in. */
  input: object | null;
  /** Signs the user out before the change, which would not do so at once by itself. */
  signsOutFirst?: boolean;
  /** Revokes the user's recovery codes before the change. */
  revokesCodesFirst?: boolean;
}

/** The value, once it has stood still for a moment. */
function useSettled(value: string): string {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), 400);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

/** An undo names its user by the entry. */
function targetOf({ subject: { user }, action }: Draft): object {
  const named = action === "undoMfaChange" ? {} : { uid: user.uid, tenantId: user.tenantId };
  return { ...named, expectedVersion: user.version };
}

/** Neither is there while the dry run of what the form now holds is under way. */
export interface Forecast {
  lines?: string[] | null;
  error?: unknown;
  reload(this: void): void;
}

export function useForecast(draft: Draft): Forecast {
  const { subject, action, input } = draft;
  const current = JSON.stringify([action, input]);
  const tried = useSettled(current);
  const { value, error, reload } = useLoad(tried, async () => {
    const [name, given] = JSON.parse(tried) as [ChangeName, object | null];
    if (!given) return null;
    const dryRun = { ...targetOf(draft), ...given, reason: "Dry run", dryRun: true };
    return forecastOf(await sendChange(name, dryRun), subject.user, subject.details, name, given);
  });
  useEffect(() => {
    if (isMfaAdminError(error, "version-mismatch")) subject.onChange();
  }, [error]);
  return tried === current ? { lines: value, error, reload } : { reload };
}

const NEVER_APPROVED: ChangeName[] = ["removeExemption", "revokeRecoveryCodes", "signOutMfaUser"];

export function needsApproval({ subject, action }: Draft): boolean {
  return subject.details.needsApproval && !NEVER_APPROVED.includes(action);
}

export interface Sent {
  result: object;
  /** Present if they were to be signed out first. */
  isSignedOut?: boolean;
}

/** An exemption has no version, so the page looks again before it replaces one. */
async function assertNoLongerExemption({ subject, input }: Draft): Promise<void> {
  const { uid, tenantId } = subject.user;
  const { details } = await mfa.getMfaUser({ uid, tenantId, details: true });
  const until = details?.exemption?.expiresAt;
  const isNews = until && until !== subject.details.exemption?.expiresAt;
  if (!isNews || until <= (input as { expiresAt: string }).expiresAt) return;
  throw new StalePage(
    `Someone has just exempted them until ${formatDateTime(until)}, which this would cut short. Close this, and look at the user again.`,
  );
}

/** `onStep` hears of each step that stays done if the change itself then fails. */
async function send(
  draft: Draft,
  reason: string,
  requestId: string,
  onStep: (line: string) => void,
): Promise<Sent> {
  const { uid, tenantId } = draft.subject.user;
  if (draft.action === "setExemption") await assertNoLongerExemption(draft);
  let isSignedOut: boolean | undefined;
  if (draft.signsOutFirst) {
    const input = { uid, tenantId, reason, requestId: `${requestId}-out` };
    isSignedOut = (await mfa.signOutMfaUser(input)).sessionsRevoked;
    if (isSignedOut) onStep("They have been signed out all the same.");
  }
  if (draft.revokesCodesFirst) {
    await sendChange("revokeRecoveryCodes", {
      uid,
      tenantId,
      reason,
      requestId: `${requestId}-codes`,
    });
    onStep("Their recovery codes have been revoked all the same.");
  }
  const input = { ...targetOf(draft), ...draft.input, reason };
  if (!needsApproval(draft)) {
    return { result: await sendChange(draft.action, { ...input, requestId }), isSignedOut };
  }
  const request = { action: draft.action as SensitiveAction, input, requestId };
  return { result: await mfa.requestApproval(request), isSignedOut };
}

interface Sending extends Pick<Task, "error" | "isBusy"> {
  sent?: Sent;
  /** What has been done ahead of the change. */
  stepsDone: string[];
  isQueued: boolean;
  submit(this: void): void;
}

export function useSending(draft: Draft, reason: string, forecast: Forecast): Sending {
  const { subject, action, input, revokesCodesFirst } = draft;
  const [sent, setSent] = useState<Sent>();
  const [queued, setQueued] = useState<string>();
  const [stepsDone, setStepsDone] = useState<string[]>([]);
  const addStep = (line: string): void => setStepsDone((was) => [...new Set([...was, line])]);
  const task = useTask();
  const requestId = useMemo(newRequestId, [
    JSON.stringify([action, input, reason, revokesCodesFirst]),
  ]);
  // Enter may come before the dry run's answer. It counts once that is shown, if nothing was typed since.
  const isQueued = queued === requestId;
  useEffect(() => {
    if (!isQueued || !(forecast.lines ?? forecast.error)) return;
    setQueued(undefined);
    if (!forecast.lines) return;
    task.run(async () => {
      subject.onHold(true);
      try {
        setSent(await send(draft, reason, requestId, addStep));
      } finally {
        subject.onHold(false);
        subject.onChange();
      }
    });
  }, [isQueued, forecast.lines, forecast.error]);
  return {
    sent,
    stepsDone,
    isQueued,
    error: task.error,
    isBusy: task.isBusy,
    submit: () => setQueued(requestId),
  };
}
