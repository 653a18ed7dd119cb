import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

// What each folder of src/ may import besides itself. Only project/, tools/ and cli/ may touch the system.
const layers = {
  common: [],
  model: ["common"],
  diagnostics: ["common"],
  syntax: ["common", "diagnostics"],
  rules: ["common", "diagnostics", "model"],
  check: ["common", "diagnostics", "model", "syntax", "rules"],
  emit: ["common"],
  targets: ["common", "diagnostics", "model", "emit"],
};
const folders = [...Object.keys(layers), "project", "tools", "cli"];

const importRules = Object.entries(layers).map(([layer, allowed]) => {
  const forbidden = folders.filter((folder) => folder !== layer && !allowed.includes(folder));
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: `${layer}/ may import only: ${allowed.join(", ")}.` },
    { regex: "^node:", message: "The core does no IO." },
  ];
  return { files: [`src/${layer}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  {
    ignores: [
      "dist/",
      "generated/",
      "generated-samples/",
      "idl-examples/**/gen/",
      "bench/**/work/",
      "idl-examples/chat/web/main.js",
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  importRules,
  // An extension's runtime is copied beside the output, and runs in the user's program.
  { files: ["src/targets/*/ts/runtime/*.ts"], rules: { "no-restricted-imports": "off" } },
);
