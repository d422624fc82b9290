import {
  macroscopicAverage,
  planarAverage,
  potentialStep,
  repeatLength,
  vacuumLevel,
  workFunction,
  writeCsv,
  type Profile,
  type VolumetricGrid,
} from "../../../index.ts";
import { plotPotentialStep, plotProfile, plotWorkFunction } from "../../../plot.ts";
import { lookUp } from "../context.ts";
import { chooseGrid, gridFiles } from "../read.ts";
import { call } from "../script.ts";
import { fact, type Output, type View, type Work } from "../view.ts";

const AXES = ["a", "b", "c"] as const;

interface Subject {
  readonly grid: VolumetricGrid;
  /** The expression for the grid. */
  readonly code: string;
  readonly axis: (typeof AXES)[number];
  readonly planar: Profile;
}

/** In Å. Between atoms that are farther apart there is vacuum. */
const WIDEST_BULK_GAP = 6;

export const averageView: View = {
  isOffered: (files) => gridFiles(files).length > 0,

  async make(work) {
    const { form, store } = work;
    const files = gridFiles(work.files).sort(
      (a, b) => Number(b.kind === "potential") - Number(a.kind === "potential"),
    );
    const { file, grid: all, component } = await chooseGrid(work, files);
    const grid = component
      ? await store.keep("Selecting", [[file], component], () => all.component(component))
      : all;
    const code = component ? `grid.component("${component}")` : "grid";
    const { heights } = grid.structure.lattice;
    const axis = form.choice(
      "axis",
      "Along",
      AXES,
      AXES[heights.findLastIndex((height) => height > 0.999 * Math.max(...heights))],
    );
    const planar = await store.keep("Averaging", [[file], component, axis], () =>
      planarAverage(grid, axis),
    );
    const subject = { grid, code, axis, planar };
    if (grid.kind !== "potential" || component?.startsWith("m")) return averages(work, subject);
    const isSlab = surfacesOf(subject) !== undefined;
    const reading = form.choice(
      "reading",
      "Read off",
      ["Work function", "Potential step", "Nothing"],
      isSlab ? "Work function" : "Potential step",
    );
    if (reading === "Work function") return vacuum(work, subject);
    return reading === "Potential step" ? step(work, subject) : averages(work, subject);
  },
};

/** The fractional coordinates of a slab's outermost planes of atoms, from the lower one, if there is vacuum. */
function surfacesOf({ grid, axis, planar }: Subject): [number, number] | undefined {
  const levels = grid.structure.fractional
    .filter((_, i) => i % 3 === AXES.indexOf(axis))
    .map((x) => x - Math.floor(x))
    .sort();
  const gaps = levels.map((x, n) => (levels.at(n + 1) ?? levels[0] + 1) - x);
  const top = gaps.reduce((widest, gap, n) => (gap > gaps[widest] ? n : widest), 0);
  return gaps[top] * planar.height > WIDEST_BULK_GAP
    ? [levels[(top + 1) % levels.length], levels[top]]
    : undefined;
}

const windowLimits = ({ height }: Profile) => ({
  min: 0.01,
  max: Math.min(12, Math.floor(height)),
  step: 0.01,
});

/** A second window of zero is none. */
function askWindows(
  { form }: Work,
  { planar }: Subject,
  [first, second = 0]: readonly number[],
): number[] {
  const limits = windowLimits(planar);
  return [
    form.slider("window-1", "Window 1 (Å)", Number(first.toFixed(3)), limits),
    form.slider("window-2", "Window 2 (Å)", Number(second.toFixed(3)), { ...limits, min: 0 }),
  ].filter((width, n) => n === 0 || width !== 0);
}

/** The periods that the library finds, or else a guess, which the user is told of. */
function periodsOr(
  work: Work,
  { planar }: Subject,
  find: () => readonly number[],
): readonly number[] {
  try {
    return find();
  } catch {
    if (!work.form.values["window-1"])
      work.warnings.push(
        "No period was found. Set the window to the distance after which the layers repeat.",
      );
    return [Math.min(2, planar.height)];
  }
}

function csvOf(planar: Profile, macroscopic: Profile): NonNullable<Output["files"]> {
  const unit = planar.quantity?.unit ? ` (${planar.quantity.unit})` : "";
  const rows = Array.from(planar.positions, (at, n) => [
    at,
    planar.values[n],
    macroscopic.values[n],
  ]);
  return {
    "average.csv": () =>
      writeCsv([["position (Å)", `planar${unit}`, `macroscopic${unit}`], ...rows]),
  };
}

function averages(work: Work, subject: Subject): Output {
  const { grid, code, axis, planar } = subject;
  const periods = periodsOr(work, subject, () => {
    const { length, warnings } = repeatLength(grid, { axis });
    if (!work.form.values["window-1"]) work.warnings.push(...warnings);
    return [length];
  });
  const windows = askWindows(work, subject, periods);
  const macroscopic = macroscopicAverage(planar, windows);
  work.script.define("Planar", call("planarAverage", code, axis));
  work.script.define("Macroscopic", call("macroscopicAverage", "Planar", windows));
  work.script.define("figure", "plotProfile({ Planar, Macroscopic })");
  return {
    figure: plotProfile({ Planar: planar, Macroscopic: macroscopic }),
    facts: [
      fact(
        "Highest macroscopic",
        Math.max(...macroscopic.values),
        "Math.max(...Macroscopic.values)",
        4,
        grid.unit,
      ),
      fact(
        "Lowest macroscopic",
        Math.min(...macroscopic.values),
        "Math.min(...Macroscopic.values)",
        4,
        grid.unit,
      ),
    ],
    files: csvOf(planar, macroscopic),
  };
}

function step(work: Work, subject: Subject): Output {
  const { form, script } = work;
  const { grid, code, axis } = subject;
  const limits = { min: 0, max: 1, step: 0.001 };
  const ends = (surfacesOf(subject) ?? [0, 0.5]).map((initial, n) =>
    form.slider(`interface-${n + 1}`, `Interface ${n + 1}`, Number(initial.toFixed(3)), limits),
  );
  // The cell is periodic, so each material lies between both interfaces. It is read in its middle.
  const middle = (ends[0] + ends[1]) / 2 + (ends[1] < ends[0] ? 0.5 : 0);
  const at = (shift: number) => Number(((((middle + shift) % 1) + 1) % 1).toFixed(6));
  const positions = [at(0), at(0.5)] as const;
  const windows = askWindows(
    work,
    subject,
    periodsOr(work, subject, () => potentialStep(grid, positions, { axis }).windows),
  );
  const result = potentialStep(grid, positions, { axis, windows });
  script.define("result", call("potentialStep", code, positions, { axis, windows }));
  script.define("figure", "plotPotentialStep(result)");
  work.warnings.push(...result.warnings);
  return {
    figure: plotPotentialStep(result),
    guides: ends.map((end) => (end - Math.floor(end)) * result.planar.height),
    facts: [
      fact("Potential step", result.step, "result.step", 3, "eV"),
      ...result.levels.map((level, n) =>
        fact(`Level at ${axis} = ${positions[n]}`, level, `result.levels[${n}]`, 3, "eV"),
      ),
    ],
    files: csvOf(result.planar, result.macroscopic),
  };
}

async function vacuum(work: Work, { grid, code, axis, planar }: Subject): Promise<Output> {
  const { form, script } = work;
  const window = form.slider("window", "Window (Å)", 1, windowLimits(planar));
  const fermiEnergy = form.number(
    "fermi",
    "Fermi energy (eV)",
    await lookUp(work, grid.structure, "fermiEnergy"),
    "needed for the work function",
  );
  const options = { axis, window };
  const files = csvOf(planar, macroscopicAverage(planar, window));
  const result = fermiEnergy === undefined ? undefined : workFunction(grid, fermiEnergy, options);
  const level = result ?? vacuumLevel(grid, options);
  work.warnings.push(...level.warnings);
  const facts = [
    fact(
      level.faces ? "Work function, top" : "Work function",
      result?.energy,
      "result.energy",
      3,
      "eV",
    ),
    fact(
      "Work function, bottom",
      result?.faces?.bottom.energy,
      "result.faces.bottom.energy",
      3,
      "eV",
    ),
    fact(
      level.plateau ? "Vacuum level" : "Vacuum level (no plateau)",
      level.vacuumLevel,
      "result.vacuumLevel",
      3,
      "eV",
    ),
    fact("Vacuum width", level.vacuumWidth, "result.vacuumWidth", 2, "Å"),
  ];
  if (fermiEnergy === undefined) {
    script.define("result", call("vacuumLevel", code, options));
    script.define("figure", call("plotProfile", call("planarAverage", code, axis)));
    return { figure: plotProfile(planar), facts, files };
  }
  script.define("result", call("workFunction", code, fermiEnergy, options));
  script.define("figure", call("plotWorkFunction", code, fermiEnergy, options));
  return { figure: plotWorkFunction(grid, fermiEnergy, options), facts, files };
}
