// The native dialog in which an app's user does their second step. It sets no markup from text and
// no inline style, so it works under a strict content security policy.
import { directionOf } from "../../src/messages/catalogue.js";
import type { Context } from "./context.js";
import { STYLE } from "./dialog-style.js";
import { describeAuthError } from "./errors.js";
import { ACTIVATE_EVENT, isolateEvents } from "./isolation.js";

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(className: string, label: Child, onClick: () => void): HTMLButtonElement {
  const made = element("button", { type: "button", class: className }, label);
  made.addEventListener(ACTIVATE_EVENT, onClick);
  return made;
}

export function cancelled(): Error {
  return Object.assign(new Error("The dialog was closed."), { code: "mfa/cancelled" });
}

/** `pushState` fires no event, so the route is polled. */
const POLL_INTERVAL_MS = 200;

export class Dialog {
  /** Where reCAPTCHA draws itself. Its script can't see into a shadow root. */
  readonly anchor = element("div", {});
  private readonly host = element("div", { "data-mfa-admin": "" }, this.anchor);
  private readonly screen = element("div", { class: "screen" });
  private readonly alert = element("p", { role: "alert" });
  private readonly status = element("p", { role: "status", class: "progress" });
  private readonly removal = new AbortController();
  private readonly dialog: HTMLDialogElement;
  private isModal = true;
  private isBusy = false;

  constructor(
    private readonly context: Context,
    title: string,
    onCancel: () => void,
  ) {
    const { language, say } = context;
    const close = button("close", "×", onCancel);
    close.setAttribute("aria-label", say("page.close"));
    this.dialog = element(
      "dialog",
      { lang: language, dir: directionOf(language), "aria-labelledby": "title" },
      element("header", {}, element("h2", { id: "title" }, title), close),
      this.screen,
      this.status,
      element("slot", {}),
    );
    isolateEvents(this.host, this.removal.signal, onCancel);
    this.watchPage(onCancel);
    // A phone's Back gesture closes it without a key.
    this.dialog.addEventListener("close", () => {
      if (!this.dialog.open && this.host.isConnected) onCancel();
    });
    const root = this.host.attachShadow({ mode: "open" });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    root.append(this.dialog);
    document.body.append(this.host);
    this.dialog.showModal();
  }

  /** Replaces the screen. Its first paragraph describes the control that takes the focus. */
  show(...children: Child[]): void {
    this.screen.replaceChildren(
      ...children.filter((child) => child !== false && child !== undefined),
    );
    // Below the field, so that it is in view together with it.
    (this.screen.querySelector("label:last-of-type") ?? this.screen).after(this.alert);
    this.showError(undefined);
    const first = this.screen.querySelector<HTMLElement>("input:not([readonly]), button, a");
    this.screen.querySelector("p")?.setAttribute("id", "about");
    first?.setAttribute("aria-describedby", "about");
    first?.focus();
  }

  showError(error: unknown): void {
    this.alert.textContent = error ? describeAuthError(error, this.context.say) : "";
    if (error) this.alert.scrollIntoView({ block: "nearest" });
  }

  showStatus(text: string): void {
    this.status.textContent = text;
    if (text) this.status.scrollIntoView({ block: "nearest" });
  }

  /** Runs one request at a time. */
  run(control: HTMLElement, work: () => Promise<unknown>): void {
    if (this.isBusy) return;
    this.isBusy = true;
    control.setAttribute("aria-busy", "true");
    this.showError(undefined);
    work()
      .catch((error: unknown) => this.showError(error))
      .finally(() => {
        this.isBusy = false;
        control.removeAttribute("aria-busy");
      });
  }

  /** A form of `fields`, whose button runs `onSubmit`. */
  form(fields: Child[], label: string, onSubmit: () => Promise<unknown>): HTMLFormElement {
    const submit = element("button", { class: "primary" }, label);
    const form = element("form", {}, ...fields, submit);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.run(submit, onSubmit);
    });
    return form;
  }

  /** A modal dialog would cover reCAPTCHA's picture challenge, and keep it from being used. */
  setModal(isModal: boolean): void {
    if (isModal === this.isModal || !this.host.isConnected) return;
    this.isModal = isModal;
    const focused = this.dialog.querySelector<HTMLElement>(":focus");
    this.dialog.close();
    if (isModal) this.dialog.showModal();
    else this.dialog.show();
    focused?.focus();
  }

  /** Gives the focus back to where it was. */
  remove(): void {
    this.removal.abort();
    this.dialog.close();
    this.host.remove();
  }

  /** Calls `onChange` when the app's route or user changes, except during a request, which may be the cause. */
  private watchPage(onChange: () => void): void {
    const readState = (): string =>
      [this.context.auth.currentUser?.uid, location.pathname, location.hash].join(" ");
    const initialState = readState();
    const timer = setInterval(() => {
      if (!this.isBusy && readState() !== initialState) onChange();
    }, POLL_INTERVAL_MS);
    this.removal.signal.addEventListener("abort", () => clearInterval(timer));
  }
}

/** Cancels the dialog that is open, so that two are never stacked. */
let cancelOpenDialog: (() => void) | undefined;

/** Shows a dialog until `begin`'s screens have settled the promise, or the user has closed it. */
export async function inDialog<Result>(
  context: Context,
  title: string,
  begin: (
    dialog: Dialog,
    resolve: (result: Result) => void,
    reject: (error: unknown) => void,
  ) => void,
): Promise<Result> {
  let dialog: Dialog | undefined;
  try {
    return await new Promise<Result>((resolve, reject) => {
      cancelOpenDialog?.();
      cancelOpenDialog = () => reject(cancelled());
      dialog = new Dialog(context, title, cancelOpenDialog);
      begin(dialog, resolve, reject);
    });
  } finally {
    dialog?.remove();
  }
}
