import { describe, expect, test } from "vitest";
import {
  BOLTZMANN,
  KPointPath,
  Structure,
  elasticConstants,
  equationOfState,
  forceConstants,
  forceConstantsFromHessian,
  gammaModes,
  harmonicThermodynamics,
  meanSquaredDisplacement,
  pairCorrelation,
  parsePoscar,
  parsePotential,
  parseVasprun,
  parseXdatcar,
  phononDispersion,
  phononMesh,
  readXdatcarFrames,
  relax,
  vacancyEnergy,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { TO_CUBIC, copper, diamond } from "../support/crystals.ts";
import { expectWithin } from "../support/harmonic.ts";

const file = (path) => corpusFile(`simulation/${path}`);
const cases = (key) => Object.entries(corpusCases("simulation", key));
const potentialOf = ({ model, style }) => parsePotential(file(model), { style });

describe.skipIf(!hasCorpus)("the corpus", () => {
  const runs = cases("trajectories").filter(([, { msd }]) => msd);

  test.each(runs)("%s has ASE's pair correlation", async (_, expected) => {
    const options = { cutoff: expected.r_max, bins: expected.bins };
    const found = await pairCorrelation(readXdatcarFrames(file(expected.file)), options);
    expect(found.frameCount).toBe(expected.frames);
    const named = found.partials.map((pair) => [pair.species.join("-"), pair]);
    for (const [name, { values, pairCount }] of [["total", found.total], ...named]) {
      expect(pairCount).toBe(expected.pair_count[name]);
      expectWithin(values, expected.g[name], expected.tolerance.g);
    }
  });

  test.each(runs)("%s has NumPy's mean squared displacement", (_, expected) => {
    const trajectory = parseXdatcar(file(expected.file));
    for (const [origins, key] of [
      ["all", "msd"],
      ["first", "msd_from_first_frame"],
    ]) {
      const { total, bySpecies } = meanSquaredDisplacement(trajectory, { origins });
      for (const { species = "total", values } of [total, ...bySpecies]) {
        const atLags = expected.lags.map((lag) => values[lag]);
        expectWithin(atLags, expected[key][species], expected.tolerance.msd);
      }
    }
  });

  test("the wiki's convention gives the numbers of its script", () => {
    const expected = corpusCases("simulation", "trajectories").LiSi_tutorial_script;
    const trajectory = parseXdatcar(file(expected.file));
    const { values } = pairCorrelation(trajectory, { convention: "vasp-wiki" }).partials[0];
    expectWithin(
      expected.indices.map((n) => values[n]),
      expected.g,
      expected.tolerance.g,
    );
    expectWithin(
      [values.reduce((a, b) => a + b)],
      [expected.sum_of_g],
      expected.tolerance.sum_of_g,
    );
  });

  test.each(cases("dispersion"))(
    "%s has phonopy's frequencies and thermodynamics",
    (_, expected) => {
      const { supercell, displacement, masses, thermal, tolerance } = expected;
      const structure = parsePoscar(file(expected.structure));
      const constants = forceConstants(structure, potentialOf(expected), {
        supercell,
        displacement,
        masses,
      });
      const names = Object.keys(expected.qpoints);
      const points = names.flatMap((name) => expected.qpoints[name]);
      const bands = phononDispersion(
        constants,
        new KPointPath({ lattice: structure.lattice, points }),
      );
      expectWithin(
        bands.frequenciesTHz.data,
        names.flatMap((name) => expected.frequencies[name]),
        tolerance.frequencies,
      );

      const found = harmonicThermodynamics(phononMesh(constants, { mesh: thermal.mesh }), [
        thermal.temperature,
      ]);
      expectWithin(found.freeEnergy, [thermal.free_energy], tolerance.free_energy);
      expectWithin([found.entropy[0] / BOLTZMANN], [thermal.entropy], tolerance.entropy);
      expectWithin(
        [found.heatCapacity[0] / BOLTZMANN],
        [thermal.heat_capacity],
        tolerance.heat_capacity,
      );
      // Copper's potential reaches the edge of this supercell: a larger one moves modes by 0.03 THz.
      expect(found.warnings).toHaveLength(expected.style === "eam" ? 1 : 0);
    },
  );

  test.each(cases("crystal_properties"))("%s has LAMMPS's constants", (_, expected) => {
    const { formula, tolerance, strain } = expected;
    const potential = potentialOf(expected);
    const carbide = new Structure({
      lattice: diamond.lattice.matrix.map((row) => row.map((x) => 0.8 * x)),
      species: ["Si", "C"],
      fractional: diamond.fractional,
    });
    const start = { Cu: copper, Si: diamond, SiC: carbide }[formula].supercell(TO_CUBIC);
    const { structure, energy } = relax(start, potential, { cell: "volume" });
    expectWithin(
      [structure.lattice.lengths[0]],
      [expected.lattice_constant],
      tolerance.lattice_constant,
    );
    expectWithin(
      [energy / structure.atomCount],
      [expected.energy_per_atom],
      tolerance.energy_per_atom,
    );

    const found = elasticConstants(structure, potential, { strain });
    const { stiffnessGPa: c, clampedStiffnessGPa: clamped } = found;
    expectWithin(
      [c[0][0], c[0][1], c[3][3], clamped[3][3], found.bulkModulusGPa.hill],
      ["C11", "C12", "C44", "C44_clamped", "bulk_modulus"].map((key) => expected[key]),
      tolerance.elastic,
    );
    expect(found.warnings).toEqual([]);
    const fit = equationOfState(structure, potential, { volumeRange: [0.99, 1.01] });
    expectWithin([fit.bulkModulusGPa], [expected.bulk_modulus], tolerance.elastic);
    expectWithin([Math.cbrt(fit.volume)], [expected.lattice_constant], tolerance.lattice_constant);

    if (!expected.vacancy_supercell) return;
    const vacancy = vacancyEnergy(structure, potential, { supercell: expected.vacancy_supercell });
    expectWithin(
      [vacancy.energy, vacancy.unrelaxedEnergy],
      [expected.vacancy_energy, expected.vacancy_energy_unrelaxed],
      tolerance.vacancy,
    );
  });

  test.each(["finite-differences", "dfpt-hessian"])(
    "the hessian of %s gives VASP's modes",
    (name) => {
      const run = parseVasprun(corpusFile(`vasp/vasprun/${name}.xml.gz`));
      const { modes, warnings } = gammaModes(forceConstantsFromHessian(run));
      // VASP's constants differ from ours by 1e-7, and the hessian has eight decimals.
      expectWithin(
        modes.map((mode) => mode.frequencyTHz),
        run.normalModes.frequenciesTHz.toSorted(),
        1e-5,
      );
      expect(modes.filter(({ kind }) => kind === "translation")).toHaveLength(3);
      expect(warnings).toEqual([]);
    },
  );
});
