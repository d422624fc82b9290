// Draws every figure of examples/figures/ as a PNG: node examples/gallery.js [FOLDER]
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { toPng } from "bravais/plot";

const folder = process.argv[2] ?? fileURLToPath(new URL("../docs/gallery", import.meta.url));
const scripts = new URL("figures/", import.meta.url);

mkdirSync(folder, { recursive: true });
for (const script of readdirSync(scripts)) {
  const { default: figures } = await import(new URL(script, scripts));
  for (const [name, draw] of Object.entries(figures))
    writeFileSync(join(folder, `${name}.png`), await toPng(await draw(), { dpi: 130 }));
}
