// Sends a change, and puts its result into words: before it is made, and after.
import type {
  Approval,
  Change,
  MfaUser,
  Results,
  SensitiveAction,
  UserDetails,
} from "mfa-admin/client";
import type { VNode } from "preact";
import { accountLink, config } from "../../lib/config.js";
import { useLeaveWarning } from "../../lib/keeping.js";
import { counted, factorName, formatDateTime } from "../../lib/words.js";
import { Notice } from "../../ui/parts.js";
import { path } from "../address.js";
import { mfa } from "../api.js";

export type ChangeName =
  SensitiveAction | "removeExemption" | "revokeRecoveryCodes" | "signOutMfaUser";

type AnyResult = Partial<
  Change & Results["issueRecoveryCode"] & Results["setExemption"] & Results["revokeRecoveryCodes"]
>;

export function sendChange(action: ChangeName, input: object): Promise<object> {
  return mfa[action](input as never);
}

function deadlineLine({ enrollByAfterReset: time }: UserDetails, isNow: boolean): string[] {
  if (!time) return [];
  return [
    isNow
      ? `They have to enrol again by ${formatDateTime(time)}.`
      : `They then have to enrol again: if they enter it now, by ${formatDateTime(time)}.`,
  ];
}

function changeLines({ changed, added, removed, user }: Change, had: MfaUser): string[] {
  if (!changed) return ["No factor changes."];
  const left = user.enrolledFactors.length + (user.otherFactorUids?.length ?? 0);
  const losesPasskeys = had.passkeys && !user.passkeys;
  return [
    ...added.map((factor) => `${factorName(factor)} is added.`),
    ...removed.map((factor) => `${factorName(factor)} is removed.`),
    losesPasskeys && "Their passkeys are removed.",
    left === 0
      ? "They have no second factor left, and any recovery codes stop working."
      : `They then have ${counted(left, "second factor")}.`,
    (added.length === 0 || removed.length > 0) && "They are signed out on every device.",
  ].filter((line) => typeof line === "string");
}

const PASSKEYS_KEPT = "They keep their passkeys, and can still sign in with those.";

/** What a dry run's result says will happen. */
export function forecastOf(
  result: object,
  had: MfaUser,
  details: UserDetails,
  action: ChangeName,
  input: { removePasskeys?: boolean },
): string[] {
  const { user, warnings = [], expiresAt, exemption, revoked, removed } = result as AnyResult;
  if (action === "signOutMfaUser")
    return [
      "They are signed out on every device, though an open app may work for up to an hour.",
      "Their password, factors and codes still work.",
    ];
  if (user) {
    // An undone addition only leaves them where they were.
    const isReset =
      action !== "undoMfaChange" && user.enrolledFactors.length === 0 && Boolean(removed?.length);
    return [
      ...changeLines(result as Change, had),
      ...(action === "undoMfaChange" && details.disputes.length > 0 && !removed?.length
        ? ["If this is the change that they dispute, they are signed out on every device."]
        : []),
      ...(isReset ? deadlineLine(details, true) : []),
      ...warnings.map((text, at) =>
        at === 0 && (result as Change).passkeysRemain ? PASSKEYS_KEPT : text,
      ),
    ];
  }
  if (expiresAt)
    return [
      `You get a code that works once, until ${formatDateTime(expiresAt)}.`,
      "When they enter it, all of their factors are removed and they are signed out. Until then, those still work.",
      ...(had.passkeys
        ? [input.removePasskeys ? "Their passkeys are removed then too." : PASSKEYS_KEPT]
        : []),
      ...deadlineLine(details, false),
    ];
  if (exemption) {
    const until = formatDateTime(exemption.expiresAt);
    const held = details.exemption?.expiresAt;
    return [
      details.state === "enrolled"
        ? `They are still asked for their second factor. The exemption matters only if they have none before ${until}.`
        : `They may sign in without a second factor until ${until}.`,
      ...(held && held > exemption.expiresAt
        ? [`This cuts their exemption short: it would have lasted until ${formatDateTime(held)}.`]
        : []),
    ];
  }
  if (revoked !== undefined)
    return [
      revoked
        ? "All of their recovery codes stop working. Their factors stay."
        : "They have no code to revoke.",
    ];
  return [
    Reflect.get(result, "removed")
      ? "The policy applies to them again at once."
      : "They have no exemption.",
  ];
}

/** An address is hard to dictate, and a caller who takes one by ear will take a thief's too. */
function WhereToEnter({ tenantId }: { tenantId: string | null }): VNode {
  const address = accountLink(tenantId, "recover");
  if (!address) return <p>They enter it in the app, sign in, and enrol their new phone.</p>;
  if (!config.mailsUsers) {
    return (
      <p>
        They enter it at <strong>{address}</strong>, sign in, and enrol their new phone.
      </p>
    );
  }
  return (
    <p>
      Say: <strong>“Open the link in the mail that we have just sent you.”</strong> There they enter
      the code, sign in, and enrol their new phone.{" "}
      <span class="soft">If no mail comes, the address is {address}</span>
    </p>
  );
}

function IssuedCode({
  code,
  expiresAt,
  tenantId,
}: {
  code: string;
  expiresAt: string;
  tenantId: string | null;
}): VNode {
  useLeaveWarning("The recovery code is not shown again. Leave without it?");

  return (
    <div class="stack">
      <p>
        Read this code to them. <strong>Don't mail it:</strong> whoever has their mailbox can also
        reset their password.
      </p>
      <output class="recovery-code" aria-label="Recovery code">
        {code}
      </output>
      <WhereToEnter tenantId={tenantId} />
      <p class="soft">
        It works once, until {formatDateTime(expiresAt)}, and is not shown again.{" "}
        <strong>Until they enter it, the lost phone still passes their second step.</strong>
      </p>
    </div>
  );
}

export function Outcome({ result, tenantId }: { result: object; tenantId: string | null }): VNode {
  const { code, expiresAt = "", warnings = [] } = result as AnyResult;
  const { approval } = result as { approval?: Approval };
  if (approval)
    return (
      <Notice tone="good">
        <span role="status">
          Nothing has changed yet. Once another admin approves{" "}
          <a href={path("approvals", approval.id)}>your request</a>, apply it there.
        </span>
      </Notice>
    );
  if (!code)
    return (
      <>
        <Notice tone="good">
          <span role="status">Done.</span>
        </Notice>
        {warnings.map((text) => (
          <Notice key={text} tone="warn">
            {text}
          </Notice>
        ))}
      </>
    );
  return <IssuedCode code={code} expiresAt={expiresAt} tenantId={tenantId} />;
}
