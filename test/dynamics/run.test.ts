import {
  BOLTZMANN,
  DynamicsError,
  Structure,
  beginDynamicsStep,
  lennardJones,
  parseCheckpoint,
  parseJson,
  resumeDynamics,
  runDynamics,
  startDynamics,
  stepDynamics,
  temperatureLadder,
  writeCheckpoint,
  writeJson,
} from "bravais";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { copper, molecule } from "../support/crystals.ts";
import {
  expectClose,
  expectSame,
  failureOf,
  fixture,
  multiply,
  rotations,
  rowsOf,
} from "../support/helpers.ts";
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
} from "../support/simulation.ts";

const NVE = { ensemble: "nve", temperature: 300, timeStep: 2, steps: 20 };
const firstOf = (structure, options = {}, potential = metal) =>
  runDynamics(structure, potential, { ...NVE, ...options }).next().value;

const momentumOf = ({ structure, settings }) =>
  [0, 1, 2].map((axis) =>
    rowsOf(structure.velocities).reduce((sum, v, n) => sum + settings.masses[n] * v[axis], 0),
  );

const SETUPS = {
  nve: { ensemble: "nve" },
  chains: { ensemble: "nvt" },
  langevin: { ensemble: "nvt", thermostat: "langevin" },
  mtk: { ensemble: "npt", cell: "full", pressureGPa: 1 },
  "mtk with langevin": { ensemble: "npt", thermostat: "langevin" },
  berendsen: { ensemble: "nph", barostat: "berendsen", cell: "full" },
};

describe("frames", () => {
  test("come at the start, each interval and the end, and agree with the potential", () => {
    const frames = [...runDynamics(obliqueCopper, manyBody, { ...NVE, steps: 25 })];
    expect(frames.map(({ step, time }) => [step, time])).toEqual([
      [0, 0],
      [10, 20],
      [20, 40],
      [25, 50],
    ]);
    for (const { structure, energy, forces, stress, warnings } of frames) {
      const expected = manyBody.evaluate(structure);
      expectClose(
        [energy, forces, stress],
        [expected.energy, expected.forces, expected.stress],
        1e-11,
      );
      expect(warnings).toEqual([]);
    }
  });

  test.each(Object.keys(SETUPS))("do not depend on the interval (%s)", (name) => {
    const at = (interval) =>
      lastOf(
        runDynamics(obliqueCopper, manyBody, { ...NVE, ...SETUPS[name], steps: 120, interval }),
      );
    expectSame(at(1).structure.cartesian, at(1000).structure.cartesian);
  });

  test("turn with the structure, whose cell may be any", () => {
    const start = firstOf(obliqueCopper).structure;
    const run = (structure) =>
      lastOf(runDynamics(structure, manyBody, { ...NVE, ...SETUPS.mtk, steps: 50 }));
    const expected = run(start);
    fc.assert(
      fc.property(rotations, (turn) => {
        const velocities = multiply(rowsOf(start.velocities), turn);
        const { structure } = run(
          start.with({ lattice: multiply(start.lattice.matrix, turn), velocities }),
        );
        expectClose(
          structure.lattice.matrix,
          multiply(expected.structure.lattice.matrix, turn),
          1e-10,
        );
        expectClose(structure.fractional, expected.structure.fractional, 1e-10);
      }),
      { numRuns: 4 },
    );
  });

  test("stop at an abort", () => {
    const controller = new AbortController();
    const onProgress = ({ done, total }) => done === 7 && controller.abort(total);
    expect(
      failureOf(() => [
        ...runDynamics(copper, metal, { ...NVE, onProgress, signal: controller.signal }),
      ]),
    ).toBe(20);
  });
});

describe("the first velocities", () => {
  test("are Maxwell's for each mass, with no momentum and just the temperature", () => {
    const gas = cubicCopper(8);
    const mixed = gas.with({ species: gas.species.map((_, n) => (n % 2 ? "H" : "Au")) });
    const frame = firstOf(mixed, { masses: { H: 2 } }, idealGas);
    expect([...frame.settings.masses.slice(0, 2)].map(Math.round)).toEqual([197, 2]);
    expectClose(frame.temperature, 300, 1e-9);
    expectClose(momentumOf(frame), [0, 0, 0], 1e-11);
    for (const kind of [0, 1]) {
      const unit = Math.sqrt((300 * BOLTZMANN) / (103.64269653 * frame.settings.masses[kind]));
      const scaled = rowsOf(frame.structure.velocities)
        .filter((_, n) => n % 2 === kind)
        .flat()
        .map((v) => v / unit);
      expectClose(mean(scaled.map((v) => v ** 2)), 1, 0.08);
      expectClose(mean(scaled.map((v) => v ** 4)), 3, 0.6);
    }
  });

  test("depend on the seed alone", () => {
    const drawn = (seed) => firstOf(obliqueCopper, { seed }).structure.velocities;
    expect(drawn(1)).toEqual(drawn(1));
    expect(drawn(1)).not.toEqual(drawn(2));
  });

  test("are the structure's if it has any, unless that is overruled", () => {
    const velocities = Float64Array.from({ length: 36 }, (_, i) => 1e-3 * Math.sin(i * i));
    const moving = obliqueCopper.with({ velocities });
    const given = firstOf(moving, { temperature: undefined });
    expect(given.structure.velocities).toEqual(velocities);
    expect([given.settings.degreesOfFreedom, given.warnings]).toEqual([36, []]);
    expect(firstOf(moving).warnings[0]).toMatch(/not from the temperature/);
    expectClose(firstOf(moving, { velocities: "maxwell" }).temperature, 300, 1e-9);
    expectClose(
      firstOf(obliqueCopper.with({ velocities: Array(36).fill(0) })).temperature,
      300,
      1e-9,
    );
    const stilled = firstOf(moving, { removeDrift: true });
    expectClose([...momentumOf(stilled), stilled.settings.degreesOfFreedom], [0, 0, 0, 33], 1e-14);
    const direct = obliqueCopper.with({ restart: { directVelocities: velocities } });
    expect(firstOf(direct).warnings[0]).toMatch(/Direct velocities/);
  });

  const dimer = molecule(["Cu", "Cu"], [1, 2, 3, 2.5, 3.5, 4.5]);
  test.each([
    ["one atom", copper, {}, 3],
    ["a cluster", icosahedron("Cu", 2.5), {}, 36],
    ["a cluster from rest", icosahedron("Cu", 2.5), { temperature: 0 }, 33],
    ["a dimer that does not turn", dimer, { removeRotation: true }, 1],
    [
      "a wire that does not turn",
      cubicCopper(2).with({ periodic: [false, false, true] }),
      { removeRotation: true },
      92,
    ],
    [
      "flags that fix nothing",
      obliqueCopper.with({ selectiveDynamics: Array(12).fill([true, true, true]) }),
      {},
      33,
    ],
  ])("leave %s its degrees of freedom", (_, structure, options, f) => {
    const { settings, kineticEnergy } = firstOf(structure, options);
    expect(settings.degreesOfFreedom).toBe(f);
    expectClose(kineticEnergy, (f * BOLTZMANN * (options.temperature ?? 300)) / 2, 1e-14);
  });

  test("count the centre of mass in an outer field, or a warning says to", () => {
    const sites = cubicCopper(1);
    expect(
      firstOf(sites.with({ cartesian: sites.cartesian.map((x) => x + 0.1) }), {}, springs(sites, 1))
        .settings.degreesOfFreedom,
    ).toBe(12);
    const pinned = {
      evaluate: (s) =>
        springs(s.with({ cartesian: s.cartesian.map((x, i) => (i < 3 ? 0 : x)) }), 1).evaluate(s),
    };
    expect(lastOf(runDynamics(sites, pinned, { ...NVE, steps: 200 })).warnings).toEqual([
      expect.stringMatching(/moved the centre of mass/),
    ]);
  });

  test("take masses from the structure, and need them for what is no element", () => {
    expect(firstOf(copper.with({ properties: { masses: [65] } })).settings.masses[0]).toBe(65);
    expect(() => firstOf(copper.with({ species: ["X1"] }), {}, idealGas)).toThrow(
      /mass must be given/,
    );
  });
});

describe("a ladder", () => {
  test("goes up or down, and never past its end", () => {
    expect(temperatureLadder(900, 300, 250)).toEqual([900, 650, 400]);
    expect(temperatureLadder(0.1, 0.3, 0.1)).toEqual([0.1, 0.2, 0.3]);
    expect(temperatureLadder(5, 5, 1)).toEqual([5]);
    expect(() => temperatureLadder(0, 1, 0)).toThrow(/above 0/);
  });

  test.each(["chains", "mtk with langevin", "mtk"])(
    "holds each temperature in turn, and conserves energy (%s)",
    (name) => {
      const options = {
        ...SETUPS[name],
        temperature: [200, 800, 400],
        thermostatTime: 30,
        timeStep: 2,
        steps: 2005,
      };
      const frames = [...runDynamics(cubicCopper(2), metal, options)];
      options.temperature.forEach((temperature, rung) => {
        const own = frames.filter(({ targetTemperature }) => targetTemperature === temperature);
        expect(own.at(-1).step).toBe(2005 * (rung + 1));
        expectClose(mean(own.slice(30).map((frame) => frame.temperature)) / temperature, 1, 0.06);
      });
      for (const frame of frames)
        expectClose(frame.conservedEnergy, frames[0].conservedEnergy, 0.05);
      expect(lastOf(resumeDynamics(frames.at(-1), metal, { steps: 5 })).targetTemperature).toBe(
        400,
      );
    },
  );

  test("without a thermostat draws velocities for atoms at rest, and scales up no rounding", () => {
    const options = { ...NVE, temperature: [0, 300], timeStep: 0.01, steps: 3, interval: 1 };
    const frames = [...runDynamics(cubicCopper(2), metal, options)];
    const { structure, temperature, conservedEnergy } = frames[4];
    expectClose(temperature, 300, 1e-3);
    expectClose(conservedEnergy, frames[0].conservedEnergy, 1e-6);
    expect(Math.hypot(...momentumOf(frames[4]))).toBeLessThan(1e-12);
    expect(new Set(structure.velocities).size).toBe(3 * structure.atomCount);
    const resumed = [...resumeDynamics(parseCheckpoint(writeCheckpoint(frames[3])), metal)];
    expect(resumed[0].structure.velocities).toEqual(structure.velocities);
  });

  test("without a thermostat rescales the velocities", () => {
    const frames = [
      ...runDynamics(obliqueCopper, idealGas, { ...NVE, temperature: [100, 400], steps: 10 }),
    ];
    expectClose(
      frames.map(({ temperature }) => temperature),
      [100, 100, 400],
      1e-9,
    );
    expectClose(frames[2].conservedEnergy, frames[0].conservedEnergy, 1e-14);
  });
});

describe.each(Object.keys(SETUPS))("with %s", (name) => {
  const options = { ...SETUPS[name], temperature: [1500, 2500], timeStep: 4, steps: 150, seed: 5 };

  test("a checkpoint resumes bit for bit, across new neighbour lists and temperatures", () => {
    const selectiveDynamics = Array.from({ length: 12 }, (_, n) => Array(3).fill(n > 0));
    for (const start of [obliqueCopper, obliqueCopper.with({ selectiveDynamics })]) {
      const frames = [...runDynamics(start, manyBody, options)];
      for (const at of [0, 7, 15, 22]) {
        const resumed = [...resumeDynamics(parseCheckpoint(writeCheckpoint(frames[at])), manyBody)];
        expect(resumed.map(writeCheckpoint)).toEqual(frames.slice(at + 1).map(writeCheckpoint));
      }
    }
  });

  test("pure steps around awaited forces make the same run, through checkpoints too", async () => {
    const plain = { evaluate: (structure) => manyBody.evaluate(structure) };
    const setup = { ...options, steps: 10 };
    let frame = startDynamics(obliqueCopper, plain.evaluate(obliqueCopper), setup);
    while (frame.step < 20) {
      const before = writeCheckpoint(frame);
      const step = beginDynamicsStep(frame);
      step.finish(metal.evaluate(step.structure));
      const next = step.finish(await Promise.resolve(plain.evaluate(step.structure)));
      expect(writeCheckpoint(stepDynamics(frame, plain))).toBe(writeCheckpoint(next));
      expect(writeCheckpoint(frame)).toBe(before);
      frame = parseCheckpoint(writeCheckpoint(next));
    }
    const expected = lastOf(runDynamics(obliqueCopper, plain, setup));
    expectSame(frame.structure.cartesian, expected.structure.cartesian);
    expect(frame.conservedEnergy).toBe(expected.conservedEnergy);
  });
});

describe("a checkpoint", () => {
  const text = writeCheckpoint(
    lastOf(runDynamics(obliqueCopper, metal, { ...NVE, ...SETUPS.mtk })),
  );

  test.each(["chains", "langevin"])(
    "of version 1 with %s still resumes as its run went on",
    (name) => {
      const [early, late] = ["early", "late"].map((when) =>
        parseCheckpoint(fixture(`checkpoint-1/${name}-${when}.json`)),
      );
      const resumed = lastOf(resumeDynamics(early, metal));
      expect(resumed.step).toBe(late.step);
      expectClose(resumed.structure.cartesian, late.structure.cartesian, 1e-10);
      expectClose(resumed.conservedEnergy, late.conservedEnergy, 1e-10);
    },
  );

  test("refuses another potential", () => {
    expect(() => resumeDynamics(parseCheckpoint(text), manyBody)).toThrow(/this potential gives/);
    expect(() => resumeDynamics(obliqueCopper, metal)).toThrow(/one of its frames/);
  });

  test("is told from other JSON, newer versions and cut files", () => {
    expect(() => parseCheckpoint(writeJson(copper))).toThrow(/format is "bravais", not/);
    expect(() => parseJson(text)).toThrow(/bravais checkpoint/);
    expect(
      failureOf(() => parseCheckpoint(text.replace('"formatVersion":1', '"formatVersion":2'))).code,
    ).toBe("unsupported");
    expect(() => parseCheckpoint(text.slice(0, 900), { name: "x.json" })).toThrow(
      /^x.json: the JSON cannot be read/,
    );
  });

  test.each([
    "step",
    "energy",
    "kineticEnergy",
    "stress",
    "positions",
    "forces",
    "structure",
    "settings",
    "carried",
    "warnings",
    "settings.masses",
    "settings.timeStep",
    "settings.thermostat",
    "settings.barostat",
    "settings.degreesOfFreedom",
    "carried.baths",
    "carried.baths.chain",
    "carried.random",
    "carried.firstCell",
    "carried.listing.anchor.cell",
  ])("without %s is refused", (path) => {
    const document = JSON.parse(text);
    const keys = path.split(".");
    Reflect.deleteProperty(
      keys.slice(0, -1).reduce((part, key) => part[key], document.value),
      keys.at(-1),
    );
    expect(() => parseCheckpoint(JSON.stringify(document))).toThrow(/checkpoint is damaged/);
  });
});

describe("a run that goes wrong", () => {
  const failingFrom = (call, spoil) => {
    let calls = 0;
    return { evaluate: (s) => (calls++ < call ? metal.evaluate(s) : spoil(metal.evaluate(s))) };
  };

  test("with too long a step stops, and carries a frame that can be used", () => {
    const seen = [];
    const error = failureOf(() => {
      for (const frame of runDynamics(obliqueCopper, metal, {
        ...NVE,
        timeStep: 45,
        steps: 1000,
        interval: 1,
      }))
        seen.push(frame);
    });
    expect(error).toBeInstanceOf(DynamicsError);
    expect(error).toMatchObject({ code: "unstable", step: seen.length });
    expect(error.message).toMatch(
      /blew up at step \d+: atom \d+ \(Cu\) moves [\d.]+ Å in one step/,
    );
    expect(error.lastFrame).toBe(seen.at(-1));
    expect(error.lastFrame.structure.velocities.every(Number.isFinite)).toBe(true);
  });

  test.each([
    ["energy", (e) => ({ ...e, energy: NaN, warnings: ["lost"] }), /energy is NaN \(lost\)/],
    [
      "forces",
      (e) => ({ ...e, forces: e.forces.map(() => NaN) }),
      /velocity of atom 1 \(Cu\) is not finite/,
    ],
  ])("on NaN in the %s falls back at most 100 steps", (_, spoil, message) => {
    const error = failureOf(() => [
      ...runDynamics(obliqueCopper, failingFrom(250, spoil), {
        ...NVE,
        steps: 1000,
        interval: 1000,
      }),
    ]);
    expect(error.message).toMatch(message);
    expect(error.lastFrame.step).toBe(200);
  });

  test("passes on an error of the user's own potential", () => {
    const thrower = failingFrom(3, () => {
      throw new RangeError("mine");
    });
    expect(() => [...runDynamics(obliqueCopper, thrower, NVE)]).toThrow(RangeError);
  });

  test.each(["mtk", "berendsen"])("under an absurd pressure stops (%s)", (barostat) => {
    const options = { ...NVE, ensemble: "npt", barostat, pressureGPa: 1e7 };
    expect(() => [...runDynamics(obliqueCopper, metal, options)]).toThrow(/cell is running away/);
  });

  test("warns once of drift, of boiling, of a light cell, and of what the potential says", () => {
    const warningsOf = (potential, options) =>
      lastOf(runDynamics(obliqueCopper, potential, { ...NVE, steps: 400, ...options })).warnings;
    const cut = lennardJones({ epsilon: 0.4, sigma: 2.3, cutoff: 3.6 });
    expect(warningsOf(cut, {})).toEqual([expect.stringMatching(/conserved energy had changed/)]);
    expect(warningsOf(idealGas, { ensemble: "npt", barostatTime: 190, steps: 200 })).toEqual([
      expect.stringMatching(/under 100 steps/),
      expect.stringMatching(/boiled/),
    ]);
    expect(
      warningsOf(
        failingFrom(3, (e) => ({ ...e, warnings: [`at ${e.energy} eV`] })),
        {},
      ),
    ).toHaveLength(1);
  });
});

test.each([
  [{ timestep: 1 }, /no option timestep. Did you mean "timeStep"/],
  [{ ensemble: "muvt" }, /use nve/],
  [{ timeStep: 0 }, /timeStep must be above 0/],
  [{ steps: undefined }, /steps must be a whole number/],
  [{ interval: 0 }, /interval/],
  [{ temperature: undefined }, /no velocities/],
  [{ temperature: -1 }, /0 or more/],
  [{ temperature: undefined, velocities: "maxwell" }, /needs a temperature/],
  [{ pressureGPa: 1 }, /not used in nve/],
  [{ thermostat: "langevin" }, /no thermostat/],
  [{ ensemble: "nvt", temperature: 0 }, /above 0/],
  [{ ensemble: "nvt", thermostatTime: 0.1 }, /is in fs/],
  [{ ensemble: "nvt", chainLength: 0 }, /chainLength/],
  [{ ensemble: "nvt", thermostat: "langevin", chainLength: 2 }, /not used by/],
  [{ ensemble: "npt", compressibilityPerGPa: 1 }, /not used by the mtk/],
  [{ masses: { cu: 63 } }, /not in the structure/],
  [{ masses: [1, 2] }, /12 masses/],
  [{ masses: { Cu: 0 } }, /above 0/],
  [{ removeRotation: true }, /only a cluster/],
])("the options %o are refused before the first frame is asked for", (options, message) => {
  expect(() => runDynamics(obliqueCopper, metal, { ...NVE, ...options })).toThrow(message);
});

test("structures that cannot be run are refused", () => {
  const flagged = (flags) => obliqueCopper.with({ selectiveDynamics: Array(12).fill(flags) });
  expect(() => firstOf(flagged([false, false, false]))).toThrow(/fixes every atom/);
  expect(() => firstOf(flagged([true, false, false]), SETUPS.mtk)).toThrow(
    /scales all three alike/,
  );
  expect(() => firstOf(icosahedron("Cu", 2.5), SETUPS.mtk)).toThrow(/no cell/);
  expect(() => firstOf(molecule(["Cu", "Cu"], Array(6).fill(0)))).toThrow(/overlap/);
  expect(() => firstOf(new Structure({ ...copper, occupancies: [{ Cu: 0.5 }] }))).toThrow(
    /order them/,
  );
});
