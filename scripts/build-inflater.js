// fflate fills its tables as it is imported, which takes 5 ms. This wraps its Gunzip in a
// function, so that only a program that meets gzip data pays for that.
import { writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

export function buildInflater(folder) {
  const { outputFiles } = buildSync({
    stdin: { contents: 'export { Gunzip } from "fflate/browser";', resolveDir: folder },
    bundle: true,
    minify: true,
    globalName: "fflate",
    target: "es2022",
    write: false,
  });
  writeFileSync(
    `${folder}inflater.ts`,
    `// @ts-nocheck
// Built from fflate by scripts/build-inflater.js.
import type { Gunzip } from "fflate/browser";
export default function (): typeof Gunzip {
${outputFiles[0].text}return fflate.Gunzip;
}
`,
  );
}
