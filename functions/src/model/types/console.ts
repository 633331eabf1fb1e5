/** What either page is told when it is served. None of it is secret. */
export interface ConsoleConfig {
  projectId: string;
  apiKey: string;
  authDomain: string;
  region: string;
  appName: string;
  /** The ids of the ways to sign in. */
  providers: string[];
  appCheck: { appId: string; siteKey: string } | null;
  /** The console alone is told. Without `values`, the claim must be `true`. */
  adminClaim?: { name: string; values: string[] | null };
  /** The console alone is told: users get mail about changes. */
  mailsUsers?: boolean;
  /** The address of the user's own page, if it is deployed. */
  accountUrl: string | null;
  supportEmail: string | null;
  recovery: boolean;
  defaultCountry?: string;
  /** The page's own, and those that it offers. */
  language?: string;
  languages?: string[];
  appUrl?: string;
  /** Their hosts and ports, on the emulators only. */
  emulators: { auth: string; functions: string } | null;
}
