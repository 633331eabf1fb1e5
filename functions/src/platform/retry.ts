import pRetry from "p-retry";
import { isTransient, MfaError } from "./errors.js";
import { MINUTE } from "./time.js";

/** Retries transient faults with jittered backoff. No wait begins after `deadline` (epoch ms). */
export function retry<T>(deadline: number, attempt: () => Promise<T>): Promise<T> {
  return pRetry(attempt, {
    retries: 5,
    minTimeout: 100,
    randomize: true,
    onFailedAttempt(error) {
      if (!isTransient(error) || Date.now() >= deadline) throw error;
    },
  });
}

export function unavailable(service: string): MfaError {
  const message = `${service} is not answering, so the request was not carried out. Try again shortly.`;
  return new MfaError("service-unavailable", message);
}

/** Stops waiting for `work`. It can't be cancelled, so it may still take effect later. */
export async function within<T>(
  ms: number,
  service: string,
  work: Promise<T>,
  late = unavailable,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(late(service)), ms);
  });
  try {
    return await Promise.race([work, timeUp]);
  } finally {
    clearTimeout(timer);
  }
}

/** The epoch ms after which work that begins now is retried no more. */
export function newDeadline(): number {
  return Date.now() + MINUTE;
}
