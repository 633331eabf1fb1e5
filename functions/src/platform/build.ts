/** The build replaces this with a digest of its sources, by which `deploy` tells what is deployed. */
export const BUILD: string = "source";

/** The label that holds it, on each of our functions. */
export const BUILD_LABEL = "mfa-admin-build";

/** Likewise for a digest of the lock file, so that a patched dependency counts as a change. */
export const LOCK_LABEL = "mfa-admin-lock";

/** The build replaces this with the version in package.json. */
export const VERSION: string = "0.0.0";

/** The label that holds the version. Releases before 2.0.0 did not set it. */
export const VERSION_LABEL = "mfa-admin-version";
