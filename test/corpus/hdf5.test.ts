import { describe, expect, test } from "vitest";
import { bandGap, valueAt } from "bravais";
import { readVaspout } from "bravais/hdf5";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, rowsOf, sumOf } from "../support/helpers.ts";

const cases = corpusCases("vasp", "cases").filter(({ format }) => format === "h5");
const read = (name) => readVaspout(corpusFile(`vasp/h5/${name}`));

function answersOf(run, { bands, dos, fermiEnergy }, expected) {
  const step = run.steps.at(-1);
  const [spins, , bandCount] = bands?.energies.shape ?? [];
  const { energy: gap, ...edges } = "gap" in expected ? bandGap(bands) : {};
  return {
    ...(step && {
      species: run.structure.species,
      volume: run.structure.lattice.volume,
      finalEnergy: step.energy,
      finalFreeEnergy: step.freeEnergy,
      maxForce: Math.max(...rowsOf(step.forces).map((force) => Math.hypot(...force))),
      stressKbar: step.stressKbar,
    }),
    ...edges,
    gap,
    spins,
    fermiEnergy,
    ionicSteps: run.steps.length,
    bands: bandCount,
    kpoints: bands?.kpoints.count,
    eigenvalueSum: bands && sumOf(bands.energies.data),
    projectionSum: bands?.projections && sumOf(bands.projections.data),
    totalDosSum: dos && sumOf(dos.total.data),
  };
}

describe.skipIf(!hasCorpus)("vaspout.h5 in the corpus", () => {
  test.each(cases)("$file gives the known answers", async ({ file, selection, expected }) => {
    const run = await readVaspout(corpusFile(`vasp/${file}`));
    const answers = answersOf(run, selection ? run.kpointsOpt : run, expected);
    for (const [key, value] of Object.entries(expected)) {
      if (key === "species" || key === "direct") expect(answers[key], key).toEqual(value);
      else expectClose(answers[key], value, key.endsWith("Sum") ? 1e-3 : 2e-6, key);
    }
  });

  test("the lowest band of GaSb is the 3d shell of gallium", async () => {
    const { bands, incar } = await read("gasb-hybrid-bands.h5.gz");
    const weights = [4, 5, 6, 7, 8].map((orbital) =>
      valueAt(bands.projections, 0, 20, 0, 0, orbital),
    );
    expect(sumOf(weights)).toBeGreaterThan(0.95);
    expect(incar).toMatchObject({ LHFCALC: true, LREAL: false, LORBIT: 11, ISPIN: 1, GGA: "Pe" });
    expect((await read("gasb-chunked.h5.gz")).incar).toEqual(incar);
  });

  test("the label Γ stands at the origin, in a list and in line mode", async () => {
    const paths = [
      (await read("gasb-hybrid-bands.h5.gz")).kpoints,
      (await read("tinisn-bands.h5")).kpointsOpt.kpoints,
    ];
    expect(paths.map(({ mode, labels }) => [mode, labels.length])).toEqual([
      ["explicit", 20],
      ["line", 12],
    ]);
    for (const { labels, points } of paths) {
      for (const { index, label } of labels) {
        expect(Math.hypot(...rowsOf(points)[index]) < 1e-9, label).toBe(label === "Γ");
      }
    }
  });
});
