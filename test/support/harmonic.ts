// Systems whose vibrations and elasticity have closed forms.
import { expect } from "vitest";
import { Structure, neighbourList } from "bravais";

export function expectWithin(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  const errors = Array.from(actual, (value, i) => Math.abs(value - expected[i]));
  expect(errors.reduce((a, b) => Math.max(a, b), 0)).toBeLessThanOrEqual(tolerance);
}

/** In THz, of an oscillator with k/m in eV/(Å² amu), from the SI values of the units. */
export const terahertz = (ratio) =>
  Math.sqrt((ratio * 1.602176634e-19) / (1e-20 * 1.6605390666e-27)) / (2e12 * Math.PI);

/** ½ k (r − length)² between all atoms closer than the cutoff. */
export const springs = (k, length, cutoff = 1.2 * length) => ({
  evaluate(structure) {
    const { starts, neighbours, shifts, distances } = neighbourList(structure, cutoff, {
      half: true,
    });
    const { cartesian, lattice, atomCount } = structure;
    const [forces, stress] = [new Float64Array(3 * atomCount), new Float64Array(6)];
    let energy = 0;
    for (let i = 0; i < atomCount; i++) {
      for (let pair = starts[i]; pair < starts[i + 1]; pair++) {
        const [j, r] = [neighbours[pair], distances[pair]];
        const shift = lattice.toCartesian([...shifts.subarray(3 * pair, 3 * pair + 3)]);
        const d = shift.map((x, axis) => x + cartesian[3 * j + axis] - cartesian[3 * i + axis]);
        const pull = (k * (r - length)) / r;
        energy += (k * (r - length) ** 2) / 2;
        d.forEach((x, axis) => {
          forces[3 * i + axis] += pull * x;
          forces[3 * j + axis] -= pull * x;
          stress[axis] += (pull * x * x) / lattice.volume;
          stress[3 + axis] += (pull * d[(axis + 1) % 3] * d[(axis + 2) % 3]) / lattice.volume;
        });
      }
    }
    return { energy, forces, stress };
  },
});

/** Two kinds of atom in turn along a, 2 Å apart. */
export const chain = new Structure({
  lattice: [
    [4, 0, 0],
    [0, 10, 0],
    [0, 0, 10],
  ],
  species: ["Na", "Cl"],
  fractional: [0, 0, 0, 0.5, 0, 0],
  periodic: [true, false, false],
});
