import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as api from "bravais";
import { bravais, folderWith, json } from "../support/cli.ts";
import { corpusCases, corpusFile, hasCorpus, shared } from "../support/corpus.ts";
import { expectClose, rowsOf, sumOf } from "../support/helpers.ts";

const cases = corpusCases("spin", "cases");
const file = (name) => corpusFile(`spin/${name}`);
const path = (name) => join(shared, "corpus/spin", name);
const unsigned = (text) =>
  String(text)
    .replace(/-(?=0\.0+[\se"])/g, "")
    .trim()
    .split(/\s+/);
const near = (a, b, share) => expectClose(a, b, share * Math.abs(b));

describe.skipIf(!hasCorpus)("magnetic training data in the corpus", () => {
  test.each(["FeRh", "IrMn3"])("%s gives Magesty's frame and EMBSET rows", (name) => {
    const { extxyz, oszicar, to_embset } = cases[`run_${name}`];
    const run = api.parseConstrainedMoments(file(`runs/${name}/OSZICAR`));
    const frame = api.magneticFrame(api.parseVasprun(file(`runs/${name}/vasprun.xml`)), run);
    expect(unsigned(api.writeMagneticExtxyz(frame))).toEqual(unsigned(file(extxyz)));
    expectClose(
      [run.penaltyEnergy, run.lambda],
      [oszicar.penalty_energy, oszicar.penalty_lambda],
      1e-15,
    );
    const text = String(file(`runs/${name}/OSZICAR`));
    expect({
      moment_blocks: text.match(/MW_int/g).length,
      electronic_steps: api.parseOszicar(text).steps[0].electronicEnergies.length,
      field_rows: rowsOf(run.fields).filter((field) => field.some(Boolean)).length,
    }).toEqual({ ...oszicar, penalty_energy: undefined, penalty_lambda: undefined });
    for (const { saxis, energy_kind, mint, energy, first_rows } of to_embset) {
      const found = api.spinConfigurationOf(run, {
        saxis,
        energyKind: energy_kind,
        momentKind: mint ? "sphere" : "smoothed",
      });
      const rows = first_rows.map((_, n) =>
        [found.moments, found.fields].flatMap((v) => [...v.slice(3 * n, 3 * n + 3)]),
      );
      expectClose([found.energy, rows], [energy, first_rows], 1e-10);
    }
  });

  test("the minimal OSZICAR gives Magesty's EMBSET", () => {
    const { files, embset_file } = cases.run_minimal;
    expect(bravais("spin", "embset", path(files)).stdout).toBe(String(file(embset_file)));
  });

  test("a real OUTCAR gives its SAXIS, and VASP's matrix turns the moments", () => {
    const saxis = api.parseOutcarSaxis(corpusFile("vasp/outcar/soc.OUTCAR.gz"));
    const axes = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
    const { moments } = api.spinConfigurationOf({ smoothedMoments: axes, fields: axes }, { saxis });
    const [a, b, c] = [0.4082483, 0.7071068, 0.5773503];
    expectClose(moments, [a, a, -2 * a, -b, b, 0, c, c, c], 1e-7);
  });

  test("a run of VASP 5", () => {
    const { files, frame: want } = cases.run_vasp5_relax;
    const frame = api.magneticFrame(api.parseVasprun(file(files)));
    const { structure, energy, freeEnergy, forces, stress, info } = frame;
    expect(api.writeMagneticExtxyz(frame)).toContain(`Properties=${want.properties} `);
    expect(structure.species).toEqual(want.species);
    expectClose([structure.cartesian, forces].map(rowsOf), [want.pos, want.forces], 1e-8);
    expectClose(
      [energy, freeEnergy, structure.lattice.matrix],
      [want.energy_zero, want.energy_free, want.lattice],
      1e-8,
    );
    expectClose(
      [...stress].map((s) => -s),
      want.stress,
      1e-12,
    );
    expect([structure.title, info]).toEqual([
      want.comment,
      { code: "VASP", version: want.version, soc: want.soc, converged: want.converged },
    ]);
  });

  test("the tree of runs", () => {
    const batch = json("extxyz", path("runs"), "-m", "combined", "-o", join(folderWith({}), "all"));
    const folders = (names) => names.map((name) => path(`runs/${name}`));
    expect([batch.converted, batch.warned]).toEqual(
      [[...cases.batch.converted, "vasp5_relax"], cases.batch.warned].map(folders),
    );
    const published = unsigned(
      cases.batch.converted.map((name) => file(cases[`run_${name}`].extxyz)).join("\n"),
    );
    const combined = readFileSync(batch.output);
    expect(unsigned(combined).slice(0, published.length)).toEqual(published);
    expect(api.parseExtxyz(combined).map(({ structure }) => structure.atomCount)).toEqual([
      16, 4, 1,
    ]);
  });

  test("the POSCARs", () => {
    for (const [poscar, toml] of cases.poscar.pairs.slice(0, 2))
      expect(bravais("spin", "toml", path(poscar)).stdout).toBe(String(file(toml)));
    const [poscar, toml] = cases.poscar.pairs[2];
    const [ours, theirs] = [bravais("spin", "toml", path(poscar)).stdout, file(toml)].map(
      (text) => [...api.parseSpinSystem(text).structure.cartesian],
    );
    expectClose(ours, theirs, 1e-10);
  });

  test("mean field", () => {
    for (const { tau, m, kappa } of [...cases.mfa.from_tau, ...cases.mfa.from_m]) {
      near(api.meanFieldState({ tau }).kappa, kappa, 1e-8);
      near(api.meanFieldState({ tau }).magnetization, m, 1e-8);
      near(api.meanFieldState({ magnetization: m }).tau, tau, 1e-8);
    }
  });

  test.each([
    ["incar/INCAR", 4],
    ["bccfe_4x4x4/INCAR", 128],
  ])("samples of %s", (name, atomCount) => {
    const tags = api.parseIncar(file(name));
    const ordered = api.incarMoments(tags);
    expect(rowsOf(ordered).map((m) => Math.hypot(...m))).toEqual(new Array(atomCount).fill(3));
    for (const { tau, m, mean_cos2 } of cases.mfa.from_tau) {
      const samples = api.sampleSpins(ordered, [{ tau }], { count: 12_800 / atomCount });
      const cosines = samples.flatMap(({ moments }) =>
        rowsOf(moments.map((x, k) => (x * ordered[k]) / 9)).map(sumOf),
      );
      for (const [power, want] of [
        [1, m],
        [2, mean_cos2],
      ]) {
        const draws = cosines.map((cosine) => cosine ** power);
        const error = Math.sqrt(sumOf(draws.map((x) => (x - want) ** 2))) / draws.length;
        expectClose(sumOf(draws) / draws.length, want, 5 * error);
      }
      const { moments } = samples[0];
      const read = api.parseIncar(api.writeConstrainedIncar(tags, moments));
      expectClose([read.MAGMOM, read.M_CONSTR], [moments, moments], 1e-9);
      expect({ ...read, MAGMOM: 0, M_CONSTR: 0 }).toEqual({ ...tags, MAGMOM: 0, M_CONSTR: 0 });
    }
  });

  test("histograms", () => {
    for (const [name, { histograms = [], files }] of Object.entries(cases)) {
      for (const want of histograms) {
        const sets = [api.parseEmbset(file(`${name}/${/EMBSET[.gz]*/.exec(files)[0]}`))];
        const atoms =
          want.atoms === "all"
            ? undefined
            : Array.from({ length: 8 }, (_, n) => n + parseInt(want.atoms) - 1);
        const { pooled, binWidth } = api.momentHistogram(sets, { atoms });
        for (const key of ["count", "mean", "variance", "min", "max"])
          near(pooled[key], want[key], 1e-9);
        near(pooled.deviation, want.std, 1e-9);
        near(binWidth, want.auto_bin_width, 1e-9);
        const { counts } = api.momentHistogram(sets, { atoms, binWidth: want.bin_width }).pooled;
        expect(counts.slice(want.first_filled_bin).slice(0, want.counts.length)).toEqual(
          want.counts,
        );
      }
    }
  });

  test.each(Object.entries(cases.fept_2x2x2?.parity ?? {}))("parity of %s", (line, want) => {
    const [kind, ...flags] = line.split(" ");
    const [got] = json(
      "spin",
      `${kind}-parity`,
      path(`fept_2x2x2/${kind}_list.txt`),
      ...flags,
    ).series;
    const names = {
      max_error: "maxError",
      mean_abs_error: "meanAbsoluteError",
      std_error: "errorDeviation",
    };
    for (const [key, value] of Object.entries(want))
      expectClose(
        got[names[key] ?? key] * (key === "r2" || flags[1] === "dir" ? 1 : 1000),
        value,
        1e-4,
        key,
      );
  });
});
