import { expect, test } from "vitest";
import { rotateGrid, selectGrids } from "bravais";
import { evaluateGridExpression } from "bravais/formula";
import { spinGrid } from "../support/spin-grids.ts";

const rho = spinGrid("density", "total", "mx", "my", "mz");

test("what is made of magnetisations alone is in μB/Å³", () => {
  const unitOf = (formula) => evaluateGridExpression(formula, { rho }).unit;
  for (const formula of ["rho.mx * (z < 1)", "abs(rho.mz)", "rho.mx - rho.my"])
    expect(unitOf(formula)).toBe("μB/Å³");
  expect(["rho + rho.mz", "rho.mx > 0"].map(unitOf)).toEqual(["e/Å³", ""]);
  expect(selectGrids(rho, "x + y")[0].grid.unit).toBe("μB/Å³");
});

test("one component of a vector turns only about its own axis", () => {
  expect(() => rotateGrid(rho.component("mx"), "z", 90)).toThrow(/mx cannot be turned/);
  expect(rotateGrid(rho.component("mz"), "z", 90).values).toEqual(rho.component("mz").values);
});
