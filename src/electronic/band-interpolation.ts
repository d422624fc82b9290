import { checkArgument } from "../core/errors.ts";
import { indices, rowMajor, take, valueAt, type StridedArray } from "../core/strided.ts";
import { cubicSpline } from "../numeric/spline.ts";
import { checkBands, kpointsOfBands, type Bands } from "./bands.ts";
import { pointsOfSegment } from "./kpoint-path.ts";

/** A new k-point: the share t of the way from point k to the next. */
interface Sample {
  readonly k: number;
  readonly t: number;
}

/**
 * Divides each step of a path into `factor`. Energies follow a cubic spline along each segment,
 * projections a straight line, and occupations the nearest point. Bands are taken in their stored
 * order, so a spline rounds off a crossing: use it for figures, not for gaps. Weights keep their
 * sum, and those that are zero stay so.
 */
export function interpolateBands(levels: Bands | undefined, factor: number): Bands {
  checkArgument(
    Number.isInteger(factor) && factor >= 1 && factor <= 100,
    `the factor must be a whole number from 1 to 100, not ${factor}`,
  );
  const bands = checkBands(levels);
  const { energies, occupations, projections, fermiEnergy } = bands;
  const path = kpointsOfBands(bands);
  const segments = path.segments.map(pointsOfSegment);
  const continues = new Set(segments.flatMap((segment) => segment.slice(0, -1)));
  const newIndex: number[] = [];
  const samples: Sample[] = [];
  for (let k = 0; k < path.count; k++) {
    newIndex.push(samples.length);
    for (let n = 0; n < (continues.has(k) ? factor : 1); n++) samples.push({ k, t: n / factor });
  }

  const smooth = take(energies, [undefined, samples.map(({ k }) => k)]);
  const [spins, , bandCount] = energies.shape;
  for (const segment of segments) {
    const xs = segment.map((k) => path.distances[k]);
    for (const state of indices(spins * bandCount)) {
      const [spin, band] = [Math.floor(state / bandCount), state % bandCount];
      const spline = cubicSpline(
        xs,
        segment.map((k) => valueAt(energies, spin, k, band)),
      );
      for (let n = 0; n < (segment.length - 1) * factor; n++) {
        const at = spin * smooth.stride[0] + (newIndex[segment[0]] + n) * smooth.stride[1] + band;
        smooth.data[at] = spline(Math.floor(n / factor), (n % factor) / factor);
      }
    }
  }
  const { pointsPerSegment } = path;
  const weights = samples.map(({ k }) => path.weights[k]);
  const [before, after] = [[...path.weights], weights].map((list) =>
    list.reduce((a, b) => a + b, 0),
  );
  return {
    energies: smooth,
    occupations:
      occupations && take(occupations, [undefined, samples.map(({ k, t }) => k + Math.round(t))]),
    projections: projections && { ...projections, ...blend(projections, samples) },
    kpoints: path.with({
      points: blend(rowMajor(path.points, [1, path.count, 3]), samples).data,
      weights: weights.map((weight) => weight && (weight * before) / after),
      mode: path.mode,
      mesh: path.mesh,
      pointsPerSegment:
        pointsPerSegment && samples.length % ((pointsPerSegment - 1) * factor + 1) === 0
          ? (pointsPerSegment - 1) * factor + 1
          : undefined,
      labels: path.labels.map(({ index, label }) => ({ index: newIndex[index], label })),
      breaks: path.breaks.map((k) => newIndex[k]),
    }),
    fermiEnergy,
  };
}

/** Linear interpolation along the second axis. */
function blend(array: StridedArray, samples: readonly Sample[]): StridedArray {
  const before = take(array, [undefined, samples.map(({ k }) => k)]);
  const after = take(array, [undefined, samples.map(({ k, t }) => k + Math.ceil(t))]);
  const shareAt = (i: number) => samples[Math.floor(i / before.stride[1]) % samples.length].t;
  return {
    ...before,
    data: before.data.map((value, i) => value + shareAt(i) * (after.data[i] - value)),
  };
}
