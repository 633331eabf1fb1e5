import { createContext, type ComponentChildren, type VNode } from "preact";
import { useContext, useEffect, useRef } from "preact/hooks";
import { say } from "../lib/say.js";
import { inert } from "../lib/words.js";
import { ContinueToApp } from "./app-link.js";

/** The signed-in user, whom each of their screens names. */
export const SessionContext = createContext<{ email: string; onSignOut: () => void } | null>(null);

const RECOVERY_STEPS = [
  "recover.stepCode",
  "recover.stepSignIn",
  "recover.stepSetUp",
  "recover.stepSave",
] as const;

interface Props {
  title: string;
  /** Which step of a recovery this is, from 0. */
  step?: number;
  /** Nothing is left to do here, so the link to the app is the main action. */
  isComplete?: boolean;
  children: ComponentChildren;
}

/** One job. Its heading takes the focus, unless a box has, so that a screen reader follows. */
export function Screen({ title, step, isComplete, children }: Props): VNode {
  const session = useContext(SessionContext);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = say("page.title", { title });
    if (!document.activeElement?.matches("input, dialog *")) heading.current?.focus();
  }, [title]);
  return (
    <div class="card stack">
      {step !== undefined && (
        <ol class="steps">
          {RECOVERY_STEPS.map((name, at) => (
            <li key={name} aria-current={at === step ? "step" : undefined}>
              {say(name)}
            </li>
          ))}
        </ol>
      )}
      <h1 ref={heading} tabIndex={-1}>
        {title}
      </h1>
      {session && (
        <p class="soft">
          <bdi>{inert(session.email)}</bdi>
        </p>
      )}
      {children}
      <ContinueToApp isNext={isComplete} />
      {session && (
        <button class="link" onClick={session.onSignOut}>
          {say("home.signOut")}
        </button>
      )}
    </div>
  );
}
