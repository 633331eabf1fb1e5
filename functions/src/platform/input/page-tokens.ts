import { invalidInput } from "../errors.js";
import { digest } from "../keys.js";
import * as z from "./zod.js";

/**
 * Page tokens carry a checksum of the position and of the listing they belong to. Auth answers a
 * bad token with an empty page, so a damaged or misplaced one would pass for the end of the list.
 */
export function encodeToken(listing: unknown, position: unknown): string {
  const body = Buffer.from(JSON.stringify(position)).toString("base64url");
  return `${body}.${digest(listing, body).slice(0, 12)}`;
}

export function decodeToken<T>(listing: unknown, token: string, schema: z.ZodType<T>): T {
  try {
    const body = Buffer.from(token.split(".")[0] ?? "", "base64url").toString();
    const position: unknown = JSON.parse(body);
    if (encodeToken(listing, position) === token) return schema.parse(position);
  } catch {
    // Reported below, like a wrong checksum.
  }
  const message = "Send the token of the previous page unchanged, with the same filters.";
  throw invalidInput({ path: "pageToken", message });
}

/** The callable encoder would send `undefined` as `null`, and the last page has no token at all. */
export function withToken<Page extends object>(
  page: Page,
  pageToken: string | undefined,
): Page & { pageToken?: string } {
  return pageToken === undefined ? page : { ...page, pageToken };
}
