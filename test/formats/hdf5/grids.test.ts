import { expect, test } from "vitest";
import { readHdf5Grids } from "bravais/hdf5";
import { RELAXATION, digits, hdf5File, tabulate, under } from "../../support/hdf5.ts";
import { expectClose } from "../../support/helpers.ts";
import { PAIR } from "../../support/spin-grids.ts";

/** The digits of a value are its component and its indices along z, y and x. */
const blocks = (count) => tabulate([count, 4, 3, 2], digits);
const at = (grid, i, j, k) => grid.values[i + 2 * (j + 3 * k)];

test("potentials are in eV in the final cell, and up is V₀ + V_z", async () => {
  const datasets = { total: blocks(2), hartree: blocks(1), ionic: blocks(1), xc: blocks(4) };
  const file = hdf5File({ ...RELAXATION, ...under("results/potential", datasets) });
  const { total, xc, ...others } = await readHdf5Grids(file);
  expect(Object.keys(others)).toEqual(["ionic", "hartree"]);
  expect([total.kind, total.shape, total.warnings]).toEqual(["potential", [2, 3, 4], []]);
  expectClose(total.structure.lattice.volume, 125, 1e-12);
  const spins = ["total", "up", "down"].map((name) => at(total.component(name), 1, 2, 3));
  expect(spins).toEqual([321, 321 + 1321, 321 - 1321]);
  expect(at(xc.component("my"), 0, 1, 2)).toBe(2210);
  expect(Object.keys(await readHdf5Grids(file, { include: ["xc", "charge"] }))).toEqual(["xc"]);
});

test("densities are per Å³, and their spins add up", async () => {
  const file = hdf5File({ "charge/charge": blocks(2), "kinetic_energy_density/values": blocks(2) });
  await expect(readHdf5Grids(file)).rejects.toMatchObject({ code: "missing-data" });
  const grids = await readHdf5Grids(file, { structure: PAIR });
  expect(Object.values(grids).map(({ unit }) => unit)).toEqual(["e/Å³", "eV/Å³"]);
  for (const grid of Object.values(grids))
    expectClose(at(grid.component("up"), 1, 2, 3) * PAIR.lattice.volume, (321 + 1321) / 2, 1e-10);
});

test("a vaspwave.h5 with a structure needs no other", async () => {
  const positions = under("structure/positions", {
    scale: 1,
    lattice_vectors: PAIR.lattice.matrix,
    position_ions: [[0, 0, 0.5]],
    ion_types: ["Fe"],
    number_ion_types: [1],
  });
  const { charge } = await readHdf5Grids(hdf5File({ ...positions, "charge/charge": blocks(1) }));
  expect(charge.structure.species).toEqual(["Fe"]);
  expectClose(charge.integrate(), 160.5, 1e-10);
});

test("no grid is an empty set, and a wrong shape names its dataset", async () => {
  expect(await readHdf5Grids(hdf5File(RELAXATION))).toEqual({});
  const file = hdf5File({ ...RELAXATION, "results/potential/xc": blocks(3) });
  await expect(readHdf5Grids(file)).rejects.toThrow(/results\/potential\/xc, found 3 × 4/);
});

test("the LOCPOT of a vaspwave.h5 has its own structure, and its blocks are up and down", async () => {
  const position = under("locpot/position", {
    scale: 1,
    lattice_vectors: PAIR.lattice.matrix,
    position_ions: [[0, 0, 0.5]],
    ion_types: ["Fe"],
    number_ion_types: [1],
  });
  const { total } = await readHdf5Grids(hdf5File({ ...position, "locpot/total": blocks(2) }));
  const spins = ["up", "down", "total"].map((name) => at(total.component(name), 1, 2, 3));
  expect(spins).toEqual([321, 1321, 821]);
});
