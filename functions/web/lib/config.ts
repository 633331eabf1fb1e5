import type { ConsoleConfig } from "mfa-admin/client";

// Some mail filters escape a link's #.
if (location.search.includes("%23/")) location.replace(location.href.replace("%23/", "#/"));

export const root = document.getElementById("app") as HTMLElement;

export const config = JSON.parse(root.dataset.config ?? "") as ConsoleConfig;

/** The sign-in link that the page was opened by. Its code is taken out of the address at once. */
export const mailedLink = /[?&]oobCode=/.test(location.search) ? location.href : null;
if (mailedLink) {
  const url = new URL(mailedLink);
  for (const name of ["oobCode", "apiKey", "mode", "tenantId", "continueUrl"])
    url.searchParams.delete(name);
  history.replaceState(null, "", url);
}

/** The tenant that the address names, as in `?tenant=acme#/`. */
export const namedTenant = new URLSearchParams(location.search).get("tenant")?.trim() || null;

/** One of the user's own pages, if they are deployed. */
export function accountLink(tenantId: string | null, path: string): string | undefined {
  if (!config.accountUrl) return undefined;
  const url = new URL(config.accountUrl);
  if (tenantId) url.searchParams.set("tenant", tenantId);
  if (config.language && config.languages?.length !== 1)
    url.searchParams.set("lang", config.language);
  return `${url.href}#/${path}`;
}

/** This page, as a mail should lead back to it. The console is reopened where it was. */
export function ownAddress(tenantId: string | null): string {
  const url = new URL(location.pathname, location.origin);
  if (tenantId) url.searchParams.set("tenant", tenantId);
  if (config.language) url.searchParams.set("lang", config.language);
  else url.hash = location.hash;
  return url.href;
}
