import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { deleteApp, initializeApp, type FirebaseApp } from "firebase/app";
import type * as WebAuth from "firebase/auth";
import { connectFunctionsEmulator, getFunctions, type Functions } from "firebase/functions";
import {
  createMfaAdminClient,
  type ClientOptions,
  type MfaAdminClient,
} from "../../src/client/index.js";
import { fieldOf } from "../../src/platform/errors.js";
import { randomId } from "../../src/platform/keys.js";

// The web SDK's Node build has no phone factors, so its browser build is loaded instead.
const load = createRequire(__filename);
const webAuth = load(
  join(dirname(load.resolve("@firebase/auth/package.json")), "dist/browser-cjs/index.js"),
) as typeof WebAuth;

const PROJECT = "demo-mfa-admin";

/** The emulator checks no reCAPTCHA. */
const verifier = {
  type: "recaptcha",
  verify: () => Promise.resolve("none"),
  _reset: () => undefined,
};

// The web SDK says so on the console at every SMS, and has no switch for it.
const consoleLog = console.log;
console.log = (...args: unknown[]): void => {
  if (!String(args[0]).startsWith("Failed to initialize reCAPTCHA")) consoleLog(...args);
};

async function smsCode(sessionInfo: string, tenantId?: string | null): Promise<string> {
  const scope = `projects/${PROJECT}${tenantId ? `/tenants/${tenantId}` : ""}`;
  const host = process.env.FIREBASE_AUTH_EMULATOR_HOST;
  const response = await fetch(`http://${host}/emulator/v1/${scope}/verificationCodes`);
  const { verificationCodes } = (await response.json()) as {
    verificationCodes: { sessionInfo: string; code: string }[];
  };
  return verificationCodes.find((sent) => sent.sessionInfo === sessionInfo)?.code ?? "";
}

/** A client app on the emulators, as a browser would have it. */
export class WebApp {
  readonly app: FirebaseApp;
  readonly auth: WebAuth.Auth;
  readonly functions: Functions;
  readonly mfa: MfaAdminClient;

  constructor(region = "us-central1", tenantId: string | null = null, options?: ClientOptions) {
    const { FIREBASE_AUTH_EMULATOR_HOST, FUNCTIONS_EMULATOR_HOST = "" } = process.env;
    this.app = initializeApp({ projectId: PROJECT, apiKey: "demo" }, randomId());
    this.auth = webAuth.initializeAuth(this.app);
    this.auth.tenantId = tenantId;
    webAuth.connectAuthEmulator(this.auth, `http://${FIREBASE_AUTH_EMULATOR_HOST}`, {
      disableWarnings: true,
    });
    this.functions = getFunctions(this.app, region);
    const [host, port] = FUNCTIONS_EMULATOR_HOST.split(":");
    connectFunctionsEmulator(this.functions, host, Number(port));
    this.mfa = createMfaAdminClient(this.functions, options);
  }

  /** Signs in, with the SMS code if one is asked for. */
  async signIn(email: string, password: string): Promise<{ askedForCode: boolean }> {
    try {
      await webAuth.signInWithEmailAndPassword(this.auth, email, password);
      return { askedForCode: false };
    } catch (error) {
      if (fieldOf(error, "code") !== "auth/multi-factor-auth-required") throw error;
      const resolver = webAuth.getMultiFactorResolver(this.auth, error as WebAuth.MultiFactorError);
      const options = { multiFactorHint: resolver.hints[0], session: resolver.session };
      const id = await new webAuth.PhoneAuthProvider(this.auth).verifyPhoneNumber(
        options,
        verifier,
      );
      const code = await smsCode(id, this.auth.tenantId);
      const credential = webAuth.PhoneAuthProvider.credential(id, code);
      await resolver.resolveSignIn(webAuth.PhoneMultiFactorGenerator.assertion(credential));
      return { askedForCode: true };
    }
  }

  close(): Promise<void> {
    return deleteApp(this.app);
  }
}

/** The emulator never fires a schedule by itself. */
export async function fireNightly(
  region = "us-central1",
  scheduleTime = new Date(),
): Promise<void> {
  const host = process.env.FUNCTIONS_EMULATOR_HOST;
  const response = await fetch(`http://${host}/${PROJECT}/${region}/nightlyCoverageReport-0`, {
    method: "POST",
    headers: { "X-CloudScheduler-ScheduleTime": scheduleTime.toISOString() },
  });
  if (!response.ok) throw new Error(`The scheduled function answered ${response.status}.`);
}
