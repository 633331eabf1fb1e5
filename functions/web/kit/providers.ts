import {
  GoogleAuthProvider,
  OAuthProvider,
  SAMLAuthProvider,
  type AuthProvider,
} from "firebase/auth";

const NAMES: Record<string, string> = {
  "github.com": "GitHub",
  "linkedin.com": "LinkedIn",
  "twitter.com": "X",
};

/** `microsoft.com` is Microsoft, and `saml.acme-corp` is Acme corp. */
export function nameOfProvider(id: string): string {
  return (
    NAMES[id] ??
    id
      .replace(/^(saml|oidc)\.|\.com$/g, "")
      .replace(/[-_]/g, " ")
      .replace(/^./, (letter) => letter.toUpperCase())
  );
}

export function providerFor(id: string): AuthProvider {
  if (id === "google.com") return new GoogleAuthProvider();
  return id.startsWith("saml.") ? new SAMLAuthProvider(id) : new OAuthProvider(id);
}
