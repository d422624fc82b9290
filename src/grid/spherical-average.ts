import { BravaisError, checkArgument } from "../core/errors.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { addScaled, dot, scale, vectorFrom, type Vector3 } from "../core/vector.ts";
import type { Spectrum } from "../numeric/fft.ts";
import { evaluateSpectrum, splitBandEdges } from "../numeric/spectrum.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import { checkPosition } from "./box-average.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";
import { applyGain, partOf, spectrumOf } from "./waves.ts";

/** The grid points within a sphere, every periodic image counted. */
export interface SpherePoints {
  readonly count: number;
  /** NaN, like the variance, if the sphere holds no point. */
  readonly mean: number;
  /** The population variance. */
  readonly variance: number;
}

/** Averages about one centre, in the unit of the grid. */
export interface SphericalAverage {
  /** Over the sphere's volume. */
  readonly ball: number;
  /** Over its surface. */
  readonly shell: number;
  readonly points: SpherePoints;
}

/** Counting more points than this for one sphere would take minutes. */
const MAX_POINTS = 2 ** 32;

/** Points on the surface belong to the sphere, so that rounding cannot break their symmetry. */
const ON_SURFACE = 1 + 1e-12;

/**
 * The average over a true sphere. `ball` and `shell` are exact for the band-limited function through
 * the values, so they vary smoothly with the centre and the radius.
 * @param centre - Fractional.
 * @param radius - In Å. The sphere may be larger than the cell.
 * @example sphericalAverage(potential, [0.5, 0.5, 0.5], 1).ball // eV
 */
export function sphericalAverage(
  grid: VolumetricGrid,
  centre: Vector3,
  radius: number,
  options: TaskOptions = {},
): SphericalAverage {
  return sphericalAverages(grid, [centre], radius, options)[0];
}

/** {@link sphericalAverage} about many centres, from a single Fourier transform. */
export function sphericalAverages(
  grid: VolumetricGrid,
  centres: readonly Vector3[],
  radius: number,
  options: TaskOptions = {},
): SphericalAverage[] {
  checkGrid(grid);
  checkArgument(Array.isArray(centres), "the centres must be a list of fractional positions");
  centres.forEach(checkPosition);
  checkRadius(radius);
  const { heights } = grid.structure.lattice;
  if (grid.shape.reduce((n, count, d) => (n * count * 2 * radius) / heights[d], 1) > MAX_POINTS) {
    throw new BravaisError(
      "too-large",
      `a sphere of ${radius} Å holds too many grid points to count`,
    );
  }
  const spectrum = spectrumOf(grid.values, grid.shape, partOf(options, 0, 4));
  const [balls, shells] = [ballFactor, shellFactor].map((factor, index) =>
    averagesAt(grid, spectrum, centres, (g) => factor(g * radius), partOf(options, index + 1, 4)),
  );
  return centres.map((centre: Vector3, index) => {
    const points = pointsWithin(grid, centre, radius);
    checkpoint(partOf(options, 3, 4), index + 1, centres.length);
    return { ball: balls[index], shell: shells[index], points };
  });
}

export function checkRadius(radius: number): void {
  checkArgument(
    Number.isFinite(radius) && radius > 0,
    `the radius must be a positive length in Å, not ${radius}`,
  );
}

/** The mean of exp(iG·r) over a ball, for x = |G|R. */
export function ballFactor(x: number): number {
  // The closed form cancels near zero; at 0.05 both are good to 10⁻¹³.
  if (x < 0.05) return 1 - x ** 2 / 10 + x ** 4 / 280 - x ** 6 / 15120;
  return (3 * (Math.sin(x) - x * Math.cos(x))) / (x * x * x);
}

/** The same over the ball's surface. */
function shellFactor(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}

/** Σ c(m) · factor(|G|) · exp(2πi m·f) at each centre f. */
export function averagesAt(
  { structure }: VolumetricGrid,
  spectrum: Spectrum,
  centres: readonly Vector3[],
  factor: (waveNumber: number) => number,
  task: TaskOptions,
): Float64Array {
  const averaged = splitBandEdges(spectrum);
  applyGain(averaged, structure.lattice, (gSquared) => factor(Math.sqrt(gSquared)));
  return evaluateSpectrum(averaged, centres, task);
}

function pointsWithin(grid: VolumetricGrid, position: Vector3, radius: number): SpherePoints {
  const { values, shape, structure } = grid;
  const { matrix, heights } = structure.lattice;
  const [nx, ny, nz] = shape;
  const [a, b, c] = matrix.map((vector, d) => scale(vector, 1 / shape[d]));
  // In grid steps.
  const centre = vectorFrom((d) => (position[d] % 1) * shape[d]);
  const reach = vectorFrom((d) => (radius / heights[d]) * shape[d]);
  const [, j0, k0] = vectorFrom((d) => Math.floor(centre[d] - reach[d]));
  const [, j1, k1] = vectorFrom((d) => Math.ceil(centre[d] + reach[d]));
  let [count, mean, squares] = [0, 0, 0];
  for (let k = k0; k <= k1; k++) {
    for (let j = j0; j <= j1; j++) {
      // Where the row's line, offset + t·a, enters and leaves the sphere.
      const offset = addScaled(scale(b, j - centre[1]), c, k - centre[2]);
      const nearest = -dot(offset, a) / dot(a, a);
      const miss = addScaled(offset, a, nearest);
      const halfChord = Math.sqrt((ON_SURFACE * radius ** 2 - dot(miss, miss)) / dot(a, a));
      if (Number.isNaN(halfChord)) continue;
      const row = nx * (modulo(j, ny) + ny * modulo(k, nz));
      const middle = centre[0] + nearest;
      for (let i = Math.ceil(middle - halfChord); i <= middle + halfChord; i++) {
        // Welford's update, which loses no digits to a large mean.
        const value = values[row + modulo(i, nx)];
        const deviation = value - mean;
        mean += deviation / ++count;
        squares += deviation * (value - mean);
      }
    }
  }
  return { count, mean: count > 0 ? mean : NaN, variance: squares / count };
}
