// Connects the lanes to Auth, which they read, and to the checkpoint, which they write.
import { Shortlist } from "../../model/reminders.js";
import type { Report } from "../../model/types/report.js";
import type { Tenant } from "../../platform/auth/project.js";
import type { AccountPage, Throttle, PageRequest } from "../../platform/auth/reads.js";
import { listAccounts } from "../../platform/auth/reads.js";
import { pacer } from "../../platform/concurrency.js";
import { hasReason, MfaError } from "../../platform/errors.js";
import { newDeadline } from "../../platform/retry.js";
import { settings } from "../../platform/settings/settings.js";
import { loadAllowances } from "../../stores/allowances.js";
import { loadReminded } from "../../stores/reminders.js";
import { examine } from "../counting/finding.js";
import { toChunks, type Chunk, type Packing } from "../store/packing.js";
import { readLastRead, returnedTenants } from "../store/suspended.js";
import { Baseline } from "./baseline.js";
import type { Checkpoint } from "./checkpoint.js";
import { explain } from "./explain.js";
import { scan } from "./lanes.js";
import { leanWhereSafe } from "./lean-pages.js";
import { ConcurrencyLimiter } from "./concurrency-limiter.js";
import { Touched } from "./touched.js";

export interface Limits {
  /** Epoch ms at which to stop taking new pages. */
  pauseAt: number;
  onProgress?: (users: number) => void;
}

function naming(tenantId: string | null, error: unknown): unknown {
  if (tenantId === null || !(error instanceof MfaError)) return error;
  return new MfaError(error.reason, `Tenant ${tenantId} could not be read. ${error.message}`);
}

/** Takes users from Auth to the checkpoint. Resolves to false if it paused before the end. */
export async function collect(
  report: Report,
  checkpoint: Checkpoint,
  tenants: Tenant[],
  { pauseAt, onProgress }: Limits,
): Promise<boolean> {
  const { position, policy, baselineId, rollout } = checkpoint.run;
  const startedAt = Date.parse(report.startedAt);
  const deleteAt = new Date(report.rowsExpireAt ?? startedAt);
  const suspended = new Set(checkpoint.run.suspended);
  const skip = (tenantId: string): void =>
    void (checkpoint.run.suspended = [...suspended.add(tenantId)]);
  for (const tenant of tenants) if (tenant.suspended) suspended.add(tenant.id);
  checkpoint.run.suspended = [...suspended];
  const loadBaseline = async (previous: Pick<Report, "id" | "startedAt">): Promise<Baseline> =>
    Baseline.load(previous, await returnedTenants(await readLastRead(), [...suspended], startedAt));
  const remindDays = rollout?.remindDays ?? [];
  const [grantedTo, lastReminded, baseline] = await Promise.all([
    loadAllowances(policy, startedAt),
    loadReminded(startedAt, Math.max(0, ...remindDays)),
    baselineId !== null && report.previous ? loadBaseline(report.previous) : null,
  ]);
  const context = { policy, at: startedAt, remindDays, lastReminded };
  const shortlist = new Shortlist(rollout?.maxReminders ?? 0);
  const packing: Packing = {
    deleteAt,
    phoneKey: rollout?.phoneKey,
    isShortlisted: (reminder) => shortlist.offer(reminder),
  };
  const touched = new Touched(baseline?.earliest ?? startedAt);
  const pace = pacer(settings().MFA_SCAN_REQUESTS_PER_SECOND);

  const limiter = new ConcurrencyLimiter(settings().MFA_SCAN_LANES);
  const paced: Throttle = (send) => pace().then(send);
  const limited: Throttle = (send) => limiter.run(pace, send);
  const probe = (request: PageRequest): Promise<AccountPage> => listAccounts(request, 0, paced);
  const read = leanWhereSafe((request) => listAccounts(request, newDeadline(), limited), probe);

  async function store(chunks: Promise<Chunk[]>, advance: () => void): Promise<void> {
    await checkpoint.add(await chunks, advance);
    onProgress?.(checkpoint.run.users);
  }

  return scan({
    position,
    tenantIds: tenants.map(({ id }) => id).filter((id) => !suspended.has(id)),
    width: settings().MFA_SCAN_LANES,
    pageSize: 1000,
    readPage: (request) =>
      read(request).catch((error: unknown) => {
        const { tenantId } = request;
        if (tenantId === null || !hasReason(error, "tenant-disabled"))
          throw naming(tenantId, error);
        // What was read of it so far is dropped when the report ends.
        skip(tenantId);
        return { accounts: [], next: null };
      }),
    probe,
    hints: (tenantId, count) => baseline?.hints(tenantId, count) ?? [],
    shouldPause: () => Date.now() >= pauseAt,
    async accept({ lane, token, accounts, requestedAt }, advance) {
      const findings = accounts.map((user) => examine(user, grantedTo(user), context));
      let audited = Promise.resolve(new Set<string>());
      if (baseline && findings.length > 0) {
        const changed = await baseline.compare(findings, lane);
        audited = explain(changed, baseline.since(lane.tenantId), requestedAt, touched);
      }
      return store(toChunks(findings, audited, lane, token, packing), advance);
    },
  });
}
