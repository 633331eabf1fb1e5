import type { Timestamp, WriteBatch } from "firebase-admin/firestore";
import { committed, Conflict, db, fetched } from "../../platform/firestore/database.js";
import { randomId } from "../../platform/keys.js";
import { SECOND } from "../../platform/time.js";
import { chunksOf } from "../store/chunks.js";
import type { Chunk } from "../store/packing.js";
import { runs, type RunDoc } from "../store/reports.js";

/** Another delivery of the task, or the run's end, came first. */
export class Superseded extends Error {}

const FLUSH = { bytes: 1_500_000, chunks: 200, afterMs: 5 * SECOND };
/** Far below Firestore's 10 MiB a request. Lanes wait rather than go past it. */
const MAX_PENDING_BYTES = 3_000_000;

/**
 * Commits chunks together with the position that follows them, on condition that nobody else has
 * moved the run. So each user is stored once, however often a task is killed or delivered.
 */
export class Checkpoint {
  readonly usersAtStart: number;
  private pending: Chunk[] = [];
  private pendingBytes = 0;
  private flushedAt = Date.now();
  private writing: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly reportId: string,
    readonly run: RunDoc,
    private updateTime: Timestamp,
  ) {
    this.usersAtStart = run.users;
  }

  /** Adds chunks, and calls `advance` to move the position past them, in one tick. */
  async add(chunks: Chunk[], advance: () => void): Promise<void> {
    const bytes = chunks.reduce((sum, chunk) => sum + chunk.bytes, 0);
    while (this.pendingBytes > 0 && this.pendingBytes + bytes > MAX_PENDING_BYTES) {
      // Starting a flush frees room at once. A lane that waited for the flush to end would always lose that room to others.
      if (this.writing) await this.writing;
      else void this.flush();
      this.assertSound();
    }
    this.assertSound();
    this.pending.push(...chunks);
    this.pendingBytes += bytes;
    this.run.chunks += chunks.length;
    this.run.users += chunks.reduce((sum, { doc }) => sum + doc.users, 0);
    advance();
    const due =
      this.pendingBytes >= FLUSH.bytes ||
      this.pending.length >= FLUSH.chunks ||
      Date.now() - this.flushedAt >= FLUSH.afterMs;
    if (due && !this.writing) void this.flush();
  }

  /** Commits all that was added so far. */
  async save(): Promise<void> {
    while (this.writing) await this.writing;
    this.assertSound();
    await this.flush();
    this.assertSound();
  }

  /** Ends the run in the same commit as `fill`'s writes. */
  async end(fill: (batch: WriteBatch) => void): Promise<void> {
    const batch = db().batch();
    fill(batch.delete(runs().doc(this.reportId), { lastUpdateTime: this.updateTime }));
    await committed(batch.commit()).catch((error: unknown) => {
      throw error instanceof Conflict ? new Superseded() : error;
    });
  }

  private assertSound(): void {
    if (this.failure) throw this.failure.error;
  }

  private flush(): Promise<void> {
    this.writing = this.commit()
      .catch((error: unknown) => void (this.failure = { error }))
      .finally(() => (this.writing = undefined));
    return this.writing;
  }

  private async commit(): Promise<void> {
    this.assertSound();
    const ref = runs().doc(this.reportId);
    this.flushedAt = Date.now();
    // A copy, since the batch is encoded later, when the lanes have moved on.
    const { lanes, lastScope } = this.run.position;
    const position = { lanes: lanes.map((lane) => ({ ...lane })), lastScope };
    const run = { ...this.run, position, commitId: randomId(), beatAt: this.flushedAt };
    const batch = db().batch().update(ref, run, { lastUpdateTime: this.updateTime });
    for (const { id, doc } of this.pending) batch.set(chunksOf(this.reportId).doc(id), doc);
    this.pending = [];
    this.pendingBytes = 0;
    try {
      this.updateTime = (await committed(batch.commit()))[0]?.writeTime ?? this.updateTime;
    } catch (error) {
      const snapshot = await fetched(ref.get());
      if (!snapshot.updateTime || snapshot.data()?.commitId !== run.commitId) {
        throw error instanceof Conflict ? new Superseded() : error;
      }
      this.updateTime = snapshot.updateTime;
    }
  }
}
