import { checkArgument } from "../core/errors.ts";
import type { ProfileStep } from "../grid/potential-step.ts";
import { checkCurve } from "../grid/profile-tools.ts";
import { planarAverage, type Curve, type Profile } from "../grid/profile.ts";
import type { VolumetricGrid } from "../grid/volumetric-grid.ts";
import { workFunction, type VacuumOptions } from "../grid/work-function.ts";
import { wrapCoordinate } from "../structure/lattice.ts";
import { FAINT, INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, LineMark, Mark, Panel, TextRun } from "./model.ts";
import { energyText } from "./energy-text.ts";
import { quantityText } from "./value-text.ts";
import { italic, subscript } from "./text.ts";

export interface ProfilePlotOptions extends FigureOptions {
  /** That of the upright axis; by default the first curve's quantity. */
  readonly label?: FigureText | undefined;
  /** The values to show; all by default. */
  readonly range?: readonly [number, number] | undefined;
}

export interface WorkFunctionPlotOptions extends ProfilePlotOptions, VacuumOptions {}

/**
 * One curve, or several by the names that they get in the legend.
 * @example plotProfile({ Planar: planar, Macroscopic: macroscopicAverage(planar, 2.33) })
 */
export function plotProfile(
  curves: Curve | Readonly<Record<string, Curve>>,
  options: ProfilePlotOptions = {},
): Figure {
  const named: [string | undefined, Curve][] = isCurve(curves)
    ? [[undefined, curves]]
    : Object.entries(curves);
  checkArgument(named.length > 0, "there is no curve to draw");
  const lines = named.map(([label, curve], n) => lineOf(curve, seriesColor(n), label));
  return createFigure([[panelOf(lines, [], named[0][1], options)]]);
}

/**
 * The planar and the macroscopic average, with the two levels and the step between them.
 * @param result - Of `potentialStep`, `bandOffset`, `ionisationPotential` or `rollingOffset`.
 */
export function plotPotentialStep(result: ProfileStep, options: ProfilePlotOptions = {}): Figure {
  const { planar, macroscopic, levels, step, warnings } = result;
  const lines = [
    { ...lineOf(planar, FAINT, "Planar"), width: 0.6 },
    { ...lineOf(macroscopic, seriesColor(0), "Macroscopic"), width: 1.6 },
  ];
  const x = result.positions.map((position) => wrapCoordinate(position) * planar.height);
  const color = seriesColor(1);
  const label = [{ text: "Δ" }, italic("V"), { text: ` = ${energyText(step)} eV` }];
  const notes: Mark[] = [
    { kind: "line", x, y: [levels[0], levels[0]], color, dashed: true, width: 0.9, label },
    arrow(x[1], levels[0], levels[1], color),
    { kind: "dots", x: [x[0]], y: [levels[0]], radius: 2.2, color },
  ];
  return createFigure([[panelOf(lines, notes, planar, options)]], warnings);
}

/**
 * A slab's planar average, with the Fermi energy and the work function of each face.
 * @param fermiEnergy - In eV, from the run that wrote the potential.
 */
export function plotWorkFunction(
  potential: VolumetricGrid,
  fermiEnergy: number | undefined,
  options: WorkFunctionPlotOptions = {},
): Figure {
  const result = workFunction(potential, fermiEnergy, options);
  const { faces, fermiEnergy: fermi } = result;
  const planar = planarAverage(potential, result.axis);
  const { height } = planar;
  const fermiLine: LineMark = {
    kind: "line",
    x: [0, height],
    y: [fermi, fermi],
    color: INK,
    dashed: true,
    width: 0.8,
    label: [italic("E"), subscript("F")],
  };
  const arrowAt = (
    level: typeof result | NonNullable<typeof faces>["top"],
    name: TextRun[],
    color: string,
  ): Mark => {
    // The middle of the vacuum is often the cell's face, where the frame would hide the arrow.
    const x = Math.min(Math.max(level.position, 0.015), 0.985) * height;
    const value = ` = ${energyText(level.energy)} eV${level.plateau ? "" : " (no plateau)"}`;
    return {
      ...arrow(x, fermi, level.vacuumLevel, color),
      label: [italic("Φ"), ...name, { text: value }],
    };
  };
  const arrows = faces
    ? [
        arrowAt(faces.top, [subscript("top")], seriesColor(1)),
        arrowAt(faces.bottom, [subscript("bottom")], seriesColor(2)),
      ]
    : [arrowAt(result, [], seriesColor(1))];
  const lines = [lineOf(planar, seriesColor(0), undefined), fermiLine];
  return createFigure([[panelOf(lines, arrows, planar, options)]], result.warnings);
}

function isCurve(curves: Curve | Readonly<Record<string, Curve>>): curves is Curve {
  return "values" in curves && "length" in curves.values;
}

/** A profile is drawn up to the cell's far face, where its first value comes again. */
function lineOf(curve: Curve | Profile, color: string, label: string | undefined): LineMark {
  checkCurve(curve);
  const [x, y] = [Array.from(curve.positions), Array.from(curve.values)];
  if ("height" in curve) {
    x.push(curve.height);
    y.push(y[0]);
  }
  return { kind: "line", x, y, color, label };
}

function arrow(x: number, from: number, to: number, color: string): Mark {
  return { kind: "arrows", x: [x], y: [from], tips: { x: [x], y: [to] }, color, width: 1.2 };
}

function panelOf(
  lines: readonly LineMark[],
  notes: readonly Mark[],
  { quantity = { name: "Value", unit: "" } }: Curve,
  options: ProfilePlotOptions,
): Panel {
  const {
    label = quantityText(quantity),
    range = rangeOf(
      lines.flatMap(({ y }) => y),
      0.06,
    ),
  } = options;
  checkArgument(range[1] > range[0], `the range must rise, and is ${range.join(" to ")}`);
  return {
    ...frameOf(options, 340, 220),
    x: { range: rangeOf(lines.flatMap(({ x }) => x)), label: "Position (Å)" },
    y: { range, label },
    marks: [...lines, ...notes],
  };
}
