// "This wasn't me", and the new password that should follow it.
import { sendPasswordResetEmail, signOut } from "firebase/auth";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { codeOf } from "../kit/errors.js";
import { config, namedTenant } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { useTask } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { emailHint } from "../lib/storage.js";
import { Step } from "../ui/dialog.js";
import { EmailField, Failure, Form, Notice } from "../ui/parts.js";
import { mfa, withWayBack } from "./api.js";
import { Screen } from "./screen.js";

/** The state of the history entry on which the user has reported the change. */
const DISPUTED = "disputed";

function Disputed(): VNode {
  return (
    <Screen title={say("notMe.doneTitle")}>
      <Notice tone="good">{say("notMe.done")}</Notice>
      <ol class="numbered">
        <li>
          <p>{say("notMe.password")}</p>
          {config.providers.includes("password") && (
            <a href="#/password">{say("notMe.toPassword")}</a>
          )}
        </li>
        <li>
          <p>{show("notMe.contact")}</p>
        </li>
      </ol>
    </Screen>
  );
}

/** Opening it does nothing, since mail scanners open links. */
export function NotMe({ token }: { token: string | undefined }): VNode {
  const task = useTask();
  const [isDone, setDone] = useState(history.state === DISPUTED);
  if (isDone) return <Disputed />;
  if (!token) {
    return (
      <Screen title={say("notMe.title")}>
        <p>{show("notMe.noLink")}</p>
      </Screen>
    );
  }
  const dispute = (): void =>
    task.run(async () => {
      await mfa.disputeMfaChange({ token });
      await signOut(auth);
      history.replaceState(DISPUTED, "");
      setDone(true);
    });
  return (
    <Screen title={say("notMe.title")}>
      <p>{show("notMe.about")}</p>
      <p>{say("notMe.effect")}</p>
      <button class="danger" aria-busy={task.isBusy} onClick={dispute}>
        {say("notMe.submit")}
      </button>
      <Failure error={task.error} />
      <p class="soft">{say("notMe.otherwise")}</p>
    </Screen>
  );
}

async function sendReset(email: string): Promise<void> {
  auth.tenantId = namedTenant;
  try {
    await withWayBack((back) => sendPasswordResetEmail(auth, email, back));
  } catch (error) {
    // The answer must not show whether there is such an account.
    if (codeOf(error) !== "user-not-found") throw error;
  }
}

export function NewPassword(): VNode {
  const task = useTask();
  const [isSent, setSent] = useState(false);
  const send = ({ email = "" }: Record<string, string>): void =>
    task.run(async () => {
      await sendReset(email.trim());
      setSent(true);
    });
  return (
    <Screen key={isSent} title={say("password.title")}>
      {isSent ? (
        <Notice tone="good">
          <span role="status">{say("password.sent")}</span>
        </Notice>
      ) : (
        <Step>
          <Form class="stack" onSend={send}>
            <EmailField defaultValue={emailHint.read() ?? ""} data-first />
            <button class="primary" aria-busy={task.isBusy}>
              {say("page.sendLink")}
            </button>
          </Form>
          <Failure error={task.error} />
        </Step>
      )}
      <a class="centred" href="#/">
        {say("page.toSignIn")}
      </a>
    </Screen>
  );
}
