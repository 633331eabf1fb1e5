import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { settings } from "./settings.js";

const MAX_KIB = 100;
const PNG = "89504e470d0a1a0a";

/** `MFA_LOGO_FILE` as a `data:` address. A picture runs no script, whatever an SVG file holds. */
export function readLogo(): string | null {
  const name = settings().MFA_LOGO_FILE;
  if (!name) return null;
  const wrong = (cause: string): Error =>
    new Error(`Wrong setting: MFA_LOGO_FILE names ${name}, which ${cause}.`);
  if (/^([/\\]|[a-z]:)|(^|[/\\])\.\.[/\\]/i.test(name))
    throw wrong("is outside the Functions folder");
  let bytes: Buffer;
  try {
    bytes = readFileSync(resolve(process.cwd(), name));
  } catch {
    throw wrong("is not in the Functions folder");
  }
  if (bytes.length > MAX_KIB * 1024) throw wrong(`is larger than ${MAX_KIB} KiB`);
  const isPng = bytes.toString("hex", 0, 8) === PNG;
  const isSvg = /<svg\s[^>]*xmlns=["']http:\/\/www\.w3\.org\/2000\/svg/.test(bytes.toString());
  if (!isPng && !isSvg) throw wrong("is neither a PNG nor an SVG file with its xmlns");
  return `data:image/${isPng ? "png" : "svg+xml"};base64,${bytes.toString("base64")}`;
}
