import type { DocumentReference, Timestamp, WriteBatch } from "firebase-admin/firestore";
import { setTimeout as sleep } from "node:timers/promises";
import { AUTH_TIMEOUT, type Fence } from "../platform/auth/writes.js";
import { MfaError } from "../platform/errors.js";
import {
  collection,
  committed,
  Conflict,
  db,
  fetched,
  putIfUnchanged,
  type Expiring,
} from "../platform/firestore/database.js";
import { randomId, userKey, type UserRef } from "../platform/keys.js";
import { DAY, SECOND } from "../platform/time.js";

/** A write may begin only this soon after a renewal, so it is over before the lease is. */
const FRESH = 3 * SECOND;
const TERM = FRESH + AUTH_TIMEOUT + 2 * SECOND;

interface LeaseDoc extends Expiring {
  holder: string;
  /** Counts the holder's commits, so that one whose answer was lost can be recognised. */
  step: number;
  /** Counted from the document's update time: only Firestore's clock decides on expiry. */
  termMs: number;
  /** An audit entry whose outcome is open. The next holder reconciles it before anything else. */
  openAuditId: string | null;
}

class LeaseLost extends MfaError {
  constructor() {
    super(
      "user-busy",
      "Another change to this user took over, so this one was not made. Try again.",
    );
  }
}

type Fill = (batch: WriteBatch) => void;

/** The right to change one user. Every commit is conditional on still holding it. */
export class Lease implements Fence {
  openAuditId: string | null = null;
  private readonly holder = randomId();
  private step = 0;
  private updateTime: Timestamp | undefined;
  private renewedAt = -Infinity;
  private lingers = false;
  private ended = false;

  private constructor(private readonly ref: DocumentReference<LeaseDoc>) {}

  static async acquire(user: UserRef, deadline: number): Promise<Lease> {
    const lease = new Lease(collection<LeaseDoc>("mfaLeases").doc(userKey(user)));
    // Waits for two thirds of the time. That outlasts a crashed holder's lease, and leaves enough for the change.
    const giveUpAt = deadline - (deadline - Date.now()) / 3;
    while (!(await lease.take())) await lease.awaitLease(giveUpAt);
    return lease;
  }

  private async take(): Promise<boolean> {
    try {
      await this.commit(() => undefined);
      return true;
    } catch (error) {
      if (error instanceof Conflict || error instanceof LeaseLost) return false;
      throw error;
    }
  }

  /** Waits until the lease is gone or has expired, and notes what there is to take over. */
  private async awaitLease(giveUpAt: number): Promise<void> {
    for (let pause = 20; Date.now() < giveUpAt; pause = Math.min(pause * 1.5, 400)) {
      await sleep(pause * (0.5 + Math.random()));
      const snapshot = await fetched(this.ref.get());
      const doc = snapshot.data();
      const age = snapshot.readTime.toMillis() - (snapshot.updateTime?.toMillis() ?? 0);
      if (!doc || doc.termMs === 0 || age > doc.termMs) {
        this.updateTime = snapshot.updateTime;
        this.openAuditId = doc?.openAuditId ?? null;
        return;
      }
    }
    throw new MfaError("user-busy", "Another change to this user is under way. Try again shortly.");
  }

  /** Commits `fill`'s writes and renews the lease, all or nothing. */
  async commit(fill: Fill, openAuditId = this.openAuditId, termMs = TERM): Promise<void> {
    const sentAt = performance.now();
    const doc: LeaseDoc = {
      schemaVersion: 1,
      holder: this.holder,
      step: ++this.step,
      termMs,
      openAuditId,
      deleteAt: new Date(Date.now() + 30 * DAY),
    };
    const batch = db().batch();
    putIfUnchanged(batch, this.ref, doc, this.updateTime);
    fill(batch);
    try {
      this.updateTime = (await committed(batch.commit()))[0]?.writeTime;
    } catch (error) {
      const snapshot = await fetched(this.ref.get());
      const stored = snapshot.data();
      if (stored?.holder !== this.holder) throw error instanceof Conflict ? new LeaseLost() : error;
      if (stored.step !== doc.step) throw error;
      this.updateTime = snapshot.updateTime;
    }
    this.openAuditId = openAuditId;
    this.renewedAt = sentAt;
  }

  /** Throws unless the lease will outlast a write that begins now. */
  async confirm(): Promise<void> {
    const isFresh = (): boolean => performance.now() - this.renewedAt < FRESH;
    for (let renewals = 0; !isFresh(); renewals++) {
      if (renewals === 2) throw new LeaseLost();
      await this.commit(() => undefined);
    }
  }

  /** A write that timed out may still arrive, so others are kept out for one more term. */
  linger(): void {
    this.lingers = true;
  }

  /** Commits `fill`'s writes and gives the lease up, all or nothing. */
  async release(fill: Fill = () => undefined, openAuditId = this.openAuditId): Promise<void> {
    if (this.ended) return;
    if (openAuditId !== null || this.lingers) {
      await this.commit(fill, openAuditId, this.lingers ? TERM : 0);
    } else {
      const batch = db().batch().delete(this.ref, { lastUpdateTime: this.updateTime });
      fill(batch);
      await committed(batch.commit()).catch(async (error: unknown) => {
        if (!(error instanceof Conflict)) throw error;
        if ((await fetched(this.ref.get())).data()?.holder === this.holder) throw error;
        this.ended = true;
        throw new LeaseLost();
      });
    }
    this.ended = true;
  }
}
