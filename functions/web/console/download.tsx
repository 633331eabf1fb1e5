import type { ExportPart } from "mfa-admin/client";
import type { VNode } from "preact";
import { saveFile } from "../lib/keeping.js";
import { useTask } from "../lib/loading.js";
import { Icon } from "../ui/icons.js";
import { Failure } from "../ui/parts.js";

type Part = Omit<ExportPart, "pageToken">;

/** The parts stay apart, since a browser can't hold a million users in one string. */
async function saveParts(parts: AsyncIterable<Part> | Promise<Part>): Promise<void> {
  const blobs: Blob[] = [];
  let name = "";
  for await (const { content, fileName } of parts instanceof Promise ? [await parts] : parts) {
    blobs.push(new Blob([content]));
    name = fileName;
  }
  saveFile(name, blobs);
}

export function Download({
  label,
  parts,
}: {
  label: string;
  parts: () => AsyncIterable<Part> | Promise<Part>;
}): VNode {
  const task = useTask();
  return (
    <>
      <button
        aria-label={`Download ${label}`}
        aria-busy={task.isBusy}
        onClick={() => task.run(() => saveParts(parts()))}
      >
        {task.isBusy ? <span class="spinner" /> : <Icon name="download" />}
        {label}
      </button>
      <Failure error={task.error} />
    </>
  );
}
