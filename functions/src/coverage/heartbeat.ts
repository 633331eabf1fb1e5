import { logFailure } from "../platform/log.js";
import { settings } from "../platform/settings/settings.js";
import { SECOND } from "../platform/time.js";

const TIMEOUT = 10 * SECOND;

/** The path is a secret, and fetch's own errors may quote it, so a failure names the host alone. */
async function ping(address: string): Promise<void> {
  const url = new URL(address);
  const login = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString(
    "base64",
  );
  const headers = url.username ? { authorization: `Basic ${login}` } : undefined;
  url.username = url.password = "";
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(TIMEOUT) }).catch(
    () => null,
  );
  await response?.body?.cancel();
  if (!response?.ok) throw new Error(`${url.host} gave ${response?.status ?? "no answer"}.`);
}

/** Tells the app's monitor that the scheduled report is complete. It never rejects. */
export async function sendHeartbeat(): Promise<void> {
  const address = settings().MFA_HEARTBEAT_URL;
  if (address) await logFailure("send the heartbeat", ping(address));
}
