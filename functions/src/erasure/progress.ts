// An erasure destroys the records from which it learns a person's emails and names. So it stores
// them first and deletes them last, and a run that was interrupted can be finished.
import type { DocumentReference, WriteBatch } from "firebase-admin/firestore";
import { collection, committed, db, eachDoc, type Stored } from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";
import type { Person } from "./directory.js";
import type { Subjects } from "./subjects.js";

interface ProgressDoc extends Stored, UserRef {
  emails: string[];
  names: string[];
  phoneNumbers: string[];
  phoneIds: string[];
}

const WRITES_PER_BATCH = 400;

function refOf(user: UserRef): DocumentReference<ProgressDoc> {
  return collection<ProgressDoc>("mfaErasures").doc(userKey(user));
}

/** Adds what unfinished erasures had learnt to the directory, and returns whom they were about. */
export async function loadProgress({ directory }: Subjects): Promise<Person[]> {
  const people: Person[] = [];
  for await (const doc of eachDoc(collection<ProgressDoc>("mfaErasures"))) {
    const { uid, tenantId, emails, names, phoneNumbers, phoneIds } = doc.data();
    const person = directory.add({ uid, tenantId });
    for (const email of emails) directory.add({ uid, tenantId, email });
    for (const name of names) person.names.add(name);
    for (const number of phoneNumbers) person.phoneNumbers.add(number);
    for (const id of phoneIds) person.phoneIds.add(id);
    people.push(person);
  }
  return people;
}

export async function inBatches<Item>(
  items: Item[],
  write: (batch: WriteBatch, item: Item) => unknown,
): Promise<void> {
  for (let at = 0; at < items.length; at += WRITES_PER_BATCH) {
    const batch = db().batch();
    for (const item of items.slice(at, at + WRITES_PER_BATCH)) write(batch, item);
    await committed(batch.commit());
  }
}

export function saveProgress(people: Person[]): Promise<void> {
  return inBatches(people, (batch, person) =>
    batch.set(refOf(person), {
      schemaVersion: 1,
      uid: person.uid,
      tenantId: person.tenantId,
      emails: [...person.emails],
      names: [...person.names],
      phoneNumbers: [...person.phoneNumbers],
      phoneIds: [...person.phoneIds],
    }),
  );
}

export function deleteProgress(people: Person[]): Promise<void> {
  return inBatches(people, (batch, person) => batch.delete(refOf(person)));
}
