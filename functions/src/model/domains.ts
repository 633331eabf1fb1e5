/** Auth authorises a domain together with its subdomains. */
export function isAuthorisedHost(host: string, authorisedDomains: string[]): boolean {
  return authorisedDomains.some((domain) => `.${host}`.endsWith(`.${domain}`));
}
