import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef } from "preact/hooks";
import { mayLeave } from "../lib/keeping.js";
import { say } from "../lib/say.js";
import { Icon } from "./icons.js";

interface DialogProps {
  title: string;
  about?: string;
  /** While a change is on its way, its answer must not be lost. */
  isHeld?: boolean;
  /** Leaves the rest of the page usable, since reCAPTCHA draws its challenge there. */
  isLayered?: boolean;
  onClose: () => void;
  children: ComponentChildren;
}

/** The browser's own modal dialog, which traps the focus and gives it back. */
export function Dialog({
  title,
  about,
  isHeld = false,
  isLayered = false,
  onClose,
  children,
}: DialogProps): VNode {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    if (!isLayered) {
      dialog?.showModal();
      return () => dialog?.close();
    }
    // A modal dialog would cover this one, so those beneath step aside, with all that they hold.
    const beneath = [...document.querySelectorAll<HTMLDialogElement>("dialog[open]")];
    const page = document.querySelector<HTMLElement>(".shell, .door");
    const opener = document.activeElement as HTMLElement | null;
    for (const other of beneath) other.close("aside");
    page?.toggleAttribute("inert", true);
    dialog?.show();
    return () => {
      page?.toggleAttribute("inert", false);
      const isStillThere = opener?.isConnected && opener !== document.body;
      (isStillThere ? opener : page?.querySelector("h1"))?.focus();
      for (const other of beneath.filter(({ isConnected }) => isConnected)) {
        other.returnValue = "";
        other.showModal();
      }
    };
  }, []);
  const cancel = (event: Event): void => {
    event.preventDefault();
    if (!isHeld && mayLeave()) onClose();
  };
  // A browser lets a second Escape close the dialog, whatever `cancel` says.
  const closed = ({ currentTarget: dialog }: { currentTarget: HTMLDialogElement }): void => {
    if (dialog.returnValue === "aside" || dialog.open) return;
    if (dialog.isConnected && (isHeld || !mayLeave())) dialog.showModal();
    else onClose();
  };
  return (
    <dialog
      ref={ref}
      aria-labelledby={id}
      class={isLayered ? "layered" : undefined}
      onCancel={cancel}
      onClose={closed}
      onKeyDown={({ key }) => isLayered && key === "Escape" && onClose()}
    >
      <div class="dialog-head">
        <div>
          <h2 id={id}>{title}</h2>
          {about && <p class="soft">{about}</p>}
        </div>
        <button class="quiet" aria-label={say("page.close")} disabled={isHeld} onClick={cancel}>
          <Icon name="close" />
        </button>
      </div>
      {children}
    </dialog>
  );
}

/** Moves the focus to the first thing marked `data-first`, whenever a step of a dialog or form begins. */
export function Step({ children }: { children: ComponentChildren }): VNode {
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => ref.current?.querySelector<HTMLElement>("[data-first]")?.focus(), []);
  return (
    <div ref={ref} class="stack">
      {children}
    </div>
  );
}
