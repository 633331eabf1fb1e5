import type { VNode } from "preact";
import { readCode } from "../kit/code.js";
import { useTask } from "../lib/loading.js";
import { say, show } from "../lib/say.js";
import { Failure, Field, Form, Notice } from "../ui/parts.js";

interface Props {
  emulatorCode?: string;
  /** Leaves the focus above, where there is something to read first. */
  waitsForFocus?: boolean;
  onCode: (digits: string) => Promise<unknown>;
}

export function CodeForm({ emulatorCode, waitsForFocus, onCode }: Props): VNode {
  const task = useTask();
  const send = ({ code = "" }: Record<string, string>): void =>
    task.run(async () => onCode(readCode(code)));
  return (
    <>
      {emulatorCode && (
        <Notice tone="info">{show("emulator.code", { code: <code>{emulatorCode}</code> })}</Notice>
      )}
      <Form class="stack" onSend={send}>
        <Field
          label={say("code.label")}
          name="code"
          inputMode="numeric"
          autocomplete="one-time-code"
          dir="ltr"
          required
          data-first={waitsForFocus ? undefined : true}
        />
        <button class="primary" aria-busy={task.isBusy}>
          {say("code.submit")}
        </button>
      </Form>
      <Failure error={task.error} />
    </>
  );
}
