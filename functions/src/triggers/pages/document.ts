// A page's HTML and its content security policy.
import { hash } from "node:crypto";
import { readableOn, textOn } from "../../model/accent.js";
import type { ConsoleConfig } from "../../model/types/console.js";
import { readLogo } from "../../platform/settings/logo.js";
import { settings } from "../../platform/settings/settings.js";
import { markup, Markup } from "../../platform/text/markup.js";
import { directionOf, createTranslator } from "../../messages/catalogue.js";
import { en } from "../../messages/en.js";
import { catalogueFor } from "../../messages/languages.js";

export type PageName = "console" | "account";

/** Firebase's sign-in loads reCAPTCHA before it sends a text message, and gapi for a provider's pop-up. */
const RECAPTCHA = ["https://www.google.com/recaptcha/", "https://www.gstatic.com/recaptcha/"];
const GAPI = "https://apis.google.com";

function sourcesFor(config: ConsoleConfig): Record<"script" | "connect" | "frame", string[]> {
  const { projectId, region, authDomain, appCheck, emulators } = config;
  if (emulators) {
    const auth = `http://${emulators.auth}`;
    return { script: [GAPI], connect: [auth, `http://${emulators.functions}`], frame: [auth] };
  }
  return {
    script: [...RECAPTCHA, GAPI],
    connect: [
      "https://identitytoolkit.googleapis.com",
      "https://securetoken.googleapis.com",
      `https://${region}-${projectId}.cloudfunctions.net`,
      ...(appCheck ? ["https://content-firebaseappcheck.googleapis.com"] : []),
      ...RECAPTCHA,
    ],
    frame: [`https://${authDomain}`, ...RECAPTCHA, "https://recaptcha.google.com/recaptcha/"],
  };
}

function policyFor(config: ConsoleConfig, script: string): string {
  const sources = sourcesFor(config);
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash("sha256", script, "base64")}' ${sources.script.join(" ")}`,
    // reCAPTCHA has been reported to need them.
    "style-src 'unsafe-inline'",
    "img-src data:",
    `connect-src ${sources.connect.join(" ")}`,
    `frame-src ${sources.frame.join(" ")}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** The style sheet's `--wash`, the ground on which text has the least contrast. */
const WASH = { light: "#eef1f6", dark: "#222a39" };

/** Buttons take the accent as it is, and text a shade of it that can be read. */
function accentStyle(accent: string | undefined): string {
  if (!accent) return "";
  const light = `--fill:${accent};--on-fill:${textOn(accent)};--accent:${readableOn(WASH.light, accent)}`;
  const dark = `--accent:${readableOn(WASH.dark, accent)}`;
  return `:root{${light}}@media (prefers-color-scheme:dark){:root{${dark}}}`;
}

const SHIELD = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="#2f5fd0" d="M12 1 3 5v6c0 6 4 10 9 12 5-2 9-6 9-12V5z"/></svg>')}`;

export async function documentFor(
  page: PageName,
  config: ConsoleConfig,
): Promise<{ html: string; policy: string }> {
  const isConsole = page === "console";
  const { script, style } = await (isConsole
    ? import("./console-bundle.js")
    : import("./account-bundle.js"));
  const { language = "en" } = config;
  const catalogue = isConsole ? en : await catalogueFor(language);
  const say = createTranslator(catalogue, language, config.appName, config.supportEmail);
  const title = isConsole ? "MFA console" : say("page.title", { title: say("home.title") });
  const logo = isConsole ? null : readLogo();
  const accent = isConsole ? "" : accentStyle(settings().MFA_ACCENT_COLOR);
  const shown = Object.entries(catalogue).filter(([key]) => !/^(mail|refusal)\./.test(key));

  const head = markup`<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${title}</title><link rel="icon" href="${logo ?? SHIELD}" id="${logo ? "logo" : "shield"}"><style>${new Markup(style + accent)}</style>`;
  const body = markup`<div id="app" data-config="${JSON.stringify(config)}" data-sentences="${JSON.stringify(Object.fromEntries(shown))}"></div><noscript>${say("page.needsScript")}</noscript><script>${new Markup(script)}</script>`;
  const html = markup`<!doctype html><html lang="${language}" dir="${directionOf(language)}"><head>${head}</head><body>${body}</body></html>`;
  return { html: html.source, policy: policyFor(config, script) };
}
