import { signOut } from "firebase/auth";
import { isMfaAdminError } from "mfa-admin/client";
import type { VNode } from "preact";
import { Explained } from "../kit/errors.js";
import { config, namedTenant } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { useTask } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { createStoredValue, emailHint } from "../lib/storage.js";
import { Step } from "../ui/dialog.js";
import { EmailField, Failure, Field, Form, NOT_BLANK, Notice } from "../ui/parts.js";
import { mfa } from "./api.js";
import { isOutcomeUnknown } from "./errors.js";
import { Screen } from "./screen.js";

export interface Recovered {
  hasPasskeys: boolean;
}

/** The email of an attempt whose response was lost. */
const unansweredEmail = createStoredValue("sessionStorage", "unanswered-recovery");

async function redeemCode(email: string, code: string): ReturnType<typeof mfa.redeemRecoveryCode> {
  const key = email.trim().toLowerCase();
  const wasUnanswered = unansweredEmail.read() === key;
  unansweredEmail.write(key);
  try {
    const result = await mfa.redeemRecoveryCode({ email, code, tenantId: namedTenant });
    unansweredEmail.write(null);
    return result;
  } catch (error) {
    if (!wasUnanswered && !isOutcomeUnknown(error)) unansweredEmail.write(null);
    const mayBeRedeemed = wasUnanswered && isMfaAdminError(error, "recovery-refused");
    throw mayBeRedeemed ? new Explained("error.recoveryRetried") : error;
  }
}

export function Recover({ onDone }: { onDone: (done: Recovered) => void }): VNode {
  const task = useTask();
  const knownEmail = emailHint.read();
  const redeem = ({ email = "", code = "" }: Record<string, string>): void =>
    task.run(async () => {
      emailHint.write(email);
      const { warnings = [] } = await redeemCode(email, code);
      await signOut(auth);
      onDone({ hasPasskeys: warnings.length > 0 });
    });
  return (
    <Screen title={say("code.lost")} step={config.recovery ? 0 : undefined}>
      {config.recovery ? (
        <Step>
          <p>{show("recover.about")}</p>
          <Form class="stack" onSend={redeem}>
            <EmailField
              defaultValue={knownEmail ?? ""}
              data-first={knownEmail ? undefined : true}
            />
            <Field
              label={say("recover.label")}
              name="code"
              autocapitalize="characters"
              spellcheck={false}
              dir="ltr"
              required
              pattern={NOT_BLANK}
              data-first
            />
            <Notice tone="warn">{say("recover.warning")}</Notice>
            <button class="primary" aria-busy={task.isBusy}>
              {say("recover.submit")}
            </button>
          </Form>
          <Failure error={task.error} />
        </Step>
      ) : (
        <p>{show("recover.off")}</p>
      )}
      <a class="centred" href="#/">
        {say("page.toSignIn")}
      </a>
    </Screen>
  );
}
