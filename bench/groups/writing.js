import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fromCorpus, tileGrid } from "../inputs.js";
import {
  PYTHON,
  assertAgree,
  isInstalled,
  megabytes,
  milliseconds,
  ratio,
  task,
} from "../measure.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export function writing(scratch) {
  const density = fromCorpus("bader/Ca2N.CHGCAR.gz");
  if (!density) return [];
  const path = tileGrid(density, join(scratch, "CHGCAR"), [2, 2, 2], { density: true });
  const us = task(process.execPath, here("../write-chgcar.js"), path, "10");
  const them = isInstalled("pymatgen")
    ? task(PYTHON, here("../write-chgcar.py"), path, "3")
    : undefined;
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
