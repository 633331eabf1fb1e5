// Finds the people that a stored document names. It goes by the names of fields, so that it also
// covers the documents of earlier releases and fields that are added later.
import type { UserRef } from "../platform/keys.js";

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && value.constructor?.name === "Object";
}

/** A map that names a person. A factor has a uid too, but no tenant. */
export interface Mention extends UserRef {
  email?: string | null;
  displayName?: string | null;
}

export function isMention(value: unknown): value is Fields & Mention {
  return (
    isFields(value) && typeof value.uid === "string" && "tenantId" in value && value.kind !== "cli"
  );
}

export function* mapsIn(value: unknown): Generator<Fields> {
  if (isFields(value)) yield value;
  if (!isFields(value) && !Array.isArray(value)) return;
  for (const inner of Object.values(value)) yield* mapsIn(inner);
}

/** A key for maps in memory. A tenant's id holds no slash. */
export function keyOf({ uid, tenantId }: UserRef): string {
  return `${tenantId ?? ""}/${uid}`;
}

/** The id of the approval that an audit entry or an approval belongs to. */
export function approvalIdOf(doc: Fields): string | undefined {
  const { details, approval } = doc;
  const ids = [
    isFields(details) && details.approvalId,
    isFields(approval) && approval.id,
    "requester" in doc && doc.id,
  ];
  return ids.find((id) => typeof id === "string");
}

/** When a document was written, in epoch ms, or NaN. */
export function timeOf(doc: Fields): number {
  return Date.parse(String(doc.time ?? doc.createdAt));
}
