// Thermal and mechanical properties of a crystal.

import { checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { BOLTZMANN } from "../core/units.ts";
import type { Vector3 } from "../core/vector.ts";
import type { EquationOfState } from "../dynamics/mechanics/eos-fit.ts";
import { equationOfStateAt } from "../dynamics/mechanics/eos-forms.ts";
import { youngsModulusGPaAlong, type ElasticModuli } from "../dynamics/mechanics/moduli.ts";
import type { HarmonicThermodynamics } from "../dynamics/phonons/thermodynamics.ts";
import { INK, seriesColor } from "./colors.ts";
import {
  axisAround,
  axisFromZero,
  checkResult,
  curve,
  phrase,
  temperatureLabel,
  volumeLabel,
} from "./curves.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark } from "./model.ts";
import { italic, subscript } from "./text.ts";

/** The free and internal energy, and beside them the entropy and heat capacity, of the cell. */
export function plotHarmonicThermodynamics(
  thermal: HarmonicThermodynamics,
  options: FigureOptions = {},
): Figure {
  checkResult(thermal, "heatCapacity", "harmonicThermodynamics");
  const { temperatures } = thermal;
  checkArgument(temperatures.length > 1, "the figure needs two temperatures or more");
  const order = indices(temperatures.length).sort((a, b) => temperatures[a] - temperatures[b]);
  const lineOf = (values: Float64Array, unit: number, series: number, label: FigureText) =>
    curve(
      order.map((n) => temperatures[n]),
      order.map((n) => values[n] / unit),
      { color: seriesColor(series), label },
    );
  const energies = [
    lineOf(thermal.freeEnergy, 1, 0, "Free"),
    lineOf(thermal.internalEnergy, 1, 1, "Internal"),
  ];
  const capacities = [
    lineOf(thermal.entropy, BOLTZMANN, 2, "Entropy"),
    lineOf(thermal.heatCapacity, BOLTZMANN, 3, "Heat capacity"),
  ];
  const { width, height, title } = frameOf(options, 460, 210);
  const common = {
    width: width / 2,
    height,
    x: { range: rangeOf(temperatures, 0.04), label: temperatureLabel() },
  };
  const inBoltzmanns = phrase(
    italic("S"),
    ", ",
    italic("C"),
    subscript("V"),
    " (",
    italic("k"),
    subscript("B"),
    "/cell)",
  );
  const panels = [
    { ...common, title, y: axisAround(energies, "y", "Energy (eV/cell)"), marks: energies },
    { ...common, y: axisFromZero(capacities, "y", inBoltzmanns), marks: capacities },
  ];
  return createFigure([panels], thermal.warnings);
}

const CURVE_STEPS = 180;

/** The energies against the volume, with the fitted curve. */
export function plotEquationOfState(fit: EquationOfState, options: FigureOptions = {}): Figure {
  checkResult(fit, "bulkModulusDerivative", "equationOfState or fitEquationOfState");
  const [least, most] = rangeOf([...fit.volumes, fit.volume], 0.03);
  const volumes = indices(CURVE_STEPS + 1).map((n) => least + ((most - least) * n) / CURVE_STEPS);
  const above = (energy: number) => 1000 * (energy - fit.energy);
  const label = phrase(
    ...[italic("B"), subscript("0"), ` = ${fit.bulkModulusGPa.toFixed(1)} GPa, `],
    ...[italic("B"), `′ = ${fit.bulkModulusDerivative.toFixed(2)}`],
  );
  const marks: Mark[] = [
    curve(
      volumes,
      volumes.map((volume) => above(equationOfStateAt(fit, volume).energy)),
      { color: seriesColor(0), label },
    ),
    {
      kind: "dots",
      x: [...fit.volumes],
      y: Array.from(fit.energies, above),
      radius: 2.2,
      color: INK,
    },
  ];
  const panel = {
    ...frameOf(options, 320, 230),
    x: axisAround(marks, "x", volumeLabel()),
    y: axisAround(marks, "y", phrase(italic("E"), " − ", italic("E"), subscript("0"), " (meV)")),
    marks,
  };
  return createFigure([[panel]], fit.warnings);
}

/** Young's modulus against the direction in the xy, yz and zx planes, from each one's first axis. */
export function plotYoungsModulus(moduli: ElasticModuli, options: FigureOptions = {}): Figure {
  checkResult(moduli, "compliancePerGPa", "elasticConstants or elasticModuli");
  checkArgument(moduli.stable, "an unstable crystal has no Young's modulus to draw");
  const angles = indices(CURVE_STEPS + 1).map((n) => (180 * n) / CURVE_STEPS);
  const marks = ["xy", "yz", "zx"].map((label, plane) => {
    const along = (degrees: number): Vector3 => {
      const [c, s] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
      return plane === 0 ? [c, s, 0] : plane === 1 ? [0, c, s] : [s, 0, c];
    };
    const values = angles.map((angle) => youngsModulusGPaAlong(moduli, along(angle)));
    // Each is thinner than the last, so that all show where symmetry makes them equal.
    return curve(angles, values, {
      color: [seriesColor(5), seriesColor(1), INK][plane],
      label,
      width: 4 - 1.7 * plane,
    });
  });
  const ticks = [0, 45, 90, 135, 180].map((at) => ({ at, label: String(at) }));
  const panel = {
    ...frameOf(options, 320, 230),
    x: { range: [0, 180] as const, label: "Angle in the plane (°)", ticks },
    y: axisFromZero(marks, "y", "Young's modulus (GPa)"),
    marks,
  };
  return createFigure([[panel]], moduli.warnings);
}
