import { readFileSync } from "node:fs";
import { addAtoms, buildSlab, parsePoscar } from "bravais";
import { combineFigures, plotBrillouinZone, plotStructure } from "bravais/plot";
import { standardPath } from "bravais/symmetry";

const silicon = parsePoscar(readFileSync(new URL("../data/si-bands/POSCAR", import.meta.url)));

const FCC_TO_CUBIC = [
  [-1, 1, 1],
  [1, -1, 1],
  [1, 1, -1],
];

/** Si(111), cut between its double layers, with hydrogen 1.5 Å above the top atom. */
function cappedSlab() {
  const slab = buildSlab(silicon, [1, 1, 1], { layers: 3, vacuum: 8, offset: 0.1 });
  const positions = slab.species.map((_, atom) => slab.cartesian.slice(3 * atom, 3 * atom + 3));
  const [x, y, z] = positions.reduce((top, position) => (position[2] > top[2] ? position : top));
  return addAtoms(slab, { species: ["H"], cartesian: [x, y, z + 1.5] }).supercell([3, 3, 1]);
}

export default {
  structures: () =>
    combineFigures([
      plotStructure(silicon.supercell(FCC_TO_CUBIC)),
      plotStructure(cappedSlab(), { along: "a" }),
    ]),
  zone: () => {
    const { kpoints } = standardPath(silicon);
    return combineFigures([
      plotBrillouinZone(silicon.lattice, { kpoints }),
      plotBrillouinZone(silicon.lattice, { kpoints, along: "x" }),
    ]);
  },
};
