import { getApps, initializeApp, type App, type AppOptions } from "firebase-admin/app";
import { settings } from "./settings/settings.js";

function appNamed(name: string, options: AppOptions): App {
  const { GCLOUD_PROJECT, GOOGLE_CLOUD_PROJECT } = process.env;
  return (
    getApps().find((existing) => existing.name === name) ??
    initializeApp({ projectId: GCLOUD_PROJECT ?? GOOGLE_CLOUD_PROJECT, ...options }, name)
  );
}

/** An app of our own, so the host's default app is neither needed nor touched. */
export function app(): App {
  return appNamed("mfa-admin", { serviceAccountId: settings().MFA_SERVICE_ACCOUNT });
}

/**
 * Even for the Tasks emulator, the SDK asks the cloud metadata server for a service account, and
 * early 13.x versions for an access token too. This app has both already.
 */
export function tasksEmulatorApp(): App {
  return appNamed("mfa-admin-tasks-emulator", {
    serviceAccountId: settings().MFA_SERVICE_ACCOUNT ?? "emulator@example.com",
    credential: {
      getAccessToken: () => Promise.resolve({ access_token: "owner", expires_in: 3600 }),
    },
  });
}
