// Who has an audit entry since the last report. Most users who changed have none, and need no query.
import { auditLog } from "../../audit/record.js";
import { fetched } from "../../platform/firestore/database.js";
import { iso, MINUTE } from "../../platform/time.js";

/** No change takes longer from its entry to its write. */
export const LONGEST_CHANGE = 5 * MINUTE;

/** With more entries than these, a query for the changed users themselves costs less. */
const MAX_ENTRIES = { atFirst: 5000, later: 100 };

export class Touched {
  private readonly keys = new Set<string>();
  private isWhole = true;
  private limit = MAX_ENTRIES.atFirst;
  private running: Promise<unknown> = Promise.resolve();
  private next: Promise<void> | undefined;

  constructor(private since: number) {}

  mayHave(userKey: string): boolean {
    return !this.isWhole || this.keys.has(userKey);
  }

  /** Takes in every entry that was made before this call. Callers who come together share a query. */
  catchUp(): Promise<void> {
    this.next ??= this.running.then(() => {
      this.next = undefined;
      const reading = this.read();
      this.running = reading.catch(() => undefined);
      return reading;
    });
    return this.next;
  }

  private async read(): Promise<void> {
    if (!this.isWhole) return;
    const began = Date.now();
    const query = auditLog().where("time", ">=", iso(this.since - LONGEST_CHANGE));
    const { docs } = await fetched(query.select("userKey").limit(this.limit).get());
    for (const doc of docs) this.keys.add(doc.get("userKey") as string);
    this.isWhole = docs.length < this.limit;
    this.since = began;
    this.limit = MAX_ENTRIES.later;
  }
}
