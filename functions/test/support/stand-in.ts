import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Refusal, Users } from "./stand-in-users.js";

export type Op =
  | "lookup"
  | "write"
  | "revoke"
  | "claims"
  | "disable"
  | "create"
  | "list"
  | "tenant"
  | "tenants"
  | "config"
  | "enqueue";

export interface Seen {
  op: Op;
  tenantId: string | null;
  body: any;
}

export interface Fault {
  status?: number;
  message?: string;
  /** The request takes effect before it fails. */
  lands?: boolean;
  /** The connection is dropped. */
  reset?: boolean;
  /** It is answered with 200, and has no effect. */
  ignored?: boolean;
  /** Awaited before anything else. */
  hold?: Promise<unknown>;
}

/** A partial response, by a mask such as `a,b(c,d)`. */
function maskOf(fields: string): (value: any) => any {
  const tree = JSON.parse(
    `{${fields
      .replace(/\w+(?![\w(])/g, '"$&":1')
      .replace(/(\w+)\(/g, '"$1":{')
      .replaceAll(")", "}")}}`,
  );
  const pick = (value: any, wanted: any): any => {
    if (wanted === 1 || value === undefined) return value;
    if (Array.isArray(value)) return value.map((item) => pick(item, wanted));
    const picked: any = {};
    for (const name in wanted) picked[name] = pick(value[name], wanted[name]);
    return picked;
  };
  return (value) => pick(value, tree);
}

function opOf(path: string, body: any): Op {
  if (body.disableUser) return "disable";
  if (path.endsWith(":update")) return body.mfa ? "write" : body.validSince ? "revoke" : "claims";
  if (/\/tenants\/[^/]+$/.test(path)) return "tenant";
  const ops = {
    ":lookup": "lookup",
    ":batchGet": "list",
    accounts: "create",
    tenants: "tenants",
    config: "config",
  };
  return (Object.entries(ops).find(([ending]) => path.endsWith(ending))?.[1] ?? "enqueue") as Op;
}

/**
 * A loopback stand-in for Identity Toolkit's admin API, which the real Admin SDK talks to. It has
 * what the emulator lacks: TOTP, production's refusals, latency, faults and scale. It also takes
 * Cloud Tasks' requests, so that a test can kill a task or deliver it twice.
 */
export class StandIn {
  project = new Users();
  tenants = new Map<string, Users>();
  seen: Seen[] = [];
  tasks: { queue: string; data: any }[] = [];
  latency: (request: Seen) => number = () => 0;
  intercept: (request: Seen) => Fault | undefined | void = () => undefined;
  /** Otherwise a token is the last uid, as it is in practice. */
  opaqueTokens = false;
  /** What it makes of a listing's `fields`. */
  masking = maskOf;
  config: any = { mfa: { state: "ENABLED", enabledProviders: ["PHONE_SMS"] } };
  private taskNames = new Set<string>();
  private readonly server = createServer((request, response) => void this.serve(request, response));

  async start(): Promise<string> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.server.keepAliveTimeout = 0;
    return `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async stop() {
    this.server.closeAllConnections();
    await once(this.server.close(), "close");
  }

  reset() {
    const { server, ...fresh } = new StandIn() as any;
    void server;
    Object.assign(this, fresh);
  }

  /** Fails the next `times` requests of a kind. */
  fail(op: Op, fault: Fault, times = 1) {
    const earlier = this.intercept;
    this.intercept = (request) => (request.op === op && times-- > 0 ? fault : earlier(request));
  }

  count(op: Op) {
    return this.seen.filter((request) => request.op === op).length;
  }

  private list(users: Users, { maxResults, nextPageToken: token }: any) {
    if (this.opaqueTokens && token && !token.startsWith("opaque:")) return {};
    const after =
      this.opaqueTokens && token ? Buffer.from(token.slice(7), "hex").toString() : token;
    const page = users.page(after, Number(maxResults));
    const last = page.length === Number(maxResults) ? page.at(-1).localId : undefined;
    const next = this.opaqueTokens && last ? `opaque:${Buffer.from(last).toString("hex")}` : last;
    return page.length > 0 ? { users: page, nextPageToken: next } : {};
  }

  private answer({ op, tenantId, body }: Seen): object {
    const users = tenantId === null ? this.project : this.tenants.get(tenantId);
    if (!users) throw new Refusal("INVALID_TENANT_ID");
    if (users.config.disableAuth) throw new Refusal("TENANT_DISABLED");
    switch (op) {
      case "lookup": {
        const { localId = [], email = [], phoneNumber = [] } = body;
        const found = new Set([
          ...localId.flatMap((uid: string) => users.get(uid) ?? []),
          ...email.flatMap((address: string) => users.withEmail(address)),
          ...phoneNumber.flatMap((number: string) => users.withPhone(number)),
        ]);
        return found.size > 0 ? { users: [...found] } : {};
      }
      case "list":
        return body.fields
          ? this.masking(body.fields)(this.list(users, body))
          : this.list(users, body);
      case "config":
        return { name: "projects/p/config", ...this.config };
      case "tenant":
        return { name: `projects/p/tenants/${tenantId}`, ...users.config };
      case "tenants": {
        const ids = [...this.tenants.keys()];
        const [from, size] = [Number(body.pageToken ?? 0), Number(body.pageSize)];
        const tenants = ids
          .slice(from, from + size)
          .map((id) => ({ name: `projects/p/tenants/${id}`, ...this.tenants.get(id)?.config }));
        return { tenants, nextPageToken: from + size < ids.length ? `${from + size}` : undefined };
      }
      case "enqueue": {
        const { name, httpRequest } = body.task;
        if (this.taskNames.has(name)) throw new Refusal("ALREADY_EXISTS", 409);
        this.taskNames.add(name);
        const { data } = JSON.parse(Buffer.from(httpRequest.body, "base64").toString());
        this.tasks.push({ queue: name.split("/").at(-3), data });
        return {};
      }
      default:
        if (op === "create") users.create(body);
        else users.update(body);
        return { localId: body.localId };
    }
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url ?? "", "http://127.0.0.1");
    const sent = await text(request).catch(() => "");
    const body = sent ? JSON.parse(sent) : Object.fromEntries(url.searchParams);
    const tenantId = /\/tenants\/([^/]+)/.exec(url.pathname)?.[1] ?? null;
    const seen = { op: opOf(url.pathname, body), tenantId, body };
    this.seen.push(seen);
    const fault = this.intercept(seen) ?? {};
    await fault.hold;
    const latency = this.latency(seen);
    if (latency > 0) await sleep(latency);

    let [status, answer]: [number, object] = [200, { localId: body.localId }];
    try {
      const fails = fault.status ?? fault.reset;
      if (fails ? fault.lands : !fault.ignored) answer = this.answer(seen);
      if (fault.status) throw new Refusal(fault.message ?? "Injected fault", fault.status);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      status = error.status;
      const name = status === 403 ? "PERMISSION_DENIED" : undefined;
      answer = { error: { code: status, message: error.message, status: name } };
    }
    if (fault.reset) return void response.destroy();
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  }
}
