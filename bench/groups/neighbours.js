import { join } from "node:path";
import { Structure, rattle, writePoscar } from "bravais";
import { callsFor, writePieces } from "../inputs.js";
import { assertAgree, milliseconds, ours, peer, ratio } from "../measure.js";

const COPPER = new Structure({
  lattice: [
    [0, 1.8, 1.8],
    [1.8, 0, 1.8],
    [1.8, 1.8, 0],
  ],
  species: ["Cu"],
  fractional: [0, 0, 0],
});

/** Each cell has ten times the atoms of the one before. */
const SUPERCELLS = [
  [10, 10, 10],
  [20, 20, 25],
  [40, 50, 50],
];

export function neighbours(scratch) {
  let before;
  return SUPERCELLS.map((counts) => {
    const structure = rattle(COPPER.supercell(counts), 0.1);
    const path = writePieces(join(scratch, "POSCAR"), [writePoscar(structure)]);
    const { best, answer } = ours("neighbours", path, 10);
    const us = { best: best / callsFor(structure), answer };
    const them = peer("pymatgen:neighbours", path, 3);
    if (them) assertAgree(us.answer, them.answer, 1e-9, "neighbours");
    const growth = before && ratio(us.best, before.best);
    before = us;
    return {
      "Neighbours within 5 Å": `${structure.atomCount} atoms`,
      bravais: milliseconds(us.best),
      "Against a tenth of the atoms": growth,
      Peer: them && `pymatgen ${milliseconds(them.best)}`,
      Faster: them && ratio(them.best, us.best),
    };
  });
}
