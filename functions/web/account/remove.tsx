import { multiFactor, type MultiFactorInfo, type User } from "firebase/auth";
import type { MyMfaStatus } from "mfa-admin/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { codeOf } from "../kit/errors.js";
import { useBack } from "../lib/back.js";
import { useTask } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { formatDateTime } from "../lib/words.js";
import { withRecentSignIn } from "../sign-in/again.js";
import { nameOfHint } from "../sign-in/second-factor.js";
import { Failure, Notice } from "../ui/parts.js";
import { reloadFactors } from "../kit/factors.js";
import { Screen } from "./screen.js";

/** What the policy does to a user who is left with nothing. */
function consequences({ details, enforcement }: MyMfaStatus): string[] {
  const { state, enrollBy } = details?.withoutFactors ?? {};
  const blocks = enforcement === "block";
  if (state === "overdue") return [say(blocks ? "remove.blocked" : "remove.required")];
  if (!enrollBy) return [say("remove.open")];
  return [
    say("remove.open"),
    say(blocks ? "remove.dueOrBlocked" : "remove.due", { time: formatDateTime(enrollBy) }),
  ];
}

interface Props {
  user: User;
  method: MultiFactorInfo;
  status: MyMfaStatus;
  onEnd: () => void;
}

export function Remove({ user, method, status, onEnd }: Props): VNode {
  const task = useTask();
  const [isLast, setIsLast] = useState(multiFactor(user).enrolledFactors.length === 1);
  useBack(onEnd);
  /** Resolves to false if the user has to be warned first. */
  const unenrol = async (): Promise<boolean> => {
    const factors = await reloadFactors(user);
    if (!factors.some(({ uid }) => uid === method.uid)) return true;
    setIsLast(factors.length === 1);
    if (factors.length === 1 && !isLast) return false;
    await multiFactor(user).unenroll(method);
    return true;
  };
  const remove = async (): Promise<void> => {
    try {
      if (!(await withRecentSignIn(unenrol))) return;
    } catch (error) {
      // It has just been removed elsewhere.
      if (codeOf(error) !== "multi-factor-info-not-found") throw error;
    }
    onEnd();
  };
  return (
    <Screen title={say("remove.title")}>
      <p>{show("remove.about", { method: <strong>{nameOfHint(method)}</strong> })}</p>
      {isLast && (
        <Notice tone="bad">{[say("remove.last"), ...consequences(status)].join(" ")}</Notice>
      )}
      <Failure error={task.error} />
      <button class="danger" aria-busy={task.isBusy} onClick={() => task.run(remove)}>
        {say("remove.submit")}
      </button>
      <button onClick={onEnd}>{say("remove.keep")}</button>
    </Screen>
  );
}
