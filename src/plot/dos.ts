import type { Bands, Dos } from "../electronic/bands.ts";
import { checkDos, projectDos, totalDos, type DosCurve } from "../electronic/project.ts";
import type { SelectionOptions } from "../electronic/selection.ts";
import { bandPanel, type BandPlotOptions } from "./bands.ts";
import { FAINT, INK, MIX_COLORS, seriesColor } from "./colors.ts";
import {
  checkEnergyRange,
  checkSpin,
  energyZero,
  givenZero,
  guide,
  type EnergyZero,
} from "./energy-axis.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, Mark, Panel, PlotAxis } from "./model.ts";

export interface DosPlotOptions extends FigureOptions, SelectionOptions {
  /** The partial densities to show, as in `projectDos`. */
  readonly selection?: string | undefined;
  /** Whether to show the total; true by default. */
  readonly total?: boolean | undefined;
  /** In eV; the Fermi energy by default. */
  readonly zero?: number | undefined;
  /** In eV from the zero. By default 8 eV either side, as far as there are data. */
  readonly energyRange?: readonly [number, number] | undefined;
  /** Whether to fill the area under each curve; true by default. */
  readonly filled?: boolean | undefined;
  /** Whether spin down is drawn below the axis, the default, or added to spin up. */
  readonly mirrorSpin?: boolean | undefined;
  /** Draws one spin of a collinear run, above the axis. */
  readonly spin?: "up" | "down" | undefined;
  /** Puts the energy on the upright axis. */
  readonly vertical?: boolean | undefined;
}

const DEFAULT_REACH = 8;

/** @example plotDos(run.dos, { selection: "Ti(d), O(p)" }) */
export function plotDos(states: Dos | undefined, options: DosPlotOptions = {}): Figure {
  const dos = checkDos(states);
  const { fermiEnergy } = dos;
  const byDefault = fermiEnergy === undefined ? energyZero(0) : energyZero(fermiEnergy, "F");
  const zero = options.zero === undefined ? byDefault : givenZero(options.zero);
  return createFigure([[dosPanel(dos, zero, options, seriesColor)]]);
}

/**
 * Bands with the density of states beside them, on one energy axis and in the same colours. The two
 * must be on the same scale of energy, as those of one run or of one charge density are.
 */
export function plotBandsAndDos(
  bands: Bands | undefined,
  dos: Dos | undefined,
  options: BandPlotOptions = {},
): Figure {
  const { width, height } = frameOf(options, options.style === "rgb" ? 520 : 460, 280);
  const dosWidth = Math.max(80, 0.27 * width);
  const { panel, zero, warnings } = bandPanel(bands, {
    ...options,
    width: Math.max(80, width - dosWidth),
    height,
  });
  const { colorKey } = panel;
  const { structure, spin } = options;
  // Bands can have projections where the density of states has none, as with KPOINTS_OPT.
  const selection = checkDos(dos).partial && options.selection;
  if (selection !== options.selection)
    warnings.push("the density of states has no projections, so only its total is shown");
  const colorOf = (curve: number) =>
    colorKey?.kind === "mix"
      ? colorKey.colors[curve]
      : colorKey
        ? MIX_COLORS[1]
        : seriesColor(curve);
  const side = dosPanel(
    checkDos(dos),
    zero,
    {
      selection,
      structure,
      spin,
      vertical: true,
      energyRange: panel.y.range,
      width: dosWidth,
      height,
    },
    colorOf,
  );
  // The bands' legend names the curves of both panels.
  const marks = side.marks.map((mark) =>
    mark.label === "Total" && selection !== undefined ? mark : { ...mark, label: undefined },
  );
  const keyWidth = colorKey ? 60 : 0;
  const beside = {
    ...side,
    y: { range: side.y.range, shared: true },
    marks,
    colorKey,
    width: side.width + keyWidth,
  };
  return createFigure(
    [[{ ...panel, colorKey: undefined, width: panel.width - keyWidth }, beside]],
    warnings,
  );
}

function dosPanel(
  dos: Dos,
  zero: EnergyZero,
  options: DosPlotOptions,
  colorOf: (curve: number) => string,
): Panel {
  const { selection, total = true, filled = true, vertical = false, spin } = options;
  checkSpin(spin, dos.components.includes("down"));
  const mirrorSpin = spin === undefined && (options.mirrorSpin ?? true);
  checkEnergyRange(options.energyRange);
  const all = Array.from(dos.energies, (energy) => energy - zero.energy);
  const [lowest, highest] = rangeOf(all);
  const fermi = (dos.fermiEnergy ?? NaN) - zero.energy;
  const middle = fermi >= lowest && fermi <= highest ? fermi : (lowest + highest) / 2;
  const range = options.energyRange ?? [
    Math.max(lowest, middle - DEFAULT_REACH),
    Math.min(highest, middle + DEFAULT_REACH),
  ];
  // One point beyond each end, so that the curves reach the frame.
  const first = Math.max(
    0,
    all.findLastIndex((energy) => energy < range[0]),
  );
  const last = all.findIndex((energy) => energy > range[1]) + 1 || all.length;
  const energies = all.slice(first, last);
  const place = (energy: readonly number[], density: readonly number[]) =>
    vertical ? { x: density, y: energy } : { x: energy, y: density };

  const parts = selection === undefined ? [] : projectDos(dos, selection, options);
  const curves = [
    ...(total || parts.length === 0
      ? [
          {
            curve: totalDos(dos),
            color: parts.length > 0 ? INK : seriesColor(0),
            isBackdrop: parts.length > 0,
          },
        ]
      : []),
    ...parts.map((curve, index) => ({ curve, color: colorOf(index), isBackdrop: false })),
  ];
  const shown: number[] = [0];
  const marks = curves.flatMap(({ curve, color, isBackdrop }) =>
    branchesOf(curve, mirrorSpin, spin).flatMap((branch): Mark[] => {
      const values = branch.slice(first, last);
      values.forEach(
        (value, i) => energies[i] >= range[0] && energies[i] <= range[1] && shown.push(value),
      );
      const outline = place(
        [energies[0], ...energies, energies[energies.length - 1]],
        [0, ...values, 0],
      );
      const area: Mark = {
        kind: "area",
        ...outline,
        color: isBackdrop ? FAINT : color,
        opacity: isBackdrop ? 0.2 : 0.25,
      };
      const line: Mark = {
        kind: "line",
        ...place(energies, values),
        color,
        width: isBackdrop ? 0.7 : 1.1,
        label: curves.length > 1 || parts.length > 0 ? curve.label : undefined,
      };
      return filled ? [area, line] : [line];
    }),
  );

  const [least, most] = shown.some(Boolean) ? rangeOf(shown) : [0, 1];
  const isMirrored = mirrorSpin && curves.some(({ curve }) => curve.spins ?? curve.spin);
  const reach = 1.06 * Math.max(most, -least);
  const density: PlotAxis = {
    range: isMirrored ? [-reach, reach] : [1.06 * least, 1.06 * most],
    label: "DOS (states/eV)",
  };
  const energy: PlotAxis = { range, label: zero.label };
  const corner = range[1] - 0.05 * (range[1] - range[0]);
  const arrows: Mark = {
    kind: "text",
    ...place([corner, corner], [0.85 * reach, -0.85 * reach]),
    texts: ["↑", "↓"],
    color: INK,
  };
  return {
    ...frameOf(options, vertical ? 180 : 340, vertical ? 280 : 230),
    ...(vertical ? { x: density, y: energy } : { x: energy, y: density }),
    marks: [
      { ...guide([], []), ...place([0, 0], density.range) },
      ...marks,
      ...(density.range[0] < 0 ? [{ ...guide([], [], false), ...place(range, [0, 0]) }] : []),
      ...(isMirrored ? [arrows] : []),
    ],
  };
}

/** A curve as it is drawn: whole, or its spins on either side of the axis. */
function branchesOf(
  { values, spins, spin }: DosCurve,
  mirrorSpin: boolean,
  only?: "up" | "down",
): number[][] {
  if (only && spins) return [Array.from(spins[only])];
  if (only && spin && spin !== only) return [];
  const negated = (list: Float64Array) => Array.from(list, (value) => -value);
  if (mirrorSpin && spins) return [Array.from(spins.up), negated(spins.down)];
  return [mirrorSpin && spin === "down" ? negated(values) : Array.from(values)];
}
