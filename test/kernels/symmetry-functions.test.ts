import { expect, test } from "vitest";
import { Structure, neighbourList } from "bravais";
import { expectClose } from "../support/helpers.ts";
import { inputsOf } from "../support/maise.ts";

const species = ["Cu", "Pd", "Ag"];
const basis = {
  species,
  cutoff: 4.7,
  radial: [0, 1, 2].map((n) => ({ eta: 0.1 + 0.2 * n, centre: n })),
  angular: [1, 2, 3, 16, 1].map((zeta, n) => ({ eta: 0.01 * (n % 3), zeta, lambda: (-1) ** n })),
};

/** The formulas as printed, for one atom. */
function plainInputs(structure, atom) {
  const { cutoff, radial, angular } = basis;
  const { starts, neighbours, shifts } = neighbourList(structure, cutoff);
  const at = (i) => [...structure.cartesian.subarray(3 * i, 3 * i + 3)];
  const typeOf = (i) => species.indexOf(structure.species[i]);
  const bonds = Array.from(neighbours.subarray(starts[atom], starts[atom + 1]), (other, n) => {
    const pair = starts[atom] + n;
    const shift = structure.lattice.toCartesian([...shifts.subarray(3 * pair, 3 * pair + 3)]);
    const vector = at(other).map((x, axis) => x + shift[axis] - at(atom)[axis]);
    return { vector, r: Math.hypot(...vector), kind: (typeOf(other) - typeOf(atom) + 3) % 3 };
  });
  const fade = (r) => (r < cutoff ? (1 + Math.cos((Math.PI * r) / cutoff)) / 2 : 0);
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const R = (kind) =>
    radial.map(({ eta, centre }) =>
      total(
        bonds
          .filter((bond) => bond.kind === kind)
          .map(({ r }) => Math.exp(-eta * (r - centre) ** 2) * fade(r)),
      ),
    );
  const pairs = bonds.flatMap((a, n) => bonds.slice(0, n).map((b) => [a, b]));
  const term = ({ eta, zeta, lambda }, [a, b]) => {
    const c = Math.hypot(...a.vector.map((x, axis) => x - b.vector[axis]));
    const cosine = (a.r ** 2 + b.r ** 2 - c ** 2) / (2 * a.r * b.r);
    const decay = Math.exp(-eta * (a.r ** 2 + b.r ** 2 + c ** 2));
    return (
      2 ** (2 - zeta) * (1 + lambda * cosine) ** zeta * decay * fade(a.r) * fade(b.r) * fade(c)
    );
  };
  const A = (...kinds) => {
    const chosen = pairs.filter(([a, b]) => String([a.kind, b.kind].sort()) === String(kinds));
    return angular.map((f) => total(chosen.map((pair) => term(f, pair))));
  };
  return [R(0), A(0, 0), R(1), A(0, 1), A(1, 1), R(2), A(0, 2), A(2, 2), A(1, 2)].flat();
}

test.each([
  ["a skewed crystal", true],
  ["a cluster", false],
])("the kernel's symmetry functions in %s are those of the formulas", (_, periodic) => {
  const structure = new Structure({
    lattice: [
      [3.9, 0.2, 0],
      [2.4, 4.1, 0.3],
      [0.1, -0.5, -4.4],
    ],
    species: ["Ag", "Cu", "Pd", "Cu", "Pd"],
    fractional: [0, 0, 0, 0.1, 0.4, 0.3, 0.55, 0.05, 0.5, 0.5, 0.6, 0.9, 7.2, 7.7, 7.1],
    periodic,
  });
  for (let atom = 0; atom < structure.atomCount; atom++)
    expectClose([...inputsOf(basis, structure, atom)], plainInputs(structure, atom), 1e-11);
  expect(inputsOf(basis, structure, 0).some((value) => value > 0.01)).toBe(true);
});
