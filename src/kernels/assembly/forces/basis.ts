// The symmetry functions of a network, as `parametersOf` in potentials/symmetry-functions.ts lays them out.

import { parameters } from "./state";

export let cutoff: f64 = 0;
export let radialCount = 0;
export let decayCount = 0;
export let powerCount = 0;
export let angularCount = 0;

/** η and the centre of each radial function. */
export let radials: usize = 0;
/** Each distinct η of the angular functions. */
export let etas: usize = 0;
/** Each distinct ζ and λ. */
export let exponents: usize = 0;
/** For each angular function, its indices into those two lists. */
export let angulars: usize = 0;
/** The values of the functions on the way forward, and ∂E/∂value on the way back. */
export let inputs: usize = 0;

export function wholeAt(at: usize): i32 {
  return <i32>load<f64>(at);
}

export function readBasis(): void {
  cutoff = load<f64>(parameters);
  radialCount = wholeAt(parameters + 8);
  decayCount = wholeAt(parameters + 16);
  powerCount = wholeAt(parameters + 24);
  angularCount = wholeAt(parameters + 32);
  radials = parameters + 8 * 17;
  etas = radials + 16 * radialCount;
  exponents = etas + 8 * decayCount;
  angulars = exponents + 16 * powerCount;
  inputs = angulars + 16 * angularCount;
}

/** Where the radial inputs of a kind of neighbour begin. */
export function radialInputs(kind: i32): usize {
  return inputs + 8 * wholeAt(parameters + 8 * (5 + kind));
}

/** Where the angular inputs of two kinds of neighbour begin. */
export function angularInputs(first: i32, second: i32): usize {
  return inputs + 8 * wholeAt(parameters + 8 * (8 + 3 * first + second));
}
