// Keeps the events of our dialog from the app. A shadow root reports its host as their target, so the
// app would take a keystroke in our field for a shortcut, and a click for one outside its own modal.

/** Dispatched on a clicked element in place of `click`. It does not leave the shadow root. */
export const ACTIVATE_EVENT = "activate";

const EVENT_TYPES = [
  ...["keydown", "keypress", "keyup", "paste", "focus", "focusin", "focusout", "wheel", "click"],
  ...["pointerdown", "pointerup", "mousedown", "mouseup", "touchstart", "touchmove", "touchend"],
];

/** The dialog is gone before the key is released, and a repeat would close the app's own modal. */
function interceptEscapeUntilKeyUp(): void {
  const release = new AbortController();
  const intercept = (event: KeyboardEvent): void => {
    const isHeld = event.key === "Escape" && (event.repeat || event.type === "keyup");
    if (!isHeld || event.type === "keyup") release.abort();
    if (!isHeld) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  for (const type of ["keydown", "keyup"] as const)
    addEventListener(type, intercept, { capture: true, signal: release.signal });
}

/**
 * Stops the events of `host` at the window, ahead of the document's capturing listeners, until
 * `signal` aborts. Their default actions still run.
 */
export function isolateEvents(host: Element, signal: AbortSignal, onEscape: () => void): void {
  const intercept = (event: Event): void => {
    const path = event.composedPath();
    if (!path.includes(host)) return;
    event.stopImmediatePropagation();
    if (event.type === "click")
      path[0]?.dispatchEvent(new Event(ACTIVATE_EVENT, { bubbles: true }));
    if (event.type !== "keydown" || (event as KeyboardEvent).key !== "Escape") return;
    event.preventDefault();
    interceptEscapeUntilKeyUp();
    onEscape();
  };
  for (const type of EVENT_TYPES) addEventListener(type, intercept, { capture: true, signal });
}
