// Pages of a Firestore query.
import { FieldPath, type Query, type QueryDocumentSnapshot } from "firebase-admin/firestore";
import { decodeToken, encodeToken } from "../input/page-tokens.js";
import * as z from "../input/zod.js";
import { eachDoc } from "./database.js";

export interface Listing<T> {
  /** The name and filters of the listing. */
  identity: unknown;
  query: Query<T>;
  /** A text field. */
  orderBy: keyof T & string;
  direction: "asc" | "desc";
  /** A filter that the query can't express. */
  keeps?: (doc: T) => boolean;
}

const cursor = z.tuple([z.string(), z.string().regex(/^[\w-]+$/)]);

export async function queryPage<T>(
  { identity, query, orderBy, direction, keeps }: Listing<T>,
  size: number,
  token: string | undefined,
): Promise<{ docs: QueryDocumentSnapshot<T>[]; next: string | undefined }> {
  let ordered = query.orderBy(orderBy, direction).orderBy(FieldPath.documentId(), direction);
  if (token) ordered = ordered.startAfter(...decodeToken(identity, token, cursor));
  const docs: QueryDocumentSnapshot<T>[] = [];
  for await (const doc of eachDoc(ordered, keeps ? undefined : size + 1)) {
    if (!keeps || keeps(doc.data())) docs.push(doc);
    if (docs.length > size) break;
  }
  const last = docs.length > size ? docs[size - 1] : undefined;
  return {
    docs: docs.slice(0, size),
    next: last && encodeToken(identity, [last.get(orderBy), last.id]),
  };
}
