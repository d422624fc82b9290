import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fromCorpus, tileGrid } from "../inputs.js";
import { assertAgree, megabytes, measure, milliseconds, ratio } from "../measure.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const PYTHON = process.env.BRAVAIS_PYTHON ?? "/usr/bin/python3";

function timed(...command) {
  const { times, answer } = JSON.parse(measure(...command).stdout);
  return { answer, first: times[0], best: Math.min(...times) };
}

function pymatgen(path) {
  if (spawnSync(PYTHON, ["-c", "import pymatgen"]).status === 0)
    return timed(PYTHON, here("../write-chgcar.py"), path, "3");
  console.log(`pymatgen is not installed for ${PYTHON}, so it is left out.`);
  return undefined;
}

export function writing(scratch) {
  const density = fromCorpus("bader/Ca2N.CHGCAR.gz");
  if (!density) return [];
  const path = tileGrid(density, join(scratch, "CHGCAR"), [2, 2, 2], { density: true });
  const us = timed(process.execPath, here("../write-chgcar.js"), path, "10");
  const them = pymatgen(path);
  if (them) assertAgree(us.answer, them.answer, 1e-9, "CHGCAR");
  return [
    {
      Output: `CHGCAR, ${megabytes(statSync(path).size)}`,
      bravais: milliseconds(us.best),
      Peer: them && `pymatgen ${milliseconds(them.best)}`,
      Faster: them && ratio(them.best, us.best),
      "First call": milliseconds(us.first),
      "Faster, first call": them && ratio(them.first, us.first),
    },
  ];
}
