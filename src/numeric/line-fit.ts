import { sum } from "./sum.ts";

export interface LineFit {
  readonly slope: number;
  readonly intercept: number;
  /** The slope is Σ leverᵢ yᵢ, which carries the errors of the points over to it. */
  readonly levers: Float64Array;
}

/** The straight line of least squares. */
export function fitLine(x: Float64Array, y: Float64Array): LineFit {
  const [meanX, meanY] = [sum(x) / x.length, sum(y) / y.length];
  const spread = sum(x.map((value) => (value - meanX) ** 2));
  const levers = x.map((value) => (value - meanX) / spread);
  const slope = sum(levers.map((lever, i) => lever * (y[i] - meanY)));
  return { slope, intercept: meanY - slope * meanX, levers };
}
