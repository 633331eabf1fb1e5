import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

export default defineConfig(
  { ignores: ["lib"] },
  js.configs.recommended,
  ts.configs.recommendedTypeChecked,
  {
    languageOptions: {
      parserOptions: {
        project: ["./tsconfig.json", "./tsconfig.dev.json", "./web/tsconfig.json"],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    // The compiler knows the globals.
    rules: { "no-undef": "off" },
  },
  {
    files: ["src/**/*.ts", "scripts/**/*.ts", "bench/**/*.ts", "web/**/*.{ts,tsx}"],
    // The return type of a schema builder is what zod infers.
    ignores: ["src/platform/input/fields.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["src/client/**"],
    ignores: ["src/client/kinds.ts"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [{ group: ["../*"], allowTypeImports: true, message: "This is server code." }],
        },
      ],
    },
  },
  {
    files: ["web/**"],
    // They alone take the wording and the rules that the pages share with the server.
    ignores: [
      "web/kit/**",
      "web/lib/words.ts",
      "web/account/app-link.tsx",
      "web/account/phone-number.ts",
      "web/console/session.ts",
    ],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [{ group: ["**/src/**"], message: "The pages use mfa-admin/client only." }],
        },
      ],
    },
  },
  {
    // Tests handle untyped JSON, and send wrong input on purpose.
    files: ["test/**"],
    rules: Object.fromEntries(
      [
        "explicit-any",
        "unsafe-argument",
        "unsafe-assignment",
        "unsafe-call",
        "unsafe-member-access",
        "unsafe-return",
      ].map((rule) => [`@typescript-eslint/no-${rule}`, "off"]),
    ),
  },
);
