import * as bravais from "bravais";
import { pairPotential } from "bravais/formula";
import { createPool } from "bravais/parallel";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { Random } from "../../src/core/random.ts";
import { Crew } from "../../src/parallel/crew.ts";
import { eamTerm } from "../../src/potentials/eam.ts";
import { potentialOf } from "../../src/potentials/sum.ts";
import { listSites } from "../../src/structure/sites.ts";
import { example, expectClose } from "../support/helpers.ts";
import { madeUpNetwork } from "../support/maise.ts";

const { Structure, gupta, lennardJones, morse, publishedPotential, sumPotentials } = bravais;
const pool = createPool({ threads: 3 });
afterAll(() => pool.close());
afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

function shaken(structure, seed = 1) {
  const random = new Random(seed);
  return structure.with({ cartesian: structure.cartesian.map((x) => x + 0.2 * random.uniform()) });
}

/** Primitive cells, so oblique; and left-handed. */
const fcc = (a) => [
  [0, a / 2, a / 2],
  [a / 2, a / 2, 0],
  [a / 2, 0, a / 2],
];
const copper = new Structure({ lattice: fcc(3.7), species: ["Cu"], fractional: [[0, 0, 0]] });
const diamond = new Structure({
  lattice: fcc(5.43),
  species: ["Si", "Si"],
  fractional: [
    [0, 0, 0],
    [0.25, 0.25, 0.25],
  ],
});
const metal = shaken(copper.supercell([7, 7, 7]));
const alloy = metal.with({ species: metal.species.map((_, n) => (n % 3 ? "Cu" : "Ag")) });
const silicon = shaken(diamond.supercell([5, 6, 6]));

const GUPTA = gupta({
  A: 0.0855,
  xi: 1.224,
  p: 10.96,
  q: 2.278,
  r0: 2.556,
  taperFrom: 4,
  cutoff: 4.4,
});
const LJ = lennardJones({ epsilon: 0.1, sigma: 2.3, cutoff: 5, shift: true });
const table = (step, valueAt) => Float64Array.from({ length: 200 }, (_, n) => valueAt(n * step));
const fading = (size) => table(0.025, (r) => size * Math.max(0, 4.5 - r) ** 4);
const eam = (maxDensity) =>
  potentialOf(
    eamTerm({
      ...{ kind: "eam", species: ["Cu", "Ag"], cutoff: 4.5, distanceStep: 0.025 },
      ...{ densityStep: 0.02, maxDensity },
      embeddings: [1, 1.3].map((size) => table(0.02, (rho) => -size * Math.sqrt(rho + 0.1))),
      densities: [0.01, 0.012, 0.009, 0.014].map(fading),
      pairs: [0.02, 0.03, 0.03, 0.04].map(fading),
    }),
  );

const frames = bravais.parseExtxyz(example("training/si-training.extxyz.gz"));
const MODEL = { basis: { degrees: [6, 7], maxL: [0, 3] }, cutoff: 4 };
const RUN = { ensemble: "nvt", temperature: 900, timeStep: 2, steps: 40, skin: 0.15, seed: 2 };

async function all(run) {
  const found = [];
  for await (const frame of run) found.push(frame);
  return found;
}
const checkpoints = (found) => found.map((frame) => bravais.writeCheckpoint(frame));

test.each([true, false])(
  "the slabs' lists hold each pair as often as one list (half: %s)",
  (half) => {
    const pairsOf = ({ atomCount, atoms, shifts, starts, neighbours }) =>
      [...atoms.subarray(0, atomCount)].flatMap((atom, centre) =>
        Array.from(neighbours.subarray(starts[centre], starts[centre + 1]), (site) => {
          const shift = [0, 1, 2].map((i) => shifts[3 * site + i] - shifts[3 * centre + i]);
          const [forth, back] = [
            `${atom} ${atoms[site]} ${shift}`,
            `${atoms[site]} ${atom} ${shift.map((n) => -n)}`,
          ];
          return half && back < forth ? back : forth;
        }),
      );
    const random = new Random(5);
    for (let n = 0; n < 64; n++) {
      const numbers = (length, size) =>
        Array.from({ length }, () => size * (random.uniform() - 0.5));
      const structure = new Structure({
        lattice: [0, 1, 2].map((i) =>
          numbers(3, 3).map((x, j) => (i === j ? 4 + 14 * random.uniform() : x)),
        ),
        species: new Array(30).fill("Ar"),
        fractional: Float64Array.from(numbers(90, n < 32 ? 1 : 3)),
        periodic: [1, 2, 4].map((bit) => (n & bit) > 0),
      });
      const parts = 2 + (n % 7);
      const shares = Array.from({ length: parts }, (_, part) =>
        listSites(structure, 5, half, { part, parts }),
      );
      expect(shares.flatMap(pairsOf).sort()).toEqual(pairsOf(listSites(structure, 5, half)).sort());
    }
  },
);

describe("dynamics", () => {
  test.each([
    ["Lennard-Jones", metal, () => LJ],
    ["Morse", metal, () => morse({ D: 0.34, alpha: 1.36, r0: 2.87, cutoff: 5 })],
    ["Gupta, for a cluster", metal.with({ periodic: false }), () => GUPTA],
    [
      "Sutton-Chen, for a slab",
      metal.with({ periodic: [true, false, true] }),
      () => bravais.suttonChen({ epsilon: 0.0124, c: 39.4, a: 3.61, n: 9, m: 6, cutoff: 5 }),
    ],
    ["an alloy's EAM, with its warnings", alloy, () => eam(1)],
    ["Stillinger-Weber", silicon, () => publishedPotential("stillinger-weber", ["Si"])],
    ["Tersoff", silicon, () => publishedPotential("tersoff", ["Si"])],
    [
      "ACE",
      shaken(diamond.supercell([2, 3, 3])),
      () => bravais.fitPotential(frames, MODEL).potential,
    ],
    [
      "a network of MAISE",
      alloy.select([...Array(40).keys()]),
      () => bravais.parsePotential(madeUpNetwork([29, 47])),
    ],
    ["a sum", alloy, () => sumPotentials([eam(3.9), LJ, GUPTA])],
  ])("%s: as on one thread, and the same bits without workers", async (_, structure, make) => {
    const potential = make();
    const lockstep = vi.spyOn(Crew.prototype, "lockstep");
    const found = await all(pool.runDynamics(structure, potential, RUN));
    expect(lockstep.mock.calls[0][3]).toBe(3);
    const plain = [...bravais.runDynamics(structure, potential, RUN)];
    expect(found).toHaveLength(plain.length);
    const [last, expected] = [found.at(-1), plain.at(-1)];
    expect(last.carried.listing.anchor).not.toEqual(found[0].carried.listing.anchor);
    for (const key of ["energy", "forces", "stress"]) expectClose(last[key], expected[key], 1e-9);
    expect(last.warnings.toSorted()).toEqual(expected.warnings.toSorted());
    vi.stubGlobal("crossOriginIsolated", false);
    expect(checkpoints(await all(pool.runDynamics(structure, potential, RUN)))).toEqual(
      checkpoints(found),
    );
  });

  test("a checkpoint at constant pressure resumes bit for bit", async () => {
    const found = checkpoints(
      await all(pool.runDynamics(metal, GUPTA, { ...RUN, ensemble: "npt", skin: 0.5 })),
    );
    const resumed = await all(pool.resumeDynamics(bravais.parseCheckpoint(found[2]), GUPTA));
    expect(checkpoints(resumed)).toEqual(found.slice(3));
  });

  test("calls between frames, or a run that is dropped, hold nothing up and change no bit", async () => {
    const options = { ...RUN, steps: 20, skin: 0.5 };
    await pool.runDynamics(metal, GUPTA, options).next();
    const found = [];
    for await (const frame of pool.runDynamics(metal, GUPTA, options)) {
      found.push(frame);
      await pool.relax(frame.structure, LJ, { maxSteps: 1 });
    }
    expect(checkpoints(found)).toEqual(
      checkpoints(await all(pool.runDynamics(metal, GUPTA, options))),
    );
  });

  test("a timer aborts a run between its frames, and closing the pool ends one", async () => {
    const endless = { ...RUN, steps: 1e9, interval: 1e9 };
    const signal = AbortSignal.timeout(300);
    await expect(all(pool.runDynamics(metal, GUPTA, { ...endless, signal }))).rejects.toMatchObject(
      { name: "TimeoutError" },
    );
    const other = createPool({ threads: 2 });
    const onProgress = ({ done }) => done === 5 && other.close();
    await expect(all(other.runDynamics(metal, GUPTA, { ...endless, onProgress }))).rejects.toThrow(
      /^the pool is closed/,
    );
  });

  test("errors are those of one thread", async () => {
    const twice = metal.select([...metal.species.keys(), 340]);
    for (const [structure, potential, options] of [
      [twice, GUPTA, RUN],
      [silicon, eam(3), RUN],
      [metal, GUPTA, { ...RUN, timeStep: 500 }],
    ]) {
      const plain = await (async () => [
        ...bravais.runDynamics(structure, potential, options),
      ])().catch((error) => error);
      const { name, code, message } = plain;
      await expect(all(pool.runDynamics(structure, potential, options))).rejects.toMatchObject({
        name,
        code,
        message,
      });
    }
  });
});

test("a relaxation of atoms and cell ends where it does on one thread", async () => {
  const options = { cell: "full", pressureGPa: 2 };
  const [found, plain] = [
    await pool.relax(metal, GUPTA, options),
    bravais.relax(metal, GUPTA, options),
  ];
  expect(found.converged).toBe(true);
  expectClose(found.enthalpy, plain.enthalpy, 1e-8);
  expectClose(found.atomEnergies, plain.atomEnergies, 1e-7);
});

test("force constants have the same bits, and repeat even if displacements outrun the skin", async () => {
  const potential = publishedPotential("tersoff", ["Si"]);
  const options = { supercell: [3, 3, 3] };
  const found = await pool.forceConstants(diamond, potential, options);
  expect(found).toEqual(bravais.forceConstants(diamond, potential, options));
  const far = { ...options, displacement: 0.4 };
  const { values } = await pool.forceConstants(diamond, potential, far);
  expect((await createPool({ threads: 1 }).forceConstants(diamond, potential, far)).values).toEqual(
    values,
  );
  expectClose(values.data, bravais.forceConstants(diamond, potential, far).values.data, 1e-11);
});

test.each([
  ["a formula", () => pairPotential("0.4 * ((2.3/r)^12 - (2.3/r)^6)", { cutoff: 4 })],
  [
    "a sum with one's own potential",
    () => sumPotentials([LJ, { evaluate: (atoms) => GUPTA.evaluate(atoms) }]),
  ],
])("%s runs on one thread, and says so", async (_, make) => {
  const potential = await make();
  const options = { ...RUN, steps: 5 };
  const last = (await all(pool.runDynamics(metal, potential, options))).at(-1);
  expect(last.forces).toEqual([...bravais.runDynamics(metal, potential, options)].at(-1).forces);
  const relaxed = await pool.relax(metal, potential, { maxSteps: 1 });
  const constants = await pool.forceConstants(copper, potential, { supercell: [2, 2, 2] });
  for (const { warnings } of [last, relaxed, constants])
    expect(warnings.join()).toMatch(/one thread/);
  const single = await createPool({ threads: 1 }).relax(metal, potential, { maxSteps: 1 });
  expect(single.warnings.join()).not.toMatch(/one thread/);
});

describe("learning", () => {
  const maes = (errors) =>
    [errors, ...errors.groups].flatMap(({ energy, force, stress }) => [
      energy.mae,
      force.mae,
      stress?.mae ?? 0,
    ]);
  let plain;
  beforeAll(() => (plain = bravais.fitPotential(frames, { ...MODEL, folds: 3 })));

  test("a fit equals one thread's to rounding, repeats exactly, and counts its frames", async () => {
    const counts = [];
    const fit = await pool.fitPotential(frames, {
      ...MODEL,
      folds: 3,
      onProgress: ({ done }) => counts.push(done),
    });
    expectClose(maes(fit.errors), maes(plain.errors), 1e-8);
    expectClose(maes(fit.validation), maes(plain.validation), 1e-8);
    expect(fit.warnings).toEqual(plain.warnings);
    expect(fit.potential.model.coreRadii).toEqual(plain.potential.model.coreRadii);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect([counts[0], counts.at(-1)]).toEqual([0, frames.length]);
    const again = await pool.fitPotential(frames, { ...MODEL, folds: 3 });
    expect([again.potential.model, again.errors]).toEqual([fit.potential.model, fit.errors]);
  });

  test("a prepared fit validates as one thread's, and two frames need no three threads", async () => {
    const prepared = await pool.prepareFit(frames, { ...MODEL, folds: 3 });
    expectClose(maes(prepared.crossValidate()), maes(plain.validation), 1e-8);
    const { errors } = await pool.fitPotential(frames.slice(-2), MODEL);
    expectClose(maes(errors), maes(bravais.fitPotential(frames.slice(-2), MODEL).errors), 1e-6);
  });

  test("a bad frame on a worker is named, and an abort ends a fit", async () => {
    const bad = { structure: diamond.select([0, 0]), energy: -1, group: "last" };
    await expect(pool.fitPotential([...frames, bad], MODEL)).rejects.toThrow(
      `frame ${frames.length + 1}: `,
    );
    const controller = new AbortController();
    const task = {
      signal: controller.signal,
      onProgress: ({ done }) => done > 0 && controller.abort(),
    };
    await expect(pool.fitPotential(frames, { ...MODEL, ...task })).rejects.toMatchObject({
      name: "AbortError",
    });
  });

  const mixed = frames.slice(0, 12).map((frame) => ({
    ...frame,
    structure: frame.structure.with({
      species: frame.structure.species.map((_, n) => (n % 2 ? "Si" : "Ge")),
    }),
  }));
  test.each([
    ["optimizeWeights", frames, { population: 30, generations: 4 }],
    [
      "optimizeChemicalWeights",
      mixed,
      { population: 6, generations: 2, basis: { degrees: [4, 4], maxL: [0, 1] } },
    ],
  ])("%s makes the trials of one thread", async (name, data, own) => {
    const options = { ...MODEL, ...own, onProgress: vi.fn(), signal: new AbortController().signal };
    const found = await pool[name](data, options);
    expect(options.onProgress).toHaveBeenCalledTimes(found.trials.length + 1);
    const objectives = ({ trials }) => trials.map(({ objective }) => objective);
    expectClose(objectives(found), objectives(bravais[name](data, options)), 1e-7);
    expect((await pool[name](data, options)).trials).toEqual(found.trials);
  });
});
