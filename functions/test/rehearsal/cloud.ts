// One Google Cloud project's state, with the refusals that Google documents.
import { Refusal } from "../support/stand-in-users.js";

export const NUMBER = "123456789012";
export const BUILDER = `${NUMBER}-compute@developer.gserviceaccount.com`;
const ALWAYS_ON = ["serviceusage", "cloudresourcemanager", "iam", "cloudbilling"];

export interface Request {
  id: string;
  api: string;
  verb: string;
  /** The resource's name, without the version or a custom verb. */
  name: string;
  query: URLSearchParams;
  body: any;
}

const done = (response: object = {}) => ({ done: true, response });

export class Cloud {
  readonly apis = new Set(["firebase", "identitytoolkit"]);
  /** By API and name. */
  readonly things = new Map<string, any>();
  readonly policies = new Map<string, any>();
  isBilled = true;
  maxInstances = Infinity;
  restrictsDomains = false;
  /** How many more policy writes will not see the newest account. */
  private lag = 0;
  /** How IAM answers the next reads of the newest account. */
  private unseen: number[] = [];
  /** The sites that the web key is restricted to, if it is. */
  keySites: string[] | undefined;
  /** Cloud Build won't say which account it uses. */
  hidesBuilder = false;

  constructor(readonly projectId: string) {}

  get project() {
    return `projects/${this.projectId}`;
  }

  get(api: string, name: string) {
    return this.things.get(`${api} ${name}`);
  }

  put(api: string, name: string, thing: object) {
    return this.things.set(`${api} ${name}`, { ...thing, name }).get(`${api} ${name}`);
  }

  /** A `-` in the name stands for any id. */
  list(api: string, name: string) {
    const pattern = new RegExp(
      `^${api} ${name.replace(/[()]/g, "\\$&").replaceAll("/-/", "/[^/]+/")}/[^/]+$`,
    );
    return [...this.things].filter(([key]) => pattern.test(key)).map(([, thing]) => thing);
  }

  members(name: string, role: string): string[] {
    return (this.policies.get(name)?.bindings ?? [])
      .filter((one: any) => one.role === role)
      .flatMap((one: any) => one.members);
  }

  private existing(api: string, name: string) {
    const thing = this.get(api, name);
    if (!thing) throw new Refusal(`NOT_FOUND: ${name} does not exist.`, 404);
    return thing;
  }

  private create(api: string, name: string, thing: object) {
    if (this.get(api, name)) throw new Refusal(`ALREADY_EXISTS: ${name} already exists.`, 409);
    return this.put(api, name, thing);
  }

  private patch({ api, name, query, body }: Request, thing = this.existing(api, name)) {
    const fields =
      query
        .get("updateMask")
        ?.split(",")
        .map((field) => field.split(".")[0]) ?? Object.keys(body);
    return this.put(api, name, {
      ...thing,
      ...Object.fromEntries(fields.map((field) => [field, body[field]])),
    });
  }

  private assertAccount(email: string) {
    if (
      email.endsWith(`@${this.projectId}.iam.gserviceaccount.com`) &&
      !this.get("iam", `${this.project}/serviceAccounts/${email}`)
    )
      throw new Refusal(`Service account ${email} does not exist.`);
  }

  private setPolicy(name: string, policy: any) {
    const held = this.policies.get(name) ?? { etag: "MA==" };
    if (policy.etag && policy.etag !== held.etag)
      throw new Refusal("ABORTED: There were concurrent policy changes.", 409);
    if (held.version === 3 && policy.version !== 3)
      throw new Refusal(
        "Specified policy version (1) must be at least 3 based on the policy's contents.",
      );
    for (const { role, members } of policy.bindings ?? []) {
      if (role.startsWith("projects/") && !this.get("iam", role))
        throw new Refusal(`Role (${role}) does not exist in the resource's hierarchy.`);
      if (this.restrictsDomains && members.includes("allUsers"))
        throw new Refusal(
          "FAILED_PRECONDITION: One or more users named in the policy do not belong to a permitted customer, perhaps due to an organization policy.",
        );
      for (const member of members) this.assertAccount(member.replace("serviceAccount:", ""));
    }
    if (this.lag-- > 0) throw new Refusal("Service account does not exist.");
    const version = policy.bindings?.some(({ condition }: any) => condition) ? 3 : 1;
    return this.policies
      .set(name, { ...policy, version, etag: btoa(`${Number(atob(held.etag)) + 1}`) })
      .get(name);
  }

  private deploy(name: string, given: any) {
    const [, , , region, , id] = name.split("/");
    const serviceAccountEmail =
      given.serviceConfig.serviceAccountEmail || `${NUMBER}-compute@developer.gserviceaccount.com`;
    this.assertAccount(serviceAccountEmail);
    if (
      !this.members(this.project, "roles/cloudbuild.builds.builder").includes(
        `serviceAccount:${BUILDER}`,
      )
    )
      throw new Refusal(
        "Could not build the function due to a missing permission on the build service account.",
      );
    if ((given.serviceConfig.maxInstanceCount ?? 100) > this.maxInstances)
      throw new Refusal(
        `Could not create Cloud Run service. maxScale may not exceed ${this.maxInstances}.`,
      );
    for (const { secret } of given.serviceConfig.secretEnvironmentVariables ?? []) {
      if (
        !this.members(
          `${this.project}/secrets/${secret}`,
          "roles/secretmanager.secretAccessor",
        ).includes(`serviceAccount:${serviceAccountEmail}`)
      )
        throw new Refusal(`Permission denied on secret ${secret}.`);
    }
    const service = `${this.project}/locations/${region}/services/${id.toLowerCase()}`;
    if (!this.get("run", service)) this.put("run", service, {});
    const repository = `${this.project}/locations/${region}/repositories/gcf-artifacts`;
    if (!this.get("artifactregistry", repository)) this.put("artifactregistry", repository, {});
    const serviceConfig = {
      ...given.serviceConfig,
      serviceAccountEmail,
      service,
      uri: `https://${id.toLowerCase()}-abc-uc.a.run.app`,
    };
    const url = `https://${region}-${this.projectId}.cloudfunctions.net/${id}`;
    return done(
      this.put("cloudfunctions", name, {
        ...given,
        environment: "GEN_2",
        state: "ACTIVE",
        updateTime: new Date().toISOString(),
        url,
        serviceConfig,
      }),
    );
  }

  /** Cloud Run as gcloud sees it. */
  private knative(name: string, body?: any) {
    const id = name.split("/").at(-1);
    const held = this.list("run", `${this.project}/locations/-/services`).find((service) =>
      service.name.endsWith(`/${id}`),
    );
    if (body)
      held.invokerIamDisabled = /^true$/i.test(
        body.metadata.annotations["run.googleapis.com/invoker-iam-disabled"],
      );
    const ready = ["Ready", "ConfigurationsReady", "RoutesReady"].map((type) => ({
      type,
      status: "True",
    }));
    return {
      apiVersion: "serving.knative.dev/v1",
      kind: "Service",
      metadata: { name: id, namespace: NUMBER, generation: 1, labels: {}, annotations: {} },
      spec: {
        template: { metadata: {}, spec: { containers: [{ image: "image" }] } },
        traffic: [{ percent: 100, latestRevision: true }],
      },
      status: {
        observedGeneration: 1,
        conditions: ready,
        url: `https://${id}-abc-uc.a.run.app`,
        latestReadyRevisionName: `${id}-1`,
        traffic: [],
      },
    };
  }

  answer(request: Request, origin: string): object {
    const { id, api, name, query, body } = request;
    if (!ALWAYS_ON.includes(api) && !this.apis.has(api))
      throw new Refusal(
        `SERVICE_DISABLED: ${api} has not been used in project ${this.projectId} before or it is disabled.`,
        403,
      );
    const [kind, method] = id.split(".").slice(-2);
    if (kind === "serviceAccounts" && method.startsWith("get")) {
      const status = this.get(api, name) ? this.unseen.shift() : 404;
      if (status)
        throw new Refusal("Permission denied on the resource (or it may not exist).", status);
    }
    if (method === "getIamPolicy") return this.policies.get(name) ?? { etag: "MA==" };
    if (method === "setIamPolicy") return this.setPolicy(name, body.policy);
    if (method === "testIamPermissions") return body;

    const enable = (services: string[]) => {
      if (!this.isBilled) throw new Refusal("FAILED_PRECONDITION: Billing must be enabled.");
      for (const service of services) this.apis.add(service.split(".")[0]);
      return done();
    };
    switch (`${api} ${kind}.${method}`) {
      case "cloudresourcemanager projects.get":
      case "firebase projects.get":
        return { projectId: this.projectId, projectNumber: NUMBER, lifecycleState: "ACTIVE" };
      case "firebase projects.getAdminSdkConfig":
        return { projectId: this.projectId };
      case "firebase projects.searchApps":
        return { apps: [] };
      case "cloudbilling projects.getBillingInfo":
        return { billingEnabled: this.isBilled };
      case "serviceusage services.list":
        return {
          services: [...this.apis, ...ALWAYS_ON].map((one) => ({
            name: `projects/${NUMBER}/services/${one}.googleapis.com`,
          })),
        };
      case "serviceusage services.get":
        // firebase-tools takes an API's name from its address, which here is loopback's.
        return {
          state:
            name.endsWith("127.0.0.1") || this.apis.has(name.split("/")[3].split(".")[0])
              ? "ENABLED"
              : "DISABLED",
        };
      case "serviceusage services.batchEnable":
        return enable(body.serviceIds);
      case "serviceusage services.enable":
        return enable([name.split("/")[3]]);
      case "serviceusage services.generateServiceIdentity":
        return done();
      case "iam serviceAccounts.create": {
        const email = `${body.accountId}@${this.projectId}.iam.gserviceaccount.com`;
        this.lag = 1;
        this.unseen = [403, 404, 403];
        return this.create(api, `${name}/${email}`, { email });
      }
      case "iam roles.create":
        return this.create(api, `${name}/${body.roleId}`, body.role);
      case "iam permissions.queryTestablePermissions":
        return {
          permissions: ["get", "create", "update"].map((verb) => ({
            name: `firebaseauth.users.${verb}`,
            stage: "GA",
          })),
        };
      case "cloudbuild locations.getDefaultServiceAccount":
        if (this.hidesBuilder) throw new Refusal("PERMISSION_DENIED", 403);
        return { serviceAccountEmail: `${this.project}/serviceAccounts/${BUILDER}` };
      case "cloudtasks locations.get":
      case "cloudscheduler locations.get":
        return name.endsWith("/africa-south1") ? this.existing(api, name) : { name };
      case "firestore databases.create":
        return done(this.create(api, `${name}/${query.get("databaseId")}`, body));
      case "firestore databases.patch":
        return done(this.patch(request));
      case "firestore indexes.create":
        return done(
          this.create(api, `${name}/${this.things.size}`, {
            ...body,
            state: "CREATING",
            fields:
              body.fields.at(-1).fieldPath === "__name__"
                ? body.fields
                : [...body.fields, { fieldPath: "__name__", order: body.fields.at(-1).order }],
          }),
        );
      case "firestore indexes.list": {
        this.existing(api, name.split("/collectionGroups")[0]);
        const indexes = structuredClone(this.list(api, name));
        for (const index of this.list(api, name)) index.state = "READY";
        return { indexes };
      }
      case "firestore fields.patch":
        return done(this.patch(request, this.get(api, name) ?? {}));
      case "firebaserules projects.test":
        return {};
      case "firebaserules rulesets.create":
        return this.create(api, `${name}/${this.things.size}`, body);
      case "firebaserules releases.patch":
        return this.put(api, name, { ...this.existing(api, name), ...body.release });
      case "secretmanager secrets.create":
        return this.create(api, `${name}/${query.get("secretId")}`, body);
      case "secretmanager secrets.addVersion":
        this.existing(api, name);
        return this.put(api, `${name}/versions/${this.list(api, `${name}/versions`).length + 1}`, {
          state: "ENABLED",
          ...body,
        });
      case "secretmanager versions.get":
      case "secretmanager versions.access":
        return this.existing(
          api,
          name.replace(/latest$/, `${this.list(api, name.replace(/\/latest$/, "")).length}`),
        );
      case "cloudfunctions functions.generateUploadUrl":
        return {
          uploadUrl: `${origin}/upload`,
          storageSource: { bucket: "sources", object: "source.zip" },
        };
      case "cloudfunctions functions.create":
        if (this.get(api, body.name)) throw new Refusal("ALREADY_EXISTS", 409);
        return this.deploy(body.name, body);
      case "cloudfunctions functions.patch":
        return this.deploy(name, body);
      case "cloudfunctions functions.delete":
        this.things.delete(`run ${this.existing(api, name).serviceConfig.service}`);
        return done({ deleted: this.things.delete(`${api} ${name}`) });
      case "firebase webApps.list":
        return { apps: this.list(api, name) };
      case "run services.replaceService":
        return this.knative(name, body);
    }
    if (id === "run.namespaces.services.get") return this.knative(name);
    if (method === "list") return { [kind]: this.list(api, name) };
    if (/^get/.test(method)) return this.existing(api, name);
    if (/^(patch|update)/.test(method))
      return this.patch(request, kind === "queues" ? (this.get(api, name) ?? {}) : undefined);
    if (method === "create") return this.create(api, body.name, body);
    if (method === "delete" && this.things.delete(`${api} ${name}`)) return {};
    throw new Error(`The stand-in does not know ${id}.`);
  }
}
