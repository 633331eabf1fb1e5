import { initializeApp } from "firebase/app";
import { getToken, initializeAppCheck, ReCaptchaEnterpriseProvider } from "firebase/app-check";
import {
  browserPopupRedirectResolver,
  browserSessionPersistence,
  connectAuthEmulator,
  initializeAuth,
  onAuthStateChanged,
  signOut,
} from "firebase/auth";
import { connectFunctionsEmulator, getFunctions } from "firebase/functions";
import { config, mailedLink } from "./config.js";

const { projectId, apiKey, authDomain, region, providers, appCheck, emulators } = config;
const app = initializeApp(
  { projectId, apiKey, authDomain, appId: appCheck?.appId },
  // A session is stored under the name, so the console and an app on this origin never share the account page's.
  { automaticDataCollectionEnabled: false, ...(config.language && { name: "mfa-account" }) },
);

// Safari blocks a pop-up that does not open within the click. So what the SDK would wait for then
// is fetched beforehand: App Check's token, and, by naming the resolver here, its helper frame.
if (appCheck) {
  const provider = new ReCaptchaEnterpriseProvider(appCheck.siteKey);
  getToken(initializeAppCheck(app, { provider, isTokenAutoRefreshEnabled: true })).catch(
    () => undefined,
  );
}
export function needsPopup(providerId: string): boolean {
  return providerId !== "password" && providerId !== "emailLink";
}

const opensPopups = !emulators && providers.some(needsPopup);

/** The sign-in is kept for this tab alone. */
export const auth = initializeAuth(app, {
  persistence: browserSessionPersistence,
  ...(opensPopups && { popupRedirectResolver: browserPopupRedirectResolver }),
});
export const functions = getFunctions(app, region);

if (emulators) {
  connectAuthEmulator(auth, `http://${emulators.auth}`, { disableWarnings: true });
  const { hostname, port } = new URL(`http://${emulators.functions}`);
  connectFunctionsEmulator(functions, hostname, Number(port || 80));
}
// It governs Auth's own mail, text messages, reCAPTCHA and pop-ups.
if (config.language) auth.languageCode = config.language;
// The SDK sends `auth.tenantId`, not the user's, and it is `null` after a reload.
onAuthStateChanged(auth, (user) => {
  if (user) auth.tenantId = user.tenantId;
});
// The link may be another user's than the one whom this tab has kept.
if (mailedLink) void signOut(auth);
