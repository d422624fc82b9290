import { statSync } from "node:fs";
import { join } from "node:path";
import { fromCorpus, tileGrid, writePieces } from "../inputs.js";
import { assertAgree, megabytes, milliseconds, ours, peer, ratio } from "../measure.js";

function compare(label, path, task, peerTask) {
  const us = ours(task, path, 20);
  const them = peer(peerTask, path, 5);
  if (them) assertAgree(us.answer, them.answer, 1e-9, label);
  return {
    Input: `${label}, ${megabytes(statSync(path).size)}`,
    bravais: milliseconds(us.best),
    Peer: them && `${peerTask.split(":")[0]} ${milliseconds(them.best)}`,
    Faster: them && ratio(them.best, us.best),
    "First call": milliseconds(us.first),
    "Faster, first call": them && ratio(them.first, us.first),
    "Peak memory": megabytes(ours(task, path, 1).peak),
    "Peer's peak": them && megabytes(peer(peerTask, path, 1).peak),
  };
}

export function reading(scratch) {
  const run = fromCorpus("vasp/vasprun/relax-spin-large.xml.gz");
  const density = fromCorpus("bader/Ca2N.CHGCAR.gz");
  return [
    run &&
      compare(
        "vasprun.xml",
        writePieces(join(scratch, "vasprun.xml"), [run]),
        "vasprun",
        "pymatgen:vasprun",
      ),
    density &&
      compare(
        "CHGCAR",
        tileGrid(density, join(scratch, "CHGCAR"), [2, 2, 2], { density: true }),
        "chgcar",
        "ase:chgcar",
      ),
  ].filter(Boolean);
}
