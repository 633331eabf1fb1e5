// Sign-in by a link in a mail. The link opens a tab of its own, which signs in afresh.
import {
  deleteUser,
  getAdditionalUserInfo,
  parseActionCodeURL,
  sendSignInLinkToEmail,
  signInWithEmailLink,
  type User,
} from "firebase/auth";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Explained, meaning } from "../kit/errors.js";
import { useBack } from "../lib/back.js";
import { config, mailedLink, ownAddress } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { useTask } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { continueUrl, createStoredValue } from "../lib/storage.js";
import { inert } from "../lib/words.js";
import { Step } from "../ui/dialog.js";
import { EmailField, Failure, Form, Notice } from "../ui/parts.js";
import { PauseNote, usePause } from "./pause.js";

/** The address is not in the link, or whoever got hold of the link could use it. */
const linkEmail = createStoredValue("localStorage", "link-email");
/** For the tab that the link opens. In the link itself, servers would log it. */
const linkContinueUrl = createStoredValue("localStorage", "link-continue-url");

let link = mailedLink;
let stray: Explained | undefined;

/** The link that the page was opened by, until it has been used or given up. */
export function pendingLink(): string | null {
  return link;
}

export function dropLink(): void {
  link = null;
}

/** For a session that Auth has ended, where the SDK has not noticed. */
export async function startOver(): Promise<void> {
  stray = new Explained("error.signedOut");
  await auth.signOut();
}

/** Why they are back at the start. The form that was waiting is gone by then. */
export function takeStrayError(): Explained | undefined {
  const error = stray;
  stray = undefined;
  return error;
}

/** Without one, as on another device, the user is asked for their address. */
export function addressOfLink(): string | null {
  if (!link) return null;
  const email = linkEmail.read();
  linkEmail.write(null);
  return email;
}

export function takeLinkContinueUrl(): string | null {
  const url = linkContinueUrl.read();
  linkContinueUrl.write(null);
  return url;
}

/** Auth calls both ways `password`, so this tab remembers whose session began with a link. */
const linkSessionEmail = createStoredValue("sessionStorage", "link-session");

export function isLinkSession({ email }: User): boolean {
  return linkSessionEmail.read() === email?.toLowerCase();
}

export function noteLinkSession(email: string | null): void {
  linkSessionEmail.write(email?.toLowerCase() ?? null);
}

export function LinkWarning(): VNode | null {
  if (!config.providers.includes("password")) return null;
  return <p class="soft">{say("signIn.linkWarning")}</p>;
}

/** Auth refuses an unknown address so where the project has switched off sign-up by users. */
const asUnknownAddress = meaning({ "admin-restricted-operation": "error.noAccount" });

export async function signInByLink(email: string): Promise<void> {
  const opened = link ?? "";
  auth.tenantId = parseActionCodeURL(opened)?.tenantId ?? null;
  noteLinkSession(email);
  // The form may be gone, and drawn again, before this function ends.
  const stopWatching = auth.beforeAuthStateChanged(() => dropLink());
  const credential = await signInWithEmailLink(auth, email, opened)
    .catch(asUnknownAddress)
    .finally(stopWatching);
  if (!getAdditionalUserInfo(credential)?.isNewUser) return;
  // Where users may sign up, Auth makes an account for any address.
  const unknownAddress = new Explained("error.noAccount");
  stray = unknownAddress;
  try {
    await deleteUser(credential.user);
  } catch {
    const leftBehind = new Explained("error.strayAccount");
    stray = leftBehind;
    await auth.signOut();
    throw leftBehind;
  }
  throw unknownAddress;
}

interface Props {
  tenantId: string | null;
  email?: string;
  /** The user is signed in, so `email` can't be changed. */
  isConfirming: boolean;
  onBack: () => void;
}

export function AskForLink({ tenantId, email: known, isConfirming, onBack }: Props): VNode {
  const task = useTask();
  const [sentTo, setSentTo] = useState<string>();
  useBack(onBack);
  const pause = usePause();
  const send = ({ email = "" }: Record<string, string>): void =>
    task.run(async () => {
      if (pause.isPaused && email.trim() === sentTo) return;
      auth.tenantId = tenantId;
      await sendSignInLinkToEmail(auth, email.trim(), {
        url: ownAddress(tenantId),
        handleCodeInApp: true,
      }).catch(asUnknownAddress);
      linkEmail.write(email.trim());
      linkContinueUrl.write(continueUrl.read());
      setSentTo(email.trim());
      pause.start();
    });
  return (
    <Step>
      <Form class="stack" onSend={send}>
        <EmailField defaultValue={known} readOnly={isConfirming} data-first />
        {!auth.currentUser?.emailVerified && <LinkWarning />}
        <button class="primary" aria-busy={task.isBusy}>
          {say("signIn.byLink")}
        </button>
      </Form>
      {sentTo && (
        <Notice tone="good">
          <span role="status">
            {show("signIn.linkSent", { email: inert(sentTo) })}
            {isConfirming && ` ${say("again.byLink")}`}
          </span>
        </Notice>
      )}
      <PauseNote isPaused={pause.isPaused} />
      <Failure error={task.error} />
      <button class="link" onClick={onBack}>
        {say("signIn.otherWay")}
      </button>
    </Step>
  );
}
