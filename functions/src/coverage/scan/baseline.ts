import type { Query } from "firebase-admin/firestore";
import type { FactorChange, Report } from "../../model/types/report.js";
import { eachDoc } from "../../platform/firestore/database.js";
import type { Finding, Key } from "../counting/finding.js";
import { chunkHeads, readChunkKeys, scopeHeads, type ChunkDoc } from "../store/chunks.js";
import { rangeOf } from "../store/packing.js";
import { readReport } from "../store/reports.js";
import type { LastRead } from "../store/suspended.js";
import { spread } from "./splits.js";

type Head = Pick<ChunkDoc, "lowest" | "highest" | "token"> & { reportId: string; id: string };
type Fetching = Promise<() => Key[]>;

function order(a: string, b: string): number {
  if (a < b) return -1;
  return a === b ? 0 : 1;
}

/** An empty fingerprint stands for no factors. */
function changeBetween(was: string, now: string): FactorChange {
  if (was === "") return "enrolled";
  return now === "" ? "lost" : "swapped";
}

/**
 * The last complete report. Only an index of its chunks is held, one entry per thousand users,
 * and the three chunks that each lane is passing through.
 */
export class Baseline {
  private readonly current = new WeakMap<object, Map<string, Fetching>>();

  private constructor(
    private readonly index: Map<string | null, Head[]>,
    /** Tenants with no rows to compare with: their users are not new, nor known to have changed. */
    private readonly unknown: Set<string | null>,
    /** For a tenant that is compared with an earlier report: when that one started. */
    private readonly readEarlierAt: Map<string | null, string>,
    private readonly startedAt: string,
  ) {}

  /** A tenant that is back from suspension is compared with the report that last read it. */
  static async load(
    { id: baselineId, startedAt }: Pick<Report, "id" | "startedAt">,
    returned: LastRead,
  ): Promise<Baseline> {
    const index = new Map<string | null, Head[]>();
    const fields = ["tenantId", "lowest", "highest", "token"] as const;
    const take = async (
      reportId: string,
      heads: Query<Pick<ChunkDoc, (typeof fields)[number]>>,
    ): Promise<void> => {
      for await (const doc of eachDoc(heads, 2000)) {
        const { tenantId, ...head } = doc.data();
        if (!index.has(tenantId)) index.set(tenantId, []);
        index.get(tenantId)?.push({ reportId, id: doc.id, ...head });
      }
    };
    await take(baselineId, chunkHeads(baselineId, ...fields));
    const unknown = new Set<string | null>();
    const readEarlierAt = new Map<string | null, string>();
    for (const [tenantId, reportId] of returned) {
      if (reportId === null) unknown.add(tenantId);
      else {
        await take(reportId, scopeHeads(reportId, tenantId, ...fields));
        readEarlierAt.set(tenantId, (await readReport(reportId)).startedAt);
      }
    }
    return new Baseline(index, unknown, readEarlierAt, startedAt);
  }

  /** When the report that a tenant is compared with started. */
  since(tenantId: string | null): string {
    return this.readEarlierAt.get(tenantId) ?? this.startedAt;
  }

  /** The earliest of those times, in epoch ms. */
  get earliest(): number {
    return Math.min(...[this.startedAt, ...this.readEarlierAt.values()].map(Date.parse));
  }

  hints(tenantId: string | null, count: number): string[] {
    const tokens = (this.index.get(tenantId) ?? []).flatMap(({ token }) => token ?? []);
    // A lane reads a page more than its share, so very short lanes are not worth having.
    return spread(tokens, Math.min(count, tokens.length >> 1));
  }

  /** A chunk's keys. The next two are fetched meanwhile, so a page seldom has to wait. */
  private keysAt(heads: Head[], at: number, lane: object): Fetching {
    const known = this.current.get(lane);
    const kept = new Map<string, Fetching>();
    for (const { reportId, id } of heads.slice(at, at + 3)) {
      const fetching = known?.get(id) ?? readChunkKeys(reportId, id);
      fetching.catch(() => undefined); // It fails whoever comes to need it.
      kept.set(id, fetching);
    }
    this.current.set(lane, kept);
    return kept.values().next().value as Fetching;
  }

  /** Fills in what changed for a page of users. Resolves to the earlier fingerprint of each user who changed. */
  async compare(
    findings: Finding[],
    lane: { tenantId: string | null },
  ): Promise<Map<Finding, string>> {
    const changed = new Map<Finding, string>();
    if (this.unknown.has(lane.tenantId)) return changed;
    const note = (finding: Finding, factorFingerprint: string, wasAdmin: boolean): void => {
      finding.newAdmin = finding.account.admin && !wasAdmin;
      if (finding.factorFingerprint === factorFingerprint) return;
      finding.change = changeBetween(factorFingerprint, finding.factorFingerprint);
      finding.elsewhere = true; // Until the audit trail accounts for it.
      changed.set(finding, factorFingerprint);
    };

    // Both lists are almost in uid order, so sorting and merging them is cheaper than building a map.
    const sorted = findings.toSorted((a, b) => order(a.account.uid, b.account.uid));
    const matched = new Uint8Array(sorted.length);
    const { lowest, highest } = rangeOf(findings);
    const heads = this.index.get(lane.tenantId) ?? [];
    for (const [at, head] of heads.entries()) {
      if (head.highest < lowest || head.lowest > highest) continue;
      const keys = (await this.keysAt(heads, at, lane))().sort((a, b) => order(a[0], b[0]));
      for (let ours = 0, theirs = 0; ours < sorted.length && theirs < keys.length;) {
        const finding = sorted[ours] as Finding;
        const key = keys[theirs] as Key;
        const side = order(finding.account.uid, key[0]);
        if (side === 0 && !matched[ours]) note(finding, key[1], key[2] === 1);
        if (side === 0) matched[ours] = 1;
        if (side <= 0) ours++;
        else theirs++;
      }
    }
    for (const finding of sorted.filter((_, at) => !matched[at])) {
      finding.isNew = true;
      note(finding, "", false);
    }
    return changed;
  }
}
