import { expect, test } from "vitest";
import * as bravais from "bravais";

import { evaluateGridExpression } from "bravais/formula";
import { box, gridOf } from "../support/grids.ts";
import { expectClose, failureOf } from "../support/helpers.ts";

const { VolumetricGrid } = bravais;

const wave = gridOf(([x]) => 2 + Math.cos(2 * Math.PI * x), { lattice: box(2), shape: [6, 2, 2] });
const uniform = (levels, kind = "density") =>
  new VolumetricGrid({
    ...wave,
    kind,
    values: Object.fromEntries(
      Object.entries(levels).map(([name, level]) => [name, new Float64Array(24).fill(level)]),
    ),
  });
const levelsOf = (grid) =>
  Object.fromEntries(grid.components.map((name) => [name, grid.component(name).mean()]));

test("the integral is linear, and the operands stay as they were", () => {
  expectClose(
    [wave.add(wave.scale(2)), wave.subtract(wave.scale(0.25)), wave].map((grid) =>
      grid.integrate(),
    ),
    [48, 12, 16],
    1e-13,
  );
});

test("sums keep the components that both grids have, however each stores them", () => {
  const magnetic = uniform({ total: 3, m: 1 });
  expect(levelsOf(magnetic.add(uniform({ up: 4, down: 1 })))).toEqual({
    total: 8,
    m: 4,
    up: 6,
    down: 2,
  });
  expect(levelsOf(magnetic.subtract(uniform({ total: 1 })))).toEqual({ total: 2 });
  expect(
    levelsOf(uniform({ up: 4, down: 2 }, "potential").add(uniform({ total: 1 }, "potential"))),
  ).toEqual({ total: 4 });
  expect(levelsOf(magnetic.scale(2))).toEqual({ total: 6, m: 2, up: 4, down: 2 });
});

test("components answer to their aliases", () => {
  const vector = uniform({ total: 9, mx: 1, my: 2, mz: 3 });
  expect(["sigma_0", "x", "2", "sigma_z"].map((name) => vector.component(name).mean())).toEqual([
    9, 1, 2, 3,
  ]);
  expect(
    ["magnetization", "z"].map((name) => uniform({ total: 3, m: 1 }).component(name).mean()),
  ).toEqual([1, 1]);
  expect(() => vector.component("m")).toThrow(/it has total, mx, my, mz/);
  expect(failureOf(() => vector.component("spin")).code).toBe("invalid-argument");
});

test("grids of other shapes, cells or kinds cannot be combined", () => {
  const others = [{ shape: [2, 6, 2] }, { lattice: box(2.01) }, { kind: "potential" }];
  for (const other of others) {
    const grid = gridOf(() => 1, { lattice: box(2), shape: [6, 2, 2], ...other });
    expect(failureOf(() => wave.add(grid)).code).toBe("incompatible");
  }
  expect(failureOf(() => new VolumetricGrid({ ...wave, values: new Float64Array(5) })).code).toBe(
    "invalid-argument",
  );
});

test("a component keeps its name and unit through all that is made from it", () => {
  const spin = wave.with({ values: { total: wave.values, m: wave.values } });
  const m = spin.component("mag");
  const made = [
    spin.component("up").subtract(spin.component("down")),
    m.component("total").scale(2).add(m),
    bravais.gaussianFilter(m, { sigma: 0.3 }),
    bravais.resampleGrid(m, [6, 6, 6]),
    bravais.rotateGrid(bravais.shiftGrid(bravais.tileGrid(m, [2, 1, 1]), [1, 0, 0]), "z", 30),
    bravais.inverseFourierTransform(bravais.fourierTransform(m)),
    bravais.parseJson(bravais.writeJson(m)),
    bravais.macroscopicAverage(bravais.planarAverage(m), 1),
    bravais.sliceGrid(m, "c", 0),
    evaluateGridExpression("2 * a.m - b", { a: spin, b: m }),
  ];
  for (const { quantity } of made)
    expect(quantity).toMatchObject({ name: "Magnetisation", unit: "μB/Å³" });
  expect(spin.component("up").subtract(m).unit).toBe("e/Å³");
  expect(() => bravais.applyFilter(m, { kind: "none" })).toThrow(/component m/);
  expect(() => bravais.vacuumLevel(m.with({ kind: "potential" }))).toThrow(/component m/);
});
