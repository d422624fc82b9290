import { checkArgument, checkChoice } from "../core/errors.ts";
import { GIGAPASCAL } from "../core/units.ts";
import {
  KINDS,
  byKind,
  inFrame,
  observeAll,
  type Kind,
  type TargetOptions,
} from "../learning/fit/observations.ts";
import type { TrainingFrame } from "../learning/frame.ts";
import type { Potential } from "../potentials/potential.ts";
import { createFigure } from "./figure.ts";
import type { Figure, FigureOptions } from "./model.ts";
import { parityPanel, squared } from "./parity.ts";

export interface FitPlotOptions extends FigureOptions, TargetOptions {
  /** One panel for each; by default all that the frames have. */
  readonly quantities?: readonly ("energy" | "force" | "stress")[] | undefined;
}

const UNITS = { energy: "eV/atom", force: "eV/Å", stress: "GPa" };

/**
 * A potential's energies, force components and stress components against those of frames.
 * @param sets - Frames by their label in the legend. Empty sets are passed over.
 * @example plotFit(potential, { Training: training, Test: test })
 */
export function plotFit(
  potential: Potential,
  sets: Readonly<Record<string, readonly TrainingFrame[]>>,
  options: FitPlotOptions = {},
): Figure {
  checkArgument(!Array.isArray(sets), "label the frames, as in { Test: frames }");
  const warnings = new Set<string>();
  const series = Object.entries(sets)
    .filter(([, frames]) => frames.length > 0)
    .map(([label, frames]) => ({ label, ...pairsOf(potential, frames, options, warnings) }));
  const {
    quantities = KINDS.filter((kind) => series.some((own) => own[kind].reference.length > 0)),
  } = options;
  checkArgument(quantities.length > 0, "there is no frame to draw");
  const panels = quantities.map((kind, n) => {
    checkChoice("a quantity", kind, KINDS);
    const drawn = parityPanel(
      series.map((own) => ({ label: own.label, ...own[kind] })),
      {
        quantity: kind,
        unit: UNITS[kind],
        errorUnit: kind === "energy" ? { name: "meV/atom", size: 1e-3 } : undefined,
        title: n === 0 ? options.title : undefined,
        width: (options.width ?? 220 * quantities.length) / quantities.length,
        height: options.height,
      },
    );
    for (const warning of drawn.warnings) warnings.add(warning);
    return drawn.panel;
  });
  return createFigure([squared(panels)], [...warnings]);
}

function pairsOf(
  potential: Potential,
  frames: readonly TrainingFrame[],
  options: TargetOptions,
  warnings: Set<string>,
) {
  const pairs = byKind(() => ({ reference: [] as number[], predicted: [] as number[] }));
  for (const observation of observeAll(frames, options)) {
    const { structure } = observation;
    const result = inFrame(observation, () => potential.evaluate(structure));
    const add = (kind: Kind, predicted: ArrayLike<number>, unit: number) => {
      Array.from(observation[kind] ?? []).forEach((value, k) => {
        pairs[kind].reference.push(value / unit);
        pairs[kind].predicted.push(predicted[k] / unit);
      });
    };
    add("energy", [result.energy], structure.atomCount);
    add("force", result.forces, 1);
    add("stress", result.stress, GIGAPASCAL);
    for (const warning of result.warnings ?? []) warnings.add(warning);
  }
  return pairs;
}
