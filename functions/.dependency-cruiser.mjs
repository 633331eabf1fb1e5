// Imports run one way, type imports included. `npm run lint` enforces it.

/**
 * Forbids a folder to import from its own row, or from any row above it.
 * @param {string} root
 * @param {string[][]} rows From the top down.
 */
function layers(root, rows) {
  return rows.flatMap((row, at) =>
    row.map((layer) => {
      const closed = rows
        .slice(0, at + 1)
        .flat()
        .filter((other) => other !== layer);
      return {
        name: "layers",
        severity: "error",
        from: { path: `^${root}${layer}` },
        to: { path: `^${root}(${closed.join("|") || "$"})` },
      };
    }),
  );
}

const SOURCE = [
  ["index\\.ts"],
  ["triggers/", "cli/"],
  ["client/"],
  ["contract\\.ts"],
  ["nightly/"],
  ["notify/", "search/", "erasure/", "evidence/"],
  ["coverage/"],
  ["factors/", "recovery/", "policy/", "approvals/", "roles/", "incidents/"],
  ["changes/"],
  ["access/"],
  ["audit/", "stores/"],
  ["messages/"],
  ["model/"],
  ["platform/"],
];
const COVERAGE = [["[^/]+$"], ["scan/"], ["formats/"], ["store/"], ["counting/"]];

const CLI = [
  ["[^/]+$"],
  ["setup/", "dev/"],
  ["users/", "import/", "report/", "audit/", "doctor/", "selftest/", "rules/"],
  ["project/"],
  ["cloud/"],
  ["terminal/"],
];

export default {
  forbidden: [
    ...layers("src/", SOURCE),
    ...layers("src/coverage/", COVERAGE),
    ...layers("src/cli/", CLI),
    ...layers("src/model/", [["[^/]+$"], ["types/"]]),
    {
      name: "every-folder-has-a-layer",
      severity: "error",
      from: {},
      to: { path: "^src/", pathNot: `^src/(${SOURCE.flat().join("|")})` },
    },
    {
      name: "model-is-pure",
      severity: "error",
      from: { path: "^src/model/" },
      to: { path: "^src/platform/(app|auth/(?!account|claims)|firestore|log|tasks)" },
    },
    {
      name: "no-circles",
      severity: "error",
      from: { pathNot: "^src/index" },
      to: { circular: true },
    },
  ],
  options: { tsPreCompilationDeps: true, includeOnly: "^src/" },
};
