import { expect, test } from "vitest";
import { Trajectory, parseVasprun, toNestedArray, valueAt } from "bravais";
import {
  elementwise,
  fromNdarray,
  gridFromNdarray,
  maskOf,
  maskedValues,
  toNdarray,
  where,
} from "bravais/ndarray";
import { example, failureOf } from "../support/helpers.ts";
import { PAIR, spinGrid } from "../support/spin-grids.ts";

const grid = spinGrid("density", "total");
const line = (...data) => ({ data, shape: [data.length], stride: [1] });

test("views share the memory of grids, bands and trajectories, and index it rightly", () => {
  expect(toNdarray(grid).data).toBe(grid.values);
  expect(toNdarray(grid).get(1, 2, 5)).toBe(grid.values[1 + 3 * (2 + 4 * 5)]);
  const { bands } = parseVasprun(example("si-bands/vasprun.xml.gz"));
  expect(toNdarray(bands).data).toBe(bands.energies.data);
  expect(toNdarray(bands).get(0, 7, 3)).toBe(valueAt(bands.energies, 0, 7, 3));
  const trajectory = Trajectory.fromStructures([PAIR, PAIR]);
  expect(toNdarray(trajectory).data).toBe(trajectory.fractional.data);
  expect(toNdarray(trajectory).get(1, 1, 2)).toBe(0.9);
});

test("a grid is made from a view that is cut, flipped and transposed", () => {
  const view = toNdarray(grid).lo(1, 0, 0).step(1, -1, 2).transpose(2, 0, 1);
  const made = gridFromNdarray(view, grid);
  expect([made.shape, made.kind]).toEqual([[4, 2, 4], "density"]);
  made.values.forEach((value, p) => {
    const [k, i, j] = [2 * (p % 4), 1 + ((p >> 2) % 2), 3 - (p >> 3)];
    expect(value).toBe(grid.values[i + 3 * (j + 4 * k)]);
  });
  expect(gridFromNdarray(toNdarray(grid), grid).values).not.toBe(grid.values);
});

test("any type of number and a stride of zero will do", () => {
  const view = { data: Int16Array.of(9, 1, 2), shape: [2, 2], stride: [0, -1], offset: 2 };
  expect(toNestedArray(fromNdarray(view)).join(";")).toBe("2,1;2,1");
});

test("element-wise work goes by index, whatever the strides, and leaves its operands", () => {
  const view = toNdarray(grid);
  const before = grid.values.slice();
  expect(elementwise("subtract", view, fromNdarray(view)).data.every((v) => v === 0)).toBe(true);
  expect(gridFromNdarray(elementwise("divide", view, 4), grid).values).toEqual(
    grid.scale(0.25).values,
  );
  expect([...elementwise("max", line(1, 5, NaN), 2).data]).toEqual([2, 5, NaN]);
  expect(grid.values).toEqual(before);
});

test("a mask keeps NaN unknown", () => {
  const values = line(1, 2, 3, NaN, 4);
  const mask = maskOf(values, { above: 1, below: 4 });
  expect([...mask.data]).toEqual([0, 1, 1, NaN, 0]);
  expect([...where(mask, 7, values).data]).toEqual([1, 7, 7, NaN, 4]);
  expect([...maskedValues(line(5, 6, 7, 8, 9), mask)]).toEqual([6, 7, NaN]);
});

test("shapes and bounds are checked", () => {
  expect(failureOf(() => elementwise("add", line(1, 2), line(1))).code).toBe("incompatible");
  expect(failureOf(() => fromNdarray({ ...line(1, 2), offset: 1 })).message).toMatch(/outside/);
  expect(failureOf(() => gridFromNdarray(line(1), grid)).message).toMatch(/three axes/);
  expect(failureOf(() => maskOf(line(1), { above: NaN })).code).toBe("invalid-argument");
  expect(failureOf(() => toNdarray([1, 2])).code).toBe("invalid-argument");
});
