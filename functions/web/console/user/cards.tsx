// What the user's page shows. `open` is absent where the reader can change nothing.
import type { MfaUser, PolicyState, UserDetails } from "mfa-admin/client";
import type { VNode } from "preact";

import { counted, day, factorName, HOUR, inert, formatDateTime } from "../../lib/words.js";
import { Icon } from "../../ui/icons.js";
import { Badge, Card, Empty, type Tone } from "../../ui/parts.js";
import { useMe } from "../session.js";
import { authorName } from "../words.js";
import { ChangeForm, RemovalForm } from "./change-form.js";
import { AddPhone, IssueCode, Exempt, Reset } from "./changes.js";
import type { Open } from "./subject.js";

interface Props {
  user: MfaUser;
  details: UserDetails;
  open?: Open;
}

export function FactorsCard({ user, open }: Props): VNode {
  const factors = [
    ...user.enrolledFactors,
    ...(user.otherFactorUids ?? []).map((uid) => ({
      uid,
      factorId: "other" as const,
      displayName: null,
      enrollmentTime: null,
    })),
  ];
  const { passkeys = [] } = user;
  const { isAdmin } = useMe();
  const remove = (factorUid: string): void =>
    open?.("Remove a factor", (subject) => (
      <RemovalForm
        subject={subject}
        action="removeSecondFactor"
        input={{ factorUid }}
        submit="Remove the factor"
        isDestructive
      />
    ));
  return (
    <Card
      title="Second factors"
      aside={
        open && (
          <div class="actions">
            {isAdmin && (
              <button
                onClick={() => open("Add a phone", (subject) => <AddPhone subject={subject} />)}
              >
                Add a phone
              </button>
            )}
            {factors.length + passkeys.length > 0 && (
              <button
                onClick={() => open("Reset all factors", (subject) => <Reset subject={subject} />)}
              >
                Reset all
              </button>
            )}
          </div>
        )
      }
    >
      {factors.length === 0 && <Empty>They have no second factor.</Empty>}
      <ul class="lines">
        {factors.map((factor) => (
          <li key={factor.uid}>
            <Icon name="phone" />
            <div class="grow">
              <strong>{factorName(factor)}</strong>
              {factor.enrollmentTime && <p class="soft">Added {day(factor.enrollmentTime)}</p>}
            </div>
            {open && (
              <button
                class="link"
                aria-label={`Remove ${factorName(factor)}`}
                onClick={() => remove(factor.uid)}
              >
                Remove
              </button>
            )}
          </li>
        ))}
        {passkeys.map(({ credentialId, name }) => (
          <li key={credentialId}>
            <Icon name="key" />
            <div class="grow">
              <strong>{inert(name ?? "Passkey")}</strong>
              <p class="soft">A passkey: another way to sign in</p>
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}

const STATES: Record<PolicyState, [string, Tone]> = {
  enrolled: ["Enrolled", "good"],
  "not-required": ["Not required", "plain"],
  exempt: ["Exempt", "info"],
  grace: ["Has time left", "warn"],
  overdue: ["Overdue", "bad"],
};

export function PolicyCard({ details, open }: Props): VNode {
  const { state, enrollBy, exemption } = details;
  const end = (): void =>
    open?.("End the exemption", (subject) => (
      <ChangeForm
        subject={subject}
        action="removeExemption"
        input={{}}
        submit="End the exemption"
      />
    ));
  const { isAdmin } = useMe();
  const firstOffer = state === "overdue" ? "Give time to enrol" : "Exempt";
  const offer = exemption ? "Change the exemption" : firstOffer;
  // The help desk can't shorten one, nor make one that is longer than this.
  const mayExempt =
    isAdmin || !exemption || Date.parse(exemption.expiresAt) < Date.now() + 71 * HOUR;
  return (
    <Card title="Policy" aside={<Badge tone={STATES[state][1]}>{STATES[state][0]}</Badge>}>
      <div class="stack">
        {exemption ? (
          <p>
            Exempt until {formatDateTime(exemption.expiresAt)}.{" "}
            <strong>{authorName(exemption.author)}</strong> granted it: {inert(exemption.reason)}
          </p>
        ) : (
          <p class="soft">
            {enrollBy
              ? `They ${state === "overdue" ? "had" : "have"} to enrol by ${formatDateTime(enrollBy)}.`
              : "They have no deadline, and no exemption."}
          </p>
        )}
        {open && mayExempt && (
          <div class="actions">
            <button
              class={state === "overdue" ? "primary" : undefined}
              onClick={() => open(offer, (subject) => <Exempt subject={subject} />)}
            >
              {offer}
            </button>
            {exemption && isAdmin && <button onClick={end}>End it</button>}
          </div>
        )}
      </div>
    </Card>
  );
}

export function RecoveryCard({ details: { recovery }, open }: Props): VNode | null {
  if (!recovery) return null;
  const { ownCodes, issuedUntil } = recovery;
  const issue = (): void =>
    open?.("Issue a recovery code", (subject) => <IssueCode subject={subject} />);
  const revoke = (): void =>
    open?.("Revoke the recovery codes", (subject) => (
      <ChangeForm
        subject={subject}
        action="revokeRecoveryCodes"
        input={{}}
        submit="Revoke the codes"
        isDestructive
      />
    ));
  return (
    <Card title="Recovery codes">
      <div class="stack">
        <p class="soft">
          They have {ownCodes > 0 ? counted(ownCodes, "code") : "no codes"} of their own.{" "}
          {issuedUntil && `An issued code works until ${formatDateTime(issuedUntil)}.`}
        </p>
        {open && (
          <div class="actions">
            <button onClick={issue}>Issue a code</button>
            {(ownCodes > 0 || issuedUntil) && <button onClick={revoke}>Revoke codes</button>}
          </div>
        )}
      </div>
    </Card>
  );
}
