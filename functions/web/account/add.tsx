// Adds an authenticator app, or a phone.
import {
  multiFactor,
  PhoneAuthProvider,
  PhoneMultiFactorGenerator,
  TotpMultiFactorGenerator,
  type MultiFactorAssertion,
  type TotpSecret,
  type User,
} from "firebase/auth";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { encode } from "uqr";
import { codeOf, Explained, meaning } from "../kit/errors.js";
import { useBack } from "../lib/back.js";
import { config } from "../lib/config.js";
import { useLoad } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { DEFAULT_LABELS, language, type PlainKey } from "../lib/words.js";
import { withRecentSignIn } from "../sign-in/again.js";
import { CodeForm } from "../sign-in/code-form.js";
import { Resend, useSms } from "../sign-in/sms.js";
import { Step } from "../ui/dialog.js";
import { Awaiting, Failure, Field, Form } from "../ui/parts.js";
import { numberIn } from "./phone-number.js";
import { Screen } from "./screen.js";

interface Props {
  user: User;
  step: number | undefined;
  onAdded: () => void;
  onCancel: () => void;
}

/** Production refuses a factor without a name. Whether it takes two with the same is not known. */
function newLabel(user: User, usual: string): string {
  const taken = multiFactor(user).enrolledFactors.map(({ displayName }) => displayName);
  const labels = [usual, ...[2, 3, 4, 5].map((count) => `${usual} ${count}`)];
  return labels.find((label) => !taken.includes(label)) ?? usual;
}

async function enrol({ user, onAdded }: Props, assertion: MultiFactorAssertion): Promise<void> {
  const label = newLabel(user, DEFAULT_LABELS[assertion.factorId]);
  await withRecentSignIn(() => multiFactor(user).enroll(assertion, label));
  onAdded();
}

/** Drawn here, since it holds the secret. It is black on white in the dark too, or some cameras fail. */
function QrCode({ text }: { text: string }): VNode {
  const { size, data } = encode(text, { ecc: "M", border: 4 });
  const path = data
    .flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")))
    .join("");
  return (
    <svg
      class="qr"
      role="img"
      aria-label={say("app.qr")}
      viewBox={`0 0 ${size} ${size}`}
      shape-rendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
  );
}

function Secret({ secret, email }: { secret: TotpSecret; email: string }): VNode {
  // The SDK puts both names into the address as they are. A colon would end the first.
  const issuer = config.appName.replaceAll(":", "");
  const uri = secret.generateQrCodeUrl(encodeURIComponent(email), encodeURIComponent(issuer));
  return (
    <>
      <p>{say("app.scan")}</p>
      <QrCode text={uri} />
      <p>{say("app.key")}</p>
      <code class="key">{secret.secretKey.replace(/.{4}(?!$)/g, "$& ")}</code>
      <a class="centred" href={uri}>
        {say("app.open")}
      </a>
      <p>{say("app.enter")}</p>
    </>
  );
}

/** After these, a secret is of no more use. */
const SPENT: Record<string, PlainKey> = {
  "code-expired": "error.expiredKey",
  "invalid-verification-id": "error.expiredKey",
  "too-many-enrollment-attempts": "error.spentKey",
};

async function newSecret(user: User): Promise<TotpSecret> {
  const session = await multiFactor(user).getSession();
  const explain = meaning(config.emulators ? { "invalid-argument": "emulator.noApp" } : {});
  return TotpMultiFactorGenerator.generateSecret(session).catch(explain);
}

export function AddApp(props: Props): VNode {
  const { user, step, onCancel } = props;
  const [spent, setSpent] = useState<{ times: number; cause?: Explained }>({ times: 0 });
  const loaded = useLoad(spent.times, () => withRecentSignIn(() => newSecret(user)));
  useBack(onCancel);
  const confirm = async (secret: TotpSecret, digits: string): Promise<void> => {
    try {
      await enrol(props, TotpMultiFactorGenerator.assertionForEnrollment(secret, digits));
    } catch (error) {
      const key = SPENT[codeOf(error)];
      if (!key) throw error;
      setSpent({ times: spent.times + 1, cause: new Explained(key) });
    }
  };
  return (
    <Screen key={spent.times} title={say("app.title")} step={step}>
      <Failure error={spent.cause} />
      <Awaiting loaded={loaded}>
        {(secret) => (
          <>
            <Secret secret={secret} email={user.email ?? ""} />
            <CodeForm waitsForFocus onCode={(digits) => confirm(secret, digits)} />
          </>
        )}
      </Awaiting>
      <button class="link" onClick={onCancel}>
        {say("page.back")}
      </button>
    </Screen>
  );
}

function phoneHint(): string {
  if (!config.defaultCountry) return say("phone.hint", { example: "+1 650 555 0100" });
  const country = new Intl.DisplayNames(language, { type: "region" }).of(config.defaultCountry);
  return say("phone.hintAtHome", { country: country ?? config.defaultCountry });
}

export function AddPhone(props: Props): VNode {
  const { user, step, onCancel } = props;
  const { sms, anchor } = useSms();
  const { sent, isBusy, error } = sms.state;
  const [typed, setTyped] = useState("");
  const back = sent ? () => sms.reset() : onCancel;
  useBack(back);
  const send = (given: string): void =>
    sms.send(async (text) => {
      setTyped(given);
      const phoneNumber = numberIn(given);
      if (!phoneNumber) throw new Explained("error.phone");
      return withRecentSignIn(async () =>
        text({ phoneNumber, session: await multiFactor(user).getSession() }),
      );
    });
  const confirm = (code: string): Promise<void> => {
    const credential = PhoneAuthProvider.credential(sent?.id ?? "", code);
    return enrol(props, PhoneMultiFactorGenerator.assertion(credential));
  };
  return (
    <Screen title={say("phone.title")} step={step}>
      {sent ? (
        <Step key="code">
          <p>{show("code.sentTo", { method: <strong>{numberIn(typed)}</strong> })}</p>
          <CodeForm emulatorCode={sent.emulatorCode} onCode={confirm} />
          <Resend sentAt={sent.at} onResend={() => send(typed)} />
        </Step>
      ) : (
        <Step key="number">
          <Form class="stack" onSend={({ phone = "" }) => send(phone)}>
            <Field
              label={say("phone.label")}
              hint={phoneHint()}
              name="phone"
              type="tel"
              autocomplete="tel"
              dir="ltr"
              defaultValue={typed}
              required
              data-first
            />
            <button class="primary" aria-busy={isBusy}>
              {say("code.send")}
            </button>
          </Form>
        </Step>
      )}
      <Failure error={error} />
      <div ref={anchor} class="recaptcha" />
      <button class="link" onClick={back}>
        {say("page.back")}
      </button>
    </Screen>
  );
}
