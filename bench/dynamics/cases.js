// The systems of LAMMPS's own benchmarks, with its cutoffs, skins and steps; Lennard-Jones as argon.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Structure, lennardJones, parsePotential } from "bravais";

export const POTENTIALS = process.env.LAMMPS_POTENTIALS ?? "/usr/share/lammps/potentials";

const FCC = [
  [0, 0, 0],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];
const DIAMOND = [...FCC, ...FCC.map((site) => site.map((x) => x + 0.25))];

const fromFile = (style, name, elements = "") => ({
  potential: () => parsePotential(readFileSync(join(POTENTIALS, name))),
  pair: `pair_style ${style}\npair_coeff * * ${join(POTENTIALS, name)} ${elements}`,
});

const SILICON = { symbol: "Si", a: 5.431, sites: DIAMOND, repeats: [8, 23] };

export const CASES = {
  "Lennard-Jones": {
    ...{ symbol: "Ar", a: 5.7106, sites: FCC, repeats: [10, 29] },
    ...{ temperature: 174, timeStep: 10.7, skin: 1.02 },
    potential: () => lennardJones({ epsilon: 0.0104, sigma: 3.4, cutoff: 8.5 }),
    pair: "pair_style lj/cut 8.5\npair_coeff * * 0.0104 3.4",
  },
  EAM: {
    ...{ symbol: "Cu", a: 3.615, sites: FCC, repeats: [10, 29] },
    ...{ temperature: 1600, timeStep: 5, skin: 1 },
    ...fromFile("eam", "Cu_u3.eam"),
  },
  "Stillinger-Weber": {
    ...{ ...SILICON, temperature: 1000, timeStep: 1, skin: 1 },
    ...fromFile("sw", "Si.sw", "Si"),
  },
  Tersoff: {
    ...{ ...SILICON, temperature: 1000, timeStep: 1, skin: 1 },
    ...fromFile("tersoff", "Si.tersoff", "Si"),
  },
};

export function crystalOf({ symbol, a, sites }, repeats) {
  const lattice = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? a : 0)));
  const cell = new Structure({ lattice, species: sites.map(() => symbol), fractional: sites });
  return cell.supercell([repeats, repeats, repeats]);
}

/** After so many steps the energies are compared, and the timing begins. */
export const FIRST_STEPS = 100;
