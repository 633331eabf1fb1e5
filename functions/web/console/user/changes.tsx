// The changes that have something to fill in besides a reason.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { HOUR, formatDateTime } from "../../lib/words.js";
import { Choice, Field } from "../../ui/parts.js";
import { useMe } from "../session.js";
import { ChangeForm, RemovalForm } from "./change-form.js";
import { usePasskeyChoice } from "./passkeys.js";
import type { Subject } from "./subject.js";

export function AddPhone({ subject }: { subject: Subject }): VNode {
  const [phoneNumber, setNumber] = useState("");
  const [name, setName] = useState("");
  const input =
    phoneNumber.replace(/\P{Nd}/gu, "").length >= 7
      ? { phoneNumber, displayName: name || null }
      : null;
  return (
    <ChangeForm subject={subject} action="enrollSecondFactor" input={input} submit="Add the phone">
      <Field
        label="Phone number"
        hint="With + and the country code. Whoever has this phone passes their second factor."
        type="tel"
        required
        minLength={7}
        value={phoneNumber}
        onInput={({ currentTarget }) => setNumber(currentTarget.value)}
        data-first
      />
      <Field
        label="Name (optional)"
        maxLength={256}
        value={name}
        onInput={({ currentTarget }) => setName(currentTarget.value)}
      />
    </ChangeForm>
  );
}

export function Reset({ subject }: { subject: Subject }): VNode {
  const { input, question } = usePasskeyChoice(subject.user);
  return (
    <RemovalForm
      subject={subject}
      action="unenrollUser"
      input={input}
      submit="Reset all factors"
      isDestructive
    >
      {question}
    </RemovalForm>
  );
}

export function IssueCode({ subject }: { subject: Subject }): VNode {
  const { input, question } = usePasskeyChoice(subject.user);
  return (
    <RemovalForm subject={subject} action="issueRecoveryCode" input={input} submit="Issue the code">
      {question}
    </RemovalForm>
  );
}

/** The longest of each role stops short of its limit, in case this computer's clock is ahead. */
const LENGTHS: [string, string][] = [
  ["4", "4 hours"],
  ["24", "1 day"],
  ["71.75", "3 days"],
  ["168", "1 week"],
  ["720", "30 days"],
  ["2160", "90 days"],
  ["8736", "1 year"],
];

const UNTIL_DATE = "date";

export function Exempt({ subject }: { subject: Subject }): VNode {
  const [from] = useState(Date.now);
  const [{ exemption, state }] = useState(subject.details);
  const endOf = (hours: string): string => new Date(from + Number(hours) * HOUR).toISOString();
  const { isAdmin } = useMe();
  const lengths = LENGTHS.slice(0, isAdmin ? undefined : 3).map(
    ([hours, text]): [string, string] => [endOf(hours), text],
  );
  const options: [string, string][] = exemption
    ? [
        [exemption.expiresAt, `As it is: until ${formatDateTime(exemption.expiresAt)}`],
        ...lengths.filter(([end]) => isAdmin || end > exemption.expiresAt),
      ]
    : lengths;
  const [length, setLength] = useState(exemption?.expiresAt ?? endOf("24"));
  const [date, setDate] = useState("");
  // Until the end of that day, where the reader is.
  const endOfDate = /^\d{4}-/.test(date) ? new Date(`${date}T23:59:59`).toISOString() : null;
  const expiresAt = length === UNTIL_DATE ? endOfDate : length;
  return (
    <ChangeForm
      subject={subject}
      action="setExemption"
      input={expiresAt ? { expiresAt } : null}
      submit={state === "overdue" ? "Give time" : "Exempt"}
    >
      <Choice
        label="Length"
        value={length}
        options={[...options, [UNTIL_DATE, "Until a date…"]]}
        onChoose={setLength}
      />
      {length === UNTIL_DATE && (
        <Field
          label="Last day"
          type="date"
          required
          value={date}
          onInput={({ currentTarget }) => setDate(currentTarget.value)}
        />
      )}
    </ChangeForm>
  );
}
