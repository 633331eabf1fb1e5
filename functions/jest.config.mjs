const common = {
  roots: ["<rootDir>/test", "<rootDir>/src"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" },
  testEnvironment: "<rootDir>/test/jest/environment.mjs",
  setupFilesAfterEnv: ["<rootDir>/test/jest/setup.ts"],
};

// jest runs these once, and only if a selected test file belongs to one of the projects.
const withEmulators = {
  ...common,
  globalSetup: "<rootDir>/test/jest/start-emulators.mjs",
  globalTeardown: "<rootDir>/test/jest/stop-emulators.mjs",
};

const projects = [
  { ...common, displayName: "unit", testRegex: "\\.unit\\.test\\.ts$" },
  {
    ...withEmulators,
    displayName: "emulators",
    testRegex: "/[^/.]+(\\.property)?\\.test\\.ts$",
    testPathIgnorePatterns: ["<rootDir>/test/(package|rehearsal)/"],
  },
  {
    ...withEmulators,
    displayName: "fake-auth",
    testRegex: "\\.fake-auth\\.test\\.ts$",
    setupFilesAfterEnv: [...common.setupFilesAfterEnv, "<rootDir>/test/jest/setup-fake-auth.ts"],
  },
  {
    ...withEmulators,
    displayName: "e2e",
    testRegex: "\\.e2e\\.test\\.ts$",
    // The project that the Functions emulator serves. Every other test file has its own.
    globals: { SHARED_PROJECT_ID: "demo-mfa-admin" },
  },
];

// These install packages from the registry. `npm run test:package` sets PACKAGE_TARBALL.
const packageProject = {
  ...common,
  displayName: "package",
  testMatch: ["<rootDir>/test/(package|rehearsal)/*.test.ts"],
};

export default {
  projects: process.env.PACKAGE_TARBALL ? [packageProject] : projects,
  // --coverage counts jest's own processes, and not the emulated functions or a spawned CLI.
  collectCoverageFrom: ["src/**/*.ts"],
  coverageProvider: "v8",
  coverageDirectory: "../out/coverage",
  coverageReporters: ["text-summary", "html"],
  testTimeout: 120_000,
  // More than a small machine has cores, because many tests wait for a backoff or a rate limit.
  maxWorkers: 4,
};
