import type { User } from "firebase/auth";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useBack } from "../lib/back.js";
import { accountLink, namedTenant } from "../lib/config.js";
import { saveFile, useLeaveWarning } from "../lib/keeping.js";
import { useLoad } from "../lib/loading.js";
import { say } from "../lib/say.js";
import { createStoredValue, type StoredValue } from "../lib/storage.js";
import { inert, type PlainKey } from "../lib/words.js";
import { withRecentSignIn } from "../sign-in/again.js";
import { Awaiting, Form } from "../ui/parts.js";
import { mfa } from "./api.js";
import { isOutcomeUnknown } from "./errors.js";
import { Screen } from "./screen.js";

interface Props {
  user: User;
  onEnd: () => void;
}

/** Set from when a request may have replaced the user's codes until they have saved the new ones. */
function getUnsavedFlag({ uid }: User): StoredValue {
  return createStoredValue("sessionStorage", `unsaved-codes-${uid}`);
}

export function hasUnsavedCodes(user: User): boolean {
  return getUnsavedFlag(user).read() !== null;
}

async function generateCodes(user: User): Promise<{ codes: string[] }> {
  const flag = getUnsavedFlag(user);
  const previousValue = flag.read();
  flag.write("true");
  try {
    return await mfa.generateRecoveryCodes();
  } catch (error) {
    if (!isOutcomeUnknown(error)) flag.write(previousValue);
    throw error;
  }
}

function Codes({ codes, user, onEnd }: Props & { codes: string[] }): VNode {
  const [copied, setCopied] = useState<PlainKey>();
  useLeaveWarning(say("codes.leave"));
  useBack(() => confirm(say("codes.leave")) && onEnd());
  const confirmSaved = (): void => {
    getUnsavedFlag(user).write(null);
    onEnd();
  };
  const heading = say("codes.heading", { email: inert(user.email ?? "") });
  const address = accountLink(namedTenant, "recover");
  const text = [heading, say("codes.where"), address, "", ...codes, ""].join("\n");
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied("page.copied");
    } catch {
      setCopied("codes.notCopied");
    }
  };
  return (
    <>
      <p>{say("codes.about")}</p>
      <p class="printed">{heading}</p>
      <ul class="codes" aria-label={say("codes.list")}>
        {codes.map((code) => (
          <li key={code}>
            <code>{code}</code>
          </li>
        ))}
      </ul>
      <p class="printed">
        {say("codes.where")} <bdi>{address}</bdi>
      </p>
      <div class="actions">
        <button onClick={() => void copy()}>{say("codes.copy")}</button>
        <button onClick={() => saveFile(`${say("codes.fileName")}.txt`, [text])}>
          {say("codes.download")}
        </button>
        <button onClick={() => print()}>{say("codes.print")}</button>
      </div>
      <p role="status" class="soft">
        {copied && say(copied)}
      </p>
      <Form class="stack" onSend={confirmSaved}>
        <label class="check">
          <input type="checkbox" required /> {say("codes.saved")}
        </label>
        <button class="primary">{say("codes.done")}</button>
      </Form>
    </>
  );
}

export function RecoveryCodes({ step, ...props }: Props & { step: number | undefined }): VNode {
  const loaded = useLoad("codes", () =>
    withRecentSignIn(() => generateCodes(props.user), "second-factor-required", "session-revoked"),
  );
  useBack(props.onEnd, !loaded.value);
  return (
    <Screen title={say("codes.title")} step={step}>
      <Awaiting loaded={loaded}>{({ codes }) => <Codes codes={codes} {...props} />}</Awaiting>
      {Boolean(loaded.error) && (
        <button class="link" onClick={props.onEnd}>
          {say("codes.later")}
        </button>
      )}
    </Screen>
  );
}

export function ReplaceCodes({
  onReplace,
  onKeep,
}: {
  onReplace: () => void;
  onKeep: () => void;
}): VNode {
  useBack(onKeep);
  return (
    <Screen title={say("codes.replaceTitle")}>
      <p>{say("codes.replaceAbout")}</p>
      <button class="primary" onClick={onReplace}>
        {say("codes.replace")}
      </button>
      <button onClick={onKeep}>{say("codes.keep")}</button>
    </Screen>
  );
}
