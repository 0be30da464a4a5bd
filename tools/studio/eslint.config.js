import js from "@eslint/js";
import globals from "globals";

// Users' text must reach the page as text.
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML", "write", "setHTMLUnsafe", "srcdoc"].map((property) => ({ property }));

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "prefer-const": "error", "no-eval": "error" } },
  { files: ["internal/page/**"], rules: { "no-restricted-properties": ["error", ...markup] } },
  { files: ["browser/**"], languageOptions: { globals: globals.node } },
];
