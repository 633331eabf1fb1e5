// Erases the people whom the arguments name, and counts what that reads.
import { DocumentReference, Firestore, Query } from "firebase-admin/firestore";
import { eraseTraces, findTraces } from "../../src/erasure/erase.js";
import { Subjects } from "../../src/erasure/subjects.js";
import { startMeasuring } from "./result.js";

async function main(): Promise<void> {
  const counts = Object.assign(startMeasuring(), { heads: 0, calls: 0 });
  const list = Reflect.get(Query.prototype, "get");
  Query.prototype.get = async function (this: Query) {
    const snapshot = await list.call(this);
    counts.heads += snapshot.size;
    return snapshot;
  };
  const read = Reflect.get(DocumentReference.prototype, "get");
  DocumentReference.prototype.get = function (this: DocumentReference) {
    counts.calls++;
    return read.call(this);
  };
  const readMany = Reflect.get(Firestore.prototype, "getAll");
  Firestore.prototype.getAll = function (this: Firestore, ...refs: unknown[]) {
    // `get` goes through `getAll`, with one argument. A chunk is read with a field mask.
    if (refs.length === 2) counts.calls++;
    return Reflect.apply(readMany, this, refs) as never;
  };
  const findings = await findTraces(new Subjects(null, [], new Set(process.argv.slice(2))));
  await eraseTraces(findings, "Benchmark", () => undefined);
  counts.users = findings.subjects.users.length;
  process.exit();
}

void main();
