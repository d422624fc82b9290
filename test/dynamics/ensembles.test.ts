// Statistical tolerances are about four standard errors of each seeded run.
import { BOLTZMANN, GIGAPASCAL, morse, relax, resumeDynamics, runDynamics } from "bravais";
import { describe, expect, test } from "vitest";
import { molecule } from "../support/crystals.ts";
import { expectClose, multiply } from "../support/helpers.ts";
import {
  cubicCopper,
  icosahedron,
  idealGas,
  lastOf,
  manyBody,
  mean,
  metal,
  obliqueCopper,
  springs,
  variance,
} from "../support/simulation.ts";

function sampled(structure, potential, options, ...picks) {
  const columns = picks.map(() => []);
  for (const frame of runDynamics(structure, potential, { seed: 1, ...options }))
    if (frame.step > options.steps / 20) picks.forEach((pick, n) => columns[n].push(pick(frame)));
  return columns;
}

const expectRatio = (actual, expected, tolerance) => expectClose(actual / expected, 1, tolerance);

const BATHS = {
  nve: { ensemble: "nve" },
  "a chain": { ensemble: "nvt", thermostatTime: 50 },
  "a chain of one": { ensemble: "nvt", thermostatTime: 50, chainLength: 1 },
  mtk: { ensemble: "npt", pressureGPa: 2, barostatTime: 400 },
  "mtk on the full cell": { ensemble: "npt", pressureGPa: 2, barostatTime: 400, cell: "full" },
  "mtk alone": { ensemble: "nph", pressureGPa: 2, barostatTime: 400, cell: "full" },
  berendsen: { ensemble: "npt", barostat: "berendsen", pressureGPa: 2, barostatTime: 200 },
  "berendsen alone": {
    ensemble: "nph",
    barostat: "berendsen",
    pressureGPa: 2,
    barostatTime: 200,
    cell: "full",
  },
};

describe("the error of the conserved energy falls as the step squared", () => {
  const errorAt = (structure, options, timeStep) => {
    const settings = {
      ...options,
      temperature: 500,
      timeStep,
      steps: 200 / timeStep,
      interval: 4 / timeStep,
    };
    const energies = [...runDynamics(structure, manyBody, settings)].map((f) => f.conservedEnergy);
    return Math.sqrt(mean(energies.map((energy) => (energy - energies[0]) ** 2)));
  };
  const expectSecondOrder = (structure, options) => {
    const [coarse, middle, fine] = [2, 1, 0.5].map((step) => errorAt(structure, options, step));
    expectClose([coarse / middle, middle / fine], [4, 4], 0.2);
    expect(middle).toBeLessThan(1e-3);
  };

  test.each(Object.keys(BATHS))("with %s", (name) => expectSecondOrder(obliqueCopper, BATHS[name]));

  test("in a slab under a barostat", () => {
    const slab = cubicCopper(2).with({ periodic: [true, false, true] });
    expectSecondOrder(slab, { ensemble: "npt", cell: "full" });
  });

  test("with atoms held to lines and planes of an oblique cell", () => {
    const selectiveDynamics = Array.from({ length: 12 }, (_, n) =>
      [n & 1, n & 2, n & 4].map(Boolean),
    );
    const held = obliqueCopper.with({ selectiveDynamics });
    expectSecondOrder(held, BATHS.mtk);
    for (const bath of [BATHS.mtk, { ensemble: "nvt", thermostat: "langevin" }]) {
      const last = lastOf(
        runDynamics(held, metal, { ...bath, temperature: 500, timeStep: 2, steps: 300 }),
      );
      selectiveDynamics.flat().forEach((isFree, i) => {
        expect(Math.abs(last.structure.fractional[i] - held.fractional[i]) > 1e-12).toBe(isFree);
      });
    }
  });
});

describe("the kinetic energy has the canonical mean f kT/2 and variance f (kT)²/2", () => {
  const held = obliqueCopper.with({
    selectiveDynamics: Array.from({ length: 12 }, (_, n) => [n > 3, n > 3, n > 6]),
  });
  test.each([
    ["a crystal under a chain", obliqueCopper, {}, 33],
    ["a crystal under Langevin", obliqueCopper, { thermostat: "langevin" }, 36],
    ["fixed atoms under a chain", held, {}, 21],
    ["fixed atoms under Langevin", held, { thermostat: "langevin" }, 21],
    ["a cluster that does not turn", icosahedron("Cu", 2.5), { removeRotation: true }, 33],
  ])("for %s", (_, structure, options, f) => {
    const run = {
      ensemble: "nvt",
      temperature: 500,
      thermostatTime: 40,
      timeStep: 4,
      steps: 60_000,
      ...options,
    };
    const [kinetic, temperatures] = sampled(
      structure,
      metal,
      run,
      (x) => x.kineticEnergy,
      (x) => x.temperature,
    );
    const thermal = 500 * BOLTZMANN;
    expectRatio(mean(temperatures), 500, 0.02);
    expectRatio(mean(kinetic), (f * thermal) / 2, 0.02);
    expectRatio(variance(kinetic), (f * thermal ** 2) / 2, 0.1);
  });
});

// The mean kinetic energy is right by construction, whatever f is; the potential energy is not.
// A chain hardly mixes rigid motions with cold vibrations, so many runs start from canonical frames.
test.each([
  ["turns", { removeDrift: true }],
  ["does not turn", { removeRotation: true }],
  ["turns and drifts", {}],
  ["is under Langevin", { thermostat: "langevin" }],
])("each vibration of a cold cluster that %s holds kT/2 of potential energy", (_, options) => {
  const uncut = morse({ D: 0.35, alpha: 1.5, r0: 2.65, cutoff: 9 });
  const { structure, energy } = relax(icosahedron("Cu", 2.5), uncut);
  const run = { ensemble: "nvt", temperature: 30, thermostatTime: 40, timeStep: 3 };
  const stirred = { ...run, thermostat: "langevin", steps: 20_000, interval: 250 };
  const energies = [...runDynamics(structure, uncut, stirred)].slice(1).flatMap((start, seed) => {
    const short = { ...run, ...options, steps: 800, seed };
    return sampled(start.structure, uncut, short, (frame) => frame.energy)[0];
  });
  expectRatio(mean(energies) - energy, (33 * 30 * BOLTZMANN) / 2, 0.04);
});

test("a small cluster that turns under a chain is warned of, unless that was asked for", () => {
  const run = { ensemble: "nvt", temperature: 30, timeStep: 3, steps: 0 };
  const warningsOf = (options) =>
    runDynamics(icosahedron("Cu", 2.5), metal, { ...run, ...options }).next().value.warnings;
  expect(warningsOf({})).toEqual([expect.stringMatching("cluster's rotation")]);
  const quiet = [{ removeRotation: true }, { removeRotation: false }, { thermostat: "langevin" }];
  expect(quiet.flatMap(warningsOf)).toEqual([]);
});

test("under Langevin a free particle's velocity forgets itself as exp(−t/τ), whatever its mass", () => {
  const gas = cubicCopper(8);
  const masses = gas.species.map((_, n) => (n % 2 ? 4 : 200));
  const options = { ensemble: "nvt", thermostat: "langevin", thermostatTime: 50, temperature: 300 };
  const frames = [...runDynamics(gas, idealGas, { ...options, masses, timeStep: 5, steps: 10 })];
  const [first, last] = frames.map(({ structure }) => structure.velocities);
  const thermal = (300 * BOLTZMANN) / 103.64269653;
  for (const kind of [0, 1]) {
    const products = (u, v) =>
      u
        .map((x, i) => (x * v[i] * masses[kind]) / thermal)
        .filter((_, i) => Math.floor(i / 3) % 2 === kind);
    expectClose(mean(products(first, last)), Math.exp(-1), 0.08);
    expectClose(mean(products(last, last)), 1, 0.1);
  }
  expectClose(frames[1].conservedEnergy, frames[0].conservedEnergy, 1e-10);
});

test("a spring's period is 2π √(m/k)", () => {
  const rest = molecule(["H"], [0, 0, 0]);
  const period = 2 * Math.PI * Math.sqrt((2 * 103.64269653) / 5);
  const options = {
    ensemble: "nve",
    temperature: 0,
    masses: { H: 2 },
    timeStep: period / 2000,
    steps: 2000,
    interval: 500,
  };
  const frames = [...runDynamics(rest.with({ cartesian: [0.1, 0, 0] }), springs(rest, 5), options)];
  expectClose(
    frames.map(({ structure }) => structure.cartesian[0]),
    [0.1, 0, -0.1, 0, 0.1],
    1e-6,
  );
});

describe("the mtk barostat", () => {
  // For so few atoms any slip of a term in 1/N shows. The density is V^(f/3) exp(−PV/kT), since a
  // centre of mass at rest presses on nothing.
  test.each([
    ["nose-hoover", 4],
    ["langevin", 5],
  ])("under %s gives four free atoms ⟨V⟩ = %i kT/P", (thermostat, expected) => {
    const unit = (300 * BOLTZMANN) / (0.4 * GIGAPASCAL);
    const run = {
      ensemble: "npt",
      thermostat,
      temperature: 300,
      pressureGPa: 0.4,
      barostatTime: 200,
      timeStep: 4,
      steps: 100_000,
      interval: 25,
    };
    const [volumes] = sampled(cubicCopper(1), idealGas, run, (frame) => frame.volume / unit);
    expectRatio(mean(volumes), expected, 0.06);
    expectRatio(variance(volumes), expected, 0.2);
  });

  test.each([
    ["nose-hoover", "volume"],
    ["langevin", "full"],
  ])(
    "under %s with the %s cell gives ⟨δV²⟩ = kT V/B, which Berendsen's does not",
    (thermostat, cell) => {
      const { structure, volume } = relax(cubicCopper(2), metal, {
        cell: "volume",
        pressureGPa: 5,
      });
      const pressureAt = (s) => {
        const scaled = multiply(structure.lattice.matrix, [
          [s, 0, 0],
          [0, s, 0],
          [0, 0, s],
        ]);
        return -metal.evaluate(structure.with({ lattice: scaled })).stress[0];
      };
      const bulkModulus = (pressureAt(1 - 1e-4) - pressureAt(1 + 1e-4)) / 6e-4;
      const expected = (50 * BOLTZMANN * volume) / bulkModulus;
      const run = {
        ensemble: "npt",
        thermostat,
        cell,
        temperature: 50,
        pressureGPa: 5,
        timeStep: 4,
        barostatTime: 600,
      };
      const picks = [(frame) => frame.volume, (frame) => frame.pressureGPa];
      const [volumes, pressures] = sampled(structure, metal, { ...run, steps: 80_000 }, ...picks);
      expectRatio(variance(volumes), expected, 0.25);
      expectClose(mean(pressures), 5, 0.01);
      const [damped] = sampled(
        structure,
        metal,
        { ...run, barostat: "berendsen", steps: 8000 },
        ...picks,
      );
      expectClose(mean(damped), mean(volumes), 0.02);
      expect(variance(damped)).toBeLessThan(expected / 4);
    },
  );

  test("and the chains run backwards to where they began", () => {
    const setup = { ...BATHS["mtk on the full cell"], temperature: 500, timeStep: 2, steps: 100 };
    const there = lastOf(runDynamics(obliqueCopper, manyBody, setup));
    const flip = (values) => values.map((value) => -value);
    const { baths } = there.carried;
    const reversed = {
      ...there,
      structure: there.structure.with({ velocities: flip(there.structure.velocities) }),
      carried: {
        ...there.carried,
        baths: {
          ...baths,
          chain: flip(baths.chain),
          cellChain: flip(baths.cellChain),
          strainRates: flip(baths.strainRates),
        },
      },
    };
    const back = lastOf(resumeDynamics(reversed, manyBody, { steps: 100 }));
    expectClose(back.structure.cartesian, obliqueCopper.cartesian, 1e-10);
    expectClose(back.structure.lattice.matrix, obliqueCopper.lattice.matrix, 1e-10);
  });
});

test("a step of Berendsen's scales the cell and every atom by (1 − β dt (P₀ − P)/τ)^⅓", () => {
  const options = {
    ensemble: "nph",
    barostat: "berendsen",
    temperature: 900,
    timeStep: 2,
    steps: 1,
  };
  const coupling = { pressureGPa: 7, barostatTime: 50, compressibilityPerGPa: 0.005 };
  const [first, next] = runDynamics(obliqueCopper, metal, { ...options, ...coupling });
  const { stress } = metal.evaluate(obliqueCopper);
  const pressure =
    ((33 * 900 * BOLTZMANN) / first.volume - stress[0] - stress[1] - stress[2]) / 3 / GIGAPASCAL;
  expectClose(first.pressureGPa, pressure, 1e-12);
  expectRatio(next.volume / first.volume, 1 - (0.005 * 2 * (7 - pressure)) / 50, 1e-14);
  const still = cubicCopper(2);
  const last = lastOf(
    runDynamics(still, metal, { ...options, ...coupling, temperature: 0, steps: 600 }),
  );
  expectClose(last.pressureGPa, 7, 1e-6);
  expect(last.warnings).toEqual([]);
  expectClose(last.structure.fractional, still.fractional, 1e-10);
});
