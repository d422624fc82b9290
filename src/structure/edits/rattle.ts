import { checkArgument } from "../../core/errors.ts";
import { inverse, transformAll } from "../../core/matrix.ts";
import { Random } from "../../core/random.ts";
import { vectorAt } from "../../core/vector.ts";
import { periodicNoise } from "../../numeric/gradient-noise.ts";
import type { Structure } from "../structure.ts";

export interface RattleOptions {
  /** The same seed gives the same displacements; 0 by default. */
  readonly seed?: number | undefined;
  /**
   * Makes the noise smooth: atoms much nearer than this, in Å, move alike. It repeats with the cell,
   * so the length is rounded to fit each lattice vector a whole number of times.
   */
  readonly wavelength?: number | undefined;
}

/**
 * Displaces the atoms at random, except along directions that selective dynamics fixes.
 * @param amplitude - The standard deviation of each Cartesian component, in Å.
 */
export function rattle(
  structure: Structure,
  amplitude: number,
  options: RattleOptions = {},
): Structure {
  const { seed = 0, wavelength } = options;
  checkArgument(
    Number.isFinite(amplitude) && amplitude >= 0,
    `the amplitude must be a length in Å, not ${amplitude}`,
  );
  checkArgument(
    wavelength === undefined || wavelength > 0,
    "the wavelength must be a positive length in Å",
  );
  const { fractional, lattice, selectiveDynamics } = structure;
  const random = new Random(seed);
  let noise: (index: number) => number = () => random.normal();
  if (wavelength !== undefined) {
    const periods = lattice.lengths.map((length) => Math.max(1, Math.round(length / wavelength)));
    const fields = [0, 1, 2].map(() => periodicNoise(periods, random));
    noise = (i) => fields[i % 3](vectorAt(fractional, Math.floor(i / 3)));
  }
  const moves = transformAll(
    fractional.map((_, i) => amplitude * noise(i)),
    inverse(lattice.matrix),
  );
  const isFixed = (i: number) => selectiveDynamics?.[Math.floor(i / 3)][i % 3] === false;
  return structure.with({ fractional: fractional.map((f, i) => (isFixed(i) ? f : f + moves[i])) });
}
