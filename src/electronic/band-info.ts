import { checkArgument } from "../core/errors.ts";
import { indices, valueAt } from "../core/strided.ts";
import { checkBands, type Bands } from "./bands.ts";

/** An energy in eV, and the index of the first k-point at which it occurs. */
export interface Extremum {
  readonly energy: number;
  readonly kpoint: number;
}

/** One band in one spin channel. */
export interface BandInfo {
  readonly minimum: Extremum;
  readonly maximum: Extremum;
  /** In eV. */
  readonly width: number;
  /** The mean occupation from 0 to 1, by the k-points' weights, if there are occupations. */
  readonly filling: number | undefined;
}

/** How far one band lies above another in one spin channel, in eV. */
export interface BandSeparation {
  /** The upper band's minimum less the lower one's maximum; negative if they overlap. */
  readonly indirect: number;
  /** The least and the greatest difference at one k-point. */
  readonly smallest: Extremum;
  readonly largest: Extremum;
}

function energiesOf({ energies }: Bands, spin: number, band: number): number[] {
  checkArgument(
    band in indices(energies.shape[2]),
    `there is no band ${band}; indices run from 0 to ${energies.shape[2] - 1}`,
  );
  return indices(energies.shape[1]).map((k) => valueAt(energies, spin, k, band));
}

function extremes(values: readonly number[]): [Extremum, Extremum] {
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return [
    { energy: least, kpoint: values.indexOf(least) },
    { energy: most, kpoint: values.indexOf(most) },
  ];
}

/** The extent and the filling of a band, for each spin channel. */
export function bandInfo(levels: Bands | undefined, band: number): BandInfo[] {
  const bands = checkBands(levels);
  const { energies, occupations, kpoints } = bands;
  const weights = kpoints?.weights.some(Boolean)
    ? [...kpoints.weights]
    : indices(energies.shape[1]).map(() => 1);
  const total = weights.reduce((sum, weight) => sum + weight);
  return indices(energies.shape[0]).map((spin) => {
    const [minimum, maximum] = extremes(energiesOf(bands, spin, band));
    const filling =
      occupations &&
      weights.reduce((sum, weight, k) => sum + weight * valueAt(occupations, spin, k, band), 0) /
        total;
    return { minimum, maximum, width: maximum.energy - minimum.energy, filling };
  });
}

/** The energy differences between two bands, for each spin channel. */
export function bandSeparation(
  levels: Bands | undefined,
  lower: number,
  upper: number,
): BandSeparation[] {
  const bands = checkBands(levels);
  return indices(bands.energies.shape[0]).map((spin) => {
    const [below, above] = [energiesOf(bands, spin, lower), energiesOf(bands, spin, upper)];
    const [smallest, largest] = extremes(above.map((energy, k) => energy - below[k]));
    return { indirect: extremes(above)[0].energy - extremes(below)[1].energy, smallest, largest };
  });
}
