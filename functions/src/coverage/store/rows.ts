// Reads a report's rows in order: the project's users, then each tenant's, by uid.
import type { Report, Row } from "../../model/types/report.js";
import { invalidInput } from "../../platform/errors.js";
import { eachDoc } from "../../platform/firestore/database.js";
import { decodeToken, encodeToken } from "../../platform/input/page-tokens.js";
import * as z from "../../platform/input/zod.js";
import { placesOf } from "../counting/sealed-phones.js";
import { hasAllRows, headsFrom, readChunkRows, rowsGone, tallyIn } from "./chunks.js";
import { predicateOf, type Filter } from "./filters.js";
import { readCompleteReport, REPORT_ID } from "./reports.js";

/** With a rare filter, a call hands back a short page rather than unpack the whole report. */
const MAX_CHUNKS_PER_CALL = 100;
/** How many chunks are fetched side by side, at most. */
const AT_ONCE = 8;

/** The token names the report, so paging stays in it when a newer one completes. */
const place = z.tuple([
  z.string().regex(REPORT_ID),
  z.string().regex(/^[pt][\w.-]+$/),
  z.int(),
  z.literal("none yet").optional(),
]);

export interface RowRequest {
  /** The name of the listing, to which its tokens are tied. */
  listing: string;
  reportId: string | undefined;
  filter: Filter;
  pageToken: string | undefined;
}

/** Is handed the rows of one chunk at a time. */
export interface RowTaker {
  /** How many more rows it will take. */
  room(): number;
  /** `isFirst`: no row came before, on this page or an earlier one. With a rare filter, several pages can be empty. */
  take(rows: Row[], isFirst: boolean): void;
}

interface Candidate {
  id: string;
  /** Where in the chunk to begin. */
  start: number;
  /** How many rows it has from there on, matching or not. */
  rest: number;
  places: Set<number> | undefined;
}

/** The chunks that may hold a row for the filter. */
async function* candidates(
  reportId: string,
  filter: Filter,
  from: string,
  skip: number,
  perRead: number,
): AsyncGenerator<Candidate, void> {
  const { tenantId, sharedPhone } = filter;
  const predicate = predicateOf(filter);
  const heads = headsFrom(reportId, tenantId, from, "tally", sharedPhone ? "phones" : "users");
  for await (const head of eachDoc(heads, perRead)) {
    const { phones = Buffer.alloc(0), ...chunk } = head.data();
    const tally = tallyIn(chunk);
    const places = sharedPhone ? placesOf(phones, sharedPhone) : undefined;
    if (places?.size === 0 || !predicate.mayHold(tally)) continue;
    const start = head.id === from ? skip : 0;
    yield { id: head.id, start, rest: tally.totals.users - start, places };
  }
}

export async function feedRows(
  { listing, reportId, filter, pageToken }: RowRequest,
  taker: RowTaker,
): Promise<{ report: Report; next: string | undefined }> {
  const { sharedPhone } = filter;
  const predicate = predicateOf(filter);
  const identity = [listing, ...predicate.identity];
  const [pinned, from = "", skip = 0, noneYet] = pageToken
    ? decodeToken(identity, pageToken, place)
    : [];
  if (pinned && reportId && pinned !== reportId)
    throw invalidInput({ path: "pageToken", message: "It belongs to another report." });
  const report = await readCompleteReport(pinned ?? reportId);
  if (!(await hasAllRows(report, Date.now()))) throw rowsGone(report.id);
  if (sharedPhone && !report.sharedPhones?.listed.some(({ id }) => id === sharedPhone))
    throw invalidInput({
      path: "sharedPhone",
      message: "This report does not list it. Send the reportId that it came with.",
    });

  let isFirst = pageToken === undefined || noneYet !== undefined;
  const tokenAt = (id: string, offset: number): string =>
    encodeToken(identity, [report.id, id, offset, ...(isFirst ? ["none yet"] : [])]);
  /** Resolves to the next page's token, if these chunks fill this one. */
  const take = async (chunks: Candidate[]): Promise<string | undefined> => {
    const read = await Promise.all(chunks.map(({ id }) => readChunkRows(report.id, id)));
    for (const [at, { id, start, places }] of chunks.entries()) {
      const all = read[at] as Row[];
      const matching = all.filter(
        (row, offset) => offset >= start && places?.has(offset) !== false && predicate.matches(row),
      );
      const left = matching.splice(taker.room())[0];
      taker.take(matching, isFirst);
      isFirst &&= matching.length === 0;
      if (left) return tokenAt(id, all.indexOf(left));
    }
    return undefined;
  };
  const waiting: Candidate[] = [];
  const readsFar =
    taker.room() === Infinity || Object.values(filter).some((value) => value !== undefined);
  let unpacked = 0;
  for await (const chunk of candidates(report.id, filter, from, skip, readsFar ? 100 : 10)) {
    if (unpacked++ === MAX_CHUNKS_PER_CALL)
      return { report, next: (await take(waiting)) ?? tokenAt(chunk.id, chunk.start) };
    waiting.push(chunk);
    if (
      waiting.length < AT_ONCE &&
      waiting.reduce((sum, { rest }) => sum + rest, 0) <= taker.room()
    )
      continue;
    const next = await take(waiting.splice(0));
    if (next) return { report, next };
  }
  return { report, next: await take(waiting) };
}

export async function readRows(
  request: RowRequest,
  size: number,
): Promise<{ rows: Row[]; next: string | undefined }> {
  const rows: Row[] = [];
  const { next } = await feedRows(request, {
    room: () => size - rows.length,
    take: (more) => rows.push(...more),
  });
  return { rows, next };
}
