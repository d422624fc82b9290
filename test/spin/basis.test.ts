import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  buildSpinBasis,
  createSpinSystem,
  fitSpinModel,
  pairInteractions,
  predictSpins,
  rattle,
} from "bravais";
import { spaceGroup } from "bravais/symmetry";
import { determinant, inverse, transpose } from "../../src/core/matrix.ts";
import { RealHarmonics } from "../../src/numeric/harmonics.ts";
import {
  couplingsOf,
  harmonicRotations,
  innerProduct,
  tensorSize,
} from "../../src/spin/coupling.ts";
import { expectClose, failureOf, multiply, rotations, rowsOf } from "../support/helpers.ts";
import { cellOf, diamond, disguised, disguises } from "../support/lattices.ts";
import {
  bcc,
  crystal,
  energyOf,
  randomModel,
  randomSpins,
  simpleCubic,
  systemOf,
  trainingSet,
  wurtzite,
} from "../support/spin-models.ts";

const SYSTEMS = {
  "bcc with triplets": systemOf(bcc.supercell([2, 2, 2]), {
    lmax: 4,
    rules: [
      [4, -1],
      [4, 2.9],
    ],
  }),
  wurtzite: systemOf(wurtzite.supercell([2, 2, 1]), {
    lmax: 4,
    rules: [
      [4, 3.1],
      [4, 3.01],
    ],
  }),
  "a ring that a translation turns": systemOf(simpleCubic.supercell([3, 1, 1]), {
    rules: [
      [4, -1],
      [6, -1],
    ],
  }),
  "a pair that a translation reverses": systemOf(simpleCubic.supercell([2, 1, 1]), {
    rules: [[6, -1]],
  }),
  "squares of four": systemOf(simpleCubic.supercell([2, 2, 1]), {
    rules: [
      [2, -1],
      [4, -1],
      [4, -1],
    ],
  }),
  "left-handed diamond": systemOf(
    diamond.with({ lattice: diamond.lattice.matrix.toReversed() }).supercell([2, 1, 1]),
    { lmax: 2 },
  ),
};

describe.each(Object.entries(SYSTEMS))("%s", (_, system) => {
  const { structure } = system;
  const model = randomModel(system);
  const moments = randomSpins(structure, 7);
  const [{ energy, torques }] = predictSpins(model, [{ moments }]);

  test("the torque about an axis is the slope of the energy as the spin turns about it", () => {
    const step = 1e-5;
    const turned = (index, angle) => {
      const [j, k] = [1, 2].map((n) => index - (index % 3) + ((index + n) % 3));
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      return {
        moments: moments
          .with(j, c * moments[j] - s * moments[k])
          .with(k, s * moments[j] + c * moments[k]),
      };
    };
    const [up, down] = [step, -step].map((angle) =>
      predictSpins(
        model,
        Array.from(moments, (_, n) => turned(n, angle)),
      ),
    );
    // A central difference is off by about step² times the third derivative, which is near 10 eV.
    expectClose(
      torques,
      up.map((item, n) => (item.energy - down[n].energy) / (2 * step)),
      1e-8,
    );
    expect(Math.hypot(...torques)).toBeGreaterThan(1e-3);
  });

  test("no operation that moyo finds changes the energy, nor does time reversal", async () => {
    const { matrix } = structure.lattice;
    const positions = rowsOf(structure.fractional);
    const images = (await spaceGroup(structure)).operations.map(({ rotation, translation }) => {
      const axial = multiply(multiply(inverse(matrix), transpose(rotation)), matrix);
      const spins = multiply(rowsOf(moments), axial).map((row) =>
        row.map((x) => x * determinant(rotation)),
      );
      const moved = [];
      multiply(positions, transpose(rotation)).forEach((place, atom) => {
        const isThere = (other) =>
          other.every(
            (x, k) => Math.abs(Math.sin(Math.PI * (x - place[k] - translation[k]))) < 1e-5,
          );
        moved[positions.findIndex(isThere)] = spins[atom];
      });
      return { moments: moved.flat() };
    });
    for (const image of predictSpins(model, [...images, { moments: moments.map((x) => -x) }])) {
      expectClose(image.energy, energy, 1e-12);
    }
  });

  test("the functions are independent: a fit to exact data gives the model back", () => {
    const count = Math.ceil((2 * model.coefficients.length) / structure.atomCount) + 3;
    const fit = fitSpinModel(model.basis, trainingSet(model, count));
    expectClose(fit.model.coefficients, model.coefficients, 1e-11);
    expectClose([fit.model.referenceEnergy, fit.energySlope], [-5, 1], 1e-9);
  });
});

test("an isotropic model's energy is unchanged by any rotation of all spins", () => {
  const system = { ...SYSTEMS["squares of four"], isotropic: true };
  const [model, spins] = [randomModel(system), randomSpins(system.structure, 2)];
  fc.assert(
    fc.property(
      rotations,
      (turn) =>
        void expectClose(
          energyOf(model, multiply(rowsOf(spins), turn).flat()),
          energyOf(model, spins),
          1e-13,
        ),
    ),
    { numRuns: 10 },
  );
});

const countsOf = (system) => {
  const counts = [];
  for (const { angularMomentum: l } of buildSpinBasis(system).functions)
    counts[l] = (counts[l] ?? 0) + 1;
  return Array.from(counts, (count) => count ?? 0);
};

test("a cubic site has the cubic harmonics: one each of degree 4, 6, 8 and 10, and two of 12", () => {
  expect(countsOf(systemOf(simpleCubic, { lmax: 12 }))).toEqual([
    0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 1, 0, 2,
  ]);
});

test("with no symmetry, a pair has all nine terms", () => {
  const cell = crystal(cellOf(5, 6, 7, 80, 95, 101), ["Fe", "Co"], [0, 0, 0, 0.1, 0.23, 0.31]);
  const three = cell.with({
    species: ["Fe", "Co", "O"],
    fractional: [...cell.fractional, 0.4, 0.1, 0.2],
  });
  const cutoffs = { "*-*": 0, "Co-Fe": -1 };
  expect(
    countsOf(
      createSpinSystem(three, { isotropic: false, clusters: [{ maxDegreeSum: 2, cutoffs }] }),
    ),
  ).toEqual([1, 3, 5]);
});

test("the basis and the multiplicities do not depend on how the cell is described", () => {
  const multiplicities = (structure) =>
    buildSpinBasis(
      systemOf(structure, {
        lmax: 2,
        rules: [
          [2, -1],
          [4, 2.4],
        ],
      }),
    )
      .functions.map(
        ({ angularMomentum, terms }) =>
          `${angularMomentum} ${terms.length} ${terms[0].multiplicity}`,
      )
      .sort();
  for (const cell of [diamond.supercell([2, 2, 2]), wurtzite.supercell([2, 1, 1])]) {
    const expected = multiplicities(cell);
    fc.assert(
      fc.property(
        disguises,
        (disguise) => void expect(multiplicities(disguised(cell, disguise))).toEqual(expected),
      ),
      { numRuns: 10 },
    );
  }
});

test("the pairs of bcc 2×2×2 stand for 1, 2, 4 and 8 bonds, also with noise within the tolerance", () => {
  const cell = bcc.supercell([2, 2, 2]);
  for (const structure of [cell, rattle(cell, 1e-4)]) {
    const pairs = pairInteractions(randomModel(systemOf(structure, { tolerance: 1e-3 })));
    expect(pairs.map(({ bonds }) => bonds.length)).toEqual([1, 2, 4, 8]);
  }
});

test("a cutoff that is exactly a distance includes it", () => {
  expect(
    countsOf(systemOf(bcc.supercell([3, 3, 3]), { isotropic: true, rules: [[2, 2.8]] })),
  ).toEqual([2]);
});

test.each([[[1, 1]], [[3, 2]], [[2, 1, 3]], [[1, 1, 1, 1]]])(
  "the couplings of %j are an orthonormal basis",
  (degrees) => {
    const tensors = couplingsOf(degrees).flatMap((coupling) => coupling.tensors);
    expect(tensors).toHaveLength(tensorSize(degrees));
    const error = Math.max(
      ...tensors.map((a, i) =>
        Math.max(...tensors.map((b, j) => Math.abs(innerProduct(a, b) - Number(i === j)))),
      ),
    );
    expect(error).toBeLessThan(1e-13);
  },
);

test("the matrices D turn the harmonics: Y(Q e) = D Y(e)", () => {
  const at = (e) => {
    const values = new Float64Array(17 ** 2);
    new RealHarmonics(16).evaluate(...e, values);
    return (l) => values.subarray(l * l, (l + 1) ** 2);
  };
  fc.assert(
    fc.property(rotations, (turn) => {
      const e = [2 / 7, -3 / 7, 6 / 7];
      const [before, after] = [at(e), at(multiply([e], transpose(turn))[0])];
      harmonicRotations(turn, 16).forEach((d, l) =>
        expectClose(
          after(l).map((_, m) => innerProduct(before(l), d.subarray(m * (2 * l + 1)))),
          after(l),
          1e-11,
        ),
      );
    }),
    { numRuns: 3 },
  );
});

test("what would take too long is refused", () => {
  expect(failureOf(() => buildSpinBasis(systemOf(simpleCubic, { lmax: 1e9 }))).code).toBe(
    "too-large",
  );
  expect(failureOf(() => buildSpinBasis(simpleCubic)).message).toMatch(/expected a spin system/);
});

test("a prediction needs a finite moment for each atom of the basis", () => {
  const model = randomModel(systemOf(bcc));
  expect(() => energyOf(model, [0, 0, 1])).toThrow(/2 atoms need 6 numbers/);
  expect(() => energyOf(model, [0, 0, 1, 0, 0, 0])).toThrow(/atom 2 has no moment/);
  expect(() => energyOf(model, [0, 0, 1, 0, NaN, 0])).toThrow(/finite/);
  expect(() => predictSpins(model, [0, 0, 1, 0, 0, 1])).toThrow(/list of configurations/);
  expect(() => predictSpins({ model }, [])).toThrow(/field `model` of a fit/);
});
