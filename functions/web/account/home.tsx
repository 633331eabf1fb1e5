// Leads a signed-in user from one job to the next.
import type { User } from "firebase/auth";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { config } from "../lib/config.js";
import { useLoad } from "../lib/loading.js";
import { say } from "../lib/say.js";
import type { PlainKey } from "../lib/words.js";
import { Awaiting, Notice } from "../ui/parts.js";
import { AddApp, AddPhone } from "./add.js";
import { mfa } from "./api.js";
import { hasUnsavedCodes, RecoveryCodes, ReplaceCodes } from "./codes.js";
import { reloadFactors } from "../kit/factors.js";
import { Overview, type Job } from "./overview.js";
import { Remove } from "./remove.js";
import { Screen } from "./screen.js";

interface Props {
  user: User;
  isRecovering: boolean;
  onSettled: () => void;
}

export function Home({ user, isRecovering, onSettled }: Props): VNode {
  const [job, setJob] = useState<Job>();
  const [round, setRound] = useState(0);
  const [news, setNews] = useState<PlainKey[]>([]);
  const loaded = useLoad(round, async () => {
    const [found] = await Promise.all([mfa.getMyMfaStatus({ details: true }), reloadFactors(user)]);
    return found;
  });
  // Another tab may have changed something while this one was hidden.
  useEffect(() => {
    const refresh = (): void => void (document.hidden || job || loaded.reload());
    document.addEventListener("visibilitychange", refresh);
    return () => document.removeEventListener("visibilitychange", refresh);
  }, [job]);
  const status = loaded.value;
  const back = (): void => {
    setJob(undefined);
    setNews([]);
    setRound((was) => was + 1);
  };
  const settle = (): void => {
    onSettled();
    back();
  };
  // Codes from before a first method are replaced: whoever had the account then may hold them.
  const keepsCodes = status?.state === "enrolled" && status.hasRecoveryCodes === true;
  const onAdded = (): void => {
    if (config.recovery && !keepsCodes) return setJob("codes");
    settle();
    const added = job === "app" ? "home.addedApp" : "home.addedPhone";
    setNews(keepsCodes ? [added, "home.codesKept"] : [added]);
  };
  const step = isRecovering ? 2 : undefined;

  if (job === "app") return <AddApp user={user} step={step} onAdded={onAdded} onCancel={back} />;
  if (job === "phone")
    return <AddPhone user={user} step={step} onAdded={onAdded} onCancel={back} />;
  if (job === "new-codes") return <ReplaceCodes onReplace={() => setJob("codes")} onKeep={back} />;
  if (job === "codes") return <RecoveryCodes step={step && 3} user={user} onEnd={settle} />;
  if (job && status) return <Remove user={user} method={job} status={status} onEnd={back} />;
  const notices: PlainKey[] = hasUnsavedCodes(user) ? [...news, "home.codesNotSaved"] : news;
  return (
    <Screen
      key={round}
      title={say("home.title")}
      step={step}
      isComplete={status?.state === "enrolled"}
    >
      {notices.length > 0 && (
        <Notice tone="info">
          <span role="status">{notices.map((key) => say(key)).join(" ")}</span>
        </Notice>
      )}
      <Awaiting loaded={loaded}>
        {(found) => <Overview user={user} status={found} onJob={setJob} onVerified={back} />}
      </Awaiting>
    </Screen>
  );
}
