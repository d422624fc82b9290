import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The folders of src/, lowest first. A folder imports only from the rows before its own. */
const LAYERS = [
  ["core"],
  ["kernels"],
  ["numeric"],
  ["structure"],
  ["electronic", "grid", "potentials"],
  ["bader", "dynamics", "spin"],
  ["learning"],
  ["formats", "plot", "expressions", "views"],
  ["parallel"],
];

/** The only code that touches files, the terminal or the DOM. It sees the public API alone. */
const FRONT_ENDS = ["cli", "viewer"];

const ALL_FOLDERS = [...LAYERS.flat(), ...FRONT_ENDS];
const importsOf = (folders) => `^(\\.\\./)+(src/)?(${folders.join("|")})/`;

function libraryRules(folder, row) {
  const allowed = [...LAYERS.slice(0, row).flat(), folder];
  const patterns = [
    {
      regex: importsOf(ALL_FOLDERS.filter((other) => !allowed.includes(other))),
      message: `${folder}/ may import only from: ${allowed.join(", ")}.`,
    },
    { regex: "^(bravais|(\\.\\./)+index(\\.ts)?)$", message: "Import the module, not the entry." },
    { regex: "^node:", message: "The library must run in a browser." },
  ];
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-globals": ["error", "process", "Buffer", "document", "window", "fetch"],
      "no-console": "error",
    },
  };
}

function frontEndRules(folder) {
  const regex = importsOf(ALL_FOLDERS.filter((other) => other !== folder));
  const message = `${folder}/ uses the public API: import from index.ts.`;
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
}

export default defineConfig(
  { ignores: ["dist", "coverage", "src/kernels/generated"] },
  js.configs.recommended,
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  { ignores: ["src/**"], languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/kernels/assembly/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  LAYERS.flatMap((folders, row) => folders.map((folder) => libraryRules(folder, row))),
  FRONT_ENDS.map(frontEndRules),
);
