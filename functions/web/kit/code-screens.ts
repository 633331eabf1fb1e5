// The second step in an app: in our dialog, or on the app's own screens.
import type { MultiFactorInfo, MultiFactorResolver, UserCredential } from "firebase/auth";
import type { Context } from "./context.js";
import { button, element, inDialog, type Dialog } from "./dialog.js";
import { describeAuthError } from "./errors.js";
import { describeFactor } from "./names.js";
import type { SignInUi } from "./options.js";
import { SecondStep } from "./second-step.js";
import { PAUSE_SECONDS } from "./sms.js";

/** Without a picture challenge, a text message is on its way sooner than this. */
const CHALLENGE_AFTER_MS = 1500;

/** It stays a button during the pause, so that it keeps the focus. */
function resendButton({ say, language }: Context, onResend: () => void): Node[] {
  const when = new Intl.RelativeTimeFormat(language).format(PAUSE_SECONDS, "second");
  const status = element("p", { role: "status", class: "note" }, say("code.pause", { when }));
  const resend = button("link", say("code.resend"), () => {
    if (!resend.hasAttribute("aria-disabled")) onResend();
  });
  resend.setAttribute("aria-disabled", "true");
  setTimeout(() => {
    resend.removeAttribute("aria-disabled");
    status.remove();
  }, PAUSE_SECONDS * 1000);
  return [resend, status];
}

function codeScreen(
  context: Context,
  dialog: Dialog,
  step: SecondStep,
  hint: MultiFactorInfo,
): Node[] {
  const { say } = context;
  const { sent } = step.sms.state;
  const method = describeFactor(hint, say, context.language);
  if (hint.factorId === "phone" && !sent) {
    return [element("p", {}, method), button("primary", say("code.send"), () => step.sendCode())];
  }
  const input = element("input", {
    name: "code",
    inputmode: "numeric",
    autocomplete: "one-time-code",
    dir: "ltr",
  });
  const field = element("label", {}, say("code.label"), input);
  const code = sent?.emulatorCode;
  return [
    element("p", {}, say(sent ? "code.sentTo" : "code.from", { method })),
    ...(code ? [element("p", { class: "note" }, say("emulator.code", { code }))] : []),
    dialog.form([field], say("code.submit"), () =>
      step.verify(input.value).finally(() => input.select()),
    ),
    ...(sent ? resendButton(context, () => step.sendCode()) : []),
  ];
}

function screenOf(context: Context, dialog: Dialog, step: SecondStep): Node[] {
  const { say, accountLink } = context;
  const { hint, hints } = step;
  const choice = (one: MultiFactorInfo): Node =>
    button("", describeFactor(one, say, context.language), () => step.choose(one));
  const nodes = hint
    ? codeScreen(context, dialog, step, hint)
    : [element("p", {}, say("code.choose")), ...hints.map(choice)];
  if (hint && hints.length > 1) {
    nodes.push(button("link", say("signIn.otherWay"), () => step.choose(undefined)));
  }
  const href = accountLink("recover");
  if (href) nodes.push(element("a", { class: "link", href }, say("code.lost")));
  return nodes;
}

function askInDialog(context: Context, resolver: MultiFactorResolver): Promise<UserCredential> {
  const { auth, say } = context;
  let cancelStep = (): void => undefined;
  return inDialog<UserCredential>(context, say("home.title"), (dialog, resolve, reject) => {
    let shown: string | undefined;
    let challenge: ReturnType<typeof setTimeout> | undefined;
    const draw = (): void => {
      const { sent, isBusy, error } = step.sms.state;
      clearTimeout(challenge);
      if (isBusy) challenge = setTimeout(() => dialog.setModal(false), CHALLENGE_AFTER_MS);
      else dialog.setModal(true);
      // A screen that is drawn again would lose what has been typed.
      const wanted = `${step.hint?.uid} ${sent?.id}`;
      if (wanted !== shown) dialog.show(...screenOf(context, dialog, step));
      shown = wanted;
      dialog.showError(error);
      dialog.showStatus(isBusy ? say("code.sending") : "");
    };
    const step = new SecondStep(auth, resolver, {
      anchor: () => dialog.anchor,
      onChange: draw,
      onDone: resolve,
      onExpired(cause) {
        clearTimeout(challenge);
        dialog.show(
          element("p", {}, describeAuthError(cause, say)),
          button("primary", say("code.restart"), () => reject(cause)),
        );
      },
    });
    cancelStep = () => step.cancel();
    step.start();
  }).catch((error: unknown) => {
    cancelStep();
    throw error;
  });
}

async function askOnOwnScreens(
  { auth, say, ui, accountLink }: Context,
  resolver: MultiFactorResolver,
  enterCode: NonNullable<SignInUi["enterCode"]>,
): Promise<UserCredential> {
  const anchor = document.body.appendChild(element("div", {}));
  let credential: UserCredential | undefined;
  let expiry: { cause: unknown } | undefined;
  let onSent = (): void => undefined;
  const step = new SecondStep(auth, resolver, {
    anchor: () => anchor,
    onChange() {
      if (!step.sms.state.isBusy) onSent();
    },
    onDone: (done) => void (credential = done),
    onExpired(cause) {
      expiry = { cause };
      onSent();
    },
  });
  try {
    const [first] = step.hints as [MultiFactorInfo];
    const hint = step.hints.length > 1 && ui.choose ? await ui.choose(step.hints) : first;
    const isPhone = hint.factorId === "phone";
    step.choose(hint);
    // A dismissed reCAPTCHA never answers, so the app's screen, with `resend`, has to come anyway.
    if (isPhone) {
      await new Promise<void>((resolve) => {
        onSent = resolve;
        setTimeout(resolve, 4 * CHALLENGE_AFTER_MS);
      });
    }
    let failure = step.sms.state.error;
    while (!credential) {
      if (expiry) throw expiry.cause;
      const typed = await enterCode({
        hint,
        lostPhone: accountLink("recover"),
        error: failure ? describeAuthError(failure, say) : undefined,
        resend: isPhone ? () => step.sendCode() : undefined,
      });
      failure = await step.verify(typed).catch((error: unknown) => step.sms.state.error ?? error);
    }
    return credential;
  } finally {
    anchor.remove();
  }
}

export function askForSecondStep(
  context: Context,
  resolver: MultiFactorResolver,
): Promise<UserCredential> {
  const enterCode = context.ui.enterCode?.bind(context.ui);
  return enterCode ? askOnOwnScreens(context, resolver, enterCode) : askInDialog(context, resolver);
}
