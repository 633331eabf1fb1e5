import type { ActionCodeSettings } from "firebase/auth";
import { createMfaAccountClient } from "mfa-admin/client";
import { codeOf } from "../kit/errors.js";
import { namedTenant, ownAddress } from "../lib/config.js";
import { functions } from "../lib/firebase.js";

export const mfa = createMfaAccountClient(functions, { gateway: true });

/** Has one of Auth's own mails lead back here. Where this domain is not authorised, it goes out as it is. */
export async function withWayBack(
  send: (back?: ActionCodeSettings) => Promise<void>,
): Promise<void> {
  try {
    await send({ url: ownAddress(namedTenant) });
  } catch (error) {
    if (codeOf(error) !== "unauthorized-continue-uri") throw error;
    await send();
  }
}
