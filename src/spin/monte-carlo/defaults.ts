import { BOLTZMANN } from "../../core/units.ts";
import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { Structure } from "../../structure/structure.ts";
import type { SpinNetwork } from "./network.ts";
import type { Pattern } from "./pattern.ts";

/** Enough for an ordering temperature within about 1 %, in seconds. */
const USUAL_SPINS = 1500;

/** Even counts, which can be halved, for a block that is about equally thick each way. */
export function defaultSize(network: SpinNetwork, { lattice }: Structure): Vector3 {
  const heights = lattice.heights.filter((_, axis) => network.extends[axis]);
  const extent = heights.reduce(
    (product, height) => product * height,
    USUAL_SPINS / network.sites.length,
  );
  const edge = extent ** (1 / heights.length);
  return vectorFrom((axis) =>
    network.extends[axis] ? 2 * Math.max(1, Math.round(edge / lattice.heights[axis] / 2)) : 1,
  );
}

/** In K: round numbers up to just above the mean-field transition, which no true one exceeds. */
export function defaultTemperatures({ eigenvalue, lattice }: Pattern): number[] {
  // One-site anisotropy raises that transition, at most threefold, to Ising's.
  const strength = Math.min(-3 * eigenvalue, 3 * lattice.anisotropy - eigenvalue);
  const highest = (1.05 * strength) / (3 * BOLTZMANN);
  const decade = 10 ** Math.floor(Math.log10(highest / 24));
  const step =
    decade * ([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8].find((n) => 24 * n * decade >= highest) ?? 10);
  return Array.from({ length: Math.ceil(highest / step) }, (_, n) =>
    Number(((n + 1) * step).toPrecision(6)),
  );
}
