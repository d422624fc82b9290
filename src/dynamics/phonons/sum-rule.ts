import { allocate } from "../../core/allocate.ts";
import { dot, vectorAt } from "../../core/vector.ts";
import type { ForceConstants } from "./force-constants.ts";

/** [direction, direction]: the sum over each atom's copies, made symmetric. */
export function foldToGamma(constants: ForceConstants): Float64Array {
  const { structure, supercell, directions, values } = constants;
  const copies = supercell.atomCount / structure.atomCount;
  const size = directions.length;
  const folded = allocate(size ** 2, "the dynamical matrix");
  for (let row = 0; row < size; row++) {
    directions.forEach(({ atom, direction }, column) => {
      const first = row * supercell.atomCount + atom * copies;
      let half = 0;
      for (let copy = 0; copy < copies; copy++)
        half += dot(vectorAt(values.data, first + copy), direction) / 2;
      folded[row * size + column] += half;
      folded[column * size + row] += half;
    });
  }
  return folded;
}

/** The share of the largest constant beyond which a correction is more than noise. */
const NOISE = 0.02;

/**
 * Makes Σⱼ Φ(i, j) vanish for the symmetrised constants, unless an atom is fixed. The symmetric part
 * of each atom's sum comes off its own block. The far smaller antisymmetric part Aᵢ cannot, so
 * (Aᵢ − Aⱼ)/N comes off every block, which keeps Φ symmetric.
 */
export function imposeSumRule(constants: ForceConstants): ForceConstants {
  const { structure, supercell, directions, values } = constants;
  const size = directions.length;
  if (size < 3 * structure.atomCount) return constants;
  const copies = supercell.atomCount / structure.atomCount;
  const sums = new Float64Array(3 * size);
  foldToGamma(constants).forEach((value, n) => (sums[3 * Math.floor(n / size) + (n % 3)] += value));
  const transposed = sums.map((_, n) => sums[n - (n % 9) + 3 * (n % 3) + (Math.floor(n / 3) % 3)]);
  const skew = sums.map((value, n) => (value - transposed[n]) / 2);

  const data = values.data.slice();
  for (let row = 0; row < size; row++) {
    const [own, axis] = [Math.floor(row / 3) * copies, row % 3];
    for (let other = 0; other < supercell.atomCount; other++) {
      const otherRow = 3 * Math.floor(other / copies) + axis;
      for (let k = 0; k < 3; k++) {
        const n = 3 * row + k;
        data[3 * (row * supercell.atomCount + other) + k] -=
          (skew[n] - skew[3 * otherRow + k]) / supercell.atomCount +
          (other === own ? sums[n] - skew[n] : 0);
      }
    }
  }
  const largest = (list: Float64Array) => list.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const warnings = [...constants.warnings];
  if (largest(sums) > NOISE * largest(values.data) + 1e-6) {
    warnings.push(
      `the sum rule changed a force constant by ${largest(sums).toPrecision(2)} eV/Å²: the forces are noisy, or an outer field holds the atoms`,
    );
  }
  return { ...constants, values: { ...values, data }, warnings };
}
