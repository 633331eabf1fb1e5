// A loopback stand-in for Google's APIs, which the real gcloud and firebase-tools talk to.
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { Refusal } from "../support/stand-in-users.js";
import { Cloud, NUMBER, type Request } from "./cloud.js";
import { identify } from "./reference.js";

const OVERRIDES = {
  ARTIFACT_REGISTRY_DOMAIN: "artifactregistry",
  CLOUD_RUN_API_URL: "run",
  CLOUD_RUN_URL: "run",
  CLOUD_SECRET_MANAGER_URL: "secretmanager",
  COMPUTE_URL: "compute",
  EVENTARC_URL: "eventarc",
  FIREBASE_API_URL: "firebase",
  FIREBASE_CLOUD_TAKS_URL: "cloudtasks",
  FIREBASE_CLOUDBILLING_URL: "cloudbilling",
  FIREBASE_CLOUDBUILD_URL: "cloudbuild",
  FIREBASE_CLOUDSCHEDULER_URL: "cloudscheduler",
  FIREBASE_EXT_URL: "firebaseextensions",
  FIREBASE_FUNCTIONS_URL: "cloudfunctions",
  FIREBASE_FUNCTIONS_V2_URL: "cloudfunctions",
  FIREBASE_GOOGLE_URL: "oauth",
  FIREBASE_IAM_URL: "iam",
  FIREBASE_IDENTITY_URL: "identitytoolkit",
  FIREBASE_PUBSUB_URL: "pubsub",
  FIREBASE_RESOURCEMANAGER_URL: "cloudresourcemanager",
  FIREBASE_RULES_URL: "firebaserules",
  FIREBASE_RUNTIMECONFIG_URL: "runtimeconfig",
  FIREBASE_SERVICE_USAGE_URL: "serviceusage",
  FIREBASE_STORAGE_URL: "storage",
  FIRESTORE_URL: "firestore",
};

export class Google {
  cloud = new Cloud("none");
  /** The requests that changed something. */
  writes: Request[] = [];
  /** Requests that depart from Google's reference, or that the stand-in can't answer. */
  faults: string[] = [];
  /** Called when a write has landed, before it is answered. */
  onWrite: (request: Request) => void = () => undefined;
  private origin = "";
  private readonly operations = new Map<string, object>();
  private readonly authEmulator = process.env.FIREBASE_AUTH_EMULATOR_HOST;
  private readonly server = createServer((request, response) => void this.serve(request, response));

  /** Resolves to the variables that keep every tool on loopback. */
  async start(): Promise<Record<string, string>> {
    // It is their proxy too, and lets nothing through. firebase-tools has one address that can't be overridden.
    this.server.on("connect", (_, socket) =>
      socket.on("error", () => undefined).end("HTTP/1.1 403 Forbidden\r\n\r\n"),
    );
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    const host = `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    this.origin = `http://${host}`;
    // gcloud puts the region before Cloud Run's host name, so it goes by way of the proxy.
    const forGcloud = ["cloudresourcemanager", "cloudscheduler", "iam", "run", "serviceusage"].map(
      (api) => [`CLOUDSDK_API_ENDPOINT_OVERRIDES_${api.toUpperCase()}`, `http://${api}.invalid/`],
    );
    return {
      ...Object.fromEntries(
        Object.entries(OVERRIDES).map(([name, api]) => [
          name,
          `${this.origin}/${api}.googleapis.com`,
        ]),
      ),
      ...Object.fromEntries(forGcloud),
      ...Object.fromEntries(
        ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"].map((name) => [
          name,
          this.origin,
        ]),
      ),
      NO_PROXY: "127.0.0.1,localhost",
      no_proxy: "127.0.0.1,localhost",
      CLOUDSDK_AUTH_ACCESS_TOKEN: "gcloud-token",
      CLOUDSDK_CORE_CHECK_GCE_METADATA: "false",
      CLOUDSDK_CORE_DISABLE_USAGE_REPORTING: "true",
      CLOUDSDK_COMPONENT_MANAGER_DISABLE_UPDATE_CHECK: "true",
      FIREBASE_TOKEN: "firebase-token",
      FIREBASE_AUTH_EMULATOR_HOST: host,
    };
  }

  async stop() {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }

  private async answer(request: IncomingMessage, sent: Buffer): Promise<object> {
    const url = new URL(request.url ?? "", this.origin);
    const [, api = "", rest = ""] = url.hostname.endsWith(".invalid")
      ? ["", /(\w+)\.invalid/.exec(url.hostname)?.[1], url.pathname.slice(1)]
      : (/^\/(\w+)\.googleapis\.com\/(.*)/.exec(url.pathname) ?? []);
    const [verb = "", path] = [request.method, decodeURIComponent(rest).replace(/^admin\//, "")];
    if (url.pathname === "/upload") return {};
    const operation = this.operations.get(/operations\/\d+$/.exec(path)?.[0] ?? "");
    if (operation) return operation;
    if (api === "oauth") return { access_token: "firebase-token", expires_in: 3600 };
    // These have no part in our deploy, and firebase-tools goes on without them.
    if (api === "firebaseextensions") return {};
    if (api === "runtimeconfig" || api === "compute") throw new Refusal("SERVICE_DISABLED", 403);
    if (api === "identitytoolkit" && path === "v1/projects") {
      const { referer = "<empty>" } = request.headers;
      if (this.cloud.keySites?.every((site) => !referer.includes(site)))
        throw new Refusal(`Requests from referer ${referer} are blocked.`, 403);
      return { projectId: url.searchParams.get("key") === "staging-key" ? "999" : NUMBER };
    }
    // The Admin SDK, with the credentials that `gcloud auth login --update-adc` writes.
    const isAdminSdk =
      api === "identitytoolkit" && /Admin/.test(String(request.headers["x-client-version"]));
    if (isAdminSdk && request.headers["x-goog-user-project"] !== this.cloud.projectId)
      throw new Refusal(
        "PERMISSION_DENIED: The identitytoolkit API requires a quota project.",
        403,
      );
    if (api === "identitytoolkit" && path.startsWith("v1/")) {
      const init = {
        method: verb,
        headers: { authorization: "Bearer owner", "content-type": "application/json" },
        body: verb === "GET" ? undefined : sent.toString(),
      };
      const response = await fetch(`http://${this.authEmulator}${request.url}`, init);
      if (path.endsWith(":update"))
        this.onWrite({
          id: `accounts.update.${Object.keys(JSON.parse(sent.toString())).join()}`,
        } as Request);
      return response.json();
    }
    const body = sent.length > 0 ? JSON.parse(sent.toString()) : undefined;
    const { id, faults } = identify(api, verb, path, url.searchParams, body);
    if (faults.length > 0) throw new Error(`${verb} ${api} ${path}: ${faults.join(", ")}`);
    const { authorization, "x-goog-user-project": quotaProject } = request.headers;
    if (!authorization) throw new Refusal("UNAUTHENTICATED", 401);
    if (
      /^(firebase|identitytoolkit)/.test(api) &&
      authorization.includes("gcloud") &&
      !quotaProject
    )
      throw new Refusal("This API requires a quota project.", 403);
    // The functions of the first generation.
    if (api === "cloudfunctions" && path.startsWith("v1/")) return {};
    const name = path
      .replace(/^(apis\/[\w.]+\/)?v\d\w*\//, "")
      .replace(/:[a-z]\w+$/i, "")
      .replace(new RegExp(`^projects/(-|${NUMBER})(?=/|$)`), this.cloud.project);
    const call = { id, api, verb, name, query: url.searchParams, body };
    const answer: any = this.cloud.answer(call, this.origin);
    if (answer.done)
      this.operations.set((answer.name = `operations/${this.operations.size}`), answer);
    if (verb !== "GET" && !/\.(get|test|query|generate)\w*$/.test(id)) {
      this.writes.push(call);
      this.onWrite(call);
    }
    return answer;
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    let status = 200;
    let answer: object;
    try {
      answer = await this.answer(request, await buffer(request));
    } catch (error: any) {
      if (!(error instanceof Refusal) && error.code !== "ECONNRESET")
        this.faults.push(error.message);
      status = error.status ?? 400;
      answer = {
        error: {
          code: status,
          message: error.message,
          status: /^[A-Z_]{5,}/.exec(error.message)?.[0],
        },
      };
    }
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  }
}
