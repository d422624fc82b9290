import { expect, test } from "vitest";
import { selectGrids } from "bravais";
import { expectClose, failureOf } from "../support/helpers.ts";
import { spinGrid } from "../support/spin-grids.ts";

const vector = spinGrid("density", "total", "mx", "my", "mz");
const collinear = spinGrid("density", "total", "m");
const tau = spinGrid("energy-density", "m", "total");
const potentials = {
  total: spinGrid("potential", "total", "m"),
  ionic: spinGrid("potential", "total").scale(3),
  xc: spinGrid("potential", "m", "total"),
};
const valuesOf = (source, selection) =>
  selectGrids(source, selection).map(({ grid }) => grid.values);

test("aliases and brackets in either order name the same components", () => {
  const { total, mx, my, mz } = vector.storedComponents;
  for (const selection of ["m(1,2)", "x y", "sigma_1(mag), n(sigma_y)", "charge(m(X, my))"])
    expect(valuesOf(vector, selection)).toEqual([mx, my]);
  expect(valuesOf(vector, "0 unity total 3")).toEqual([total, total, total, mz]);
  const { m } = tau.storedComponents;
  const both = { charge: collinear, kinetic_energy: tau };
  expect(valuesOf(both, "3(kinetic_energy) kinetic_energy_density(z)")).toEqual([m, m]);
  expect(valuesOf(both, "magnetization")).toEqual([collinear.storedComponents.m]);
});

test("a quantity alone keeps its spin, and potentials combine", () => {
  expect(selectGrids(potentials, "total")[0].grid).toBe(potentials.total);
  const up = potentials.total.component("up").values;
  expect(valuesOf(potentials, "up total(up) total_up")).toEqual([up, up, up]);
  expect(valuesOf(potentials, "xc(total)")).toEqual([potentials.xc.values]);
  const [split] = selectGrids(potentials, "xc(up - down)");
  expectClose(split.grid.values, potentials.xc.component("m").scale(2).values, 1e-15);
  const [rest] = selectGrids(potentials, "total - ionic");
  expect(rest.label).toBe("total - ionic");
  expectClose(rest.grid.values, potentials.total.scale(-2).values, 1e-15);
});

test.each([
  [vector, "m", /needs a direction/],
  [vector, "x(y)", /cannot be nested/],
  [collinear, "1", /no component "mx"/],
  [collinear, "kinetic_energy", /there is: charge/],
  [potentials, "hartre", /Did you mean "hartree"/],
  [potentials, "ionic(xc)", /cannot be nested/],
  [potentials, "ionic(up)", /no component "up"/],
  [{ ionic: potentials.ionic, xc: potentials.xc }, "up", /no grid "total"/],
])("selection %# is refused with the reason", (source, selection, message) => {
  expect(failureOf(() => selectGrids(source, selection)).message).toMatch(message);
});
