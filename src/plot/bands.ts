import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import { indices, valueAt } from "../core/strided.ts";
import { dropWeightedKpoints } from "../electronic/band-edits.ts";
import {
  bandGap,
  fermiEnergyFromOccupations,
  type BandGap,
  type Insulator,
} from "../electronic/band-gap.ts";
import { interpolateBands } from "../electronic/band-interpolation.ts";
import { sortLevels } from "../electronic/band-order.ts";
import { checkBands, kpointsOfBands, type Bands } from "../electronic/bands.ts";
import { projectBands } from "../electronic/project.ts";
import type { SelectionOptions } from "../electronic/selection.ts";
import { bandMarks, type BandStyle } from "./band-marks.ts";
import { INK } from "./colors.ts";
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
import type { Figure, FigureOptions, Mark, Panel } from "./model.ts";
import { kpointText } from "./text.ts";

export interface BandPlotOptions extends FigureOptions, SelectionOptions {
  /** The weights to show, as in `projectBands`. */
  readonly selection?: string | undefined;
  /** `fat`, the default, draws weights as dots; `rgb` colours the lines by one, two or three of them. */
  readonly style?: BandStyle | undefined;
  /** By default the top of the valence band if there is a gap, and otherwise the Fermi energy. In eV if a number. */
  readonly zero?: "vbm" | "fermi" | number | undefined;
  /** In eV from the zero. By default 6 eV either side of the gap, as far as there are bands. */
  readonly energyRange?: readonly [number, number] | undefined;
  /** Draws one spin of a collinear run. The zero and the gap stay those of both. */
  readonly spin?: "up" | "down" | undefined;
  /** Marks the band edges and writes the gap. */
  readonly markGap?: boolean | undefined;
  /** Draws this many spline points for each step of the path; 1, no smoothing, by default. */
  readonly interpolate?: number | undefined;
}

const DEFAULT_REACH = 6;

/**
 * A band structure. The weighted mesh of a hybrid run is left out, and lines break where the path jumps.
 * @example plotBands(run.bands, { selection: "Si(s), Si(p)", markGap: true })
 */
export function plotBands(bands: Bands | undefined, options: BandPlotOptions = {}): Figure {
  const { panel, warnings } = bandPanel(bands, options);
  return createFigure([[panel]], warnings);
}

export function bandPanel(
  levels: Bands | undefined,
  options: BandPlotOptions,
): { panel: Panel; zero: EnergyZero; warnings: string[] } {
  const { selection, style = "fat", interpolate = 1, markGap = false } = options;
  checkChoice("the style", style, ["fat", "rgb"]);
  checkEnergyRange(options.energyRange);
  checkArgument(
    selection !== undefined || options.style === undefined,
    `the style ${style} needs a selection`,
  );
  const all = checkBands(levels);
  checkSpin(options.spin, all.energies.shape[0] === 2);
  const channel = options.spin && Number(options.spin === "down");
  const onPath = sortLevels(dropWeightedKpoints(all));
  const bands = interpolate === 1 ? onPath : interpolateBands(onPath, interpolate);
  const path = kpointsOfBands(bands);
  checkArgument(path.length > 0, "a band plot needs a path of two k-points or more");

  const gap = gapIfKnown(all);
  const zero = zeroOf(all, gap, options.zero);
  const [lowest, highest] = rangeOf(bands.energies.data, 0.02).map(
    (energy) => energy - zero.energy,
  );
  const middle = options.zero === 0 ? (all.fermiEnergy ?? (lowest + highest) / 2) - zero.energy : 0;
  const [bottom, top] =
    gap?.metal === false ? [gap.vbm - zero.energy, gap.cbm - zero.energy] : [middle, middle];
  const range = options.energyRange ?? [
    Math.max(Math.min(lowest, bottom - 1), bottom - DEFAULT_REACH),
    Math.min(Math.max(highest, top + 1), top + DEFAULT_REACH),
  ];
  const weights = selection === undefined ? [] : projectBands(bands, selection, options);
  const { marks, colorKey } = bandMarks(
    { bands, weights, zero: zero.energy, range, channel },
    style,
  );
  const ticks = path.ticks;
  const panel: Panel = {
    ...frameOf(options, colorKey ? 400 : 340, 280),
    x: {
      range: [0, path.length],
      ticks: ticks.map(({ distance, label }) => ({ at: distance, label: kpointText(label) })),
    },
    y: { range, label: zero.label },
    marks: [
      guide(
        ticks.flatMap(({ distance }) => [distance, distance, NaN]),
        ticks.flatMap(() => [...range, NaN]),
        false,
      ),
      guide([0, path.length], [0, 0]),
      ...marks,
      ...(markGap && gap?.metal === false ? gapMarks(onPath, gap, zero.energy) : []),
    ],
    colorKey,
  };
  const isMesh = path.mode !== "line" && path.mode !== "explicit";
  const warnings = [
    ...(isMesh
      ? ["the k-points are a mesh and not a path, so the lines between them mean little"]
      : []),
    ...(selection !== undefined && onPath.projections?.data.some(Number.isNaN)
      ? [
          "some projections are NaN and are not drawn; if the file is at fault, distrust the others too",
        ]
      : []),
    ...(markGap && gap?.metal !== false
      ? [
          `no gap is marked, as ${gap ? "these are the bands of a metal" : "the band edges are unknown"}`,
        ]
      : []),
    ...(markGap ? (gap?.warnings ?? []) : []),
  ];
  return { panel, zero, warnings };
}

/** A plot needs no gap, so bands that have none to find are no error here. */
function gapIfKnown(bands: Bands): BandGap | undefined {
  try {
    return bandGap(bands);
  } catch (error) {
    if (error instanceof BravaisError && error.code === "missing-data") return undefined;
    throw error;
  }
}

function zeroOf(
  bands: Bands,
  gap: BandGap | undefined,
  wanted: BandPlotOptions["zero"],
): EnergyZero {
  if (typeof wanted === "number") return givenZero(wanted);
  if (wanted !== undefined) checkChoice("the zero", wanted, ["vbm", "fermi"]);
  if (wanted !== "fermi" && gap?.metal === false) return energyZero(gap.vbm, "VBM");
  if (wanted === "vbm")
    throw new BravaisError(
      "missing-data",
      "these bands have no gap, and so no top of the valence band",
    );
  const fermiEnergy = bands.fermiEnergy ?? (gap && fermiEnergyFromOccupations(bands));
  if (fermiEnergy !== undefined) return energyZero(fermiEnergy, "F");
  if (wanted === undefined) return energyZero(0);
  throw new BravaisError("missing-data", "these bands have no Fermi energy; give the zero in eV");
}

/** The gap shaded, and a dot wherever the path reaches one of its edges. */
function gapMarks(bands: Bands, { vbm, cbm, energy, direct }: Insulator, zero: number): Mark[] {
  const { distances, length } = kpointsOfBands(bands);
  const [spins, kpoints, bandCount] = bands.energies.shape;
  const reaching = (edge: number) =>
    indices(kpoints)
      .filter((k) =>
        indices(spins * bandCount).some(
          (n) =>
            Math.abs(valueAt(bands.energies, n % spins, k, Math.floor(n / spins)) - edge) < 1e-6,
        ),
      )
      .map((k) => distances[k]);
  const [tops, bottoms] = [reaching(vbm), reaching(cbm)];
  return [
    {
      kind: "area",
      x: [0, length, length, 0],
      y: [vbm, vbm, cbm, cbm].map((edge) => edge - zero),
      color: "#f0e442",
      opacity: 0.25,
    },
    {
      kind: "dots",
      x: [...tops, ...bottoms],
      y: [...tops.map(() => vbm - zero), ...bottoms.map(() => cbm - zero)],
      radius: 2.2,
      color: INK,
      label: `Gap ${energy.toFixed(2)} eV (${direct ? "direct" : "indirect"})`,
    },
  ];
}
