import type { MfaUser } from "mfa-admin/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { inert } from "../../lib/words.js";
import { Choice } from "../../ui/parts.js";

interface PasskeyChoice {
  /** The part of a reset's input about passkeys. `null` until the question has been answered. */
  input: { removePasskeys?: boolean } | null;
  question: VNode | undefined;
}

/** Asks whether a reset removes the user's passkeys, if they have any. No answer is preselected. */
export function usePasskeyChoice({ passkeys }: MfaUser): PasskeyChoice {
  const [answer, setAnswer] = useState("");
  if (!passkeys) return { input: {}, question: undefined };
  const names = passkeys.map(({ name }) => inert(name ?? "unnamed")).join(", ");
  const question = (
    <Choice
      label={`A passkey signs in without a second factor. Could one of theirs (${names}) be on the lost device?`}
      required
      value={answer}
      options={[
        ["", "Ask them, and choose…"],
        ["remove", "Yes, or not sure: remove them"],
        ["keep", "No: keep them"],
      ]}
      onChoose={setAnswer}
    />
  );
  return { input: answer ? { removePasskeys: answer === "remove" } : null, question };
}
