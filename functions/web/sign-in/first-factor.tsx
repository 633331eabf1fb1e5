import {
  browserPopupRedirectResolver,
  EmailAuthProvider,
  reauthenticateWithCredential,
  reauthenticateWithPopup,
  signInWithEmailAndPassword,
  signInWithPopup,
  type MultiFactorResolver,
  type User,
} from "firebase/auth";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { codeOf, keyOf } from "../kit/errors.js";
import { nameOfProvider, providerFor } from "../kit/providers.js";
import { getPendingUser, resolverFor } from "../kit/second-step.js";
import { config, namedTenant } from "../lib/config.js";
import { auth, needsPopup } from "../lib/firebase.js";
import { useTask } from "../lib/loading.js";
import { say } from "../lib/say.js";
import { emailHint } from "../lib/storage.js";
import { Step } from "../ui/dialog.js";
import { EmailField, Failure, Field, Form } from "../ui/parts.js";
import {
  addressOfLink,
  AskForLink,
  dropLink,
  isLinkSession,
  LinkWarning,
  noteLinkSession,
  pendingLink,
  signInByLink,
  takeStrayError,
} from "./mailed-link.js";
import { isWebView, OpenInBrowser } from "./providers.js";
import { SecondFactor } from "./second-factor.js";

interface Props {
  /** Confirms that they are still this user. */
  user?: User;
  email?: string;
  /** Offers a box for a tenant's id, beside the one that the address may name. */
  asksTenant?: boolean;
  onDone?: () => void;
  /** Shown below the password's form. */
  children?: ComponentChildren;
}

/** Auth calls a mailed link's provider `password` too. */
function waysFor(user: User | undefined): string[] {
  const held = user?.providerData.map(({ providerId }) => providerId) ?? [];
  const theirs = config.providers.filter((id) =>
    held.includes(id === "emailLink" ? "password" : id),
  );
  const ways = theirs.length > 0 ? theirs : config.providers;
  // Someone who came in by a link may have no password.
  return user && isLinkSession(user) ? ways.filter((id) => id !== "password") : ways;
}

function byPassword(user: User | undefined, email: string, password: string): Promise<unknown> {
  noteLinkSession(null);
  if (!user) return signInWithEmailAndPassword(auth, email.trim(), password);
  return reauthenticateWithCredential(user, EmailAuthProvider.credential(email, password));
}

/** Nothing may be awaited between the click and the pop-up. */
function byPopup(user: User | undefined, id: string): Promise<unknown> {
  if (!user) return signInWithPopup(auth, providerFor(id), browserPopupRedirectResolver);
  return reauthenticateWithPopup(user, providerFor(id), browserPopupRedirectResolver);
}

interface FormProps {
  isBusy: boolean;
  onSend: (fields: Record<string, string>) => void;
}

function PasswordForm({
  user,
  email,
  isBusy,
  onSend,
}: FormProps & Pick<Props, "user" | "email">): VNode {
  const known = user?.email ?? email;
  return (
    <Form class="stack" onSend={onSend}>
      <EmailField
        defaultValue={known ?? ""}
        readOnly={Boolean(user)}
        data-first={known ? undefined : true}
      />
      <Field
        label={say("signIn.password")}
        name="password"
        type="password"
        autocomplete="current-password"
        required
        data-first
      />
      <button class="primary" aria-busy={isBusy}>
        {say(user ? "again.submit" : "signIn.submit")}
      </button>
    </Form>
  );
}

/** For a link that is opened on another device than the one that asked for it. */
function LinkForm({ isBusy, onSend }: FormProps): VNode {
  return (
    <Form class="stack" onSend={onSend}>
      <p>{say("signIn.linkEmail")}</p>
      <EmailField data-first />
      <LinkWarning />
      <button class="primary" aria-busy={isBusy}>
        {say("signIn.submit")}
      </button>
    </Form>
  );
}

function TenantBox({ value, onInput }: { value: string; onInput: (id: string) => void }): VNode {
  return (
    <details open={Boolean(namedTenant)}>
      <summary>My account is in a tenant</summary>
      <Field
        label="Tenant id"
        value={value}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
      />
    </details>
  );
}

export function SignInForm({ user, email, asksTenant, onDone, children }: Props): VNode {
  const [resolver, setResolver] = useState<MultiFactorResolver>();
  const [tenant, setTenant] = useState(namedTenant ?? "");
  const [wantsLink, setWantsLink] = useState(false);
  /** Why they are back at the first step. */
  const [setback, setSetback] = useState<unknown>(takeStrayError);
  const task = useTask();
  const tenantId = user ? user.tenantId : tenant.trim() || null;
  const attempt = (signIn: () => Promise<unknown>): void =>
    task.run(async () => {
      setSetback(undefined);
      auth.tenantId = tenantId;
      try {
        await signIn();
        onDone?.();
      } catch (error) {
        // After a mistyped address, a link is still good.
        if (codeOf(error) !== "invalid-email") dropLink();
        setResolver(resolverFor(auth, error, user));
        emailHint.write(getPendingUser(error).email ?? null);
      }
    });
  useEffect(() => {
    const known = addressOfLink();
    if (known) attempt(() => signInByLink(known));
  }, []);

  if (resolver) {
    const restart = (cause?: unknown): void => {
      setResolver(undefined);
      setSetback(cause);
    };
    return <SecondFactor resolver={resolver} onDone={onDone} onRestart={restart} />;
  }
  const failure = <Failure error={task.error ?? setback} />;
  if (pendingLink()) {
    return (
      <Step key="link">
        <LinkForm
          isBusy={task.isBusy}
          onSend={({ email = "" }) => attempt(() => signInByLink(email.trim()))}
        />
        {failure}
      </Step>
    );
  }
  if (wantsLink) {
    return (
      <AskForLink
        tenantId={tenantId}
        email={user?.email ?? email}
        isConfirming={Boolean(user)}
        onBack={() => setWantsLink(false)}
      />
    );
  }
  const ways = waysFor(user);
  const popups = ways.filter(needsPopup);
  const popupsFail = isWebView || keyOf(task.error ?? {}) === "error.popupBlocked";
  return (
    <Step key="ways">
      {ways.includes("password") && (
        <PasswordForm
          user={user}
          email={email}
          isBusy={task.isBusy}
          onSend={({ email = "", password = "" }) =>
            attempt(() => byPassword(user, email, password))
          }
        />
      )}
      {ways.includes("emailLink") && (
        <button onClick={() => setWantsLink(true)}>{say("signIn.byLink")}</button>
      )}
      {popups.map((id) => (
        <button key={id} onClick={() => attempt(() => byPopup(user, id))}>
          {say("signIn.provider", { provider: nameOfProvider(id) })}
        </button>
      ))}
      {failure}
      {popups.length > 0 && popupsFail && <OpenInBrowser tenantId={tenantId} />}
      {ways.includes("password") && children}
      {asksTenant && <TenantBox value={tenant} onInput={setTenant} />}
    </Step>
  );
}
