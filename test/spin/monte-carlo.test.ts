import { expect, test } from "vitest";
import { pairInteractions, runSpinMonteCarlo, siteAnisotropy } from "bravais";
import { BOLTZMANN } from "../../src/core/units.ts";
import { SpinLattice } from "../../src/spin/monte-carlo/lattice.ts";
import { networkOf } from "../../src/spin/monte-carlo/network.ts";
import { expectClose } from "../support/helpers.ts";
import {
  energyOf,
  nearestNeighbours,
  randomModel,
  randomSpins,
  simpleCubic,
  systemOf,
  wurtzite,
} from "../support/spin-models.ts";

const cube = (n, kelvin) => nearestNeighbours(simpleCubic.supercell([n, n, n]), 2.1, kelvin);

// P. Peczak, A. M. Ferrenberg and D. P. Landau, Phys. Rev. B 43, 6087 (1991).
const CURIE = 144.3;

test("the simple-cubic ferromagnet orders at kT = 1.443 |J|, within 3 %", () => {
  // Each pair of this supercell stands for two bonds.
  const run = runSpinMonteCarlo(cube(2, -100), { size: [4, 4, 4] });
  expect(run).toMatchObject({
    spinCount: 512,
    ordering: { method: "binder-crossing" },
    warnings: [],
  });
  expectClose(run.ordering.temperature / CURIE, 1, 0.03);
  expectClose(run.meanFieldTemperature, 200, 0.01);
  // Equipartition: each spin has two quadratic terms.
  const [{ temperature, energy, heatCapacity, heatCapacityError, magnetization }] = run.points;
  expectClose(energy / BOLTZMANN, -300 + temperature, 0.5);
  expectClose(heatCapacity, 1, 4 * heatCapacityError);
  expect([magnetization > 0.97, run.points.at(-1).magnetization < 0.12]).toEqual([true, true]);
}, 60_000);

test("its antiferromagnet orders there too, with no magnetisation", () => {
  const run = runSpinMonteCarlo(cube(2, 100), {
    size: [4, 4, 4],
    temperatures: [60, 120, 180],
    sweeps: 1000,
  });
  expectClose(run.ordering.temperature / CURIE, 1, 0.03);
  expect([run.points[0].magnetization < 0.03, run.points[0].orderParameter > 0.8]).toEqual([
    true,
    true,
  ]);
}, 60_000);

test("the error of the ordering temperature is its scatter between seeds", () => {
  const options = { size: [4, 4, 4], temperatures: [130, 160], sweeps: 200 };
  const model = cube(2, -100);
  const found = Array.from(
    { length: 24 },
    (_, seed) => runSpinMonteCarlo(model, { ...options, seed }).ordering,
  );
  const mean = found.reduce((sum, { temperature }) => sum + temperature, 0) / found.length;
  const squares = found.reduce(
    (sum, { temperature, error }) => sum + ((temperature - mean) / error) ** 2,
    0,
  );
  // Three standard errors of a deviation from 24 values.
  expectClose(Math.sqrt(squares / (found.length - 1)), 1, 0.45);
});

test("a chain has Fisher's exact energy and heat capacity, and no transition", () => {
  const chain = nearestNeighbours(
    simpleCubic.with({ periodic: [true, false, false] }).supercell([4, 1, 1]),
    2.1,
    -100,
  );
  const run = runSpinMonteCarlo(chain, {
    size: [25, 1, 1],
    temperatures: [40, 150],
    sweeps: 10_000,
  });
  for (const { temperature, energy, heatCapacity, heatCapacityError } of run.points) {
    const x = 100 / temperature;
    expectClose(energy / BOLTZMANN / 100, 1 / x - 1 / Math.tanh(x), 0.004);
    expectClose(heatCapacity, 1 - (x / Math.sinh(x)) ** 2, 4 * heatCapacityError);
  }
  expect(run).toMatchObject({ ordering: undefined, warnings: [expect.stringMatching(/chains/)] });
});

test("an anisotropic dimer has the energy of its Boltzmann integral", () => {
  const dimer = wurtzite.select([0, 3]).with({ periodic: false });
  const model = randomModel(systemOf(dimer, { lmax: 2 }), 5);
  const thermal = BOLTZMANN * 40;
  // The Fibonacci lattice integrates smooth functions on the sphere to about 10⁻⁴.
  const sphere = Array.from({ length: 400 }, (_, n) => {
    const [z, angle] = [(2 * n + 1) / 400 - 1, Math.PI * (3 - Math.sqrt(5)) * n];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  });
  const form = (a, m, b) =>
    m.reduce((sum, row, i) => sum + a[i] * (row[0] * b[0] + row[1] * b[1] + row[2] * b[2]), 0);
  const [w, k0, k1] = [
    pairInteractions(model)[0].tensor,
    siteAnisotropy(model, 0),
    siteAnisotropy(model, 1),
  ];
  const energies = sphere.flatMap((a) =>
    sphere.map((b) => form(a, w, b) + form(a, k0, a) + form(b, k1, b)),
  );
  const moment = (power) =>
    energies.reduce((sum, e) => sum + e ** power * Math.exp(-e / thermal), 0);
  const [{ energy }] = runSpinMonteCarlo(model, { temperatures: [40], sweeps: 200_000 }).points;
  expectClose((2 * energy) / thermal, moment(1) / moment(0) / thermal, 0.02);
});

test.each([true, false])(
  "the kernel's energy of tiled spins is the model's, once for each cell; isotropic: %s",
  (isotropic) => {
    const model = randomModel(systemOf(wurtzite.supercell([2, 1, 1]), { lmax: 2, isotropic }));
    const spins = randomSpins(model.basis.structure, 4);
    const { kernel } = new SpinLattice(networkOf(model), [2, 3, 1]);
    for (let cell = 0; cell < 6; cell++) kernel.spins.set(spins, cell * spins.length);
    const before = kernel.totalEnergy();
    expectClose(before / 6, energyOf(model, spins) - model.referenceEnergy, 1e-13);
    kernel.tryAll(50, 1);
    kernel.reflectAll(50);
    expectClose(kernel.takeEnergyChange(), kernel.totalEnergy() - before, 1e-13);
  },
);

test("two supercells of one crystal tile to the same bonds", () => {
  const energies = [
    [2, 3],
    [3, 2],
  ].map(([n, copies]) => {
    const model = cube(n, -100);
    const lattice = new SpinLattice(networkOf(model), [copies, copies, copies]);
    const { fractional } = model.basis.structure;
    for (let spin = 0; spin < 216; spin++) {
      const [cell, site] = [lattice.placeOf(Math.floor(spin / n ** 3)), spin % n ** 3];
      const angle = (2 * Math.PI * (cell[0] + fractional[3 * site])) / copies;
      lattice.kernel.spins.set([Math.cos(angle), Math.sin(angle), 0], 3 * spin);
    }
    return lattice.kernel.totalEnergy() / 216 / BOLTZMANN;
  });
  expectClose(energies, [-250, -250], 1e-9); // −100 (2 + cos 60°)
});

const quick = { size: [2, 2, 2], temperatures: [100, 200], sweeps: 40 };

test("the seed decides the run, and progress ends at its total", () => {
  const reports = [];
  const run = runSpinMonteCarlo(cube(2, -100), {
    ...quick,
    seed: 3,
    onProgress: (report) => reports.push(report),
  });
  expect(runSpinMonteCarlo(cube(2, -100), { ...quick, seed: 3 })).toEqual(run);
  expect(runSpinMonteCarlo(cube(2, -100), quick).points).not.toEqual(run.points);
  expect(reports.at(-1).done).toBe(reports.at(-1).total);
  expect(() =>
    runSpinMonteCarlo(cube(2, -100), { signal: AbortSignal.abort(new Error("stop")) }),
  ).toThrow("stop");
});

test("with no smaller lattice there is only the heat capacity's peak", () => {
  const run = runSpinMonteCarlo(cube(6, -100), {
    size: [1, 1, 1],
    temperatures: [70, 100, 130, 160, 190],
    sweeps: 1000,
  });
  expect(run).toMatchObject({
    ordering: { method: "heat-capacity-peak", error: 15 },
    warnings: [expect.stringMatching(/only the peak/)],
  });
  expectClose(run.ordering.temperature, 130, 15);
});

test.each([[[20, 40, 60]], [[250, 300, 350]]])(
  "the temperatures %j span no transition",
  (temperatures) => {
    const run = runSpinMonteCarlo(cube(2, -100), { size: [4, 4, 4], temperatures, sweeps: 300 });
    expect(run).toMatchObject({
      ordering: undefined,
      warnings: [expect.stringMatching(/no transition/)],
    });
  },
);

test("an isotropic layer has no ordering temperature, and is not repeated across itself", () => {
  const layer = nearestNeighbours(simpleCubic.supercell([2, 2, 1]), 2.1, -100);
  const run = runSpinMonteCarlo(layer, { temperatures: [50, 100], sweeps: 20 });
  expect(run).toMatchObject({
    size: [20, 20, 1],
    ordering: undefined,
    warnings: [expect.stringMatching(/isotropic layers/)],
  });
  expect(() => runSpinMonteCarlo(layer, quick)).toThrow(/along c/);
});

test.each([
  [{ temperatures: [0, 10] }, /must be positive/],
  [{ sweeps: 2.5 }, /sweeps must be/],
  [{ equilibration: -1 }, /equilibration must be/],
  [{ size: [2, 2] }, /three positive whole numbers/],
  [{ size: 4 }, /three positive whole numbers/],
  [{ size: [900, 900, 900] }, /lower the size/],
  [{ cutoff: 1 }, /no bilinear pair interaction within 1 Å/],
])("%j is refused", (options, message) => {
  expect(() => runSpinMonteCarlo(cube(2, -100), { ...quick, ...options })).toThrow(message);
});
