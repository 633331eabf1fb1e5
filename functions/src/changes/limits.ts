// The hourly limits on one caller.
import { randomInt } from "node:crypto";
import type {
  CollectionReference,
  DocumentSnapshot,
  Query,
  WriteBatch,
} from "firebase-admin/firestore";
import { isSignedInStaff } from "../access/call.js";
import { raiseAlert } from "../audit/alerts.js";
import type { Actor } from "../model/types/actor.js";
import { MfaError } from "../platform/errors.js";
import {
  collection,
  Conflict,
  db,
  fetched,
  putIfUnchanged,
  type Expiring,
} from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";
import { logFailure } from "../platform/log.js";
import { settings } from "../platform/settings/settings.js";
import { DAY, HOUR, iso } from "../platform/time.js";

/*
 * A caller has as many numbered slots as their limit, and each user they change fills one for an
 * hour. Unlike a counter, slots let changes to different users commit side by side, and the limit
 * is still exact: of two claims to one slot, only one commits.
 */
interface SlotDoc extends Expiring {
  actorKey: string;
  userKey: string;
  takenAt: number;
}

const LIMITS = {
  removal: {
    name: "mfaRemovalSlots",
    setting: "MFA_MAX_REMOVALS_PER_HOUR",
    verb: "removed factors from",
  },
  addition: {
    name: "mfaAdditionSlots",
    setting: "MFA_MAX_ADDITIONS_PER_HOUR",
    verb: "created, or given a phone or an exemption to,",
  },
} as const;

export type LimitKind = keyof typeof LIMITS;

export interface Slot {
  /** The slot to free if the change fails. `null` if an earlier change holds it too. */
  refundId: string | null;
  /** Makes the commit fail with a `Conflict` if the slot was taken meanwhile. */
  claim(batch: WriteBatch): void;
  /** After that commit: raises an alert if no slot is left. */
  alertIfLast(): Promise<void>;
}

export function slots(kind: LimitKind): CollectionReference<SlotDoc> {
  return collection<SlotDoc>(LIMITS[kind].name);
}

/** One caller's allowance of one kind. */
interface Quota {
  kind: LimitKind;
  actor: Actor;
  limit: number;
}

/** How many slots are read at once, in the search for a free one. */
const PROBE = 16;
/** Up to this many, counting costs one read. */
const CHEAP_COUNT = 1000;

function filled({ kind, actor }: Quota): Query<SlotDoc> {
  return slots(kind)
    .where("actorKey", "==", userKey(actor))
    .where("takenAt", ">", Date.now() - HOUR);
}

function inWords({ kind, limit }: Quota): string {
  const { verb, setting } = LIMITS[kind];
  return `${verb} ${limit} users within an hour, which is the limit (${setting})`;
}

async function alertIfUsedUp(quota: Quota): Promise<boolean> {
  if ((await fetched(filled(quota).count().get())).data().count < quota.limit) return false;
  const text = `One caller has ${inWords(quota)}.`;
  await raiseAlert({
    kind: "limit-reached",
    time: iso(Date.now()),
    actor: quota.actor,
    target: null,
    text,
  });
  return true;
}

async function assertUnderLimit(quota: Quota): Promise<void> {
  if (!(await alertIfUsedUp(quota))) return;
  const [oldest] = (await fetched(filled(quota).orderBy("takenAt").limit(1).get())).docs;
  if (!oldest) return;
  const retryAt = iso(oldest.data().takenAt + HOUR);
  throw new MfaError(
    "rate-limited",
    `You have ${inWords(quota)}. Try again at ${retryAt}, or ask another admin.`,
    { retryAt },
  );
}

function isFilled(slot: DocumentSnapshot): boolean {
  return Number(slot.get("takenAt") ?? 0) > Date.now() - HOUR;
}

/** Looks from a random place, so that racing callers seldom meet and the cost does not grow with use. */
async function findFree(quota: Quota): Promise<DocumentSnapshot> {
  const { kind, actor, limit } = quota;
  const start = randomInt(limit);
  for (let passed = 0; passed < limit; passed += PROBE) {
    // The count also finds slots that were filled under a higher limit.
    if (passed === (limit <= CHEAP_COUNT ? 0 : PROBE)) await assertUnderLimit(quota);
    const refs = Array.from({ length: Math.min(PROBE, limit - passed) }, (_, at) =>
      slots(kind).doc(`${userKey(actor)}-${(start + passed + at) % limit}`),
    );
    const free = (await fetched(db().getAll(...refs))).find((slot) => !isFilled(slot));
    if (free) return free;
  }
  throw new Conflict();
}

/** `null` if no such limit binds this caller. */
export async function findSlot(kind: LimitKind, actor: Actor, user: UserRef): Promise<Slot | null> {
  const limit = settings()[LIMITS[kind].setting];
  const isBound = isSignedInStaff(actor) || (actor.kind === "cli" && kind === "removal");
  if (!isBound) return null;
  const quota = { kind, actor, limit };
  const now = Date.now();
  const doc: SlotDoc = {
    schemaVersion: 1,
    actorKey: userKey(actor),
    userKey: userKey(user),
    takenAt: now,
    deleteAt: new Date(now + DAY),
  };
  const forUser = slots(kind)
    .where("actorKey", "==", doc.actorKey)
    .where("userKey", "==", doc.userKey);
  const own = (await fetched(forUser.get())).docs.find(isFilled);
  const { id, updateTime } = own ?? (await findFree(quota));
  return {
    refundId: own ? null : id,
    claim: (batch) => putIfUnchanged(batch, slots(kind).doc(id), doc, updateTime),
    async alertIfLast() {
      if (!own && limit <= CHEAP_COUNT) await logFailure("check a limit", alertIfUsedUp(quota));
    },
  };
}
