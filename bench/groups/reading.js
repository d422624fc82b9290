import { statSync } from "node:fs";
import { join } from "node:path";
import { fromCorpus, tileGrid, writePieces } from "../inputs.js";
import { assertAgree, megabytes, milliseconds, ours, peer, ratio } from "../measure.js";

/** Checks the answers of all the peers, and reports the fastest. */
export function compare(label, path, task, ...peerTasks) {
  const us = ours(task, path, 20);
  const peers = peerTasks
    .map((name) => [name, peer(name, path, 5)])
    .filter(([, result]) => result)
    .sort(([, a], [, b]) => a.best - b.best);
  for (const [, { answer }] of peers) assertAgree(us.answer, answer, 1e-9, label);
  const [peerTask, them] = peers[0] ?? [];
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
