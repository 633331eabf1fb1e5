// Serves the console and the user's own page. Each is prebuilt, the same at every path, with its script and style inside.
import { gzipSync } from "node:zlib";
import type { HttpsFunction } from "firebase-functions/v2/https";
import type { ConsoleConfig } from "../../model/types/console.js";
import { claimRules } from "../../platform/auth/claims.js";
import { accountPageUrl } from "../../platform/settings/page-urls.js";
import { settings } from "../../platform/settings/settings.js";
import { chooseLanguage } from "../../messages/languages.js";
import { documentFor, type PageName } from "./document.js";

function configFor(page: PageName, host: string, language: string): ConsoleConfig | null {
  const {
    GCLOUD_PROJECT: projectId = "",
    FUNCTIONS_EMULATOR,
    FIREBASE_AUTH_EMULATOR_HOST: auth,
  } = process.env;
  const current = settings();
  const isEmulated = FUNCTIONS_EMULATOR === "true" && auth && /^[\w.:[\]-]+$/.test(host);
  const apiKey = current.MFA_WEB_API_KEY ?? (isEmulated ? "emulator" : undefined);
  if (!apiKey) return null;
  const { MFA_WEB_APP_ID: appId, MFA_RECAPTCHA_SITE_KEY: siteKey } = current;
  return {
    projectId,
    apiKey,
    authDomain: current.MFA_AUTH_DOMAIN ?? `${projectId}.firebaseapp.com`,
    region: current.MFA_REGION,
    appName: current.MFA_APP_NAME ?? projectId,
    providers: current.MFA_SIGN_IN_PROVIDERS,
    appCheck: appId && siteKey && !isEmulated ? { appId, siteKey } : null,
    ...(page === "console" && {
      adminClaim: claimRules().admin,
      mailsUsers: settings().MFA_NOTIFY,
    }),
    accountUrl: accountPageUrl(null) ?? null,
    supportEmail: current.MFA_SUPPORT_EMAIL ?? null,
    recovery: current.MFA_RECOVERY,
    ...(page === "account" && {
      defaultCountry: current.MFA_DEFAULT_COUNTRY,
      language,
      languages: current.MFA_LANGUAGES,
      appUrl: current.MFA_APP_URL,
    }),
    emulators: isEmulated ? { auth, functions: host } : null,
  };
}

interface Page {
  /** All that it was made from. */
  source: string;
  html: string;
  gzipped: Buffer;
  policy: string;
}

/** The last of each page, in each language. */
const made = new Map<string, Page>();

async function pageFor(page: PageName, config: ConsoleConfig): Promise<Page> {
  const name = `${page} ${config.language}`;
  const source = JSON.stringify([config, settings()]);
  const last = made.get(name);
  if (last?.source === source) return last;
  const { html, policy } = await documentFor(page, config);
  const fresh = { source, html, gzipped: gzipSync(html), policy };
  made.set(name, fresh);
  return fresh;
}

export async function servePage(
  page: PageName,
  ...[request, response]: Parameters<HttpsFunction>
): Promise<void> {
  response.set({
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "strict-origin",
    "X-Robots-Tag": "noindex",
    "Cache-Control": "no-cache",
    Vary: "Accept-Encoding, Accept-Language",
  });
  if (request.method !== "GET" && request.method !== "HEAD") {
    return void response.set("Allow", "GET, HEAD").sendStatus(405);
  }
  const named = new URLSearchParams(request.url.split("?")[1]).get("lang");
  const language = chooseLanguage(named, ...request.acceptsLanguages());
  const config = configFor(page, request.headers.host ?? "", language);
  if (!config)
    return void response
      .status(503)
      .type("text")
      .send("Set MFA_WEB_API_KEY to your web app's API key, and deploy again.");
  const { html, gzipped, policy } = await pageFor(page, config);
  response.set("Content-Security-Policy", policy).type("html");
  if (request.acceptsEncodings("gzip")) response.set("Content-Encoding", "gzip").send(gzipped);
  else response.send(html);
}
