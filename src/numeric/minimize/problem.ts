/** A function's value and gradient at one point. */
export interface Sample {
  readonly point: Float64Array;
  readonly value: number;
  readonly gradient: Float64Array;
}

/** A function to minimise. Its variables should be scaled so that its curvatures are alike. */
export interface Problem<S extends Sample> {
  /** Returns arrays of its own. A value that is not finite marks a point to stay away from. */
  sample(point: Float64Array): S;
  /** The largest multiple of a direction that one step may take. */
  reach(direction: Float64Array): number;
  /** A guess at the second derivative, which sizes the first step. */
  readonly curvature: number;
  /** Called when the value is found to jump by this much, against what the gradient says. */
  onJump?(height: number): void;
}

export function inner(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
  return sum;
}

/** a u + b v */
export function combine(a: number, u: Float64Array, b: number, v: Float64Array): Float64Array {
  const out = new Float64Array(u.length);
  for (let i = 0; i < u.length; i++) out[i] = a * u[i] + b * v[i];
  return out;
}

export function times(factor: number, u: Float64Array): Float64Array {
  return combine(factor, u, 0, u);
}
