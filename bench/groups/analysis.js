import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Structure, rattle, wrapAtoms, writeXdatcar } from "bravais";
import { writePieces } from "../inputs.js";
import { PYTHON, assertAgree, isInstalled, milliseconds, ratio, task } from "../measure.js";

const FRAMES = 4000;
const WORK = {
  rdf: ["Pair correlation to 8 Å, 80 frames", "pymatgen"],
  msd: [`Mean squared displacement, ${FRAMES} frames`, "scipy"],
};

const script = (name) => fileURLToPath(new URL(`../analysis/${name}`, import.meta.url));

/** A random walk of 343 atoms at the density of copper. */
export function analysis(scratch) {
  const lattice = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 2.28 : 0)));
  let frame = new Structure({ lattice, species: ["Cu"], fractional: [0, 0, 0] }).supercell([
    7, 7, 7,
  ]);
  const frames = Array.from(
    { length: FRAMES },
    (_, seed) => (frame = wrapAtoms(rattle(frame, 0.05, { seed }))),
  );
  const path = writePieces(join(scratch, "XDATCAR"), [writeXdatcar(frames)]);
  const hasPeers = isInstalled("pymatgen");
  return Object.entries(WORK).map(([name, [work, peer]]) => {
    const us = task(process.execPath, script("tasks.js"), name, path, "3");
    const them = hasPeers ? task(PYTHON, script("peers.py"), name, path, "3") : undefined;
    if (them) assertAgree(us.answer, them.answer, 1e-8, name);
    return {
      [`Analysis of ${frame.atomCount} atoms`]: work,
      bravais: milliseconds(us.best),
      Peer: them && `${peer} ${milliseconds(them.best)}`,
      Faster: them && ratio(them.best, us.best),
    };
  });
}
