// Addresses are in the fragment, so the page works at any base path and no server sees them.
import { useHashLocation } from "wouter-preact/use-hash-location";

export type Filters = Record<string, string | undefined>;

export function path(...parts: (string | null | undefined)[]): string {
  return `#/${parts.flatMap((part) => (part ? encodeURIComponent(part) : [])).join("/")}`;
}

export function withFilters(address: string, filters: Filters): string {
  const given = Object.entries(filters).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return given.length > 0 ? `${address}/${new URLSearchParams(given).toString()}` : address;
}

export function filtersIn(segment: string | undefined): Filters {
  return Object.fromEntries(new URLSearchParams(segment));
}

export function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export function go(address: string): void {
  location.hash = address;
}

/** The router decodes some escapes and not others, which would garble a uid. So it is given none. */
export function useRawLocation(): ReturnType<typeof useHashLocation> {
  const [location, navigate] = useHashLocation();
  return [location.replaceAll("%", "%25"), navigate];
}
