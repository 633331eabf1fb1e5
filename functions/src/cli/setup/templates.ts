// The few plain files of the folder, which the user then owns.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CODEBASE, PACKAGE_ROOT } from "./folder.js";

export interface Choices {
  projectId: string;
  region: string;
  /** With one, mail is on. */
  supportEmail?: string;
  adminEmail?: string;
  appAdminClaim?: string;
  appName?: string;
  languages?: string;
  appUrl?: string;
  /** The settings of an earlier release that is deployed already. */
  inherited?: Record<string, string>;
}

/** A value that is `undefined` is written as a comment, with the example. */
type Line = [name: string, value: string | undefined, example?: string];

function sections(choices: Choices): [string, ...Line[]][] {
  const { projectId, region, supportEmail, adminEmail, appName, languages, appUrl } = choices;
  return [
    [
      "Where it runs, as whom, and where it keeps its data. None of it is shared with your app.",
      ["MFA_REGION", region],
      ["MFA_SERVICE_ACCOUNT", `mfa-admin@${projectId}.iam.gserviceaccount.com`],
      ["MFA_DATABASE_ID", "mfa-admin"],
      ["MFA_NAMED_CALLABLES", "enrollSecondFactor,unenrollUser"],
      ["MFA_MAX_INSTANCES", "10"],
    ],
    [
      "Who is an admin here. Your app's own admins have no power here, but are protected and counted (none for no such claim).",
      ["MFA_ADMIN_CLAIM", "mfaAdmin"],
      ["MFA_APP_ADMIN_CLAIM", choices.appAdminClaim, "role=owner|admin"],
    ],
    [
      "Every change needs a reason. The limits on a stolen sign-in are on by default.",
      ["MFA_REQUIRE_REASON", "true"],
    ],
    [
      "The staff's console, the users' own page, and recovery codes.",
      ["MFA_CONSOLE", "true"],
      ["MFA_ACCOUNT_PAGE", "true"],
      ["MFA_RECOVERY", "true"],
      ["MFA_APP_NAME", appName, "Example"],
      ["MFA_APP_URL", appUrl, "https://example.com"],
      ["MFA_LANGUAGES", languages, "en,de"],
      ["MFA_LOGO_FILE", undefined, "logo.svg"],
      ["MFA_ACCENT_COLOR", undefined, "2a56c6"],
    ],
    [
      "Mail to users, and alerts to you. The deploy asks for the SMTP URL, and keeps it in Secret Manager.",
      ["MFA_NOTIFY", supportEmail && "true", "true"],
      ["MFA_SUPPORT_EMAIL", supportEmail, "help@example.com"],
      ["MFA_SUMMARY_TO", supportEmail && (adminEmail ?? supportEmail), "security@example.com"],
      ["MFA_TIME_ZONE", undefined, "Europe/Paris"],
      ["MFA_HEARTBEAT_URL", undefined, "https://example.com/ping/your-check"],
    ],
    [
      "Nobody is made to enrol until you say so. Read docs/enforcement.md first.",
      ["MFA_ENFORCE", "off"],
      ["MFA_REQUIRED_FOR", undefined, "everyone"],
      ["MFA_REQUIRED_CLAIM", undefined, "mfaRequired"],
      ["MFA_REQUIRED_FROM", undefined, "2027-03-01"],
    ],
    [
      "The audit trail is kept for ever, unless you say otherwise. PCI DSS wants twelve months.",
      ["MFA_AUDIT_RETENTION_DAYS", undefined, "400"],
    ],
  ];
}

function dotenv(choices: Choices): string {
  const head =
    "# Every setting is in node_modules/mfa-admin/docs/settings.md. After a change: npm run deploy";
  const all = sections(choices);
  if (choices.inherited) {
    const kept = {
      MFA_REGION: choices.region,
      MFA_SERVICE_ACCOUNT: `mfa-admin@${choices.projectId}.iam.gserviceaccount.com`,
      ...choices.inherited,
      ...(choices.appAdminClaim && { MFA_APP_ADMIN_CLAIM: choices.appAdminClaim }),
      ...(choices.appName && { MFA_APP_NAME: choices.appName }),
      ...(choices.languages && { MFA_LANGUAGES: choices.languages }),
      ...(choices.appUrl && { MFA_APP_URL: choices.appUrl }),
    };
    const unset = all.flatMap(([, ...lines]) => lines).filter(([name]) => !(name in kept));
    all.splice(
      0,
      all.length,
      ["As the functions that were deployed had them.", ...Object.entries(kept)],
      [
        "A new folder would have these too. Some change who may do what, so they are left to you.",
        ...unset.map(([name, value, example]): Line => [name, undefined, value ?? example]),
      ],
    );
  }
  const written = (value: string): string =>
    /^[\w@.,:/=|+-]*$/.test(value) ? value : JSON.stringify(value);
  const blocks = all.map(([about, ...lines]) =>
    [
      `# ${about}`,
      ...lines.map(([name, value, example]) =>
        value === undefined ? `# ${name}=${example}` : `${name}=${written(value)}`,
      ),
    ].join("\n"),
  );
  return [head, ...blocks].join("\n\n");
}

export function json(content: object): string {
  return JSON.stringify(content, null, 2);
}

export function filesFor(choices: Choices): Record<string, string> {
  const { projectId, region, inherited } = choices;
  const database = inherited?.MFA_DATABASE_ID ?? "mfa-admin";
  return {
    ".firebaserc": json({ projects: { default: projectId } }),
    "firebase.json": json({
      functions: [
        {
          source: ".",
          codebase: CODEBASE,
          runtime: "nodejs22",
        },
      ],
      // The rules of a database that was there before may be the app's.
      firestore: [
        {
          database,
          ...(!inherited && { location: region, rules: "firestore.rules" }),
          indexes: "firestore.indexes.json",
        },
      ],
    }),
    ".env": dotenv(choices),
    "index.js": 'module.exports = require("mfa-admin");',
    "firestore.rules": readFileSync(join(PACKAGE_ROOT, "firestore.rules"), "utf8").trimEnd(),
    ".npmrc":
      "# No package here needs its install script.\nignore-scripts=true\nomit-lockfile-registry-resolved=true",
    "README.md": `# mfa-admin for ${projectId}

This folder deploys mfa-admin beside your app, and shares nothing with it. Commit it, with its
tarballs and \`.env\`. Git and a deploy take only the files that \`.gitignore\` and \`firebase.json\` allow.

| To | Run |
| --- | --- |
| Run it with your app on the emulators | \`npx --no-install mfa-admin dev\` |
| Deploy, or apply a change to \`.env\` | \`npm run deploy\` |
| Only see what that would change | \`npm run deploy -- --dry-run\` |
| Check the set-up | \`npx --no-install mfa-admin doctor\` |
| Try it with a throw-away user | \`npx --no-install mfa-admin selftest\` |
| Add a help-desk agent | \`npx --no-install mfa-admin grant EMAIL --help-desk --reason WHY\` |
| Upgrade | \`npx --package ./NEW.tgz mfa-admin init .\` |

After a fresh clone, run \`npm install\` first. The manual is in \`node_modules/mfa-admin/docs/\`.`,
  };
}
