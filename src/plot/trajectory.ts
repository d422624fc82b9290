import type { Diffusion } from "../dynamics/analysis/diffusion.ts";
import type { ThermalExpansion } from "../dynamics/analysis/expansion.ts";
import type { MeanSquaredDisplacement } from "../dynamics/analysis/msd.ts";
import type { PairCorrelation, PairCurve } from "../dynamics/analysis/pair-correlation.ts";
import { INK, seriesColor } from "./colors.ts";
import {
  axisAround,
  axisFromZero,
  checkResult,
  curve,
  phrase,
  superscript,
  temperatureLabel,
  volumeLabel,
} from "./curves.ts";
import { guide } from "./energy-axis.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark } from "./model.ts";
import { italic } from "./text.ts";

export interface PairCorrelationPlotOptions extends FigureOptions {
  /** Draws the running number of neighbours in place of g(r). */
  readonly coordination?: boolean | undefined;
}

/**
 * g(r) of all atoms and, if there are several species, of each pair.
 * @example plotPairCorrelation(pairCorrelation(trajectory))
 */
export function plotPairCorrelation(
  correlation: PairCorrelation,
  options: PairCorrelationPlotOptions = {},
): Figure {
  checkResult(correlation, "partials", "pairCorrelation");
  const { distances, binWidth, total, partials, warnings } = correlation;
  const { coordination = false } = options;
  const edges = distances.map((r) => r + binWidth / 2);
  const lineOf = (pair: PairCurve, color: string, label?: string) =>
    coordination
      ? curve(edges, pair.coordination, { color, label })
      : curve(distances, pair.values, { color, label });
  const nameOf = ([a, b]: readonly string[]) => (coordination ? `${b} around ${a}` : `${a}–${b}`);
  const lines =
    partials.length === 1
      ? [lineOf(total, seriesColor(0))]
      : [
          ...partials.map((pair, n) => lineOf(pair, seriesColor(n), nameOf(pair.species))),
          lineOf(total, INK, "All"),
        ];
  const range = [0, edges[edges.length - 1]] as const;
  const label = coordination ? "Neighbours" : phrase(italic("g"), "(", italic("r"), ")");
  const panel = {
    ...frameOf(options, 340, 230),
    x: { range, label: phrase(italic("r"), " (Å)") },
    y: axisFromZero(lines, "y", label),
    marks: coordination ? lines : [guide(range, [1, 1]), ...lines],
  };
  return createFigure([[panel]], warnings);
}

export interface MsdPlotOptions extends FigureOptions {
  /** Adds the fitted lines, and the coefficients to the legend. */
  readonly diffusion?: Diffusion | undefined;
}

/** More points than this add nothing to a smooth curve. */
const MOST_POINTS = 2000;

/**
 * The mean squared displacement of each species.
 * @example plotMeanSquaredDisplacement(msd, { diffusion: diffusionCoefficients(msd) })
 */
export function plotMeanSquaredDisplacement(
  msd: MeanSquaredDisplacement,
  options: MsdPlotOptions = {},
): Figure {
  checkResult(msd, "lags", "meanSquaredDisplacement");
  const { diffusion } = options;
  const step = Math.ceil(msd.lags.length / MOST_POINTS);
  const thinned = (values: Float64Array) => values.filter((_, n) => n % step === 0);
  const x = thinned(msd.times?.map((time) => time / 1000) ?? msd.lags);
  const lines = msd.bySpecies.map(({ species, values }, n) => {
    const fit = diffusion?.bySpecies.find((one) => one.species === species);
    const label = fit
      ? phrase(
          `${species}: `,
          italic("D"),
          " = ",
          scientific(fit.coefficientCm2PerS),
          " cm",
          superscript("2"),
          "/s",
        )
      : species;
    return curve(x, thinned(values), { color: seriesColor(n), label, width: 1.5 });
  });
  const ends = diffusion?.fitRange ?? [];
  const fits = (diffusion?.bySpecies ?? []).map(({ coefficient, intercept }) =>
    curve(
      ends.map((time) => time / 1000),
      ends.map((time) => intercept + 6 * coefficient * time),
      { color: INK, dashed: true, width: 0.8 },
    ),
  );
  const panel = {
    ...frameOf(options, 340, 230),
    x: { range: rangeOf(x), label: msd.times ? "Lag (ps)" : "Lag (frames)" },
    y: axisFromZero(lines, "y", phrase("Mean squared displacement (Å", superscript("2"), ")")),
    marks: [...lines, ...fits],
  };
  return createFigure([[panel]], (diffusion ?? msd).warnings);
}

function scientific(value: number): FigureText {
  const [digits, power] = value.toExponential(2).replaceAll("-", "−").split(/e\+?/);
  return phrase(`${digits} × 10`, superscript(power));
}

/** The volume against the temperature, with error bars and the fitted line. */
export function plotThermalExpansion(
  expansion: ThermalExpansion,
  options: FigureOptions = {},
): Figure {
  checkResult(expansion, "volumetric", "thermalExpansion");
  const { volumetric, linear, referenceTemperature, volumeErrors, warnings } = expansion;
  const [x, y] = [[...expansion.temperatures], [...expansion.volumes]];
  const ends = rangeOf(x);
  const onLine = (at: number) =>
    volumetric.size * (1 + volumetric.coefficient * (at - referenceTemperature));
  const label = phrase("Linear expansion ", scientific(linear.coefficient), "/K");
  const marks: Mark[] = [
    curve(ends, ends.map(onLine), { color: seriesColor(0), label }),
    curve(
      x.flatMap((at) => [at, at, NaN]),
      y.flatMap((volume, n) => [volume - volumeErrors[n], volume + volumeErrors[n], NaN]),
      { color: INK, width: 0.8 },
    ),
    { kind: "dots", x, y, radius: 2, color: INK },
  ];
  const panel = {
    ...frameOf(options, 320, 230),
    x: axisAround(marks, "x", temperatureLabel()),
    y: axisAround(marks, "y", volumeLabel()),
    marks,
  };
  return createFigure([[panel]], warnings);
}
