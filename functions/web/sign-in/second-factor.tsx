import { type MultiFactorInfo, type MultiFactorResolver } from "firebase/auth";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { describeFactor } from "../kit/names.js";
import { SecondStep } from "../kit/second-step.js";
import { useBack } from "../lib/back.js";
import { accountLink, config } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { useRedraw } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { language } from "../lib/words.js";
import { Step } from "../ui/dialog.js";
import { Failure } from "../ui/parts.js";
import { CodeForm } from "./code-form.js";
import { Resend } from "./sms.js";

export function nameOfHint(hint: MultiFactorInfo): string {
  return describeFactor(hint, say, language);
}

interface Props {
  resolver: MultiFactorResolver;
  onDone?: () => void;
  /** Leads back to the first step, which shows the cause. */
  onRestart: (cause?: unknown) => void;
}

interface WayProps {
  step: SecondStep;
  hint: MultiFactorInfo;
}

function ByApp({ step, hint }: WayProps): VNode {
  return (
    <Step>
      <p>{show("code.from", { method: <strong>{nameOfHint(hint)}</strong> })}</p>
      <CodeForm onCode={(code) => step.verify(code)} />
    </Step>
  );
}

function ByPhone({ step, hint }: WayProps): VNode {
  const { sent, isBusy, error } = step.sms.state;
  const send = (): void => step.sendCode();
  return (
    <>
      {sent ? (
        <Step>
          <p>{show("code.sentTo", { method: <strong>{nameOfHint(hint)}</strong> })}</p>
          <CodeForm emulatorCode={sent.emulatorCode} onCode={(code) => step.verify(code)} />
          <Resend sentAt={sent.at} onResend={send} />
        </Step>
      ) : (
        <button class="primary" aria-busy={isBusy} onClick={send}>
          {say("code.send")}
        </button>
      )}
      <Failure error={error} />
    </>
  );
}

export function SecondFactor(props: Props): VNode {
  const anchor = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const onChange = useRedraw();
  const [step] = useState(
    () =>
      new SecondStep(auth, props.resolver, {
        anchor: () => anchor.current,
        onChange,
        onDone: () => latest.current.onDone?.(),
        onExpired: (cause) => latest.current.onRestart(cause),
      }),
  );
  useLayoutEffect(() => step.start(), []);
  const { hint, hints } = step;
  useBack(() => (hint && hints.length > 1 ? step.choose(undefined) : props.onRestart()));
  // The user's own page links within itself, at whichever address it is served.
  const recover = config.adminClaim ? accountLink(auth.tenantId, "recover") : "#/recover";
  const Way = hint?.factorId === "phone" ? ByPhone : ByApp;
  return (
    <div class="stack">
      {hint ? (
        <Way key={hint.uid} step={step} hint={hint} />
      ) : (
        <Step>
          <p>{say("code.choose")}</p>
          {hints.map((one) => (
            <button key={one.uid} data-first onClick={() => step.choose(one)}>
              <bdi>{nameOfHint(one)}</bdi>
            </button>
          ))}
        </Step>
      )}
      <div ref={anchor} class="recaptcha" />
      {recover && (
        <a class="centred" href={recover}>
          {say("code.lost")}
        </a>
      )}
      <button class="link" onClick={() => props.onRestart()}>
        {say("code.restart")}
      </button>
    </div>
  );
}
