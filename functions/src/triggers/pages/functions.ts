import { onRequest, type HttpsFunction } from "firebase-functions/v2/https";
import { settings } from "../../platform/settings/settings.js";
import { isolated, ownOptions } from "../options.js";
import type { PageName } from "./document.js";

export function pageFunction(page: PageName): HttpsFunction | undefined {
  if (!settings()[page === "console" ? "MFA_CONSOLE" : "MFA_ACCOUNT_PAGE"]) return undefined;
  // The page holds no secret, and anyone must be able to load it in order to sign in.
  const options = {
    ...ownOptions(),
    timeoutSeconds: 30,
    maxInstances: 10,
    invoker: "public",
    cors: false,
  };
  return isolated(
    onRequest(options, async (request, response) =>
      (await import("./serve.js")).servePage(page, request, response),
    ),
  );
}
