import { sendEmailVerification, type User } from "firebase/auth";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useTask } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { inert } from "../lib/words.js";
import { PauseNote, usePause } from "../sign-in/pause.js";
import { Failure } from "../ui/parts.js";
import { withWayBack } from "./api.js";

type Stage = "verify.first" | "verify.sent" | "verify.notYet";

export function VerifyEmail({ user, onVerified }: { user: User; onVerified: () => void }): VNode {
  const task = useTask();
  const [stage, setStage] = useState<Stage>("verify.first");
  const pause = usePause();
  const isSent = stage !== "verify.first";
  const send = (): void =>
    task.run(async () => {
      await withWayBack((back) => sendEmailVerification(user, back));
      setStage("verify.sent");
      pause.start();
    });
  const check = (): void =>
    task.run(async () => {
      await user.reload();
      if (!user.emailVerified) return setStage("verify.notYet");
      await user.getIdToken(true);
      onVerified();
    });
  return (
    <>
      <p role="status">{show(stage, { email: <strong>{inert(user.email ?? "")}</strong> })}</p>
      <button class="primary" aria-busy={task.isBusy} onClick={isSent ? check : send}>
        {say(isSent ? "verify.opened" : "page.sendLink")}
      </button>
      {isSent && (
        <button
          class="link"
          aria-disabled={pause.isPaused}
          onClick={pause.isPaused ? undefined : send}
        >
          {say("verify.resend")}
        </button>
      )}
      <PauseNote isPaused={pause.isPaused} />
      <Failure error={task.error} />
    </>
  );
}
