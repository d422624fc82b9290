// The wall that keeps a MAISE network from distances that it was not trained on.

import type { SiteList } from "../structure/sites.ts";
import type { ForceKernel, SiteArrays, Term } from "./term.ts";

/** In Å; 1 for every other element. */
// prettier-ignore
const RADII: Readonly<Partial<Record<string, number>>> = {
  Li: 1.04, Be: 0.773, B: 0.584, C: 0.499, Na: 1.266, Mg: 1.114, K: 1.61, Ca: 1.366, Sc: 1.123,
  Cu: 0.895, Pd: 0.979, Ag: 1.03, Pt: 0.984,
};

/** A pair closer than R, the sum of its radii, has the energy `strength` (1 + cos(πr/R)) R/r. */
export interface RepulsionModel {
  readonly kind: "repulsion";
  readonly species: readonly string[];
  /** In eV. */
  readonly strength: number;
  /** A pair closer than this share of R gives a warning. */
  readonly fraction: number;
}

export function repulsionTerm(model: RepulsionModel): Term {
  const { species, fraction } = model;
  const radii = species.map((symbol) => RADII[symbol] ?? 1);
  const cutoff = 2 * Math.max(...radii) * Math.max(1, fraction);
  const createKernel = (): ForceKernel => {
    let run = () => false;
    return {
      load(list, types) {
        const positions = new Float64Array(4 * list.atoms.length);
        const sites = { positions, forces: new Float64Array(positions.length) };
        const bySite = Float64Array.from(list.atoms, (atom) => radii[types[atom]]);
        run = () => addRepulsion(model, list, bySite, sites);
        return sites;
      },
      run: () => (run() ? ["distances are too short for the network"] : []),
    };
  };
  return { model, species, cutoff, list: "half", createKernel };
}

/** Returns whether a pair is too close. */
function addRepulsion(
  { strength, fraction }: RepulsionModel,
  { atomCount, starts, neighbours }: SiteList,
  radii: Float64Array,
  { positions, forces }: SiteArrays,
): boolean {
  let isTooClose = false;
  for (let i = 0; i < atomCount; i++) {
    for (let pair = starts[i]; pair < starts[i + 1]; pair++) {
      const j = neighbours[pair];
      const along = (axis: number) => positions[4 * j + axis] - positions[4 * i + axis];
      const r = Math.sqrt(along(0) ** 2 + along(1) ** 2 + along(2) ** 2);
      const reach = radii[i] + radii[j];
      isTooClose ||= r < fraction * reach;
      if (r >= reach) continue;
      const angle = (Math.PI * r) / reach;
      const energy = (strength * (1 + Math.cos(angle)) * reach) / r;
      const slope = -(energy + strength * Math.PI * Math.sin(angle)) / r;
      for (let axis = 0; axis < 3; axis++) {
        forces[4 * i + axis] += (slope * along(axis)) / r;
        forces[4 * j + axis] -= (slope * along(axis)) / r;
      }
      forces[4 * i + 3] += energy / 2;
      forces[4 * j + 3] += energy / 2;
    }
  }
  return isTooClose;
}
