// The part of a report's end that looks across all chunks: shared phones, and whom to remind.
import type { WriteBatch } from "firebase-admin/firestore";
import { Shortlist, type Reminder } from "../model/reminders.js";
import type { Report } from "../model/types/report.js";
import { readDoc } from "../platform/firestore/database.js";
import { addBatches, queuedInNight } from "../stores/reminders.js";
import { PhoneCensus } from "./counting/phone-census.js";
import type { ScanOptions } from "./counting/scan-options.js";
import { phoneAndReminderFigures } from "./counting/summary.js";
import type { Tally } from "./counting/tally.js";
import { readChunkRows, unpack, type ChunkDoc } from "./store/chunks.js";
import { reports } from "./store/reports.js";

export class PhonesAndReminders {
  private readonly census: PhoneCensus;
  private readonly shortlist: Shortlist;

  constructor(
    private readonly report: Report,
    private readonly rollout: ScanOptions,
  ) {
    this.census = new PhoneCensus(rollout.phoneKey, rollout.minUsers);
    this.shortlist = new Shortlist(rollout.maxReminders);
  }

  add(chunkId: string, { phones, due }: Pick<ChunkDoc, "phones" | "due">): void {
    if (phones) this.census.add(phones, () => readChunkRows(this.report.id, chunkId));
    for (const reminder of due ? unpack<Reminder>(due) : []) this.shortlist.offer(reminder);
  }

  /** Gives the report's figures, and the writes that belong in its last commit. */
  async decide(sum: Tally): Promise<{ figures: Partial<Report>; write(batch: WriteBatch): void }> {
    const { id, startedAt } = this.report;
    const sharedPhones = await this.census.count();
    const nearest = this.shortlist.nearest();
    // Read again, since the schedule may have adopted this run.
    const scheduledFor = nearest.length > 0 && (await readDoc(reports().doc(id)))?.scheduledFor;
    const night = Date.parse(scheduledFor || startedAt);
    const room = scheduledFor ? this.rollout.maxReminders - (await queuedInNight(night)) : 0;
    const queued = nearest.slice(0, Math.max(0, room));
    return {
      figures: phoneAndReminderFigures(sum, sharedPhones, queued.length),
      write: (batch) => addBatches(batch, id, queued, { at: Date.parse(startedAt), night }),
    };
  }
}
