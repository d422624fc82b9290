// Compiles each AssemblyScript kernel and embeds it, as base64, in a TypeScript module.
// Name kernels to compile only those.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { buildInflater } from "./build-inflater.js";
import { buildMoyo } from "./build-moyo.js";

const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];
const folder = fileURLToPath(new URL("../src/kernels/", import.meta.url));

mkdirSync(`${folder}generated`, { recursive: true });
const all = readdirSync(`${folder}assembly`).filter((entry) =>
  existsSync(`${folder}assembly/${entry}/index.ts`),
);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  let binary;
  const { error, stderr } = await asc.main(
    [`assembly/${name}/index.ts`, "--baseDir", folder, "--outFile", `${name}.wasm`, ...FLAGS],
    { writeFile: (_, content) => void (binary = content) },
  );
  if (error) throw new Error(`kernel ${name} does not compile:\n${stderr}`);
  const base64 = Buffer.from(binary).toString("base64");
  writeFileSync(
    `${folder}generated/${name}.ts`,
    `// Built from assembly/${name}/index.ts by scripts/build-kernels.js.\nexport default "${base64}";\n`,
  );
}
buildMoyo(`${folder}generated/`);
buildInflater(`${folder}generated/`);
