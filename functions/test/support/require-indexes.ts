import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Query } from "firebase-admin/firestore";

// The emulator runs any query. From here on, as in production, one without its index fails.
export const declared = JSON.parse(
  readFileSync(join(__dirname, "../../../firestore.indexes.json"), "utf8"),
);

function assertIndexed({ from, where, orderBy = [] }: any) {
  const group = from[0].collectionId;
  const filters: any[] = (where?.compositeFilter?.filters ?? (where ? [where] : [])).map(
    (part: any) => part.fieldFilter,
  );
  const isEquality = ({ op }: any) => op === "EQUAL" || op === "IN";
  const equal = filters.filter(isEquality).map(({ field }) => `${field.fieldPath} ASCENDING`);
  const ranges = filters
    .filter((filter) => !isEquality(filter))
    .map(({ field }) => ({ field, direction: "ASCENDING" }));
  const ordered = (orderBy.length > 0 ? orderBy : ranges)
    .map(({ field, direction }: any) => `${field.fieldPath} ${direction}`)
    .filter((part: string) => !part.startsWith("__name__"));
  const needed = [...new Set([...equal, ...ordered])];
  const inGroup = (list: any[]) => list.filter(({ collectionGroup }) => collectionGroup === group);

  const hasIndex = (parts: string[]) =>
    inGroup(declared.indexes).some(
      ({ fields }) => fields.map((f: any) => `${f.fieldPath} ${f.order}`).join() === parts.join(),
    );
  // Firestore merges indexes that each have one of the equalities, and then the same order.
  const canMerge = equal.length > 1 && equal.every((part) => hasIndex([part, ...ordered]));
  const isCovered =
    ordered.length === 0 || needed.length === 1
      ? !inGroup(declared.fieldOverrides).some(({ fieldPath }) =>
          needed.some((part) => part.split(/[ .]/)[0] === fieldPath),
        )
      : hasIndex(needed) || canMerge;
  if (!isCovered) throw new Error(`The query needs an index on ${group}: ${needed.join(", ")}`);
}

const get = Reflect.get(Query.prototype, "get");
Query.prototype.get = async function (this: any) {
  assertIndexed(this.toProto().structuredQuery);
  return get.call(this);
};
