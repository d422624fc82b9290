// Compiles each AssemblyScript kernel and embeds it, as base64, in a TypeScript module.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { buildMoyo } from "./build-moyo.js";

const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];
const folder = fileURLToPath(new URL("../src/kernels/", import.meta.url));

mkdirSync(`${folder}generated`, { recursive: true });
for (const name of readdirSync(`${folder}assembly`).filter((entry) => !entry.includes("."))) {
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
