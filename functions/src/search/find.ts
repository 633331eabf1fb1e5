// Auth finds a user by their whole uid, email or phone only. The newest report finds them by a part.
import type { Call } from "../access/call.js";
import { hasAllRows } from "../coverage/store/chunks.js";
import { completeReports, readReport, REPORT_ID } from "../coverage/store/reports.js";
import { asWritten, parsePhone } from "../model/phone.js";
import { redactName } from "../model/redact.js";
import { isStaff } from "../model/roles.js";
import type { Report, Row } from "../model/types/report.js";
import type { FoundUser } from "../model/types/user.js";
import type { Account } from "../platform/auth/account.js";
import { findByAny } from "../platform/auth/reads.js";
import { hasReason } from "../platform/errors.js";
import { decodeToken, encodeToken, withToken } from "../platform/input/page-tokens.js";
import * as z from "../platform/input/zod.js";
import { settings } from "../platform/settings/settings.js";
import { searchRows } from "./report-rows.js";
import type * as schemas from "./schemas.js";

const PAGE = 50;
const SHORTEST_PART = 3;
/** An exact match does not wait for the whole report. */
const CHUNKS = { firstCall: 20, later: 200 };

/** The report, the place in it, and the uids that the first page gave as exact matches. */
const position = z.tuple([
  z.string().regex(REPORT_ID),
  z.string().regex(/^[pt][\w.-]+$/),
  z.int(),
  z.array(z.string()),
]);

async function findExact(
  query: string,
  tenantId: string | null,
  deadline: number,
): Promise<Account[]> {
  const phone = parsePhone(query, settings().MFA_DEFAULT_COUNTRY);
  const byUid = query.length <= 128 ? { localId: [query] } : {};
  const names = {
    ...byUid,
    ...(/^[^@\s]+@[^@\s]+\.[^@\s.]+$/.test(query) && { email: [query.toLowerCase()] }),
    ...("e164" in phone && {
      phoneNumber: [...new Set([phone.e164, asWritten(query) ?? phone.e164])],
    }),
  };
  const ask = async (given: object): Promise<Account[]> =>
    Object.keys(given).length > 0 ? findByAny(tenantId, given, deadline) : [];
  // What Auth does not take for an email or a number may still be a uid, or a part.
  return ask(names).catch((error: unknown) => {
    if (hasReason(error, "invalid-input")) return ask(byUid);
    throw error;
  });
}

async function searchable(reportId: string | undefined): Promise<Report | undefined> {
  const report = reportId ? await readReport(reportId) : (await completeReports(1))[0];
  return report && (await hasAllRows(report, Date.now())) ? report : undefined;
}

function fromAccount(account: Account): FoundUser {
  const { uid, tenantId, email, disabled, factors } = account;
  return {
    uid,
    tenantId,
    email,
    displayName: redactName(account),
    disabled,
    staff: isStaff(account),
    factors: factors.map(({ factorId }) => factorId),
    exact: true,
  };
}

function fromRow(row: Row): FoundUser {
  const { uid, tenantId, email, displayName, status, factors } = row;
  return {
    uid,
    tenantId,
    email,
    displayName,
    disabled: status === "disabled",
    staff: isStaff(row),
    factors,
    exact: false,
  };
}

export async function findMfaUsers(
  { query, tenantId, pageToken }: z.output<typeof schemas.findMfaUsers>,
  { deadline }: Call,
): Promise<{ users: FoundUser[]; reportedAt: string | null; pageToken?: string }> {
  const identity = ["find", query, tenantId];
  const [pinned, chunkId = "", offset = 0, earlier] = pageToken
    ? decodeToken(identity, pageToken, position)
    : [];
  const [exact, report] = await Promise.all([
    pinned ? [] : findExact(query, tenantId ?? null, deadline),
    [...query].length < SHORTEST_PART ? undefined : searchable(pinned),
  ]);
  const users = exact.slice(0, PAGE).map(fromAccount);
  if (!report) return { users, reportedAt: null };

  const known = earlier ?? users.map(({ uid }) => uid);
  const { rows, next } = await searchRows({
    reportId: report.id,
    tenantId,
    part: query,
    from: [chunkId, offset],
    size: PAGE - users.length,
    maxChunks: pinned ? CHUNKS.later : CHUNKS.firstCall,
    isKnown: (row) => row.tenantId === (tenantId ?? null) && known.includes(row.uid),
  });
  const page = { users: [...users, ...rows.map(fromRow)], reportedAt: report.startedAt };
  return withToken(page, next ? encodeToken(identity, [report.id, ...next, known]) : undefined);
}
