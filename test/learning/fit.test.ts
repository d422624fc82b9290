import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import {
  KILOBAR,
  acePotential,
  applyStrain,
  fitPotential,
  neighbourList,
  potentialErrors,
  prepareFit,
  publishedPotential,
  rattle,
  trainingDeviations,
} from "bravais";
import { Design } from "../../src/learning/ace/design.ts";
import { observeAll } from "../../src/learning/fit/observations.ts";
import { carryOut, dealFolds, planTraining } from "../../src/learning/fit/prepare.ts";
import { scorerOf } from "../../src/learning/fit/scorer.ts";
import { addFrames, emptySums } from "../../src/learning/fit/sums.ts";
import { Training } from "../../src/learning/fit/training.ts";
import { diamond, molecule } from "../support/crystals.ts";
import { expectClose, failureOf, sumOf } from "../support/helpers.ts";
import {
  TINY,
  labelled,
  randomModel,
  shaken,
  silicon,
  siliconFrames,
} from "../support/training.ts";

const frames = siliconFrames(30);
const unseen = siliconFrames(6, 2);
const KINDS = ["energy", "force", "stress"];
const figures = (errors) => KINDS.flatMap((kind) => [errors[kind].mae, errors[kind].rmse]);
const mean = (values) => sumOf(values) / values.length;

function expectAlike(a, b, tolerance, offset = 0) {
  const [ours, theirs] = [a, b].map((potential) => potential.evaluate(frames[0].structure));
  expectClose([ours.energy - offset, ...ours.forces], [theirs.energy, ...theirs.forces], tolerance);
}

test("a named basis that is too large for the elements gives way to the default", () => {
  const tersoff = publishedPotential("tersoff", ["Si", "C"]);
  const alloys = shaken(6, { elements: ["Si", "C"] }).map((own) => labelled(tersoff, own));
  const { potential, warnings } = fitPotential(alloys, { basis: "medium" });
  expect(potential.model.coefficients).toHaveLength(2 * 457);
  expect(warnings[0]).toMatch(/medium basis .* C, Si, .* degrees 10, 10, 8 /);
  const basis = { degrees: [12, 14, 14, 13], maxL: [0, 6, 4, 3] };
  expect(failureOf(() => fitPotential(alloys, { basis })).code).toBe("too-large");
});

describe("a fit", () => {
  const fit = fitPotential(frames, TINY);

  test("learns Stillinger-Weber silicon, and reports its errors by class", () => {
    const { force, energy } = potentialErrors(fit.potential, unseen);
    expect(force.rmse).toBeLessThan(0.03 * trainingDeviations(unseen).force);
    expect(energy.mae).toBeLessThan(0.002);
    expect(fit).toMatchObject({ warnings: [], validation: undefined });
    expect(potentialErrors(fit.potential, frames)).toEqual({ ...fit.errors, warnings: [] });

    const odd = frames.filter(({ group }) => group === "odd");
    const errors = odd.flatMap(({ structure, forces }) => [
      ...fit.potential.evaluate(structure).forces.map((x, i) => x - forces[i]),
    ]);
    const { group, force: own } = fit.errors.groups[1];
    expect([group, own.count]).toEqual(["odd", errors.length]);
    expectClose(
      [own.mae, own.rmse],
      [mean(errors.map(Math.abs)), Math.sqrt(mean(errors.map((x) => x * x)))],
      1e-14,
    );
  });

  test.each([
    ["each element in its channel", ["C", "Si"], {}],
    [
      "shared channels",
      ["C", "Si", "Ge"],
      { channels: { second: "automatic", sharedCoefficients: true } },
    ],
    ["an invisible element", ["H", "Si"], { invisible: ["H"] }],
  ])("recovers a model of its own kind, with %s", (_, elements, more) => {
    const options = { basis: { degrees: [3, 4, 5], maxL: [0, 1, 1] }, cutoff: 4.2, ...more };
    const truth = randomModel(elements, options);
    const data = shaken(60, { elements, amplitude: 0.3 }).map((structure) =>
      labelled(truth, structure),
    );
    const { potential, errors } = fitPotential(data, { ...options, regularization: 0 });
    expect(errors.force.rmse).toBeLessThan(1e-7);
    expectClose(potential.model.constants, truth.model.constants, 1e-5);
    // Not the coefficients: the energy of an unlike pair can be put on either of its atoms.
    const others = shaken(3, { elements, seed: 2 }).map((structure) => labelled(truth, structure));
    expectClose(figures(potentialErrors(potential, others)), [0, 0, 0, 0, 0, 0], 1e-7);
  });

  test("has its core at the shortest distance in training", () => {
    const [[radius]] = fit.potential.model.coreRadii;
    const distances = frames.flatMap(({ structure }) => [...neighbourList(structure, 3).distances]);
    expectClose(radius, Math.min(...distances), 1e-12);
    const warned = (r) =>
      fit.potential.evaluate(molecule(["Si", "Si"], [0, 0, 0, r, 0, 0])).warnings.length;
    expect([warned(radius + 1e-3), warned(radius - 1e-3)]).toEqual([0, 1]);
  });

  test("does not depend on the order of frames or on the zero of energy", () => {
    expectAlike(fitPotential(frames.toReversed(), TINY).potential, fit.potential, 1e-7);
    const shifted = frames.map((frame) => ({
      ...frame,
      energy: frame.energy - 7900 * frame.structure.atomCount,
    }));
    expectAlike(fitPotential(shifted, TINY).potential, fit.potential, 1e-7, -7900 * 8);
  });

  test("keeps a given reference energy", () => {
    const { potential, errors } = fitPotential(frames, {
      ...TINY,
      referenceEnergies: { Si: 0.25, O: -2 },
    });
    expect(potential.evaluate(molecule(["Si"], [0, 0, 0])).energy).toBe(0.25);
    expect(errors.energy.mae).toBeLessThan(0.002);
  });

  test("with a class of weight 0 is the fit without it, whatever the loss", () => {
    const even = frames.filter(({ group }) => group === "even");
    const groupWeights = { odd: { energy: 0, force: 0, stress: 0 } };
    for (const loss of ["standard", "vasp", "milady-3"]) {
      const [a, b] = [
        fitPotential(frames, { ...TINY, loss, groupWeights }),
        fitPotential(even, { ...TINY, loss }),
      ];
      expectAlike(a.potential, b.potential, 1e-6);
      expect(a.potential.model.coreRadii).toEqual(b.potential.model.coreRadii);
    }
  });

  test("takes the free energy unless told otherwise, and classes from config_type", () => {
    const smeared = frames.map(({ structure, energy, forces }) => ({
      ...{ structure, forces, energy: energy + structure.atomCount, freeEnergy: energy },
      info: { config_type: "__proto__" },
    }));
    const [free, cold] = [undefined, "extrapolated"].map((energy) =>
      fitPotential(smeared, { ...TINY, energy }),
    );
    expectAlike(cold.potential, free.potential, 1e-7, 8);
    expect(free.errors).toMatchObject({ stress: undefined, groups: [{ group: "__proto__" }] });
  });

  test("to perfect crystals alone does not fit the rounding of their zero forces", () => {
    const crystals = Array.from({ length: 15 }, (_, n) =>
      labelled(silicon(), applyStrain(diamond, 0.01 * (n - 7))),
    );
    const { potential, errors } = fitPotential(crystals, TINY);
    expect(errors.energy.mae).toBeLessThan(1e-3);
    const { forces } = potential.evaluate(rattle(diamond, 0.01));
    expect(Math.max(...forces.map(Math.abs))).toBeLessThan(1);
  });

  test("reports progress by frame, and can be aborted", () => {
    const [controller, seen] = [new AbortController(), []];
    const onProgress = ({ done, total }) => {
      if (seen.push([done, total]) === 3) controller.abort(new Error("stop"));
    };
    expect(() => fitPotential(frames, { ...TINY, onProgress, signal: controller.signal })).toThrow(
      "stop",
    );
    expect(seen).toEqual([
      [0, 30],
      [1, 30],
      [2, 30],
    ]);
  });
});

describe("each loss is minimised as by a dense solver", () => {
  const options = { basis: { degrees: [4, 5], maxL: [0, 1] }, cutoff: 3.9, regularization: 0.01 };
  const weights = {
    even: { energy: 7, force: 2, stress: 30 },
    odd: { energy: 3, force: 2, stress: 0.5 },
  };
  const [within, pooled] = [true, false].map((subsets) => trainingDeviations(frames, { subsets }));
  const rowCounts = {
    energy: 30,
    force: sumOf(frames.map(({ forces }) => forces.length)),
    stress: 180,
  };
  const perAtom = (kind, atoms) => (kind === "energy" ? atoms ** -2 : 1);

  // What multiplies the squared error of a row, with the energy row for the whole cell.
  test.each([
    ["standard", (w, kind, atoms) => w * w * perAtom(kind, atoms)],
    ["vasp", (w, kind, atoms) => (w / within[kind]) ** 2 * perAtom(kind, atoms)],
    ["vasp-pooled", (w, kind, atoms) => (w / pooled[kind]) ** 2 * perAtom(kind, atoms)],
    ["milady-1", (w) => w],
    ["milady-2", (w, kind) => w / rowCounts[kind]],
    [
      "milady-3",
      (w, kind, atoms) => w / 30 / { energy: atoms ** 2, force: 3 * atoms, stress: 6 }[kind],
    ],
  ])("%s", (loss, factorOf) => {
    const groupWeights = { odd: { energy: 3, stress: 0.5 } };
    const { model } = fitPotential(frames, {
      ...options,
      loss,
      weights: weights.even,
      groupWeights,
    }).potential;
    const design = new Design(model.basis);
    const n = design.columnCount;
    const [rows, targets, forceRows] = [[], [], []];
    for (const { structure, energy, forces, stress, group } of frames) {
      const all = design.rows(structure);
      for (const [kind, own, values] of [
        ["energy", all.energy, [energy]],
        ["force", all.forces, forces],
        ["stress", all.stress, stress],
      ]) {
        const root = Math.sqrt(factorOf(weights[group][kind], kind, structure.atomCount));
        values.forEach((value, i) => {
          const row = [...own.subarray(i * n, (i + 1) * n)];
          rows.push(row.map((x) => root * x));
          targets.push(root * value);
          if (kind === "force") forceRows.push(row);
        });
      }
    }
    design.functions.forEach(({ degree }, b) => {
      const smooth = degree ** 2 * Math.sqrt(mean(forceRows.map((row) => row[b] ** 2)));
      rows.push(new Array(n).fill(0).with(b, 0.1 * (loss.startsWith("milady") ? 1 : smooth)));
      targets.push(0);
    });
    const expected = solve(new Matrix(rows), Matrix.columnVector(targets)).to1DArray();
    // The normal equations square a condition number of some 10⁴.
    expectClose([...model.coefficients, ...model.constants], expected, 1e-5);
  });
});

describe("a prepared fit", () => {
  const prepared = prepareFit(frames, { ...TINY, folds: 3, seed: 4 });
  const options = {
    weights: { energy: 30 },
    groupWeights: { odd: { force: 3 } },
    regularization: 1e-5,
  };

  test("refits as a new fit does", () => {
    prepared.fit();
    const [again, fresh] = [
      prepared.fit(options),
      fitPotential(frames, { ...TINY, ...options, folds: 3, seed: 4 }),
    ];
    expectAlike(again.potential, fresh.potential, 1e-7);
    expectClose(figures(again.validation), figures(fresh.validation), 1e-8);
    expect(prepared.groups).toEqual(["even", "odd"]);
  });

  test("cross-validates as separate fits do, with every class in every fold", () => {
    const foldOf = dealFolds(observeAll(frames), 3, 4);
    const errors = [0, 1, 2].map((fold) => {
      const held = frames.filter((_, i) => foldOf[i] === fold);
      expect(held.filter(({ group }) => group === "odd")).toHaveLength(5);
      const { model } = fitPotential(
        frames.filter((_, i) => foldOf[i] !== fold),
        { ...TINY, ...options },
      ).potential;
      return potentialErrors(acePotential({ ...model, coreRadii: [[0]] }), held);
    });
    const pooled = (kind) =>
      sumOf(errors.map((own) => own[kind].mae * own[kind].count)) /
      sumOf(errors.map((own) => own[kind].count));
    const validation = prepared.crossValidate(options);
    expectClose(
      KINDS.map((kind) => validation[kind].mae),
      KINDS.map(pooled),
      1e-8,
    );
    expect(dealFolds(observeAll(frames), 3, 5)).not.toEqual(foldOf);
  });

  test("scans Milady's grid of ridges, and finds that noise needs one", () => {
    const noisy = frames.slice(0, 8).map((frame, n) => ({
      ...frame,
      forces: frame.forces.map((x, i) => x + 0.3 * Math.sin(i * i + 99 * n)),
    }));
    const { points, best } = prepareFit(noisy, { ...TINY, loss: "milady-1" }).scanRegularization({
      factors: {},
    });
    expect(points.map(({ value }) => Math.log10(value))).toEqual(points.map((_, i) => i - 10));
    const objectives = points.map(({ errors }) => sumOf(KINDS.map((kind) => errors[kind].mae)));
    expect(points.indexOf(best)).toBe(objectives.indexOf(Math.min(...objectives)));
    expect(best.value).toBeGreaterThan(1e-6);
    expect(best.value).toBeLessThan(1e2);
  });

  test("scans the energy weight, which trades forces for energies", () => {
    const { points, best } = prepared.scanEnergyWeight({ groupWeights: { odd: { energy: 50 } } });
    expect(points.map(({ value }) => value)).toEqual([
      10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4,
    ]);
    expect(points[4].errors).toEqual(
      prepared.crossValidate({ weights: { energy: 200 }, groupWeights: { odd: { energy: 100 } } }),
    );
    expect(prepared.fit(points[4].options).validation).toEqual(points[4].errors);
    expect(best.errors.energy.mae).toBeLessThan(points[0].errors.energy.mae);
    expect(best.errors.force.mae).toBeLessThan(points[9].errors.force.mae);
  });

  test("scores alike from kept rows and by the potential, for the classes asked for", () => {
    const plan = planTraining(frames, { ...TINY, folds: 3 });
    carryOut(plan);
    const { training } = plan;
    const includes = (group) => group === "odd";
    const scorers = [0, 1e9].map((keptBytes) => scorerOf(training, { includes, keptBytes }));
    for (const coefficients of [training.solve().coefficients, training.solveFolds()]) {
      const [direct, kept] = scorers.map((score) => score(coefficients));
      expectClose(figures(kept), figures(direct), 1e-11);
      expect(kept.groups.map(({ group, energy }) => [group, energy.count])).toEqual([["odd", 15]]);
    }
  });

  test("takes frames one at a time, or as sums that were made elsewhere", () => {
    const { potential } = fitPotential(frames, TINY);
    const design = new Design(potential.model.basis);
    const training = new Training(design);
    observeAll(frames).forEach((frame, n) => {
      if (n < 15) return training.add([frame]);
      const sums = addFrames(emptySums(design), design, [frame], training.rules);
      training.addSums([frame], 0, structuredClone(sums));
    });
    const model = training.model(training.solve().coefficients, {});
    expectAlike(acePotential(model), potential, 1e-6);
    expect(model.coreRadii).toEqual(potential.model.coreRadii);
  });

  test.each([
    [() => prepareFit(frames, { ...TINY, weights: {} }), /option of fit/],
    [() => prepareFit(frames, { ...TINY, folds: 1 }).crossValidate(), /at least 2 folds/],
    [() => prepared.scanRegularization({ values: [] }), /at least one/],
    [() => prepared.scanRegularization({ regularization: 1 }), /takes values/],
    [() => prepared.scanRegularization({ values: [1], factors: { forces: 1 } }), /"forces"/],
    [() => prepared.scanEnergyWeight({ weights: { energy: 0 } }), /cannot be scaled/],
    [
      () =>
        prepareFit(frames.slice(0, 2), TINY).crossValidate({
          groupWeights: { odd: { energy: 0, force: 0, stress: 0 } },
        }),
      /without fold/,
    ],
  ])("refuses what it cannot do (%#)", (call, message) => {
    expect(call).toThrow(message);
  });
});

describe("VASP's standard deviations", () => {
  const frame = (species, energy, forces, xx) => ({
    structure: diamond.select(species.map((_, i) => i)).with({ species }),
    ...{ energy, forces, stress: [xx, 0, 0, 0, 0, 0] },
  });
  const set = [
    frame(["H"], 1, [3, 0, 0], 6),
    frame(["H"], 3, [3, 0, 0], 0),
    frame(["H", "O"], 10, [0, 3, 0, 0, -3, 0], 3),
  ];

  test("count each frame alike, pooled or within subsets", () => {
    const squares = (options) => Object.values(trainingDeviations(set, options)).map((s) => s * s);
    expectClose(squares({}), [8 / 3, 5 / 3, 1], 1e-14);
    expectClose(squares({ subsets: true }), [1 / 2, 3 / 2, 3 / 4], 1e-14);
    expectClose(squares({ referenceEnergies: { O: 6 } })[0], 2 / 3, 1e-14);
    expect(trainingDeviations([{ ...set[0], stress: undefined }]).stress).toBeUndefined();
  });

  test("are floored in a fit to one frame", () => {
    const { errors } = fitPotential(frames.slice(0, 1), { ...TINY, loss: "vasp" });
    expect(errors.energy.mae).toBeLessThan(1e-6);
  });
});

describe("warnings", () => {
  const warningsOf = (change, options = {}) =>
    fitPotential(
      frames.map((frame, n) => ({ ...frame, ...change(frame, n) })),
      { ...TINY, ...options },
    ).warnings;
  const picked = (stress, order, factor = 1) => ({ stress: order.map((k) => factor * stress[k]) });
  const [OURS, VASPS] = [
    [0, 1, 2, 3, 4, 5],
    [0, 1, 2, 5, 3, 4],
  ];

  test.each([
    [({ stress }) => picked(stress, OURS, -1), [/sign/]],
    [({ stress }) => picked(stress, VASPS), [/xx yy zz xy yz xz, and/]],
    [({ stress }) => picked(stress, VASPS, -1 / KILOBAR), [/sign/, /xy yz xz/, /2000 times/]],
    [
      ({ stress }, n) => n % 2 && picked(stress, [0, 1, 2, 5, 4, 3]),
      [/of class "odd" disagrees.*xy xz yz/],
    ],
    [({ stress }) => picked(stress, OURS, 0), [/exactly 0/]],
    [
      ({ stress }) => ({
        stress: stress.map((x, i) => x + 0.002 * Math.sin(1e5 * x) + 0.01 * (i < 3)),
      }),
      [],
    ],
    [() => ({ energy: undefined }), [/arbitrary offset/]],
    [
      (_, n) => n < 2 && { energy: undefined, forces: undefined, stress: undefined },
      [/2 of 30 frames have no energy/],
    ],
    [
      ({ energy }, n) => n < 5 && { freeEnergy: energy - 1e-4 },
      [/25 of 30 frames have no freeEnergy/],
    ],
    [(_, n) => ({ machineLearned: n > 26 }), [/3 of 30 frames were predicted/]],
  ])("name what is wrong with the frames (%#)", (change, expected) => {
    expect(warningsOf(change)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  test("find a reversed pressure in an equation of state, which has no shear", () => {
    const crystals = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((n) =>
      labelled(silicon(), applyStrain(diamond, 0.01 * n)),
    );
    const reversed = crystals.map((frame) => ({ ...frame, ...picked(frame.stress, OURS, -1) }));
    const options = { basis: { degrees: [6], maxL: [0] }, cutoff: 3.5 };
    expect(fitPotential(crystals, options).warnings).toEqual([]);
    expect(fitPotential(reversed, options).warnings).toEqual([expect.stringMatching(/sign/)]);
  });

  test("tell of too few data, and of one composition unless the atoms' energies are given", () => {
    const { warnings } = fitPotential(frames.slice(0, 1), { ...TINY, regularization: 0 });
    expect(warnings).toEqual([
      expect.stringMatching(/31 data are few/),
      expect.stringMatching(/Raise/),
    ]);

    const basis = { degrees: [3], maxL: [0] };
    const compound = ({ structure }) => ({
      structure: structure.with({ species: structure.species.map((_, i) => (i % 2 ? "C" : "Si")) }),
      stress: undefined,
    });
    expect(warningsOf(compound, { basis })).toEqual([
      expect.stringMatching(/energies of C, Si apart/),
    ]);
    expect(warningsOf(compound, { basis, referenceEnergies: { C: -1 } })).toEqual([]);
  });

  test("a pair that training never had is reported as soon as it is in range", () => {
    const carbon = frames.map((frame) => ({
      ...frame,
      structure: frame.structure.with({ species: frame.structure.species.map(() => "C") }),
    }));
    const { potential } = fitPotential([...frames, ...carbon], {
      basis: { degrees: [4], maxL: [0] },
      cutoff: 3.9,
    });
    const { warnings } = potential.evaluate(molecule(["C", "Si"], [0, 0, 0, 3.8, 0, 0]));
    expect(warnings).toEqual([expect.stringMatching(/C–Si.*none was in training/)]);
  });
});

test.each([
  [[], {}, "invalid-argument", /at least one frame/],
  [[diamond], {}, "invalid-argument", /frame 1 has no structure/],
  [[{ structure: diamond }], {}, "missing-data", /no frame has/],
  [[frames[0], { ...frames[1], energy: NaN }], {}, "missing-data", /frame 2 has NaN in its energy/],
  [
    [{ ...frames[0], stress: new Float64Array(9) }],
    {},
    "invalid-argument",
    /6 numbers for its stress, not 9/,
  ],
  [
    [
      {
        ...frames[2],
        forces: [
          [0, 0, 0],
          [0, 0, 0],
        ],
      },
    ],
    {},
    "invalid-argument",
    /flat list of 6/,
  ],
  [
    [frames[0], { structure: diamond.select([0, 0]), energy: 1 }],
    {},
    "incompatible",
    /frame 2: atoms/,
  ],
  [frames, { weights: { forces: 2 } }, "invalid-argument", /"forces"/],
  [frames, { weights: { force: -1 } }, "invalid-argument", /force weight/],
  [frames, { weights: { energy: 0, force: 0, stress: 0 } }, "missing-data", /nothing to fit/],
  [frames, { weights: { energy: 1e200 } }, "incompatible", /overflows/],
  [frames, { groupWeights: { Odd: {} } }, "missing-data", /Did you mean "odd"/],
  [frames, { loss: "huber" }, "invalid-argument", /milady-1/],
  [frames, { regularization: NaN }, "invalid-argument", /regularization/],
  [frames, { regularisation: 1 }, "invalid-argument", /regularization/],
  [frames, { folds: 31 }, "invalid-argument", /folds/],
  [frames, { referenceEnergies: { Si: NaN } }, "invalid-argument", /reference energy/],
  [frames, { referenceEnergies: { si: 1 } }, "invalid-argument", /"si"/],
  [
    frames,
    { basis: { degrees: [20, 20, 20, 17], maxL: [0, 6, 4, 2] }, folds: 30 },
    "too-large",
    /fewer folds/,
  ],
])("bad input is refused (%#)", (given, options, code, message) => {
  const error = failureOf(() => fitPotential(given, { ...TINY, ...options }));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});
