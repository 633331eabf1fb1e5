// The APIs, and the account that the functions run as.
import { settings } from "../../../platform/settings/settings.js";
import { binds, idOf, type Google, type IamPolicy } from "../../cloud/google.js";
import { byGcloud, stepOf } from "../../cloud/step.js";
import { type Planner } from "../site.js";

const APIS = [
  "artifactregistry",
  "cloudbilling",
  "cloudbuild",
  "cloudfunctions",
  "cloudresourcemanager",
  "cloudscheduler",
  "cloudtasks",
  "eventarc",
  "firebaseextensions",
  "firebaserules",
  "firestore",
  "iam",
  "pubsub",
  "run",
  "secretmanager",
  "storage",
].map((name) => `${name}.googleapis.com`);

export const planApis: Planner = async ({ google }) => {
  const path = `v1/projects/${google.projectId}/services?filter=state:ENABLED&pageSize=200`;
  const enabled = (await google.list<{ name: string }>("serviceusage", path, "services")).map(idOf);
  const off = APIS.filter((api) => !enabled.includes(api));
  return stepOf("apis", "Switch on the APIs that we and firebase-tools use.", [
    off.length > 0 && byGcloud(google, "services", "enable", ...off),
  ]);
};

const ROLE = "mfaAdminUsers";
const PERMISSIONS = ["get", "create", "update"].map((verb) => `firebaseauth.users.${verb}`);

export const planAccount: Planner = async ({ google }) => {
  const project = `projects/${google.projectId}`;
  const email = settings().MFA_SERVICE_ACCOUNT ?? "";
  const [account, role] = await Promise.all([
    google.findNew("iam", "GET", `v1/${project}/serviceAccounts/${email}`),
    google.find<{ deleted?: boolean; includedPermissions?: string[] }>(
      "iam",
      `v1/${project}/roles/${ROLE}`,
    ),
  ]);
  const lacking = PERMISSIONS.filter(
    (permission) => !role?.includedPermissions?.includes(permission),
  ).join();
  const says = `Make the service account ${email}, and a role that reads, creates and updates users but can't see password hashes.`;
  return stepOf("account", says, [
    !account &&
      byGcloud(
        google,
        "iam",
        "service-accounts",
        "create",
        email.split("@")[0] ?? "",
        "--display-name",
        "mfa-admin",
      ),
    !role &&
      byGcloud(
        google,
        "iam",
        "roles",
        "create",
        ROLE,
        "--title",
        "mfa-admin: users",
        "--stage",
        "GA",
        "--permissions",
        lacking,
      ),
    role?.deleted === true && byGcloud(google, "iam", "roles", "undelete", ROLE),
    role !== undefined &&
      lacking !== "" &&
      byGcloud(google, "iam", "roles", "update", ROLE, "--add-permissions", lacking),
  ]);
};

const ROLES = {
  "roles/identityplatform.viewer": "list tenants and read whether MFA is on",
  "roles/datastore.user": "use Firestore, which includes your app's databases",
  "roles/cloudtasks.enqueuer": "queue the scan and mail",
};

function readPolicy(google: Google): Promise<IamPolicy> {
  const path = `v1/projects/${google.projectId}:getIamPolicy`;
  return google.send("cloudresourcemanager", "POST", path, {
    options: { requestedPolicyVersion: 3 },
  });
}

/** Who builds the functions. `undefined` until Cloud Build is switched on. */
async function findBuilder(google: Google): Promise<string | undefined> {
  const path = `v1/projects/${google.projectId}/locations/${settings().MFA_REGION}/defaultServiceAccount`;
  const found = await google.findNew<{ serviceAccountEmail?: string }>("cloudbuild", "GET", path);
  return found?.serviceAccountEmail?.split("/").at(-1);
}

const BUILDER = "roles/cloudbuild.builds.builder";
/** The last is one of the narrow roles that Google offers in its place. */
const MAY_BUILD = [
  BUILDER,
  "roles/run.builder",
  "roles/editor",
  "roles/owner",
  "roles/artifactregistry.writer",
];

/** The account is the app's too, so its roles are not ours to widen. */
export async function buildRoleAdvice(google: Google): Promise<string> {
  const path = `v1/projects/${google.projectId}`;
  const project = await google.find<{ projectNumber?: string }>("cloudresourcemanager", path);
  const builder =
    (await findBuilder(google)) ||
    `${project?.projectNumber}-compute@developer.gserviceaccount.com`;
  return `The project gives the account that builds functions no build role. To give it one, run: gcloud projects add-iam-policy-binding ${google.projectId} --member serviceAccount:${builder} --role ${BUILDER} --condition None`;
}

export async function lacksBuildRole(google: Google): Promise<boolean> {
  const builder = await findBuilder(google);
  if (!builder) return false;
  const policy = await readPolicy(google);
  return !MAY_BUILD.some((role) => binds(policy, role, `serviceAccount:${builder}`));
}

export const planRoles: Planner = async ({ google }) => {
  const project = `projects/${google.projectId}`;
  const email = settings().MFA_SERVICE_ACCOUNT ?? "";
  const member = `serviceAccount:${email}`;
  const policy = await readPolicy(google);
  const account = `v1/${project}/serviceAccounts/${email}`;
  const own = await google.findNew<IamPolicy>("iam", "POST", `${account}:getIamPolicy`);
  const due = Object.entries({ [`${project}/roles/${ROLE}`]: "manage users", ...ROLES }).filter(
    ([role]) => !binds(policy, role, member),
  );
  const actsAsItself = binds(own, "roles/iam.serviceAccountUser", member);
  const reasons = [
    ...due.map(([, reason]) => reason),
    ...(actsAsItself ? [] : ["put its own token on its tasks"]),
  ];
  // Beside a conditional binding of the app's, gcloud wants to be told that ours has no condition.
  const binding = (role: string): string[] => [
    "--member",
    member,
    "--role",
    role,
    "--condition",
    "None",
  ];
  return stepOf("roles", `Let that account ${reasons.join("; ")}.`, [
    ...due.map(([role]) =>
      byGcloud(google, "projects", "add-iam-policy-binding", google.projectId, ...binding(role)),
    ),
    !actsAsItself &&
      byGcloud(
        google,
        "iam",
        "service-accounts",
        "add-iam-policy-binding",
        email,
        ...binding("roles/iam.serviceAccountUser"),
      ),
  ]);
};
