// Which rows a listing wants, and which chunks it can pass over unread.
import { isStaff } from "../../model/roles.js";
import type { FactorChange, Row } from "../../model/types/report.js";
import type { Status } from "../../model/types/status.js";
import type { Tally } from "../counting/tally.js";

export interface Filter {
  status?: Status;
  admin?: boolean;
  staff?: boolean;
  /** Enabled, and without a factor. */
  exposed?: boolean;
  changed?: boolean;
  change?: FactorChange;
  newAdmin?: boolean;
  overdue?: boolean;
  inGrace?: boolean;
  /** The id of a shared number. A chunk knows its holders; a row does not. */
  sharedPhone?: string;
  tenantId?: string;
}

type Flag = Exclude<keyof Filter, "status" | "change" | "sharedPhone" | "tenantId">;

/** For each yes-or-no filter: whether a row is one, and how many such rows a chunk has. */
const FLAGS: Record<Flag, [(row: Row) => boolean, (tally: Tally) => number]> = {
  admin: [(row) => row.admin, ({ counts }) => counts.adminRows],
  staff: [isStaff, ({ counts }) => counts.staffRows],
  exposed: [
    ({ status }) => status !== "enrolled" && status !== "disabled",
    ({ totals }) => totals.users - totals.enrolled - totals.disabled,
  ],
  changed: [(row) => row.change !== null || row.newAdmin, ({ counts }) => counts.changed],
  newAdmin: [(row) => row.newAdmin, ({ changes }) => changes.newAdmins.total],
  overdue: [(row) => row.policyState === "overdue", ({ counts }) => counts.overdue],
  inGrace: [(row) => row.policyState === "grace", ({ counts }) => counts.inGrace],
};

export interface RowPredicate {
  mayHold(tally: Tally): boolean;
  matches(row: Row): boolean;
  /** What a page token is tied to. */
  identity: unknown[];
}

export function predicateOf(filter: Filter): RowPredicate {
  const flags = (Object.keys(FLAGS) as Flag[]).filter((name) => filter[name] !== undefined);
  const { status, admin, changed, overdue, tenantId, ...later } = filter;
  const { change } = later;
  // A filter that is not given adds nothing, so an earlier release's tokens still fit.
  const given = Object.entries<unknown>(later).filter(([, value]) => value !== undefined);
  return {
    identity: [status, admin, changed, overdue, tenantId, ...given.sort()],
    mayHold: (tally) =>
      (!status || tally.totals[status] > 0) &&
      (!change || tally.changes[change].total > 0) &&
      flags.every((name) => FLAGS[name][1](tally) !== (filter[name] ? 0 : tally.totals.users)),
    matches: (row) =>
      (!status || row.status === status) &&
      (!change || row.change === change) &&
      flags.every((name) => FLAGS[name][0](row) === filter[name]),
  };
}
