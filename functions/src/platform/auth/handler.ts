import { getAuth, type CreateRequest } from "firebase-admin/auth";
import { app } from "../app.js";
import { fieldOf, MfaError } from "../errors.js";
import type { RawUser } from "./account.js";
import { toAuthError } from "./errors.js";

/*
 * The one file that reaches below the Admin SDK's public surface, to the request handler that
 * getUser, listUsers and updateUser call. The public methods can't keep our promises:
 * - they hide kinds of factor that they don't know, so writing a list back deletes those;
 * - they resend a write for up to two minutes, long after the writer's lease has run out;
 * - they can't remove a passkey, hide that a tenant is suspended, and throw on some tenants' settings;
 * - they report a failed read after a successful write as if the write had failed.
 * Only our own app's handlers are altered. The package test runs this on every supported major.
 */
export interface Handler {
  getAccountInfoByUid(uid: string): Promise<{ users: RawUser[] }>;
  getAccountInfoByEmail(email: string): Promise<{ users: RawUser[] }>;

  createNewAccount(properties: CreateRequest): Promise<unknown>;
  deleteAccount(uid: string): Promise<unknown>;
  getAuthUrlBuilder(): unknown;
  invokeRequestHandler(urls: unknown, endpoint: object, body: object): Promise<unknown>;
  revokeRefreshTokens(uid: string): Promise<unknown>;
}

interface HttpClient {
  retry?: unknown;
  send(request: unknown): Promise<{ data: unknown }>;
}

const prepared = new WeakSet<HttpClient>();

/** Makes an SDK service send each request once, and fail with an `AuthError`. */
function prepare<Service extends object>(service: Service): Service {
  const client = fieldOf(fieldOf(service, "authRequestHandler"), "httpClient") as
    HttpClient | undefined;
  if (!client || !("retry" in client)) {
    throw new MfaError("internal", "This firebase-admin is not supported. Use version 13 or 14.");
  }
  if (prepared.has(client)) return service;
  prepared.add(client);
  const send = client.send.bind(client);
  client.retry = undefined;
  client.send = async (request) => {
    try {
      const response = await send(request);
      void response.data; // Throws if the body is not JSON.
      return response;
    } catch (error) {
      throw toAuthError(error);
    }
  };
  return service;
}

export function handlerFor(tenantId: string | null): Handler {
  const project = getAuth(app());
  const auth = tenantId === null ? project : project.tenantManager().authForTenant(tenantId);
  return fieldOf(prepare(auth), "authRequestHandler") as Handler;
}

/** A request with no field dropped for being unknown to the SDK. */
export function send(
  tenantId: string | null,
  method: "update" | "lookup" | "batchGet",
  body: object,
): Promise<unknown> {
  const handler = handlerFor(tenantId);
  const unchecked = () => (): void => undefined;
  const endpoint = {
    getEndpoint: () => `/accounts:${method}`,
    getHttpMethod: () => (method === "batchGet" ? "GET" : "POST"),
    getRequestValidator: unchecked,
    getResponseValidator: unchecked,
  };
  return handler.invokeRequestHandler(handler.getAuthUrlBuilder(), endpoint, body);
}

export interface RawMfaConfig {
  state?: string;
  enabledProviders?: string[];
  providerConfigs?: { state?: string; totpProviderConfig?: object }[];
}

interface RawTenant {
  name: string;
  displayName?: string;
  disableAuth?: boolean;
  mfaConfig?: RawMfaConfig;
}

interface ProjectHandler {
  listTenants(
    max: number,
    token?: string,
  ): Promise<{ tenants: RawTenant[]; nextPageToken?: string }>;
  getTenant(tenantId: string): Promise<RawTenant>;
  getProjectConfig(): Promise<{
    mfa?: RawMfaConfig;
    blockingFunctions?: { triggers?: { beforeSignIn?: { functionUri?: string } } };
  }>;
}

export function projectHandler(): ProjectHandler {
  return handlerFor(null) as Handler & ProjectHandler;
}
