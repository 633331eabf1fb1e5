// The link back to the app.
import type { VNode } from "preact";
import { isAuthorisedHost } from "../../src/model/domains.js";
import { config } from "../lib/config.js";
import { useLoad } from "../lib/loading.js";
import { say } from "../lib/say.js";
import { continueUrl } from "../lib/storage.js";
import { endSessionOnUnload } from "./visit.js";

const LOOPBACK_HOSTS = ["localhost", "127.0.0.1"];

let authorisedDomains: string[] | undefined;

async function fetchAuthorisedDomains(): Promise<string[]> {
  const prefix = config.emulators ? `http://${config.emulators.auth}/` : "https://";
  const query = new URLSearchParams({ key: config.apiKey }).toString();
  const response = await fetch(`${prefix}identitytoolkit.googleapis.com/v1/projects?${query}`);
  const { authorizedDomains } = (await response.json()) as { authorizedDomains: string[] };
  // The emulator lists `localhost` alone.
  return [...authorizedDomains, ...(config.emulators ? LOOPBACK_HOSTS : [])];
}

/** Anyone can write a link with a `continueUrl`, so it is followed only to a host of the app. */
async function findAppUrl(candidate: string | null): Promise<string | undefined> {
  if (!candidate) return config.appUrl;
  const { href, origin, protocol, hostname, username, password } = new URL(candidate);
  if (username || password || !["https:", "http:"].includes(protocol)) return config.appUrl;
  if (config.appUrl && origin === new URL(config.appUrl).origin) return href;
  if (protocol === "http:" && !LOOPBACK_HOSTS.includes(hostname)) return config.appUrl;
  authorisedDomains ??= await fetchAuthorisedDomains();
  return isAuthorisedHost(hostname, authorisedDomains) ? href : config.appUrl;
}

/** With `isNext`, it is the screen's main action. */
export function ContinueToApp({ isNext }: { isNext?: boolean }): VNode | null {
  const candidate = continueUrl.read();
  const { value: href } = useLoad(candidate, () =>
    findAppUrl(candidate).catch(() => config.appUrl),
  );
  if (!href) return null;
  return (
    <>
      <a class={isNext ? "onward" : "centred"} href={href} onClick={endSessionOnUnload}>
        {say("page.continue")}
      </a>
      {isNext && <p class="soft centred">{say("page.signInAgain")}</p>}
    </>
  );
}
