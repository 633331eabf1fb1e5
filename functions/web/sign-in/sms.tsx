// Text messages on the pages.
import type { RefObject, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { SmsSender } from "../kit/sms.js";
import { auth } from "../lib/firebase.js";
import { useRedraw } from "../lib/loading.js";
import { say } from "../lib/say.js";
import { PauseNote, useIsPaused } from "./pause.js";

/** `anchor` is where reCAPTCHA draws itself. */
export function useSms(): { sms: SmsSender; anchor: RefObject<HTMLDivElement> } {
  const anchor = useRef<HTMLDivElement>(null);
  const redraw = useRedraw();
  const [sms] = useState(() => new SmsSender(auth, () => anchor.current, redraw));
  return { sms, anchor };
}

/** It stays a button during the pause, so that it keeps the focus. */
export function Resend({ sentAt, onResend }: { sentAt: number; onResend: () => void }): VNode {
  const isPaused = useIsPaused(sentAt);
  return (
    <>
      <button class="link" aria-disabled={isPaused} onClick={isPaused ? undefined : onResend}>
        {say("code.resend")}
      </button>
      <PauseNote isPaused={isPaused} />
    </>
  );
}
