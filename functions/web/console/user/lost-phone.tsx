// The help desk's procedure: first who is calling, and only then a way back in.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { factorName } from "../../lib/words.js";
import { Check, Choice } from "../../ui/parts.js";
import { ChangeForm } from "./change-form.js";
import { AfterIdentityCheck } from "./identity.js";
import { usePasskeyChoice } from "./passkeys.js";
import type { Subject } from "./subject.js";

function WayBack({ subject, note }: { subject: Subject; note: string }): VNode {
  const [{ user, details }] = useState(subject);
  const [lost, setLost] = useState("");
  const [fate, setFate] = useState("Stolen");
  const [revokesCodes, setRevokesCodes] = useState(false);
  const passkeys = usePasskeyChoice(user);
  // Only a reset of all factors can remove passkeys.
  const mayRemoveOne = passkeys.input !== null && !passkeys.input.removePasskeys;
  const everything = details.recovery
    ? ({ action: "issueRecoveryCode", input: passkeys.input, submit: "Issue the code" } as const)
    : ({
        action: "unenrollUser",
        input: passkeys.input,
        submit: "Reset all factors",
        isDestructive: true,
      } as const);
  const one = {
    action: "removeSecondFactor",
    input: { factorUid: lost },
    submit: "Remove the factor",
    isDestructive: true,
  } as const;
  const change = lost && mayRemoveOne ? one : everything;
  const options = user.enrolledFactors.map((factor): [string, string] => [
    factor.uid,
    `Only ${factorName(factor)}`,
  ]);
  // A removal signs them out by itself, unless it has to wait.
  const waits = change.action === "issueRecoveryCode" || details.needsApproval;
  const isStolen = fate === "Stolen";
  const mayHaveCodes = isStolen && Boolean(details.recovery?.ownCodes);
  return (
    <ChangeForm
      subject={subject}
      note={`${isStolen ? "Lost or stolen" : "Lost"} phone. ${note}`}
      signsOutFirst={isStolen && waits}
      revokesCodesFirst={mayHaveCodes && revokesCodes}
      {...change}
    >
      <Choice
        label="Lost or stolen?"
        value={fate}
        options={[
          ["Stolen", "Stolen, or they can't be sure"],
          ["Lost", "Broken or replaced: nobody else has it"],
        ]}
        onChoose={setFate}
      />
      {mayHaveCodes && (
        <Check isOn={revokesCodes} onChange={setRevokesCodes}>
          Revoke the codes that they saved: they may be on that phone
        </Check>
      )}
      {passkeys.question}
      {options.length > 1 && mayRemoveOne && (
        <Choice
          label="What did they lose? If they still have one factor, remove only the other."
          value={lost}
          options={[["", "All of their factors"], ...options]}
          onChoose={setLost}
        />
      )}
    </ChangeForm>
  );
}

export function LostPhone({ subject }: { subject: Subject }): VNode {
  return (
    <AfterIdentityCheck subject={subject} isCalling>
      {(note) => <WayBack subject={subject} note={note} />}
    </AfterIdentityCheck>
  );
}
