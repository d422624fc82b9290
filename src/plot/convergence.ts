import { checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { norm, vectorAt } from "../core/vector.ts";
import { seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { countAxis, logAxis, logPlace } from "./histories.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, Mark, Panel } from "./model.ts";

/** What {@link plotConvergence} draws of an ionic step. Those of a run, an OSZICAR and extended XYZ fit. */
export interface ConvergenceStep {
  /** In eV. */
  readonly energy?: number | undefined;
  /** In eV/Å, three for each atom. */
  readonly forces?: Float64Array | undefined;
  /** In eV, one for each electronic step. */
  readonly electronicEnergies?: readonly number[] | undefined;
}

type Chart = Pick<Panel, "x" | "y" | "marks">;

/** Up to so many steps are marked with dots. */
const MOST_DOTS = 60;

/**
 * How a run converged: over its ionic steps the energy and the largest force on any atom, fixed ones
 * too, and in the last of them the change of energy at each electronic step. What is unknown is left out.
 * @example plotConvergence(parseVasprun(bytes).steps)
 */
export function plotConvergence(
  steps: readonly ConvergenceStep[],
  options: FigureOptions = {},
): Figure {
  checkArgument(Array.isArray(Object(steps)), "expected a list of steps, such as run.steps");
  const last = steps.at(-1);
  const energies = steps.map(({ energy = NaN }) => energy - (last?.energy ?? NaN));
  const forces = steps.map(({ forces }) => (forces ? largestForce(forces) : NaN));
  const electronic = last?.electronicEnergies ?? [];
  const changes = electronic.map((energy, n) =>
    n > 0 ? Math.abs(energy - electronic[n - 1]) : NaN,
  );
  const charts = [
    ...(steps.length > 1 ? chart(energies, "Ionic step", "Energy − last energy (eV)", 0) : []),
    ...(steps.length > 1 ? chart(forces, "Ionic step", "Largest force (eV/Å)", 1, true) : []),
    ...chart(changes, "Electronic step", "Change of energy (eV)", 2, true),
  ];
  checkArgument(
    charts.length > 0,
    "convergence shows only over two steps or more, ionic or electronic",
  );
  const { width, height, title } = frameOf(options, 100 + 180 * charts.length, 200);
  return createFigure([
    charts.map((each, n) => ({
      ...each,
      width: width / charts.length,
      height,
      title: n === 0 ? title : undefined,
    })),
  ]);
}

function largestForce(forces: Float64Array): number {
  return indices(forces.length / 3).reduce(
    (most, atom) => Math.max(most, norm(vectorAt(forces, atom))),
    0,
  );
}

/** None if there is nothing to draw. */
function chart(
  values: readonly number[],
  across: string,
  label: string,
  series: number,
  isLogarithmic = false,
): Chart[] {
  const points = {
    x: values.map((_, n) => n + 1),
    y: isLogarithmic ? values.map(logPlace) : values,
    color: seriesColor(series),
  };
  if (!points.y.some(Number.isFinite)) return [];
  const marks: Mark[] = [{ kind: "line", ...points }];
  if (values.length <= MOST_DOTS) marks.push({ kind: "dots", ...points, radius: 1.6 });
  const y = isLogarithmic ? logAxis(marks, label) : { range: rangeOf(points.y, 0.06), label };
  return [{ x: countAxis(points.x, across), y, marks }];
}
