import { planarAverage, readOszicar, writeCsv, type VolumetricGrid } from "../../../index.ts";
import {
  plotConvergence,
  plotProfile,
  plotStructure,
  type ConvergenceStep,
} from "../../../plot.ts";
import type { Fact, KnownFile } from "../../messages.ts";
import { frameAt, largestForce, readFrames, structureFiles, type Frames } from "../frames.ts";
import { filesOf, read, streamCode, type Run } from "../read.ts";
import { fact, type Output, type View, type Work } from "../view.ts";
import { gapFacts, structureFacts, symmetryFacts, verdict } from "./facts.ts";

/** Drawing more would hold up the page as a file opens, so they are left to the structure view. */
const FEW_ATOMS = 200;

const candidates = (files: readonly KnownFile[]) => [
  ...structureFiles(files),
  ...filesOf(files, "oszicar"),
];

export const summaryView: View = {
  isOffered: (files) => candidates(files).length > 0,

  async make(work) {
    const file = work.form.file(candidates(work.files));
    if (file.format === "oszicar") {
      const { steps } = await read(work, file, readOszicar);
      work.script.define("{ steps }", `await readOszicar(${streamCode(file)})`);
      return { facts: stepFacts(steps, "steps"), ...convergence(work, steps, "steps") };
    }
    const frames = await readFrames(work, file);
    const { structure } = frameAt(work, frames);
    const { grid } = frames;
    const steps = stepsOf(frames);
    const facts = [
      ...structureFacts(structure),
      ...symmetryFacts(work, structure),
      ...stepFacts(steps, frames.list ?? ""),
      ...(frames.run ? runFacts(work, frames.run) : []),
      ...(grid ? gridFacts(grid) : []),
      fact("Title", structure.title.trim() || undefined, "structure.title.trim()"),
    ];
    const progress = convergence(work, steps, frames.list ?? "");
    if (progress) return { facts, ...progress };
    if (structure.atomCount > FEW_ATOMS) {
      if (grid === undefined) return { facts };
      work.script.define("figure", 'plotProfile(planarAverage(grid, "c"))');
      return { facts, figure: plotProfile(planarAverage(grid, "c")) };
    }
    work.script.define("figure", "plotStructure(structure)");
    return { facts, figure: plotStructure(structure) };
  },
};

/** None unless every frame has an energy, and all are of the same atoms. */
function stepsOf({ count, at, list }: Frames): ConvergenceStep[] {
  if (list === undefined) return [];
  const frames = Array.from({ length: count }, (_, index) => at(index));
  const { formula } = frames[0].structure;
  const isSeries = frames.every(
    ({ energy, structure }) => energy !== undefined && structure.formula === formula,
  );
  return isSeries ? frames : [];
}

function stepFacts(steps: readonly ConvergenceStep[], list: string): Fact[] {
  const last = steps.at(-1);
  if (last === undefined) return [];
  return [
    fact(
      list === "frames" ? "Energy" : "Energy (σ→0)",
      last.energy,
      `${list}.at(-1).energy`,
      6,
      "eV",
    ),
    fact(list === "frames" ? "Frames" : "Ionic steps", steps.length, `${list}.length`),
  ];
}

function runFacts(work: Work, run: Run): Fact[] {
  const { electronic, ionic } = run.converged;
  return [
    fact("Electrons converged", verdict(electronic), 'run.converged.electronic ? "yes" : "no"'),
    fact("Ions converged", verdict(ionic), 'run.converged.ionic ? "yes" : "no"'),
    fact("Fermi energy", run.fermiEnergy, "run.fermiEnergy", 3, "eV"),
    ...gapFacts(work, run.bands, "run.bands").slice(0, 1),
  ];
}

function gridFacts(grid: VolumetricGrid): Fact[] {
  return [
    fact("Grid", grid.shape.join(" × "), 'grid.shape.join(" × ")'),
    grid.kind === "density"
      ? fact("Electrons", grid.integrate(), "grid.integrate()", 3)
      : fact("Mean", grid.mean(), "grid.mean()", 4, grid.unit),
  ];
}

/** None unless an energy is known at two steps, ionic or electronic. */
function convergence(
  work: Work,
  steps: readonly ConvergenceStep[],
  list: string,
): Output | undefined {
  const { energy, electronicEnergies = [] } = steps.at(-1) ?? {};
  const hasIonic = steps.length > 1 && Number.isFinite(energy);
  if (
    !hasIonic &&
    !electronicEnergies.some((each, n) => Math.abs(each - electronicEnergies[n - 1]) > 0)
  )
    return undefined;
  work.script.define("figure", `plotConvergence(${list})`);
  const header = ["step", "energy (eV)", "largest force (eV/Å)", "electronic steps"];
  const rows = steps.map((step, n) => [
    n + 1,
    step.energy,
    largestForce(step),
    step.electronicEnergies?.length,
  ]);
  return {
    figure: plotConvergence(steps),
    files: { "convergence.csv": () => writeCsv([header, ...rows]) },
  };
}
