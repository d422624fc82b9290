import { describe, expect, test } from "vitest";
import {
  buildSpinBasis,
  fitSpinModel,
  micromagnetics,
  observedTorques,
  pairInteraction,
  pairInteractions,
  parseEmbset,
  parseSpinModel,
  parseSpinSystem,
  predictSpins,
  scanSpinConvergence,
  writeEmbset,
  writeSpinModel,
  writeSpinSystem,
} from "bravais";
import { spaceGroup } from "bravais/symmetry";
import { searchSymmetry } from "../../src/structure/symmetry/search.ts";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, unpacked } from "../support/helpers.ts";

const cases = corpusCases("spin", "cases");
const file = (path) => corpusFile(`spin/${path}`);
const having = (key) => Object.entries(cases).filter(([, item]) => item[key]);

/** The file of a case that matches a pattern, from a list such as `folder/{a,b}`. */
function fileOf({ files }, pattern) {
  const [folder, names] = files.split("/");
  const name = names
    .replace(/[{}]/g, "")
    .split(",")
    .find((item) => pattern.test(item));
  return name && file(`${folder}/${name}`);
}
const systemOf = (item) => parseSpinSystem(fileOf(item, /toml/));
const dataOf = (item) => parseEmbset(fileOf(item, /EMBSET/));

const milli = (value) => (typeof value === "number" ? 1000 * value : Array.from(value, milli));
const rms = (values) => Math.sqrt(values.reduce((sum, x) => sum + x * x, 0) / values.length);
const expectRelative = (actual, expected, what) =>
  expectClose(actual, expected, 1e-6 * Math.abs(expected) + 1e-12, what);

function expectModel(model, expected, data) {
  const { species } = model.basis.structure;
  expectRelative(Math.hypot(...model.coefficients), expected.coef_norm, "norm");
  expectClose(model.referenceEnergy, expected.j0, 1e-7, "j0");
  if ("rmse_energy" in expected) {
    const predicted = predictSpins(model, data);
    const energy = rms(predicted.map(({ energy }, n) => energy - data[n].energy));
    const torque = rms(
      data.flatMap((item, n) =>
        Array.from(observedTorques(item), (t, k) => t - predicted[n].torques[k]),
      ),
    );
    expectRelative(energy, expected.rmse_energy, "energy RMSE");
    expectRelative(torque, expected.rmse_torque, "torque RMSE");
    expectClose(predicted[0].energy, expected.energy_first, 1e-7);
    expectClose([...predicted[0].torques.slice(0, 3)], expected.torque_first_atom1, 1e-7);
  }
  if (expected.probe_energy) {
    const directions = [
      () => [0, 0, 1],
      () => [1, 0, 0],
      (k) => [Math.sin(k), Math.cos(2 * k), Math.sin(3 * k) + 0.5],
    ];
    const probes = predictSpins(
      model,
      directions.map((at) => ({ moments: species.flatMap((_, n) => at(n + 1)) })),
    );
    expectClose(
      probes.map(({ energy }) => energy),
      Object.values(expected.probe_energy),
      1e-7,
    );
    expectClose([...probes[2].torques.slice(0, 3)], expected.probe_torque_wave_atom1, 1e-7);
  }
  const kinds = pairInteractions(model);
  if ("J_nearest" in expected) expectClose(milli(kinds[0].exchange), expected.J_nearest, 1e-5);
  if (expected.pairs)
    expect(kinds.map(({ atoms }) => atoms.map((atom) => atom + 1))).toEqual(
      expected.pairs.map(({ atoms }) => atoms),
    );
  for (const { atoms, distance, multiplicity, J, D, Gamma } of expected.pairs ?? []) {
    const { anisotropy: g, ...pair } = pairInteraction(model, atoms[0] - 1, atoms[1] - 1);
    expect([pair.bonds.length, pair.warnings]).toEqual([multiplicity, []]);
    expectClose([pair.distance, milli(pair.exchange)], [distance, J], 1e-5);
    expectClose(milli(pair.dzyaloshinskiiMoriya), D ?? [0, 0, 0], 1e-5);
    expectClose(
      milli([g[0][0], g[1][1], g[2][2], g[1][2], g[0][2], g[0][1]]),
      Gamma ?? [0, 0, 0, 0, 0, 0],
      1e-5,
    );
  }
  for (const { cutoff, stiffness, spiralization } of [expected, expected.with_cutoff].filter(
    (item) => item?.stiffness,
  )) {
    const found = micromagnetics(model, { cutoff });
    expectClose(milli([found.stiffness, found.spiralization]), [stiffness, spiralization], 1e-4);
    expectRelative(found.primitiveVolume, expected.primitive_volume);
  }
}

describe.skipIf(!hasCorpus)("spin models in the corpus", () => {
  test.each(having("embset"))(
    "the EMBSET of %s is read, and written again as it was",
    (_, item) => {
      const [data, { embset }] = [dataOf(item), item];
      expect([data.length, data[0].moments.length / 3]).toEqual([embset.configs, embset.atoms]);
      expectClose(
        data.reduce((sum, { energy }) => sum + energy, 0) / data.length,
        embset.energy_mean,
        1e-7,
      );
      expectRelative(rms(data.flatMap((entry) => [...observedTorques(entry)])), embset.torque_rms);
      expectClose([...observedTorques(data[0]).slice(0, 3)], embset.torque_first_atom1, 1e-7);
      const rows = (text) => text.split("\n").filter((line) => line && !line.startsWith("#"));
      expect(rows(writeEmbset(data))).toEqual(rows(String(unpacked(fileOf(item, /EMBSET/)))));
    },
  );

  test.each(["poscar/expected.toml", "poscar/expected_cartesian.toml", "bccfe_4x4x4/input.toml"])(
    "%s is written again as it was",
    (path) => {
      expect(writeSpinSystem(parseSpinSystem(file(path)))).toBe(String(file(path)));
    },
  );

  test.each(having("basis"))("the symmetry and basis of %s", async (_, item) => {
    const system = systemOf(item);
    const { operations, translations } = searchSymmetry(system.structure, system.tolerance);
    const { functions } = buildSpinBasis(system);
    const counts = {};
    for (const { siteCount, angularMomentum } of functions) {
      counts[[siteCount, angularMomentum]] = (counts[[siteCount, angularMomentum]] ?? 0) + 1;
    }
    expect({
      space_group: (await spaceGroup(system.structure, { tolerance: system.tolerance })).number,
      operations: operations.length * translations.length,
      translations: translations.length,
      size: functions.length,
      by_body_and_Lf: counts,
    }).toEqual(item.basis);
  });

  test.each(having("xml"))("the coefficient file of %s, as it is and as we write it", (_, item) => {
    const model = parseSpinModel(fileOf(item, /xml/));
    const data = fileOf(item, /EMBSET/) && dataOf(item);
    expect(model.coefficients.length).toBe(item.xml.size);
    expectModel(model, item.xml, data);
    expectModel(parseSpinModel(writeSpinModel(model)), item.xml, data);
  });

  const fits = having("fits").flatMap(([name, item]) =>
    item.fits.map((fit, n) => [name, n + 1, item, fit]),
  );
  test.each(fits)("%s, fit %i", (name, _, item, expected) => {
    const data = dataOf(item);
    const options = { torqueWeight: expected.torque_weight, ridge: expected.ridge_lambda };
    const fit = fitSpinModel(systemOf(item), data.slice(0, expected.train_first), options);
    expectModel(fit.model, expected, data);
    expectModel(parseSpinModel(writeSpinModel(fit.model)), expected, data);
    if (name === "dimer") return;
    expectRelative(fit.gcvR2, expected.gcv_r2, "GCV");

    expect(fit.warnings).toEqual([]);
    if (expected.train_first < data.length) return;
    expectRelative(fit.energySlope, expected.energy_slope, "slope");
    expectRelative(fit.energyRmse, expected.rmse_energy);
    expectRelative(fit.torqueRmse, expected.rmse_torque);
  });

  test.each(having("convergence"))("the convergence of %s", (_, item) => {
    const { rows, torque_weight: torqueWeight } = item.convergence;
    const { points } = scanSpinConvergence(
      systemOf(item),
      dataOf(item),
      rows.map(({ n }) => n),
      { torqueWeight },
    );
    expect(points.length).toBe(rows.length);
    points.forEach(({ size, coefficientError, relativeError, energyRmse }, n) =>
      [size, coefficientError, relativeError, energyRmse].forEach((value, k) =>
        expectRelative(value, Object.values(rows[n])[k]),
      ),
    );
  });

  test("each function of FePt gives its column of Magesty's design matrices", () => {
    const { basis, coefficients } = parseSpinModel(file("fept_2x2x2/scecoeffs.xml"));
    const [energies, torques] = ["energy", "torque"].map((kind) =>
      String(file(`fept_2x2x2/design_${kind}.tsv`))
        .trim()
        .split("\n")
        .filter((line) => !line.startsWith("#"))
        .map((line) => line.split("\t").map(Number)),
    );
    const data = dataOf(cases.fept_2x2x2).slice(0, 5);
    coefficients.forEach((_, column) => {
      const unit = coefficients.map((_, n) => Number(n === column));
      const found = predictSpins({ basis, referenceEnergy: 0, coefficients: unit }, data);
      expectClose(
        found.map(({ energy }) => energy),
        energies.map((row) => row[column]),
        1e-9,
      );
      expectClose(
        found.flatMap((item) => [...item.torques]),
        torques.map((row) => row[column]),
        1e-9,
      );
    });
  });

  test("the energies of FePt determine 12 of its 31 coefficients", () => {
    const fit = fitSpinModel(systemOf(cases.fept_2x2x2), dataOf(cases.fept_2x2x2), {
      torqueWeight: 0,
    });
    expect(fit.rank).toBe(12);
    expect(fit.warnings).toEqual([expect.stringMatching(/only 12 of the 31/)]);
  });

  test("bcc Fe has the published exchange constants, and 17.3 pJ/m", () => {
    const { model } = fitSpinModel(systemOf(cases.bccfe_4x4x4), dataOf(cases.bccfe_4x4x4));
    const published = cases.bccfe_4x4x4.published.distance_and_J;
    const order = (a, b) => Math.round(1e3 * (a[0] - b[0])) || a[1] - b[1];
    const ours = pairInteractions(model).map(({ distance, exchange }) => [
      +distance.toFixed(4),
      milli(exchange),
    ]);
    expectClose(ours.sort(order), [...published].sort(order), 1e-5);
    expect(micromagnetics(model).stiffnessPicojoulesPerMetre[0][0]).toBeCloseTo(17.3, 1);
  });

  test("the helix has the spiral energies of its bond sum", () => {
    const { model } = fitSpinModel(systemOf(cases.helix), dataOf(cases.helix));
    const { x, z } = cases.helix.spiral_energy_per_primitive_cell;
    const { helixPeriods, spiral } = micromagnetics(model);
    const [alongX, alongZ] = [x, z].map(([linear, square]) => (4 * Math.PI * square) / linear);
    expectClose(
      [helixPeriods[0] / alongX, helixPeriods[2] / alongZ, spiral.period / alongZ],
      [1, 1, 1],
      1e-3,
    );
    expectClose(
      [spiral.axis, spiral.waveVector],
      [
        [0, 0, 1],
        [0, 0, -z[0] / (2 * z[1])],
      ],
      1e-6,
    );
  });
});
