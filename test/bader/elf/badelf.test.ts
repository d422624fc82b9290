import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { badelf, badelfBySpin, badelfShare } from "bravais";
import { cavity, hill, model, regrid, sample, tiled, withSpin } from "../../support/elf.ts";
import { gridOf } from "../../support/grids.ts";
import {
  between,
  cells,
  expectClose,
  failureOf,
  multiply,
  sumOf,
  triple,
} from "../../support/helpers.ts";

const METHODS = ["zero-flux", "badelf", "voronelf"];
const sitesOf = ({ atoms, electrides }) => [...atoms, ...electrides];
const column = (result, name) => sitesOf(result).map((site) => site[name]);

function expectWhole(result, density) {
  const totals = { electrons: density.integrate(), volume: density.structure.lattice.volume };
  for (const [name, total] of Object.entries(totals))
    expectClose(sumOf(column(result, name)) + result.vacuum[name], total, 1e-9, name);
}

describe("the samples", () => {
  const [rho, elf] = sample("ca2n");
  const halved = (grid) => regrid(grid, [28, 28, 28], (...at) => at.map((n) => 2 * n));

  test("Ca₂N has a sheet of one electron, and net charges that cancel", () => {
    const result = badelf(rho, elf, { vacuum: 1e-3, valences: { Ca: 10, N: 5 } });
    expect(result).toMatchObject({ dimensionality: 2, warnings: [] });
    expectClose(column(result, "electrons"), [8.33, 8.33, 7.32, 1.02], 0.005);
    expectClose(sumOf(column(result, "charge")), 0, 1e-4);
  });

  test("NaCl has none, and its planes make a cube around Na", () => {
    const result = badelf(...sample("nacl"), { method: "badelf", valences: [7, 8] });
    expect(result).toMatchObject({ electrides: [], dimensionality: undefined });
    // Within the layer of points that lie on the cube's faces.
    expectClose(result.atoms[0].volume, (2 * result.analysis.radii[0]) ** 3, 0.15);
    expect(result.warnings.join()).toMatch(/valences add up to 15/);
  });

  test("a hydrogen atom that holds its bond is warned of", () => {
    const { warnings } = badelf(...sample("water"), { vacuum: 1e-3 });
    expect(warnings.join()).toMatch(/2 \(H\), 3 \(H\) lies inside the basin of its bond/);
  });

  test("a coarse ELF leaves the electride on its symmetric position, even between the points", () => {
    // On an odd grid no point lies at (½, ½, ½).
    const odd = regrid(rho, [45, 45, 45], (...at) => at.map((n) => Math.round((n * 56) / 45)));
    for (const density of [rho, odd]) {
      const { electrides, warnings } = badelf(density, halved(elf));
      expectClose(electrides[0].fractional, [0.5, 0.5, 0.5], 1e-9);
      expectClose(electrides[0].electrons, 1.02, 0.05);
      expect(warnings.join()).toMatch(/resampled from 28×28×28/);
    }
  });

  test("resampling makes no new features, whatever ripples it adds", () => {
    const coarse = badelf(halved(rho), halved(elf)).analysis.features;
    const fine = badelf(rho, halved(elf)).analysis.features;
    const high = (features) => features.filter(({ elfMax }) => elfMax > 0.2).length;
    expect(high(fine)).toBeLessThanOrEqual(high(coarse));
    expect(high(fine)).toBe(4);
  });

  test.each(METHODS)("%s gives the same in a supercell, and in a turned mirror image", (method) => {
    const grids = [rho, elf].map(halved);
    const one = badelf(...grids, { method });
    const two = badelf(...grids.map((grid) => tiled(grid, [2, 1, 1])), { method });
    const twice = (name) => column(one, name).flatMap((value) => [value, value]);
    // Equal neighbours are ordered by their index, which tiling changes.
    expectClose(column(two, "electrons"), twice("electrons"), 1e-5);
    expect(two.electrides.map((site) => site.dimensionality)).toEqual([2, 2]);

    const turn = [
      [0.6, 0.8, 0],
      [0, 0, 1],
      [-0.8, 0.6, 0],
    ];
    const structure = rho.structure.with({ lattice: multiply(rho.structure.lattice.matrix, turn) });
    const turned = badelf(...grids.map((grid) => grid.with({ structure })), { method });
    expectClose(column(turned, "electrons"), column(one, "electrons"), 1e-9);
  });
});

describe("electrides", () => {
  test.each([
    [0, [0.6, 0.6, 0.6]],
    [1, [4, 0.6, 0.6]],
    [2, [4, 3, 0.6]],
  ])("one that is %d-dimensional is found so, with exact levels", (dimensionality, width) => {
    const hills = [hill([0, 0, 0], 0.8, 2), hill([3, 3, 3], 0.9, width)];
    const [site] = badelf(...model([6, 6, 6], [["Ca", [0, 0, 0]]], hills)).electrides;
    expect(site.dimensionality).toBe(dimensionality);
    const passes = width.slice(0, dimensionality).map((w) => 0.9 * Math.exp(-((3 / w) ** 2)));
    expectClose(
      site.dimensionalities.map(({ elfMax }) => elfMax),
      [...passes.reverse(), 0.9],
      1e-12,
    );
  });

  test("one that fills the space between small atoms is a network", () => {
    const hills = [hill([0, 0, 0], 0.8, 0.6), hill([3, 3, 3], 0.9, 3)];
    const [site] = badelf(...model([6, 6, 6], [["Ca", [0, 0, 0]]], hills)).electrides;
    expect(site.dimensionalities.map((range) => range.dimensionality)).toEqual([3, 0]);
  });

  test("touching its copies in a supercell costs it no depth", () => {
    const hills = [hill([0, 0, 0], 0.8, 1.5), hill([2, 2, 3], 0.7, [6, 6, 1])];
    const grids = model([4, 4, 6], [["Ca", [0, 0, 0]]], hills);
    const depths = (result) =>
      result.electrides.map(({ feature }) => result.analysis.features[feature].depthToInfinite);
    const [depth] = depths(badelf(...grids));
    expect(depths(badelf(...grids.map((grid) => tiled(grid, [2, 1, 1]))))).toEqual([depth, depth]);
  });
});

describe("sharing a bond", () => {
  const atoms = [
    ["C", [3, 2.5, 2.5]],
    ["O", [5, 2.5, 2.5]],
  ];
  const hills = [...atoms.map(([, at]) => hill(at, 1, 0.35)), hill([4.125, 2.5, 2.5], 0.9, 0.8)];
  const grids = model([8, 5, 5], atoms, hills, { step: 0.125 });

  test.each([
    ["radius", 1 / 2],
    ["equal", 1 / 2],
    ["distance", 0.875 / 2],
    ["electronegativity", 2.55 / (2.55 + 3.44)],
    ["nearest", 0],
  ])("by %s gives carbon %d of it", (sharing, share) => {
    const { atoms: sites, analysis } = badelf(...grids, { sharing });
    const core = analysis.features.find(({ atom }) => atom === 0);
    const bond = analysis.features.find(({ type }) => type === "covalent");
    expectClose((sites[0].electrons - core.electrons) / bond.electrons, share, 1e-3);
  });

  test("what would be ignored or guessed is refused", () => {
    const message = (options) => failureOf(() => badelf(...grids, options)).message;
    expect(message({ method: "badelf", sharing: "equal" })).toMatch(/for the zero-flux method/);
    expect(message({ method: "voronoi" })).toMatch(/use zero-flux, badelf, voronelf/);
    const unnamed = grids[0].with({
      structure: grids[0].structure.with({ species: ["X1", "X2"] }),
    });
    const call = (structure) =>
      badelf(unnamed, grids[1], { sharing: "electronegativity", structure });
    expect(failureOf(call).message).toMatch(/X\d has no Pauling/);
    expect(call(grids[0].structure).atoms[1].symbol).toBe("O");
  });
});

describe("planes", () => {
  test("between like atoms are those of Voronoi cells, also across a wide vacuum", () => {
    const atoms = [1, 3, 5].map((z) => ["Al", [0, 0, z]]);
    const grids = model(
      [3, 3, 20],
      atoms,
      atoms.map(([, at]) => hill(at, 0.9, 0.7)),
    );
    expectClose(column(badelf(...grids, { method: "voronelf" }), "volume"), [81, 18, 81], 1e-9);
  });

  test("move with the positions of a given structure", () => {
    const atoms = [1, 3].map((x) => ["Al", [x, 0, 0]]);
    const [rho, elf] = model(
      [4, 3, 3],
      atoms,
      atoms.map(([, at]) => hill(at, 0.9, 0.7)),
    );
    const sloped = rho.with({ values: rho.values.map((_, point) => Number(point % 16 === 8)) });
    const electrons = (structure) =>
      column(badelf(sloped, elf, { method: "badelf", structure }), "electrons");
    const structure = rho.structure.with({ fractional: [0.2502, 0, 0, 0.7502, 0, 0] });
    expectClose(electrons(), [1.125, 1.125], 1e-12);
    expectClose(electrons(structure), [2.25, 0], 1e-12);
  });
});

test.each(METHODS)("%s loses nothing of flat, stepped or noisy grids in skewed cells", (method) => {
  const atoms = fc.array(triple(between(0, 1)), { minLength: 1, maxLength: 3 });
  const shapes = triple(fc.integer({ min: 1, max: 10 }));
  const levels = fc.constantFrom(0, 2, 1e5);
  const property = (lattice, shape, fractional, steps, seed) => {
    const noise = (point) => Math.abs(Math.sin(seed + point * point) * 1e4) % 1;
    const cell = {
      lattice,
      shape,
      fractional,
      species: ["Na", "H", "O"].slice(0, fractional.length),
    };
    const rho = gridOf((_, point) => (point === 0 ? 1 : noise(point + 0.5) - 0.1), cell);
    const elfAt = (_, point) => (steps === 0 ? 0.5 : Math.round(steps * noise(point)) / steps);
    const result = badelf(rho, gridOf(elfAt, { ...cell, kind: "elf" }), {
      method,
      vacuum: 1e-3,
      thresholds: { electrideVolume: 0.5, electrideElectrons: 0.2, electrideDepth: 0.02 },
    });
    expectWhole(result, rho);
    const { length } = sitesOf(result);
    const isLabelled = (site, point) => site >= 0 === rho.values[point] > 1e-3 && site < length;
    expect(result.siteLabels.every(isLabelled)).toBe(true);
  };
  fc.assert(fc.property(cells, shapes, atoms, levels, fc.nat(1000), property), { numRuns: 25 });
});

describe("grids of sites", () => {
  const [uniform, elf] = cavity();
  const rho = uniform.with({ values: elf.values.map((value) => value + 0.01) });
  const ones = uniform.scale(10);

  test.each(METHODS)("by %s integrate to their electrons and volumes", (method) => {
    const result = badelf(rho, elf, { method, vacuum: 0.02 });
    expectWhole(result, rho);
    [{ atoms: [0] }, { electrides: [0] }].forEach((selection, site) => {
      const { electrons, volume } = sitesOf(result)[site];
      expectClose(badelfShare(result, selection).integrate(), electrons, 1e-9);
      expectClose(badelfShare(result, selection, { field: ones }).integrate(), volume, 1e-9);
    });
    expect([0, 12 + 24 * (12 + 24 * 12)].map((point) => result.siteLabels[point])).toEqual([0, 1]);
  });

  test("need a result and sites that it has", () => {
    const result = badelf(rho, elf);
    expect(() => badelfShare(result, { electrides: [1] })).toThrow(/no electride with the index 1/);
    expect(() => badelfShare(result, 0)).toThrow(/select lists/);
    expect(() => badelfShare(rho, { atoms: [0] })).toThrow(/expected a result/);
  });
});

describe("spin", () => {
  const [up, down] = [cavity(0.9), cavity(0.7, { density: 0.05 })];

  test("electrons add, volumes average, and sites at one place are one", () => {
    const grids = withSpin(up, down);
    const result = badelfBySpin(...grids, { valences: [0.15 * 216] });
    const [a, b] = [up, down].map((pair) => badelf(...pair));
    const both = (name) => column(a, name).map((value, n) => value + column(b, name)[n]);
    expectClose(column(result, "electrons"), both("electrons"), 1e-12);
    expectClose(
      column(result, "volume").map((volume) => 2 * volume),
      both("volume"),
      1e-12,
    );
    expectClose(sumOf(column(result, "charge")), 0, 1e-9);
    expect(result).toMatchObject({ electrides: [{ up: 0, down: 0 }], warnings: [] });
    expectWhole(result, grids[0]);

    const share = badelfShare(result, { electrides: [0] });
    expectClose(share.integrate(), result.electrides[0].electrons, 1e-9);
    expectClose(share.component("down").integrate(), b.electrides[0].electrons, 1e-9);
    const weights = badelfShare(result, { electrides: [0] }, { field: up[0].scale(10) });
    expectClose(weights.integrate(), result.electrides[0].volume, 1e-9);
  });

  test("an electride of one spin alone has half its volume, and the other's loss is told", () => {
    const grids = withSpin(cavity(0.4), down);
    const result = badelfBySpin(...grids);
    expect(result.electrides).toMatchObject([{ up: undefined, down: 0 }]);
    expectClose(result.electrides[0].volume, result.down.electrides[0].volume / 2, 1e-12);
    expect(result.warnings.join()).toMatch(/electrons of spin up lie at the other spin's/);
    expectWhole(result, grids[0]);
  });

  test("needs both spins in both grids, and one spin has no net charges", () => {
    const [rho, elf] = withSpin(up, down);
    expect(() => badelfBySpin(rho, up[1])).toThrow(/ELF has no spin up and down/);
    expect(() => badelfBySpin(up[0], elf)).toThrow(/density has no spin/);
    expect(() => badelf(rho.component("up"), elf.component("up"), { valences: [1] })).toThrow(
      /one spin/,
    );
  });
});
