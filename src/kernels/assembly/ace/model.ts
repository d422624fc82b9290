// The tables of a basis, which kernels/ace.ts writes and describes.

export let cutoff: f64 = 0;
export let maxL = 0;
export let channelCount = 0;
/** The highest n. */
export let radialCount = 0;
export let entryCount: usize = 0;
/** For each l, the number of (n, channel), as 32-bit integers. */
export let radialCounts: usize = 0;
/** Two doubles for each m and each l ≥ m: see `fillHarmonics`. */
export let recurrence: usize = 0;
/** For each type, its weight in each channel. */
export let channelWeights: usize = 0;
/** For each type, which set of coefficients it uses, as a 32-bit integer; −1 if it is invisible. */
export let blocks: usize = 0;
/** A node is a value and the energy's derivative by it, each for two centres: first 1, then A. */
export let nodes: usize = 0;
export const NODE: usize = 32;
export const ADJOINT: usize = 16;

// Neighbours come in groups of four. A field of a group is one double for each of the four.
export const FIELD: usize = 32;
/** The unit vector from the centre. */
export const X: usize = 0;
export const Y: usize = 32;
export const Z: usize = 64;
export const DISTANCE: usize = 96;
/** The distance that the radial functions see, and its derivative by the true one. */
export const SEEN: usize = 128;
export const SEEN_SLOPE: usize = 160;
/** The centre's share of the core's dE/dr. */
export const CORE_SLOPE: usize = 192;
/** A 32-bit integer in each double's place. */
export const SITE: usize = 224;
/** One field for each channel. */
export const WEIGHTS: usize = 256;
/** For each n and channel two fields: the weight times R_n, and its derivative by r. */
export let radials: usize = 0;
export const RADIAL: usize = 64;
/** For each l and m four fields: Y_lm, and the gradient of its polynomial. */
export let harmonics: usize = 0;
export const HARMONIC: usize = 128;
export let groupBytes: usize = 0;

/** Returns the bytes of one group of neighbours. */
export function setBasis(
  range: f64,
  highestL: i32,
  highestN: i32,
  channels: i32,
  entries: usize,
  radialCountsAt: usize,
  recurrenceAt: usize,
  channelWeightsAt: usize,
  blocksAt: usize,
  nodesAt: usize,
): usize {
  cutoff = range;
  maxL = highestL;
  radialCount = highestN;
  channelCount = channels;
  entryCount = entries;
  radialCounts = radialCountsAt;
  recurrence = recurrenceAt;
  channelWeights = channelWeightsAt;
  blocks = blocksAt;
  nodes = nodesAt;
  v128.store(nodes, f64x2.splat(1));
  radials = WEIGHTS + FIELD * channels;
  harmonics = radials + RADIAL * highestN * channels;
  return (groupBytes = harmonics + HARMONIC * (highestL + 1) * (highestL + 1));
}

export function blockOf(type: i32): i32 {
  return load<i32>(blocks + 4 * type);
}

export function radialCountOf(l: i32): usize {
  return load<i32>(radialCounts + 4 * l);
}
