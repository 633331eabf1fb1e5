// The user's side of Auth, in front of the emulator. It adds what production has and the emulator
// lacks: authenticator apps with real codes, time limits, and the refusals that are on record.
import { createHmac, randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { parsePhoneNumberFromString } from "libphonenumber-js/min";
import type { Page } from "playwright-core";
import { Refusal } from "./stand-in-users.js";

const EMULATOR = process.env.FIREBASE_AUTH_EMULATOR_HOST;
const API = "/identitytoolkit.googleapis.com";
const PROJECT = "demo-mfa-admin";
const SYMBOLS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
/** The emulator holds an app as a phone with this number, which no answer of the double shows. */
const AS_PHONE = "+19995550000";

/** RFC 6238, written apart from the product's. */
export function totpCode(secret: string, time: number) {
  const value = [...secret].reduce(
    (sum, symbol) => sum * 32n + BigInt(SYMBOLS.indexOf(symbol)),
    0n,
  );
  const key = Buffer.from(value.toString(16).padStart((secret.length * 5) / 4, "0"), "hex");
  const step = Buffer.from(
    Math.floor(time / 30_000)
      .toString(16)
      .padStart(16, "0"),
    "hex",
  );
  const mac = createHmac("sha1", key).update(step).digest();
  return String((mac.readUInt32BE(mac[19] & 15) % 2 ** 31) % 1e6).padStart(6, "0");
}

const claimsOf = (idToken: string) =>
  JSON.parse(Buffer.from(idToken.split(".")[1], "base64url").toString());

/** A refreshed token belongs to the same session. */
const sessionOf = (idToken: string) => `${claimsOf(idToken).sub} ${claimsOf(idToken).auth_time}`;

async function emulator(path: string, body?: object, init: RequestInit = {}): Promise<any> {
  const response = await fetch(`http://${EMULATOR}${path}`, {
    method: body ? "POST" : "GET",
    ...init,
    headers: { "content-type": "application/json", ...init.headers },
    body: body && JSON.stringify(body),
  });
  const answer: any = await response.json();
  if (!response.ok) throw new Refusal(answer.error.message, response.status);
  return answer;
}

const scopeOf = (tenantId?: string) =>
  `projects/${PROJECT}${tenantId ? `/tenants/${tenantId}` : ""}`;
const asOwner = (method: string, tenantId: string | undefined, body: object) =>
  emulator(`${API}/v1/${scopeOf(tenantId)}/accounts:${method}`, body, {
    headers: { authorization: "Bearer owner" },
  });
const asUser = (method: string, body: object) =>
  emulator(`${API}/v2/accounts/${method}?key=k`, body);

async function proofOf({ sessionInfo }: any, tenantId?: string) {
  const { verificationCodes } = await emulator(
    `/emulator/v1/${scopeOf(tenantId)}/verificationCodes`,
  );
  const { code } = verificationCodes.find((sent: any) => sent.sessionInfo === sessionInfo);
  return { phoneVerificationInfo: { sessionInfo, code } };
}

export class UserSide {
  /** As in a new project: nothing is on, and no region may be texted. */
  config = {
    sms: false,
    totp: false,
    regions: [] as string[],
    domains: ["localhost"],
    adjacentIntervals: 5,
    /** The password policy's limits. */
    passwordLength: { min: 6, max: 4096 },
    disabledUserSignup: false,
    disabledUserDeletion: false,
  };
  /** The sites that the web key is restricted to, if it is. */
  keySites: string[] | undefined;
  seen: { method: string; body: any; headers: any }[] = [];
  /** May refuse or answer a request in the double's place. */
  intercept: (method: string, body: any) => unknown = () => undefined;
  private ahead = 0;
  private readonly secrets = new Map<string, { secret: string; at: number; tries: number }>();
  /** By the factor's id. */
  private readonly apps = new Map<string, { secret: string; lastStep: number; bad: number }>();
  private readonly pending = new Map<string, { at: number; credential: string; uid: string }>();
  /** When each session began, by the double's clock. */
  private readonly sessions = new Map<string, number>();
  private readonly server = createServer((request, response) => void this.serve(request, response));
  host = "";

  async start() {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.host = `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return this;
  }

  async stop() {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }

  /** What a deploy does, and its owner under SMS region policy. */
  setUp() {
    Object.assign(this.config, {
      sms: true,
      totp: true,
      regions: ["US", "GB"],
      domains: ["127.0.0.1"],
      adjacentIntervals: 5,
      passwordLength: { min: 6, max: 4096 },
      disabledUserSignup: false,
      disabledUserDeletion: false,
    });
    return this;
  }

  now = () => Date.now() + this.ahead;

  skip(seconds: number) {
    this.ahead += seconds * 1000;
  }

  /** For an answer that has been reported, and whose cause can't be brought about. */
  refuseNext(method: string, message: string, status = 400) {
    const earlier = this.intercept;
    this.intercept = (name, body) => {
      if (name !== method) return earlier(name, body);
      this.intercept = earlier;
      throw new Refusal(message, status);
    };
  }

  /** Puts the double between a page and the emulator. */
  async attach(page: Page) {
    await page.route(`http://${EMULATOR}${API}/**`, async (route) => {
      const url = route.request().url().replace(`${EMULATOR}`, this.host);
      const response = await route.fetch({ url }).catch(() => undefined);
      await route.fulfill({ response }).catch(() => undefined);
    });
  }

  private stepOf(secret: string, code: string) {
    const { adjacentIntervals } = this.config;
    const current = Math.floor(this.now() / 30_000);
    for (let step = current - adjacentIntervals; step <= current + adjacentIntervals; step++)
      if (totpCode(secret, step * 30_000) === code) return step;
    return -1;
  }

  private async userOf(uid: string, tenantId?: string) {
    return (await asOwner("lookup", tenantId, { localId: [uid] })).users[0];
  }

  private async startEnrolment(body: any) {
    const { idToken, tenantId, phoneEnrollmentInfo: phone } = body;
    if (!this.config[phone ? "sms" : "totp"])
      throw new Refusal(`OPERATION_NOT_ALLOWED : ${phone ? "SMS" : "TOTP"} based MFA not enabled.`);
    if (this.now() - (this.sessions.get(sessionOf(idToken)) ?? 0) > 300_000)
      throw new Refusal("CREDENTIAL_TOO_OLD_LOGIN_AGAIN");
    if (phone) {
      if (
        this.config.regions.includes(parsePhoneNumberFromString(phone.phoneNumber)?.country ?? "")
      )
        return undefined;
      throw new Refusal(
        "OPERATION_NOT_ALLOWED : SMS unable to be sent until this region enabled by the app developer.",
      );
    }
    const user = await this.userOf(claimsOf(idToken).sub, tenantId);
    if (!user.emailVerified)
      throw new Refusal(
        "UNVERIFIED_EMAIL : Need to verify email first before enrolling second factors.",
      );
    if (user.mfaInfo?.some(({ phoneInfo }: any) => phoneInfo === AS_PHONE))
      throw new Refusal(
        "SECOND_FACTOR_LIMIT_EXCEEDED : Too many TOTP based second factors enrolled for this account.",
      );
    const secret = Array.from(randomBytes(32), (byte) => SYMBOLS[byte % 32]).join("");
    const sessionInfo = randomUUID();
    this.secrets.set(sessionInfo, { secret, at: this.now(), tries: 0 });
    const finalizeEnrollmentTime = new Date(this.now() + 900_000).toISOString();
    const format = { verificationCodeLength: 6, hashingAlgorithm: "SHA1", periodSec: 30 };
    return {
      totpSessionInfo: { sharedSecretKey: secret, ...format, sessionInfo, finalizeEnrollmentTime },
    };
  }

  /** The session is checked first, then the name, then the code. */
  private async finishEnrolment(body: any) {
    const { idToken, tenantId, displayName, totpVerificationInfo: given } = body;
    const session = given && this.secrets.get(given.sessionInfo);
    if (given && !session) throw new Refusal("INVALID_SESSION_INFO");
    if (session && this.now() - session.at > 900_000) throw new Refusal("SESSION_EXPIRED");
    if (session?.tries >= 3) throw new Refusal("TOO_MANY_ENROLLMENT_ATTEMPTS : restart enrollment");
    if (!displayName) throw new Refusal("MISSING_DISPLAY_NAME : display name cannot be empty");
    if (!session)
      return this.endingEarlierSessions(await asUser("mfaEnrollment:finalize", body), tenantId);
    session.tries++;
    const lastStep = this.stepOf(session.secret, given.verificationCode);
    if (lastStep < 0) throw new Refusal("INVALID_CODE");
    this.secrets.delete(given.sessionInfo);
    const start = { idToken, tenantId, phoneEnrollmentInfo: { phoneNumber: AS_PHONE } };
    const proof = await proofOf(
      (await asUser("mfaEnrollment:start", start)).phoneSessionInfo,
      tenantId,
    );
    const tokens = await asUser("mfaEnrollment:finalize", {
      idToken,
      tenantId,
      displayName,
      ...proof,
    });
    this.apps.set(claimsOf(tokens.idToken).firebase.second_factor_identifier, {
      secret: session.secret,
      lastStep,
      bad: 0,
    });
    return { ...tokens, totpAuthInfo: {} };
  }

  private async endingEarlierSessions(tokens: any, tenantId?: string) {
    const { sub, auth_time } = claimsOf(tokens.idToken);
    await asOwner("update", tenantId, { localId: sub, validSince: `${auth_time}` });
    return tokens;
  }

  private async secondStep(method: string, body: any) {
    const { tenantId, mfaEnrollmentId, totpVerificationInfo: given } = body;
    const half = this.pending.get(body.mfaPendingCredential);
    if (!half || this.now() - half.at >= 600_000)
      throw new Refusal("INVALID_MFA_PENDING_CREDENTIAL : MFA pending credential is invalid.");
    const { mfaInfo = [] } = await this.userOf(half.uid, tenantId);
    if (mfaEnrollmentId && !mfaInfo.some((one: any) => one.mfaEnrollmentId === mfaEnrollmentId))
      throw new Refusal("INVALID_MFA_ENROLLMENT_ID");
    const named = { tenantId, mfaPendingCredential: half.credential };
    if (!given) return asUser(method, { ...body, ...named });
    const app = this.apps.get(mfaEnrollmentId);
    if (!app) throw new Refusal("INVALID_MFA_ENROLLMENT_ID");
    if (this.now() - half.at > 300_000)
      throw new Refusal(
        "TOTP_CHALLENGE_TIMEOUT : TOTP challenge timeout, provide first factor again.",
      );
    if (app.bad >= 5) throw new Refusal("QUOTA_EXCEEDED : Exceeded quota.");
    const step = this.stepOf(app.secret, given.verificationCode);
    if (step <= app.lastStep) {
      app.bad++;
      throw new Refusal("INVALID_CODE");
    }
    Object.assign(app, { lastStep: step, bad: 0 });
    const sent = await asUser("mfaSignIn:start", {
      ...named,
      mfaEnrollmentId,
      phoneSignInInfo: {},
    });
    return asUser(method, { ...named, ...(await proofOf(sent.phoneResponseInfo, tenantId)) });
  }

  /** A link works once, and a newer one voids it. */
  private async assertNewestLink({ oobCode, email, tenantId }: any) {
    const { oobCodes } = await emulator(`/emulator/v1/${scopeOf(tenantId)}/oobCodes`);
    const theirs = oobCodes.filter(
      (one: any) => one.email === email && one.requestType === "EMAIL_SIGNIN",
    );
    if (theirs.slice(0, -1).some((one: any) => one.oobCode === oobCode))
      throw new Refusal("INVALID_OOB_CODE");
  }

  /** `undefined` leaves it to the emulator. */
  private async answer(method: string, body: any) {
    const { sms, totp, domains } = this.config;
    if (method === "mfaEnrollment:start") return this.startEnrolment(body);
    if (method === "mfaEnrollment:finalize") return this.finishEnrolment(body);
    if (method === "mfaEnrollment:withdraw")
      return this.endingEarlierSessions(await asUser(method, body), body.tenantId);
    if (method.startsWith("mfaSignIn:")) return this.secondStep(method, body);
    if (method === "accounts:signInWithEmailLink") await this.assertNewestLink(body);
    if (body?.continueUrl && !domains.includes(new URL(body.continueUrl).hostname))
      throw new Refusal("UNAUTHORIZED_DOMAIN : Domain not allowlisted by project");
    if (method === "accounts:delete" && body.idToken && this.config.disabledUserDeletion)
      throw new Refusal("ADMIN_ONLY_OPERATION");
    if (method === "accounts:signInWithEmailLink" && this.config.disabledUserSignup) {
      const { users } = await asOwner("lookup", body.tenantId, { email: [body.email] });
      if (!users) throw new Refusal("ADMIN_ONLY_OPERATION");
    }
    const { min, max } = this.config.passwordLength;
    if (method === "accounts" && (body.password.length < min || body.password.length > max))
      throw new Refusal("PASSWORD_DOES_NOT_MEET_REQUIREMENTS");
    if (method === "passwordPolicy")
      return { customStrengthOptions: { minPasswordLength: min, maxPasswordLength: max } };
    if (method === "projects") return { authorizedDomains: domains };
    if (method !== "config") return undefined;
    const providerConfigs = totp ? [{ state: "ENABLED", totpProviderConfig: {} }] : [];
    const mfa = {
      state: sms || totp ? "ENABLED" : "DISABLED",
      enabledProviders: sms ? ["PHONE_SMS"] : [],
      providerConfigs,
    };
    return { name: `${scopeOf()}/config`, mfa };
  }

  /** Shows apps as apps, and notes when a session or a half-finished sign-in began. */
  private shown(answer: any) {
    if (answer.idToken) this.sessions.set(sessionOf(answer.idToken), this.now());
    if (answer.mfaPendingCredential) {
      const credential = answer.mfaPendingCredential;
      answer.mfaPendingCredential = randomUUID();
      this.pending.set(answer.mfaPendingCredential, {
        at: this.now(),
        credential,
        uid: answer.localId,
      });
    }
    for (const factor of [answer, ...(answer.users ?? [])].flatMap(
      (holder) => holder.mfaInfo ?? [],
    )) {
      if (!this.apps.has(factor.mfaEnrollmentId)) continue;
      Object.assign(factor, {
        phoneInfo: undefined,
        unobfuscatedPhoneInfo: undefined,
        totpInfo: {},
      });
    }
    return answer;
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const { url = "", method: verb, headers } = request;
    const method = url.split("?")[0].split("/").at(-1) as string;
    let status = 200;
    let answer;
    try {
      const sent = await text(request);
      const body = sent ? JSON.parse(sent) : undefined;
      this.seen.push({ method, body, headers });
      if (url.includes("key=") && this.keySites?.every((site) => !headers.referer?.includes(site)))
        throw new Refusal(
          `Requests from referer ${headers.referer ?? "<empty>"} are blocked.`,
          403,
        );
      const init = {
        method: verb,
        headers: headers.authorization ? { authorization: headers.authorization } : undefined,
      };
      answer = (await this.intercept(method, body)) ?? (await this.answer(method, body));
      answer = this.shown(answer ?? (await emulator(url, body, init)));
    } catch (error: any) {
      status = error.status ?? 500;
      answer = { error: { code: status, message: error.message } };
    }
    response.writeHead(status, {
      "content-type": "application/json",
      "access-control-allow-origin": "*",
    });
    response.end(JSON.stringify(answer));
  }
}
