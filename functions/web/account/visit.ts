// A visit lasts from the user's arrival at the account page until they leave it. The page's session
// never outlives the visit, because the next arrival in the tab may be another user's.
import { signOut } from "firebase/auth";
import { mailedLink } from "../lib/config.js";
import { auth } from "../lib/firebase.js";
import { continueUrl, emailHint } from "../lib/storage.js";
import { takeLinkContinueUrl } from "../sign-in/mailed-link.js";

export interface Address {
  page: string;
  token?: string;
}

function splitFragment(): { route: string; parameters: URLSearchParams } {
  const [route = "", ...query] = location.hash.split("?");
  return { route, parameters: new URLSearchParams(query.join("?")) };
}

/** Reads the route, and removes its token and parameters from the URL, and so from the history. */
export function readAddress(): Address {
  const [, page = "", token] = splitFragment().route.split("/");
  if (token || location.hash.includes("?")) history.replaceState(null, "", `#/${page}`);
  return { page, token };
}

/** Whether the URL is one that an app links to, and not one of the page's own links. */
export function hasAppParameters(): boolean {
  return splitFragment().parameters.has("continueUrl");
}

export async function beginVisit(): Promise<void> {
  const { parameters } = splitFragment();
  continueUrl.write(parameters.get("continueUrl") ?? (mailedLink && takeLinkContinueUrl()));
  emailHint.write(parameters.get("email"));
  await signOut(auth);
}

/** Only a reload resumes the session. Back and Forward keep the link to the app, and nothing else. */
export async function resumeOrBeginVisit(): Promise<void> {
  const [entry] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const isReturn = entry?.type === "reload" || entry?.type === "back_forward";
  if (!isReturn || hasAppParameters()) return beginVisit();
  if (entry.type !== "reload") await endSession();
}

export function endSession(): Promise<void> {
  emailHint.write(null);
  return signOut(auth);
}

let isLeavingForApp = false;

/** Not at once, because the user may still cancel the navigation to keep their recovery codes. */
export function endSessionOnUnload(): void {
  isLeavingForApp = true;
}

/** Calls `unmount` when the page is left, because the back/forward cache would keep what was typed in it. */
export function endVisitOnPageHide(unmount: () => void): void {
  addEventListener("pagehide", ({ persisted }) => {
    if (persisted) unmount();
    if (persisted || isLeavingForApp) void endSession();
  });
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted) void endSession().then(() => location.reload());
  });
}
