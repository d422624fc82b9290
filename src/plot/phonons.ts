import { checkArgument, checkChoice } from "../core/errors.ts";
import { indices, valueAt } from "../core/strided.ts";
import { TERAHERTZ, WAVENUMBER } from "../core/units.ts";
import type { PhononBands } from "../dynamics/phonons/dispersion.ts";
import type { PhononDos } from "../dynamics/phonons/dos.ts";
import type { GammaMode, GammaModes } from "../dynamics/phonons/modes.ts";
import { FAINT, INK, seriesColor } from "./colors.ts";
import { axisFromZero, checkResult, curve, phrase, superscript } from "./curves.ts";
import { guide } from "./energy-axis.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, LineMark, Mark, Panel, PlotAxis } from "./model.ts";
import { kpointText } from "./text.ts";

export type FrequencyUnit = "THz" | "cm-1" | "meV";

export interface PhononPlotOptions extends FigureOptions {
  /** `THz` by default. */
  readonly unit?: FrequencyUnit | undefined;
}

export interface PhononBandsPlotOptions extends PhononPlotOptions {
  /** Is drawn beside the bands. */
  readonly dos?: PhononDos | undefined;
}

function unitOf({ unit = "THz" }: PhononPlotOptions) {
  checkChoice("the unit", unit, ["THz", "cm-1", "meV"]);
  const inverseCm = phrase("cm", superscript("−1"));
  return {
    THz: { perTHz: 1, name: "THz", label: "Frequency (THz)" },
    "cm-1": {
      perTHz: TERAHERTZ / WAVENUMBER,
      name: inverseCm,
      label: phrase("Wavenumber (", inverseCm, ")"),
    },
    meV: { perTHz: 1000 * TERAHERTZ, name: "meV", label: "Energy (meV)" },
  }[unit];
}

/** From zero, unless there are imaginary frequencies to show below it. */
function frequencyAxis(frequenciesTHz: Iterable<number>, options: PhononPlotOptions): PlotAxis {
  const { perTHz, label } = unitOf(options);
  const [least, most] = rangeOf([0, ...frequenciesTHz]);
  const margin = 0.05 * (most - least);
  const bottom = least < -0.02 * margin ? least - margin : 0;
  return { range: [bottom * perTHz, (most + margin) * perTHz], label };
}

/**
 * Phonon branches along a path, with imaginary frequencies below zero.
 * @example plotPhononBands(phononDispersion(constants, path), { dos: phononDos(phononMesh(constants)) })
 */
export function plotPhononBands(bands: PhononBands, options: PhononBandsPlotOptions = {}): Figure {
  checkResult(bands, "qpoints", "phononDispersion");
  const { qpoints, frequenciesTHz } = bands;
  const { dos } = options;
  const { distances, ticks, length, mesh } = qpoints;
  checkArgument(length > 0 && !mesh, "a dispersion plot needs a path of two wave vectors or more");
  const { perTHz } = unitOf(options);
  const breaks = new Set(qpoints.breaks);
  const along = (at: (q: number) => number) =>
    indices(qpoints.count).flatMap((q) => (breaks.has(q) ? [NaN, at(q)] : at(q)));
  const branches = indices(frequenciesTHz.shape[1]).map((branch) =>
    curve(
      along((q) => distances[q]),
      along((q) => perTHz * valueAt(frequenciesTHz, q, branch)),
      { color: dos && dos.bySpecies.length > 1 ? INK : seriesColor(0) },
    ),
  );
  const y = frequencyAxis(frequenciesTHz.data, options);
  const frame = frameOf(options, dos ? 460 : 340, 250);
  const panel: Panel = {
    ...frame,
    width: dos ? 0.72 * frame.width : frame.width,
    x: {
      range: [0, length],
      ticks: ticks.map(({ distance, label }) => ({ at: distance, label: kpointText(label) })),
    },
    y,
    marks: [
      guide(
        ticks.flatMap(({ distance }) => [distance, distance, NaN]),
        ticks.flatMap(() => [...y.range, NaN]),
        false,
      ),
      guide([0, length], [0, 0]),
      ...branches,
    ],
  };
  if (!dos) return createFigure([[panel]], bands.warnings);
  const marks = dosCurves(dos, options).map((line) => ({ ...line, x: line.y, y: line.x }));
  const beside: Panel = {
    width: frame.width - panel.width,
    height: frame.height,
    x: axisFromZero(marks, "x", phrase("States/", unitOf(options).name)),
    y: { range: y.range, shared: true },
    marks,
  };
  return createFigure([[panel, beside]], [...new Set([...bands.warnings, ...dos.warnings])]);
}

function dosCurves(dos: PhononDos, options: PhononPlotOptions): LineMark[] {
  checkResult(dos, "sigmaTHz", "phononDos");
  const { perTHz } = unitOf(options);
  const lineOf = (values: Float64Array, color: string, label?: string) =>
    curve(
      dos.frequenciesTHz.map((frequency) => frequency * perTHz),
      values.map((value) => value / perTHz),
      { color, label },
    );
  if (dos.bySpecies.length === 1) return [lineOf(dos.total, seriesColor(0))];
  return [
    lineOf(dos.total, INK, "All"),
    ...dos.bySpecies.map(({ species, values }, n) => lineOf(values, seriesColor(n), species)),
  ];
}

/** The density of phonon states, in all and by species. */
export function plotPhononDos(dos: PhononDos, options: PhononPlotOptions = {}): Figure {
  const marks = dosCurves(dos, options);
  const { label, name } = unitOf(options);
  const panel = {
    ...frameOf(options, 340, 220),
    x: { range: rangeOf(marks[0].x), label },
    y: axisFromZero(marks, "y", phrase("States/", name)),
    marks,
  };
  return createFigure([[panel]], dos.warnings);
}

/** The frequency of each mode by its number, with imaginary ones and rigid motions set apart. */
export function plotGammaModes(gamma: GammaModes, options: PhononPlotOptions = {}): Figure {
  checkResult(gamma, "modes", "gammaModes");
  const { modes, warnings } = gamma;
  const { perTHz } = unitOf(options);
  const nameOf = ({ kind, imaginary }: GammaMode) => (imaginary ? "imaginary" : kind);
  const classes = [
    ["vibration", "Vibration", seriesColor(0)],
    ["imaginary", "Imaginary", seriesColor(1)],
    ["translation", "Translation", FAINT],
    ["rotation", "Rotation", INK],
  ];
  const radius = modes.length > 100 ? 1.2 : 2.2;
  const dots = classes.flatMap(([name, label, color]): Mark[] => {
    const own = indices(modes.length).filter((n) => nameOf(modes[n]) === name);
    const y = own.map((n) => perTHz * modes[n].frequencyTHz);
    return own.length > 0
      ? [{ kind: "dots", x: own.map((n) => n + 1), y, radius, color, label }]
      : [];
  });
  const range = [0, modes.length + 1] as const;
  const ticks = indices(modes.length).map((n) => ({ at: n + 1, label: String(n + 1) }));
  const panel = {
    ...frameOf(options, 340, 230),
    x: { range, label: "Mode", ticks: modes.length > 12 ? undefined : ticks },
    y: { range: rangeOf([0, ...dots.flatMap(({ y }) => y)], 0.06), label: unitOf(options).label },
    marks: [guide(range, [0, 0]), ...dots],
  };
  return createFigure([[panel]], warnings);
}
