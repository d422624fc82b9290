import { operations_from_number as moyoOperations } from "@spglib/moyo-wasm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Structure } from "bravais";
import { conventionalCell, primitiveCell, spaceGroup, standardPath } from "bravais/symmetry";
import { determinant, matrixFromFlat, transpose } from "../../src/core/matrix.ts";
import { norm, vectorAt } from "../../src/core/vector.ts";
import { hallOperations } from "../../src/structure/symmetry/hall-symbol.ts";
import {
  applyOperation,
  metricMisfit,
  operationKey,
  periodicStep,
} from "../../src/structure/symmetry/operations.ts";
import { allSettings, findSettings } from "../../src/structure/symmetry/settings.ts";
import { cellOf, crystalOfGroup, diamond, disguised, disguises } from "../support/lattices.ts";
import { expectClose, failureOf, rowsOf, triple } from "../support/helpers.ts";

const keys = (operations) => operations.map(operationKey).sort();

test("our reading of all 530 Hall symbols gives moyo's operations", () => {
  spaceGroup(diamond); // loads moyo
  allSettings().forEach(({ number, hall }, index) => {
    const theirs = moyoOperations(number, { type: "HallNumber", value: index + 1 }, false).map(
      ({ rotation, translation }) => ({
        rotation: transpose(matrixFromFlat(rotation)),
        translation,
      }),
    );
    expect(keys(hallOperations(hall)), hall).toEqual(keys(theirs));
  });
});

test("a Hall symbol can change its basis", () => {
  expect(keys(hallOperations("-P 2ybc (z,x,y)"))).toEqual(keys(hallOperations("-P 2ac")));
  expect(keys(hallOperations("P 1 (x/2+y/2,-x/2+y/2,z)"))).toEqual(keys(hallOperations("C 1")));
  for (const wrong of ["", "Q 2", "P 5", "P 4'", "P 3 4x", "P 2 (x,x,z)"]) {
    expect(hallOperations(wrong), wrong).toBeUndefined();
  }
});

test.each([
  ["P 1 21/n 1", "-P 2yn"],
  ["P2(1)/c", "-P 2ybc"],
  ["Pbnm", "-P 2c 2ab"],
  ["Cmca", "-C 2ac 2"],
  ["Cmmb", "-C 2a 2a"],
  ["F m 3 m", "-F 4 2 3"],
  ["F d -3 m Z", "-F 4vw 2vw 3"],
  ["Fd-3m:1", "F 4d 2 3 -1d"],
  ["R -3 R", "-P 3*"],
  ["P6_3/mmc", "-P 6c 2c"],
  ["62:cab", "-P 2c 2ab"],
  ["C -1", "-c 1"],
  ["P 4/n (origin choice 2)", "-P 4a"],
])("%s is %s", (symbol, hall) => {
  expect(findSettings(symbol)[0].hall).toBe(hall);
});

test("no symbol names two space groups", () => {
  const numbers = new Map();
  for (const { number, names } of allSettings()) {
    for (const name of names) {
      expect(numbers.get(name) ?? number, name).toBe(number);
      numbers.set(name, number);
    }
  }
});

test("a crystal of each of the 230 groups keeps its group, hand and density in every cell", () => {
  fc.sample(disguises, 230).forEach((disguise, index) => {
    const number = index + 1;
    const standard = crystalOfGroup(number);
    const crystal = disguised(standard, disguise);
    const conventional = conventionalCell(crystal);
    expect([spaceGroup(crystal).number, spaceGroup(conventional).number]).toEqual([number, number]);
    expect(conventional.formula).toBe(standard.formula);
    expectClose(conventional.lattice.volume, standard.lattice.volume, 1e-6);
    const lengths = (structure) =>
      standardPath(structure).kpoints.segments.map(({ length }) => length);
    expectClose(lengths(crystal), lengths(standard), 1e-8, `path of group ${number}`);
  });
});

test("operations keep the metric and take atoms to like atoms, in either hand", () => {
  const crystal = crystalOfGroup(152);
  const property = fc.property(disguises, (disguise) => {
    const { lattice, fractional, species } = disguised(crystal, disguise);
    const { operations } = spaceGroup(disguised(crystal, disguise));
    expect(operations).toHaveLength(6);
    expect(metricMisfit(operations, lattice)).toBeLessThan(1e-9);
    for (const operation of operations) {
      const image = applyOperation(operation, vectorAt(fractional, 0));
      const hit = rowsOf(fractional).findIndex((x) => norm(periodicStep(x, image)) < 1e-8);
      expect(species[hit]).toBe(species[0]);
    }
  });
  fc.assert(property, { numRuns: 20 });
});

test("any supercell, with noise, has the group of its cell and operations of its own", () => {
  const zincblende = diamond.with({ species: ["Zn", "S"] });
  const matrices = triple(triple(fc.integer({ min: -3, max: 3 }))).filter(
    (m) => determinant(m) !== 0,
  );
  const property = fc.property(matrices, (matrix) => {
    const exact = zincblende.supercell(matrix);
    const large = exact.with({
      cartesian: exact.cartesian.map((x, i) => x + 5e-5 * Math.sin(i * i)),
    });
    const copies = large.atomCount / 2;
    const { number, operations, equivalentAtoms } = spaceGroup(large);
    expect([number, primitiveCell(large).formula]).toEqual([216, "ZnS"]);
    expect(equivalentAtoms).toEqual([...Array(copies).fill(0), ...Array(copies).fill(copies)]);
    expect(new Set(keys(operations)).size % copies).toBe(0);
    expect(metricMisfit(operations, large.lattice)).toBeLessThan(1e-9);
    const sulfur = rowsOf(large.fractional).slice(copies);
    for (const operation of operations) {
      const image = applyOperation(operation, sulfur[0]);
      const gaps = sulfur.map((x) => norm(large.lattice.toCartesian(periodicStep(x, image))));
      expect(Math.min(...gaps)).toBeLessThan(1e-3);
    }
  });
  fc.assert(property, { numRuns: 40 });
  expect(spaceGroup(diamond.supercell([8, 8, 8])).operations).toHaveLength(48 * 512);
});

test("diamond", () => {
  expect(spaceGroup(diamond)).toMatchObject({
    number: 227,
    symbol: "Fd-3m",
    pointGroup: "m-3m",
    crystalSystem: "cubic",
    bravaisLattice: "cF",
    equivalentAtoms: [0, 0],
    siteSymmetries: ["-43m", "-43m"],
    warnings: [],
  });
  expectClose(conventionalCell(diamond).lattice.matrix, cellOf(5.43, 5.43, 5.43), 1e-12);
  expect(primitiveCell(diamond.supercell([3, 2, 1])).atomCount).toBe(2);
});

test("types, occupancies and chosen properties tell atoms apart", () => {
  const magnetic = diamond.with({ properties: { moment: [1, -1] } });
  expect(spaceGroup(magnetic).number).toBe(227);
  expect(spaceGroup(magnetic, { distinguish: ["moment"] }).number).toBe(216);
  expect(spaceGroup(diamond.with({ types: [0, 1] })).number).toBe(216);
  expect(spaceGroup(diamond.with({ occupancies: [{ Si: 1 }, { Si: 0.5 }] })).number).toBe(216);
});

test("standard cells keep the data that is the same on all images", () => {
  const large = diamond
    .with({ species: ["Zn", "S"], types: [0, 1], properties: { charge: [2, -2] } })
    .with({
      selectiveDynamics: [
        [true, true, true],
        [false, false, false],
      ],
      velocities: [1, 0, 0, 0, 0, 0],
    })
    .supercell([2, 1, 1]);
  const numbered = large.with({ properties: { ...large.properties, id: [1, 2, 3, 4] } });
  const primitive = primitiveCell(numbered);
  expect(primitive).toMatchObject({ species: ["Zn", "S"], types: [0, 1], velocities: undefined });
  expect(primitive.properties).toEqual({ charge: [2, -2] });
  expect(primitive.selectiveDynamics.map(([free]) => free)).toEqual([true, false]);
  expect(conventionalCell(numbered).properties.charge).toEqual([2, 2, 2, 2, -2, -2, -2, -2]);
});

test("the tolerance decides what counts as symmetric", () => {
  const moved = diamond.with({ fractional: [0, 0, 0, 0.251, 0.251, 0.251] });
  expect(spaceGroup(moved).number).toBe(166);
  expect(spaceGroup(moved, { tolerance: 0.1 }).number).toBe(227);
});

test("bad input is refused, and the next call still works", () => {
  const empty = new Structure({ lattice: diamond.lattice, species: [], fractional: [] });
  expect(failureOf(() => spaceGroup(empty)).code).toBe("invalid-argument");
  expect(failureOf(() => spaceGroup(diamond, { tolerance: 0 })).code).toBe("invalid-argument");
  expect(failureOf(() => spaceGroup(diamond, { distinguish: ["x"] })).code).toBe("missing-data");
  expect(() => spaceGroup(diamond.select([0, 0, 1]))).toThrow("overlap");
  expect(spaceGroup(diamond.with({ periodic: false })).warnings).toHaveLength(1);
});
