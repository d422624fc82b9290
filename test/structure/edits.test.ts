import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as bravais from "bravais";
import { TO_CUBIC, copper, diamond } from "../support/crystals.ts";
import { series } from "../support/fortran.ts";
import { box } from "../support/grids.ts";
import {
  between,
  cells,
  expectClose,
  failureOf,
  multiply,
  rowsOf,
  sumOf,
  triple,
} from "../support/helpers.ts";

const {
  Structure,
  addAtoms,
  addVacuum,
  applyStrain,
  buildSlab,
  constrainAtoms,
  distanceMatrix,
  findAtoms,
  joinStructures,
} = bravais;
const {
  mirror,
  neighbourList,
  permuteAxes,
  rattle,
  rotate,
  sortAtoms,
  substituteAtoms,
  supercellMatrix,
  translate,
} = bravais;

/** Four unlike atoms in no plane, in a triclinic cell, each with data that tell which it is. */
const tagged = new Structure({
  lattice: [
    [7, 0, 0],
    [1, 8, 0],
    [2, -1, 9],
  ],
  species: ["O", "Ti", "O", "H"],
  types: [0, 1, 0, 2],
  fractional: [
    [0.1, 0.1, 0.1],
    [0.3, 0.1, 0.15],
    [0.1, 0.35, 0.2],
    [0.15, 0.2, 0.4],
  ],
  selectiveDynamics: [
    [false, false, false],
    [true, true, true],
    [true, false, true],
    [true, true, true],
  ],
  velocities: [
    [1, 0, 0],
    [0, 2, 0],
    [0, 0, 3],
    [0, 4, 0],
  ],
  properties: { id: [0, 1, 2, 3] },
});

const tripleProduct = ([a, b, c]) =>
  sumOf(
    series(3, (i) => a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])),
  );
const chirality = ({ cartesian }) => {
  const [origin, ...others] = rowsOf(cartesian);
  return tripleProduct(others.map((row) => row.map((x, i) => x - origin[i])));
};
const sortedDistances = (structure, cutoff) =>
  neighbourList(structure, cutoff).distances.toSorted();

test.each(
  Object.entries({
    supercell: (s) =>
      s.supercell([
        [1, 1, 0],
        [-1, 1, 0],
        [0, 0, 1],
      ]),
    applyStrain: (s) => applyStrain(s, 0.02),
    rotate: (s) => rotate(s, [1, 2, 3], 40),
    translate: (s) => translate(s, [9, 0, 0]),
    mirror: (s) => mirror(s, "b"),
    permuteAxes: (s) => permuteAxes(s, "cba"),
    wrapAtoms: (s) => bravais.wrapAtoms(translate(s, [9, 0, 0])),
    addBoundarySites: (s) =>
      bravais.addBoundarySites(translate(s, [-0.1, 0, 0], { coordinates: "fractional" })),
    addVacuum: (s) => addVacuum(s, 5),
    joinStructures: (s) => joinStructures(s, s),
    addAtoms: (s) => addAtoms(s, s),
    removeAtoms: (s) => bravais.removeAtoms(s, "Ti"),
    sortAtoms: (s) => sortAtoms(s, "symbol"),
    rattle: (s) => rattle(s, 0.1),
    buildSlab: (s) => buildSlab(s, [1, 0, 2], { layers: 2 }),
  }),
)("%s keeps each atom's data", (_, edit) => {
  const edited = edit(tagged);
  expect(edited.properties.id.length).toBeGreaterThan(2);
  edited.properties.id.forEach((id, atom) => {
    expect([edited.species[atom], edited.types[atom]]).toEqual([
      tagged.species[id],
      tagged.types[id],
    ]);
    expect(edited.selectiveDynamics[atom].toSorted()).toEqual(
      tagged.selectiveDynamics[id].toSorted(),
    );
    expectClose(Math.hypot(...rowsOf(edited.velocities)[atom]), id + 1, 1e-12);
  });
});

describe("a supercell", () => {
  test("by any integer matrix is the same crystal", () => {
    const matrices = triple(triple(fc.integer({ min: -3, max: 3 }))).filter(
      (matrix) => tripleProduct(matrix) !== 0,
    );
    const shells = sortedDistances(diamond, 4);
    fc.assert(
      fc.property(matrices, (matrix) => {
        const large = diamond.supercell(matrix);
        const copies = Math.abs(tripleProduct(matrix));
        expectClose(
          sortedDistances(large, 4),
          series(copies * shells.length, (i) => shells[Math.floor(i / copies)]),
          1e-11,
        );
        expect(large.fractional.every((f) => f >= 0 && f < 1)).toBe(true);
        expect(supercellMatrix(diamond.lattice, large.lattice)).toEqual(matrix);
      }),
      { numRuns: 30 },
    );
  });

  test("cannot be made for a basis that is none of the lattice", () => {
    expect(supercellMatrix(copper.lattice, box(3.6))).toEqual(TO_CUBIC);
    expect(() => copper.supercell(supercellMatrix(copper.lattice, box(4)))).toThrow(
      /matrix of integers/,
    );
    expect(() =>
      copper.supercell([
        [1, 0, 0],
        [2, 0, 0],
        [0, 0, 1],
      ]),
    ).toThrow(/one plane/);
  });
});

test("a strain takes each of its forms, with engineering shears", () => {
  const cube = copper.with({ lattice: box(1) });
  expectClose(applyStrain(cube, 0.1).lattice.matrix, box(1.1), 1e-15);
  expectClose(applyStrain(cube, [0.1, 0, -0.2]).lattice.matrix, box(1.1, 1, 0.8), 1e-15);
  expectClose(
    applyStrain(cube, [0, 0, 0, 0.2, 0.4, 0.6]).lattice.matrix,
    [
      [1, 0.3, 0.2],
      [0.3, 1, 0.1],
      [0.2, 0.1, 1],
    ],
    1e-15,
  );
  expectClose(
    applyStrain(cube, [
      [0, 0.5, 0],
      [0, 0, 0],
      [0, 0, 0],
    ]).lattice.matrix[1],
    [0.5, 1, 0],
    1e-15,
  );
  expect(() => applyStrain(cube, [-2, 0, 0])).toThrow(/inside out/);
});

test("a rotation is anticlockwise, and can turn some atoms alone", () => {
  const turned = rotate(tagged, "z", 90);
  expectClose(
    [turned.lattice.matrix[0], turned.velocities.slice(0, 3)],
    [
      [0, 7, 0],
      [0, 1, 0],
    ],
    1e-15,
  );
  const [first, second] = rowsOf(tagged.cartesian);
  const swapped = rotate(tagged, [0, second[2] - first[2], first[1] - second[1]], 180, {
    atoms: [0, 1],
  });
  expectClose(swapped.cartesian, [...second, ...first, ...tagged.cartesian.slice(6)], 1e-14);
  expect(swapped.lattice).toEqual(tagged.lattice);
});

test.each([
  ...["a", "b", "c"].map((axis) => [`mirror ${axis}`, (s) => mirror(s, axis), -1]),
  ...["acb", "bac", "bca", "cab", "cba"].map((order) => [
    `permuteAxes ${order}`,
    (s) => permuteAxes(s, order),
    1,
  ]),
])("%s keeps distances and a right-handed cell, with the right chirality", (_, edit, hand) => {
  const edited = edit(tagged);
  expectClose(distanceMatrix(edited).data, distanceMatrix(tagged).data, 1e-13);
  expectClose(
    [tripleProduct(edited.lattice.matrix), chirality(edited)],
    [tagged.lattice.volume, hand * chirality(tagged)],
    1e-11,
  );
});

test("permuted axes take their lengths, flags and Cartesian directions along", () => {
  const permuted = permuteAxes(
    tagged.with({ lattice: box(20, 3, 4), periodic: [false, true, true] }),
    "bca",
  );
  expectClose(permuted.lattice.matrix, box(3, 4, 20), 0);
  expect([permuted.periodic, permuted.selectiveDynamics[2]]).toEqual([
    [true, true, false],
    [false, true, true],
  ]);
});

test("a cubic face-centred cell is drawn with 14 atoms", () => {
  expect(bravais.addBoundarySites(copper.supercell(TO_CUBIC)).atomCount).toBe(14);
  expect(bravais.addBoundarySites(translate(copper, [-1e-3, 0, 0])).atomCount).toBe(8);
});

describe("vacuum", () => {
  test.each([
    ["top", 0],
    ["both", 3],
    ["bottom", 6],
  ])("on the side %s is measured along the normal", (side, lift) => {
    const opened = addVacuum(tagged, 6, { side });
    expectClose(opened.lattice.heights[2], 15, 1e-13);
    expectClose(
      rowsOf(opened.cartesian).map((r) => r[2]),
      rowsOf(tagged.cartesian).map((r) => r[2] + lift),
      1e-13,
    );
    expectClose(chirality(opened), chirality(tagged), 1e-12);
  });

  test("never cuts through a slab that lies across the cell's face", () => {
    const slab = new Structure({
      lattice: box(3, 3, 20),
      species: ["C", "C"],
      fractional: [0, 0, 0.05, 0, 0, 0.95],
    });
    expectClose(bravais.distanceBetween(addVacuum(slab, 10), 0, 1), 2, 1e-13);
    expect(() => addVacuum(slab, -19)).toThrow(/cannot add/);
  });
});

describe("an interface", () => {
  test("of a cell with a turned copy of itself is its supercell", () => {
    const joined = joinStructures(tagged, rotate(tagged, [1, 1, 0], 70));
    expectClose(joined.lattice.matrix, tagged.supercell([1, 1, 2]).lattice.matrix, 1e-13);
    expectClose(
      sortedDistances(joined, 9.1),
      sortedDistances(tagged.supercell([1, 1, 2]), 9.1),
      1e-12,
    );
  });

  test("strains the top in the plane only, keeps the gap, and refuses a bad fit", () => {
    const layer = (symbol, a, c) =>
      new Structure({
        lattice: box(a, a, c),
        species: [symbol, symbol],
        fractional: [0, 0, 0.25, 0.5, 0.5, 0.75],
      });
    const joined = joinStructures(layer("Fe", 4, 4), layer("Ag", 4.2, 6), { gap: 2 });
    expectClose(
      rowsOf(joined.cartesian),
      [
        [0, 0, 1],
        [2, 2, 3],
        [0, 0, 5],
        [2, 2, 8],
      ],
      1e-13,
    );
    expectClose(joined.lattice.matrix, box(4, 4, 9.5), 1e-13);
    expect(() => joinStructures(layer("Fe", 4, 4), layer("Ag", 5, 6))).toThrow(
      /strained by 20\.0 %/,
    );
  });
});

test("atoms are selected by text from 1, by indices from 0, by region or by a test", () => {
  const selections = [
    "O, 4",
    "2 : 3",
    [3, 0],
    { c: [0.15, 0.2] },
    { z: [1, 9], a: [0, 0.2] },
    (atom) => atom > 2,
  ];
  expect(selections.map((selection) => findAtoms(tagged, selection))).toEqual([
    [0, 2, 3],
    [1, 2],
    [3, 0],
    [1, 2],
    [2, 3],
    [3],
  ]);
  expect(() => findAtoms(tagged, "Tl")).toThrow(/Did you mean "Ti"/);
  for (const selection of ["0", "3:5", [4], { q: [0, 1] }])
    expect(failureOf(() => findAtoms(tagged, selection)).code).toBe("invalid-argument");
});

test("added atoms get neutral data, and substituted ones are grouped by sorting", () => {
  const grown = addAtoms(tagged, {
    species: ["Ti", "N"],
    cartesian: [1, 2, 3, 4, 5, 6],
    properties: { name: ["p", "q"] },
  });
  expect(grown).toMatchObject({
    types: [0, 1, 0, 2, 1, 3],
    properties: { id: [0, 1, 2, 3, NaN, NaN], name: ["", "", "", "", "p", "q"] },
  });
  expectClose(
    [grown.cartesian.slice(12), grown.velocities.slice(12)],
    [
      [1, 2, 3, 4, 5, 6],
      [0, 0, 0, 0, 0, 0],
    ],
    1e-14,
  );
  const groups = (structure) =>
    structure.speciesGroups.map(({ symbol, count }) => symbol + count).join(" ");
  expect(groups(substituteAtoms(grown, "4", "O"))).toBe("O1 Ti1 O2 Ti1 N1");
  expect(
    ["species", "symbol", "atomicNumber", ["N", "H", "Ti", "O"]].map((by) =>
      groups(sortAtoms(grown, by)),
    ),
  ).toEqual(["O2 Ti2 H1 N1", "H1 N1 O2 Ti2", "H1 N1 O2 Ti2", "N1 H1 Ti2 O2"]);
  expect(sortAtoms(tagged, "a").properties.id).toEqual([0, 2, 3, 1]);
  expect(() => substituteAtoms(tagged, "O", "Qq")).toThrow(/not a chemical element/);
});

test("constraints apply by ranges and leave the other atoms' flags", () => {
  const slab = constrainAtoms(
    constrainAtoms(copper.supercell([1, 1, 3]), { c: [0, 1 / 3] }),
    [1],
    [false, false, true],
  );
  expect(slab.selectiveDynamics).toEqual([
    [false, false, false],
    [false, false, true],
    [true, true, true],
  ]);
});

describe("rattling", () => {
  const crystal = copper.supercell(TO_CUBIC).supercell([8, 8, 8]);
  const moves = (before, options) =>
    rattle(before, 0.1, options).cartesian.map((r, i) => r - before.cartesian[i]);
  const rms = (values) => Math.sqrt(sumOf(values.map((value) => value ** 2)) / values.length);

  test.each([undefined, 3.6, 7])(
    "with the wavelength %s has the amplitude asked for, and follows its seed",
    (wavelength) => {
      // Averaged over seeds, since a few nodes' gradients scatter widely.
      expectClose(rms(series(12, (seed) => rms(moves(crystal, { seed, wavelength })))), 0.1, 0.01);
      expect(moves(crystal, { seed: 5, wavelength })).toEqual(
        moves(crystal, { seed: 5, wavelength }),
      );
      expect(moves(crystal, { seed: 5, wavelength })).not.toEqual(
        moves(crystal, { seed: 6, wavelength }),
      );
    },
  );

  test("that is smooth moves near atoms alike, across the cell's faces too", () => {
    fc.assert(
      fc.property(cells, triple(between(0, 1)), fc.nat(), (lattice, [, y, z], seed) => {
        const pair = new Structure({
          lattice,
          species: ["H", "H"],
          fractional: [1e-6, y, z, 1 - 1e-6, y, z],
        });
        const [first, second] = rowsOf(moves(pair, { seed, wavelength: 2 }));
        expectClose(first, second, 1e-4);
      }),
    );
  });

  test("leaves fixed coordinates", () => {
    const changed = rattle(tagged, 0.1).fractional.map((f, i) => +(f !== tagged.fractional[i]));
    expect([...changed]).toEqual(tagged.selectiveDynamics.flat().map(Number));
  });
});

describe("a slab", () => {
  test("of fcc (111) is a stack of hexagonal planes with the vacuum asked for", () => {
    const slab = buildSlab(copper, [1, 1, 1], { layers: 4, vacuum: 12 });
    const spacing = 3.6 / Math.sqrt(3);
    expectClose(
      rowsOf(slab.cartesian).map((r) => r[2]),
      series(4, (n) => 6 + n * spacing),
      1e-12,
    );
    expectClose(
      slab.lattice.lengths,
      [3.6 / Math.SQRT2, 3.6 / Math.SQRT2, 12 + 3 * spacing],
      1e-12,
    );
    expect([...neighbourList(slab, 2.6).starts]).toEqual([0, 9, 21, 33, 42]);
    expect(buildSlab(copper, [2, 2, 2], { thickness: 10 }).atomCount).toBe(5);
  });

  test("of any indices is the same crystal, with the spacing of its planes and its chirality", () => {
    const indices = triple(fc.integer({ min: -4, max: 4 })).filter((hkl) =>
      hkl.some((n) => Math.abs(n) === 1),
    );
    fc.assert(
      fc.property(cells, indices, between(0, 1), (lattice, miller, offset) => {
        const bulk = tagged.with({ lattice });
        const turned = buildSlab(bulk, miller, { layers: 1, vacuum: 0, offset });
        expectClose(sortedDistances(turned, 3.3333), sortedDistances(bulk, 3.3333), 1e-9);
        expectClose(
          turned.lattice.matrix[2][2],
          (2 * Math.PI) / Math.hypot(...multiply([miller], bulk.lattice.reciprocalMatrix)[0]),
          1e-10,
        );
        expectClose(tripleProduct(rowsOf(turned.velocities)), 6, 1e-10);
      }),
      { numRuns: 60 },
    );
  });

  test("is terminated where the offset cuts it", () => {
    const dangling = (offset) =>
      4 -
      neighbourList(sortAtoms(buildSlab(diamond, [1, 1, 1], { layers: 3, offset }), "z"), 2.5)
        .starts[1];
    expect([dangling(0), dangling(0.5)]).toEqual([3, 1]);
    expect(() => buildSlab(diamond, [0, 0, 0])).toThrow(/Miller/);
  });
});

describe("a supercell by a matrix", () => {
  const cycle = [
    [0, 0, 1],
    [2, 0, 0],
    [0, 1, 0],
  ];
  const sheet = tagged.with({ periodic: [true, true, false] });

  test("keeps the directions in which an atom may move", () => {
    const large = tagged.supercell(cycle);
    expect(large.selectiveDynamics[large.properties.id.indexOf(2)]).toEqual([true, true, false]);
  });

  test("keeps the open direction open, and does not tear a sheet apart along it", () => {
    const low = translate(sheet, [0, 0, -0.18], { coordinates: "fractional" });
    const large = low.supercell(cycle);
    expect(large.periodic).toEqual([false, true, true]);
    expectClose(
      sortedDistances(large, 9),
      [...sortedDistances(low, 9)].flatMap((distance) => [distance, distance]),
      1e-12,
    );
  });

  test("cannot make a periodic vector of an open one", () => {
    const mixing = [
      [1, 0, 1],
      [0, 1, 0],
      [0, 0, 1],
    ];
    expect(failureOf(() => sheet.supercell(mixing)).code).toBe("incompatible");
  });
});

test("equivalent surfaces get the same cell, so that their slabs can be joined", () => {
  const cubic = copper.supercell(TO_CUBIC);
  const cut = (miller) => buildSlab(cubic, miller, { layers: 1 });
  for (const signs of series(8, (n) => [1, 2, 4].map((bit) => (n & bit ? -1 : 1)))) {
    expectClose(cut(signs).lattice.anglesDegrees, [90, 90, 120], 1e-9);
    expect(joinStructures(cut([1, 1, 1]), cut(signs), { maxStrain: 1e-6 }).atomCount).toBe(8);
  }
});

test("atoms that have drifted out of a bulk cell do not land in the added vacuum", () => {
  const drifted = translate(tagged.with({ lattice: box(4) }), [0, 0, 4], { atoms: [1] });
  const heights = rowsOf(addVacuum(drifted, 10).cartesian).map(([, , z]) => z);
  expectClose(heights, [0.4, 0.6, 0.8, 1.6], 1e-12);
});

test("an empty selection and a misspelt pair of elements are errors", () => {
  expect(failureOf(() => constrainAtoms(tagged, " ")).message).toMatch(/empty/);
  expect(failureOf(() => bravais.findBonds(tagged, { cutoff: { "Ti-0": 2 } })).message).toMatch(
    /"Ti-0" is no pair/,
  );
  expect(bravais.findBonds(tagged, { cutoff: { "Fe-O": 2 } })).toEqual([]);
});
