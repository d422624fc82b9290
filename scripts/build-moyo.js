// Embeds moyo's WebAssembly for bravais/symmetry, and takes from it the table of space-group
// settings that lets the main entry read a CIF without that.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { hall_symbol_entry as hallEntry, initSync } from "@spglib/moyo-wasm";

const SETTING_COUNT = 530;
const AXIS_ORDERS = ["", "ba-c", "cab", "-cba", "bca", "a-cb"];

/** The letter that stood for the double glide e before 2002, for each order of the axes. */
const OLD_GLIDES = { 39: "bacbac", 41: "bacbac", 64: "abbcca", 67: "abbcca", 68: "abbcca" };

/** The Hermann-Mauguin symbols in use for one setting, without blanks. */
function namesOf({ number, setting, hm_short, hm_full }) {
  const isMonoclinic = number >= 3 && number <= 15;
  const isOrthorhombic = number >= 16 && number <= 74;
  let short = hm_short;
  if (isMonoclinic) short = hm_full.replaceAll(" 1", "");
  if (isOrthorhombic) short = hm_full.replace(/\S+\//g, "");
  const glide = OLD_GLIDES[number]?.[AXIS_ORDERS.indexOf(setting.replace(/^[12]/, ""))];
  const names = [short, hm_full].flatMap((name) => [
    name,
    glide ? name.replace("e", glide) : name,
    number >= 200 ? name.replace("-3", "3") : name,
  ]);
  return [...new Set(names.map((name) => name.replace(/[ _]/g, "")))];
}

export function buildMoyo(folder) {
  const path = createRequire(import.meta.url).resolve("@spglib/moyo-wasm/moyo_wasm_bg.wasm");
  const binary = readFileSync(path);
  initSync({ module: binary });
  const settings = Array.from({ length: SETTING_COUNT }, (_, index) => {
    const entry = hallEntry(index + 1);
    return [entry.number, entry.setting, entry.hall_symbol, ...namesOf(entry)].join(",");
  });
  const modules = { moyo: binary.toString("base64"), "space-groups": settings.join(";") };
  for (const [name, text] of Object.entries(modules)) {
    writeFileSync(
      `${folder}${name}.ts`,
      `// Built from @spglib/moyo-wasm by scripts/build-moyo.js.\nexport default ${JSON.stringify(text)};\n`,
    );
  }
}
