// `npm start` analyses the example data, and `npm start -- DIR` a folder of your own.
import { existsSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";

// npm runs scripts in the package's folder, but the user's paths count from where they typed.
process.chdir(process.env.INIT_CWD ?? ".");
const given = process.argv.slice(2);
const hasPath = given.some((word, i) => !word.startsWith("-") && (existsSync(word) || i === 0));
const examples = relative(".", fileURLToPath(new URL("data", import.meta.url))) || ".";
process.argv.splice(2, 0, "info", ...(hasPath ? [] : [examples]));
await import("../dist/cli.js");
