// Google's REST APIs: for reading a project, and for Auth's settings, which no tool can write.
import pRetry from "p-retry";
import { fieldOf, messageOf } from "../../platform/errors.js";
import { MINUTE } from "../../platform/time.js";
import { CliError } from "../terminal/io.js";
import { gcloud, ToolFailed } from "./tools.js";

/** Each with the variable by which firebase-tools is given another address for it. We follow the same. */
export const APIS = {
  cloudbilling: "FIREBASE_CLOUDBILLING_URL",
  cloudbuild: "FIREBASE_CLOUDBUILD_URL",
  cloudfunctions: "FIREBASE_FUNCTIONS_V2_URL",
  cloudresourcemanager: "FIREBASE_RESOURCEMANAGER_URL",
  cloudscheduler: "FIREBASE_CLOUDSCHEDULER_URL",
  cloudtasks: "FIREBASE_CLOUD_TAKS_URL", // Sic.
  firebase: "FIREBASE_API_URL",
  firebaserules: "FIREBASE_RULES_URL",
  firestore: "FIRESTORE_URL",
  iam: "FIREBASE_IAM_URL",
  identitytoolkit: "FIREBASE_IDENTITY_URL",
  run: "CLOUD_RUN_URL",
  secretmanager: "CLOUD_SECRET_MANAGER_URL",
  serviceusage: "FIREBASE_SERVICE_USAGE_URL",
};
export type Api = keyof typeof APIS;

export function isRedirected(): boolean {
  return Object.values(APIS).every((name) => process.env[name]);
}

export function urlOf(api: Api, path: string): string {
  return `${process.env[APIS[api]] || `https://${api}.googleapis.com`}/${path}`;
}

export class GoogleRefused extends CliError {
  constructor(
    message: string,
    readonly status: number,
    readonly isDisabled: boolean,
  ) {
    super(message);
  }
}

async function gcloudToken(): Promise<string> {
  try {
    return (await gcloud(["auth", "print-access-token"])).trim();
  } catch (error) {
    throw error instanceof ToolFailed
      ? new CliError("gcloud is signed out. Run: gcloud auth login --update-adc")
      : error;
  }
}

/** One project, as one caller sees it. */
export class Google {
  private token: { value: Promise<string>; at: number } | undefined;

  constructor(
    readonly projectId: string,
    private readonly newToken: () => Promise<string> = gcloudToken,
    /** A service account needs no quota project, and would need a further permission to name one. */
    private readonly namesQuotaProject = true,
  ) {}

  async send<Answer>(api: Api, method: string, path: string, body?: object): Promise<Answer> {
    // A deploy can outlast a token.
    if (!this.token || Date.now() - this.token.at > 3 * MINUTE)
      this.token = { value: this.newToken(), at: Date.now() };
    const headers = {
      authorization: `Bearer ${await this.token.value}`,
      "content-type": "application/json",
      // Firebase's own APIs take a person's token only with a project to charge.
      ...(this.namesQuotaProject &&
        /^(firebase|identitytoolkit)/.test(api) && { "x-goog-user-project": this.projectId }),
    };
    const attempt = async (): Promise<Answer> => {
      const init = {
        method,
        headers,
        body: body && JSON.stringify(body),
        signal: AbortSignal.timeout(MINUTE),
      };
      const unanswered = (error: unknown): never => {
        throw new GoogleRefused(
          `${api}.googleapis.com did not answer. Check the network. (${messageOf(error)})`,
          503,
          false,
        );
      };
      const response = await fetch(urlOf(api, path), init).catch(unanswered);
      // An answer that breaks off must not pass for empty settings, which a deploy would write back.
      if (response.ok) return (await response.json().catch(unanswered)) as Answer;
      const answer: unknown = await response.json().catch(() => ({}));
      const error = fieldOf(answer, "error");
      const message = `${api}.googleapis.com refused ${path.split("?")[0]} (${response.status}): ${messageOf(error)}`;
      throw new GoogleRefused(
        message,
        response.status,
        JSON.stringify(error ?? "").includes("SERVICE_DISABLED"),
      );
    };
    return pRetry(attempt, {
      retries: 3,
      onFailedAttempt(error) {
        if (!(error instanceof GoogleRefused && (error.status === 429 || error.status >= 500)))
          throw error;
      },
    });
  }

  /** `undefined` if there is no such thing, which includes that its API has never been switched on. */
  find<Answer>(api: Api, path: string): Promise<Answer | undefined> {
    return this.send<Answer>(api, "GET", path).catch((error: unknown) => {
      if (error instanceof GoogleRefused && (error.status === 404 || error.isDisabled))
        return undefined;
      throw error;
    });
  }

  /** For an account, which IAM may refuse to show in its first minutes. */
  findNew<Answer>(api: Api, method: string, path: string): Promise<Answer | undefined> {
    return this.send<Answer>(api, method, path).catch((error: unknown) => {
      if (error instanceof GoogleRefused && [403, 404].includes(error.status)) return undefined;
      throw error;
    });
  }

  async list<Item>(api: Api, path: string, field: string): Promise<Item[]> {
    const items: Item[] = [];
    for (let next = ""; ;) {
      const page = await this.find<Record<string, Item[]> & { nextPageToken?: string }>(
        api,
        path + next,
      );
      items.push(...(page?.[field] ?? []));
      if (!page?.nextPageToken) return items;
      next = `${path.includes("?") ? "&" : "?"}pageToken=${encodeURIComponent(page.nextPageToken)}`;
    }
  }
}

export interface IamPolicy {
  bindings?: { role: string; members?: string[]; condition?: object }[];
}

export function binds(policy: IamPolicy | undefined, role: string, member: string): boolean {
  return (
    policy?.bindings?.some(
      (one) => one.role === role && !one.condition && one.members?.includes(member),
    ) ?? false
  );
}

/** The last part of a resource's name. */
export function idOf({ name }: { name: string }): string {
  return name.slice(name.lastIndexOf("/") + 1);
}
