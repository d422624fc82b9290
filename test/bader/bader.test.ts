import fc from "fast-check";
import { expect, test } from "vitest";
import { VolumetricGrid, baderAnalysis, parseChgcar, translate } from "bravais";
import { METHODS, SITES, SKEWED, pair, twoBumps } from "../support/basins.ts";
import { box, gridOf } from "../support/grids.ts";
import { example, expectClose, failureOf, multiply, rotations, sumOf } from "../support/helpers.ts";

const density = (path) => parseChgcar(example(`${path}.gz`));
const allElectron = (folder) => density(`${folder}/AECCAR0`).add(density(`${folder}/AECCAR2`));
const electronsOf = ({ atoms }) => atoms.map(({ electrons }) => electrons);

// The examples' figures are those of Trinkle's and Henkelman's programs.
test("rock salt has Na at +0.856", () => {
  const result = baderAnalysis(density("nacl/CHGCAR"), {
    reference: allElectron("nacl"),
    valences: { Na: 7, Cl: 7 },
  });
  expectClose(
    result.atoms.map(({ charge }) => charge),
    [7 - 6.143851, 7 - 7.85615],
    1e-4,
  );
  expectClose(
    result.atoms.map(({ volume }) => volume),
    [9.553146, 35.29839],
    1e-3,
  );
  expect(result.warnings).toEqual([]);
});

test("the two equivalent calcium atoms of a rhombohedral cell are equal", () => {
  expectClose(
    electronsOf(baderAnalysis(density("ca2n/CHGCAR"))),
    [9.010216, 9.010216, 6.979568],
    1e-4,
  );
});

test("atoms and vacuum add up to the whole", () => {
  const result = baderAnalysis(density("water/CHGCAR"), {
    reference: allElectron("water"),
    vacuum: 1e-3,
  });
  expectClose(electronsOf(result), [7.080854, 0.44866, 0.44866], 1e-4);
  for (const key of ["electrons", "volume"]) {
    expectClose(
      sumOf([...result.atoms, result.vacuum].map((region) => region[key])),
      result.total[key],
      1e-9,
    );
  }
});

test("a density that varies along one axis is cut at its minima", () => {
  // cos(4πx) has its minima at ¼ and ¾, between which the integral of 1 + cos(2πx) is ½ ± 1/π.
  const options = {
    lattice: box(1),
    shape: [400, 2, 2],
    fractional: [
      [0, 0, 0],
      [0.5, 0, 0],
    ],
  };
  const reference = gridOf(([x]) => Math.cos(4 * Math.PI * x), options);
  const charge = gridOf(([x]) => 1 + Math.cos(2 * Math.PI * x), options);
  // The trapezoidal rule is off by (2π/400)²/12 of the integral.
  expectClose(
    electronsOf(baderAnalysis(charge, { reference })),
    [0.5 + 1 / Math.PI, 0.5 - 1 / Math.PI],
    1e-5,
  );
});

test("turning or mirroring the cell changes nothing", () => {
  const expected = electronsOf(baderAnalysis(pair));
  fc.assert(
    fc.property(rotations, fc.constantFrom(1, -1), (rotation, hand) => {
      const structure = pair.structure.with({
        lattice: multiply(multiply(SKEWED, rotation), box(hand)),
      });
      expectClose(
        electronsOf(baderAnalysis(new VolumetricGrid({ ...pair, structure, values: pair.values }))),
        expected,
        1e-9,
      );
    }),
    { numRuns: 15 },
  );
});

test("a supercell repeats the result, and so does the same grid in another basis", () => {
  const options = { lattice: SKEWED, shape: [12, 12, 12], fractional: SITES };
  const [first, second] = electronsOf(baderAnalysis(gridOf(twoBumps, options)));
  const { lattice, fractional } = pair.structure.supercell([2, 1, 1]);
  const doubled = gridOf(([x, y, z]) => twoBumps([2 * x, y, z]), {
    lattice: lattice.matrix,
    shape: [24, 12, 12],
    fractional,
    species: ["H", "H", "H", "H"],
  });
  expectClose(electronsOf(baderAnalysis(doubled)), [first, first, second, second], 1e-9);

  const shear = [
    [1, 0, 0],
    [5, 1, 0],
    [0, -3, 1],
  ];
  const inverse = [
    [1, 0, 0],
    [-5, 1, 0],
    [-15, 3, 1],
  ];
  const sheared = gridOf((point) => twoBumps(multiply([point], shear)[0]), {
    ...options,
    lattice: multiply(shear, SKEWED),
    fractional: multiply(SITES, inverse),
  });
  expectClose(electronsOf(baderAnalysis(sheared)), [first, second], 1e-9);
});

test("doubtful results say why", () => {
  const { warnings, atoms } = baderAnalysis(density("water/CHGCAR"), {
    vacuum: 1e-3,
    valences: [8, 1, 1],
  });
  expect(atoms[1]).toMatchObject({ electrons: 0, volume: 0 });
  expect(warnings).toEqual(
    [/no all-electron reference/, /no basin for atom 2 \(H\), 3 \(H\)/, /add up to 10/].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );
  const stray = gridOf(twoBumps, { lattice: SKEWED, shape: [10, 10, 10], fractional: [SITES[0]] });
  expect(baderAnalysis(stray, { reference: stray }).warnings).toEqual([
    expect.stringMatching(/far from every nucleus/),
  ]);
});

test("a reference without the cores is noticed, and the true one is not blamed", () => {
  for (const folder of ["nacl", "water"]) {
    const warningsWith = (reference) =>
      baderAnalysis(density(`${folder}/CHGCAR`), { reference }).warnings;
    expect(warningsWith(density(`${folder}/AECCAR2`))[0]).toMatch(/no all-electron density/);
    expect(warningsWith(allElectron(folder))).toEqual([]);
  }
});

test("a nucleus in the vacuum, a maximum amid a bond and a broken total are each reported", () => {
  const salt = baderAnalysis(density("nacl/CHGCAR"), { vacuum: 1e-3 });
  expect(salt.warnings).toContainEqual(expect.stringMatching(/nucleus of atom .* as vacuum/));
  const fractional = [0.4, 0.6].map((x) => [x, 0.5, 0.5]);
  const bond = gridOf((point) => Math.exp(-20 * Math.hypot(...point.map((x) => x - 0.5)) ** 2), {
    lattice: box(4),
    shape: [10, 10, 10],
    fractional,
  });
  expect(baderAnalysis(bond).warnings).toEqual(
    [/no all-electron/, /no basin for atom 2/, /as near to one atom/, /no whole number/].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );
});

test("a reference is the sum of its parts, each of which must have the charge's atoms", () => {
  const half = pair.scale(0.5);
  expect(baderAnalysis(pair, { reference: [half, half] })).toEqual(
    baderAnalysis(pair, { reference: pair }),
  );
  const stale = new VolumetricGrid({
    ...half,
    values: half.values,
    structure: translate(pair.structure, [0.3, 0, 0], { atoms: [1] }),
  });
  expect(baderAnalysis(pair, { reference: [half, stale] }).warnings).toEqual([
    expect.stringMatching(/up to 0.30 Å/),
  ]);
});

test.each([
  [{ reference: pair.values }, "invalid-argument"],
  [{ valences: 7 }, "invalid-argument"],
  [{ reference: gridOf(() => 1, { lattice: SKEWED, shape: [14, 15, 8] }) }, "incompatible"],
  [
    { reference: gridOf(() => 1, { lattice: SKEWED, shape: pair.shape, kind: "elf" }) },
    "incompatible",
  ],
  [
    { reference: gridOf((_, p) => (p === 9 ? NaN : 1), { lattice: SKEWED, shape: pair.shape }) },
    "missing-data",
  ],
  [{ valences: { O: 6 } }, "invalid-argument"],
  [{ valences: [1] }, "invalid-argument"],
  [{ method: "voronoi" }, "invalid-argument"],
  [{ vacuum: NaN }, "invalid-argument"],
  [{ persistence: -1 }, "invalid-argument"],
  [{ attractorDistance: NaN }, "invalid-argument"],
  [{ minBasinElectrons: "1" }, "invalid-argument"],
  [{ fields: pair }, "invalid-argument"],
  [{ fields: [pair] }, "invalid-argument"],
  [{ fields: { m: pair.values } }, "invalid-argument"],
  [{ fields: { m: gridOf(() => 1, { lattice: SKEWED, shape: [2, 2, 2] }) } }, "incompatible"],
  [{ fields: { m: gridOf(() => NaN, { lattice: SKEWED, shape: pair.shape }) } }, "missing-data"],
])("options that would give nonsense are refused (%#)", (options, code) => {
  expect(failureOf(() => baderAnalysis(pair, options)).code).toBe(code);
});

test.each(METHODS)("%s: progress runs to its end, and an abort stops the analysis", (method) => {
  let last;
  baderAnalysis(pair, { method, fields: { pair }, onProgress: (progress) => (last = progress) });
  expect(last.done).toBe(last.total);
  expect(failureOf(() => baderAnalysis(pair, { method, signal: AbortSignal.abort() })).name).toBe(
    "AbortError",
  );
});
