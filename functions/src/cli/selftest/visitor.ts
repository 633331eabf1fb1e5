// Asks Auth and the deployed functions as our pages do: with the web key, and their address as referrer.
import { fieldOf, messageOf } from "../../platform/errors.js";
import { pageUrl } from "../../platform/settings/page-urls.js";
import { settings } from "../../platform/settings/settings.js";
import { MINUTE } from "../../platform/time.js";
import { isEmulated } from "../project/connect.js";
import { CliError } from "../terminal/io.js";

export class Refused extends Error {
  constructor(
    readonly by: "auth" | "function",
    readonly status: number,
    message: string,
    /** Ours, if the answer came from our code. */
    readonly reason?: string,
  ) {
    super(message);
  }
}

function functionsBase(projectId: string): string {
  const region = settings().MFA_REGION;
  if (!isEmulated()) return `https://${region}-${projectId}.cloudfunctions.net`;
  const host = process.env.FUNCTIONS_EMULATOR_HOST;
  if (!host) throw new CliError("On the emulators, set FUNCTIONS_EMULATOR_HOST too.", 2);
  return `http://${host}/${projectId}/${region}`;
}

export class Visitor {
  /** The served page's own replaces it. */
  key = settings().MFA_WEB_API_KEY ?? (isEmulated() ? "emulator" : undefined);
  private readonly base: string;

  constructor(
    readonly projectId: string,
    readonly signal: AbortSignal,
  ) {
    this.base = functionsBase(projectId);
  }

  addressOf(page: "console" | "account"): string {
    const own = `${this.base}/${page === "console" ? "mfaConsole" : "mfaAccount"}`;
    return isEmulated() ? own : (pageUrl(page) ?? own);
  }

  private async request(by: Refused["by"], url: string, init: RequestInit = {}): Promise<string> {
    const signal = AbortSignal.any([this.signal, AbortSignal.timeout(MINUTE)]);
    const response = await fetch(url, { ...init, signal }).catch((error: unknown) => {
      throw new Refused(by, 0, `${new URL(url).host} did not answer (${messageOf(error)})`);
    });
    const text = await response.text();
    if (response.ok) return text;
    const isJson = response.headers.get("content-type")?.includes("json");
    const error = isJson ? fieldOf(JSON.parse(text), "error") : undefined;
    const reason = fieldOf(fieldOf(error, "details"), "reason");
    const message = error ? messageOf(error) : `HTTP ${response.status}`;
    throw new Refused(
      by,
      response.status,
      message,
      typeof reason === "string" ? reason : undefined,
    );
  }

  /** A POST of `body`, or a GET if there is none. */
  private async send<Answer>(
    by: Refused["by"],
    url: string,
    body?: object,
    idToken?: string,
  ): Promise<Answer> {
    const headers = {
      "content-type": "application/json",
      referer: `${new URL(this.addressOf("account")).origin}/`,
      ...(idToken && { authorization: `Bearer ${idToken}` }),
    };
    const post = body && { method: "POST", body: JSON.stringify(body) };
    return JSON.parse(await this.request(by, url, { headers, ...post })) as Answer;
  }

  load(page: "console" | "account"): Promise<string> {
    return this.request("function", this.addressOf(page));
  }

  readAuth<Answer>(method: string): Promise<Answer> {
    return this.askAuth(method, undefined);
  }

  askAuth<Answer>(method: string, body: object | undefined): Promise<Answer> {
    const emulator = process.env.FIREBASE_AUTH_EMULATOR_HOST;
    const host = `${emulator ? `http://${emulator}/` : "https://"}identitytoolkit.googleapis.com`;
    return this.send("auth", `${host}/${method}?key=${this.key}`, body);
  }

  /** Through `mfaAdmin` for a user who is signed in, and otherwise by its own name. */
  async call<Result>(name: string, input: object, idToken?: string): Promise<Result> {
    const url = `${this.base}/${idToken ? "mfaAdmin" : name}`;
    const data = idToken ? { name, input } : input;
    return (await this.send<{ result: Result }>("function", url, { data }, idToken)).result;
  }

  /** The emulator sends no text message, and lists its codes instead. */
  async emulatorCode(sessionInfo: string): Promise<string | undefined> {
    const url = `http://${process.env.FIREBASE_AUTH_EMULATOR_HOST}/emulator/v1/projects/${this.projectId}/verificationCodes`;
    const { verificationCodes } = JSON.parse(await this.request("auth", url)) as {
      verificationCodes: { sessionInfo: string; code: string }[];
    };
    return verificationCodes.find((sent) => sent.sessionInfo === sessionInfo)?.code;
  }
}
