// The pause after a text message or a mail, before another may be asked for.
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { PAUSE_SECONDS } from "../kit/sms.js";
import { say } from "../lib/say.js";
import { language } from "../lib/words.js";

/** Whether the pause after a message that was sent at `sentAt` is still running. */
export function useIsPaused(sentAt: number | undefined): boolean {
  const [overFor, setOverFor] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setOverFor(sentAt), PAUSE_SECONDS * 1000);
    return () => clearTimeout(timer);
  }, [sentAt]);
  return sentAt !== undefined && overFor !== sentAt;
}

export function usePause(): { isPaused: boolean; start(): void } {
  const [sentAt, setSentAt] = useState<number>();
  return { isPaused: useIsPaused(sentAt), start: () => setSentAt(Date.now()) };
}

export function PauseNote({ isPaused }: { isPaused: boolean }): VNode {
  const when = new Intl.RelativeTimeFormat(language).format(PAUSE_SECONDS, "second");
  return (
    <p aria-live="polite" class="soft centred">
      {isPaused && say("code.pause", { when })}
    </p>
  );
}
