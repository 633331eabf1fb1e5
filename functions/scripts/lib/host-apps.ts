/** Another project's own Functions source, which adds ours. Each is a different way to do so. */
export interface HostApp {
  type: "commonjs" | "module";
  env: string;
  source: string;
}

export const HOST_APPS: HostApp[] = [
  {
    // TypeScript, with a default app and a sign-in function of its own.
    type: "commonjs",
    env: "MFA_ENFORCE=claim\nMFA_REQUIRED_FROM=2020-01-01\nMFA_SIGN_IN_FUNCTION=false",
    source: `
import { initializeApp } from "firebase-admin/app";
import { onCall } from "firebase-functions/v2/https";
import { beforeUserSignedIn } from "firebase-functions/v2/identity";
import { checkSignIn } from "mfa-admin/policy";
export * from "mfa-admin";

initializeApp();
export const hello = onCall(() => "hello");
export const signIn = beforeUserSignedIn(async (event) => {
  const { sessionClaims } = await checkSignIn(event);
  return { sessionClaims: { ...sessionClaims, plan: "pro" } };
});`,
  },
  {
    // It never calls initializeApp, and leaves the sign-in function to us.
    type: "module",
    env: "MFA_ENFORCE=claim\nMFA_REQUIRED_FROM=2020-01-01\nMFA_RECOVERY=true\nMFA_CONSOLE=true\nMFA_NAMED_CALLABLES=false",
    source: `
import { onCall } from "firebase-functions/v2/https";
export * from "mfa-admin";

export const hello = onCall(() => "hello");`,
  },
];

/** It is only compiled: the package's types must work from outside. */
export const CLIENT_APP = `
import type { Functions } from "firebase/functions";
import { createMfaAdminClient, isMfaAdminError } from "mfa-admin/client";

export async function reset(functions: Functions): Promise<string | undefined> {
  const mfa = createMfaAdminClient(functions);
  try {
    // @ts-expect-error The list is required.
    await mfa.replaceSecondFactors({ uid: "a" });
    // @ts-expect-error There is no such field.
    await mfa.unenrollUser({ uid: "a", dryrun: true });
    for await (const user of mfa.users({ filter: "enrolled" })) return user.enrolledFactors[0].uid;
    return (await mfa.getCoverageReport()).report.id;
  } catch (error) {
    return isMfaAdminError(error, "invalid-input") ? error.details.issues[0].path : undefined;
  }
}`;
