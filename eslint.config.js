import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Top to bottom: a package may import only those after it. */
const LAYERS = [
  "cli",
  "stages",
  "report",
  "pest",
  "formats",
  "modflow2005",
  "modflow6",
  "simulation",
  "adjoint",
  "flow",
  "sparse",
  "fortran",
  "base",
];
/** Only the stages tell the families of model files apart. */
const FAMILIES = ["modflow2005", "modflow6"];
const KNOW_NO_FILES = ["adjoint", "flow"];

const layering = LAYERS.map((name, depth) => ({
  files: [`packages/${name}/src/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            group: [
              ...[
                ...new Set([...LAYERS.slice(0, depth + 1), ...(name === "stages" || name === "cli" ? [] : FAMILIES)]),
              ].map((above) => `@adj/${above}`),
              "**/*/src/**",
              "**/*/dist/**",
            ],
            message: "Imports point down the table in docs/architecture.md, through a package's index.",
          },
          ...(KNOW_NO_FILES.includes(name)
            ? [{ group: ["node:fs", "node:fs/*", "@adj/fortran"], message: `${name} knows nothing of files.` }]
            : []),
        ],
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ["**/dist/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    extends: [tseslint.configs.recommended],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layering,
);
