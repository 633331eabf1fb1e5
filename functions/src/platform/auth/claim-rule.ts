// What a rule such as `role=owner|admin` makes of a user's claims. The console uses it too.

/** Without `values`, the claim must be `true`. With them, it must be one of them, or a list that holds one. */
export interface ClaimRule {
  name: string;
  values: string[] | null;
}

type Claims = Record<string, unknown>;

function isMap(value: unknown): value is Claims {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The keys that lead to a claim. A name with dots that is no claim by itself is a path. */
export function findClaimPath(claims: unknown, name: string): string[] | undefined {
  if (!isMap(claims)) return undefined;
  if (Object.hasOwn(claims, name)) return [name];
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    const key = name.slice(0, dot);
    const rest = Object.hasOwn(claims, key) && findClaimPath(claims[key], name.slice(dot + 1));
    if (rest) return [key, ...rest];
  }
  return undefined;
}

export function claimNamed(claims: unknown, name: string): unknown {
  // A token's `firebase` map tells how its holder chose to sign in.
  const path = name.startsWith("firebase.") ? undefined : findClaimPath(claims, name);
  return path?.reduce((holder, key) => (holder as Claims)[key], claims);
}

export function meets(claims: unknown, rule: ClaimRule | null | undefined): boolean {
  if (!rule) return false;
  const claim = claimNamed(claims, rule.name);
  const { values } = rule;
  if (!values) return claim === true;
  const isListed = (one: unknown): boolean =>
    (typeof one === "string" || typeof one === "number" || typeof one === "boolean") &&
    values.includes(String(one));
  return Array.isArray(claim) ? claim.some(isListed) : isListed(claim);
}
