// Where a signed-in user stands, and the ways on from there.
import { multiFactor, type MultiFactorInfo, type User } from "firebase/auth";
import type { MyMfaStatus } from "mfa-admin/client";
import type { VNode } from "preact";
import { config } from "../lib/config.js";
import { say, show } from "../lib/say.js";
import { formatDateTime, type PlainKey } from "../lib/words.js";
import { nameOfHint } from "../sign-in/second-factor.js";
import { Icon } from "../ui/icons.js";
import { Notice } from "../ui/parts.js";
import { VerifyEmail } from "./verify-email.js";

/** A method stands for its removal. */
export type Job = "app" | "phone" | "codes" | "new-codes" | MultiFactorInfo;

interface Props {
  user: User;
  status: MyMfaStatus;
  onJob: (job: Job) => void;
  onVerified: () => void;
}

const MOST = 5;

function StatusNotice({ status }: { status: MyMfaStatus }): VNode {
  const { state, enrollBy } = status;
  const blocks = status.enforcement === "block";
  if (state === "enrolled") return <Notice tone="good">{say("home.on")}</Notice>;
  if (status.status === "federated") return <Notice tone="good">{say("home.federated")}</Notice>;
  if (state === "overdue")
    return <Notice tone="bad">{show(blocks ? "home.overdueAndBlocked" : "home.overdue")}</Notice>;
  if (!enrollBy) return <Notice tone="info">{say("home.off")}</Notice>;
  const time = <strong>{formatDateTime(enrollBy)}</strong>;
  return <Notice tone="warn">{show(blocks ? "home.dueOrBlocked" : "home.due", { time })}</Notice>;
}

function Option({
  title,
  hint,
  onClick,
}: {
  title: PlainKey;
  hint: PlainKey;
  onClick: () => void;
}): VNode {
  return (
    <button class="option" onClick={onClick}>
      <span>
        {say(title)}
        <small>{say(hint)}</small>
      </span>
    </button>
  );
}

function Methods({ user, onJob }: Props): VNode {
  return (
    <ul class="lines">
      {multiFactor(user).enrolledFactors.map((method) => (
        <li key={method.uid}>
          <Icon name="phone" />
          <strong class="grow">{nameOfHint(method)}</strong>
          <button
            class="link"
            aria-label={say("home.removeNamed", { method: nameOfHint(method) })}
            onClick={() => onJob(method)}
          >
            {say("home.remove")}
          </button>
        </li>
      ))}
    </ul>
  );
}

function WaysToAdd({ user, status, onJob, onVerified }: Props): VNode | null {
  const methods = multiFactor(user).enrolledFactors;
  const { phone, totp } = status.details?.kinds ?? { phone: true, totp: true };
  if (!user.emailVerified) return <VerifyEmail user={user} onVerified={onVerified} />;
  if (!phone && !totp) return <p>{show("home.unavailable")}</p>;
  if (methods.length >= MOST) return null;
  const hasApp = methods.some(({ factorId }) => factorId === "totp");
  const appHint = config.emulators ? "emulator.noApp" : "home.appHint";
  return (
    <>
      {totp && !hasApp && <Option title="app.title" hint={appHint} onClick={() => onJob("app")} />}
      {phone && <Option title="phone.title" hint="home.phoneHint" onClick={() => onJob("phone")} />}
    </>
  );
}

export function Overview(props: Props): VNode {
  const { user, status, onJob } = props;
  if (status.status === "ineligible") return <Notice tone="info">{show("home.ineligible")}</Notice>;
  const hasMethods = multiFactor(user).enrolledFactors.length > 0;
  return (
    <>
      <StatusNotice status={status} />
      {hasMethods && <Methods {...props} />}
      <WaysToAdd {...props} />
      {hasMethods && status.hasRecoveryCodes === true && (
        <Option title="home.newCodes" hint="home.newCodesHint" onClick={() => onJob("new-codes")} />
      )}
      {hasMethods && status.hasRecoveryCodes === false && (
        <Option title="home.getCodes" hint="home.getCodesHint" onClick={() => onJob("codes")} />
      )}
    </>
  );
}
