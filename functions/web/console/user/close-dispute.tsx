import type { VNode } from "preact";
import { newRequestId, useTask } from "../../lib/loading.js";
import { Step } from "../../ui/dialog.js";
import { Failure, Field, Form } from "../../ui/parts.js";
import { mfa } from "../api.js";

interface Props {
  auditId: string;
  onChange: () => void;
  onClose: () => void;
}

export function CloseDisputeForm({ auditId, onChange, onClose }: Props): VNode {
  const task = useTask();
  const close = ({ reason = "" }: Record<string, string>): void =>
    task.run(async () => {
      const requestId = newRequestId();
      await mfa.closeMfaDispute({ auditId, reason, requestId });
      onChange();
      onClose();
    });
  return (
    <Step>
      <Form class="stack" onSend={close}>
        <p>
          Close it once you have spoken to them, and their factors are right. This changes none.
        </p>
        <Field
          label="Reason"
          hint="For the audit trail: how it was settled."
          name="reason"
          required
          maxLength={400}
          data-first
        />
        <Failure error={task.error} />
        <div class="actions">
          <button class="primary" aria-busy={task.isBusy}>
            Close the dispute
          </button>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
        </div>
      </Form>
    </Step>
  );
}
