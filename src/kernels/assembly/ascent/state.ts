// What the on-grid and the near-grid method share. A point is named by its flat index.

export const VACUUM = -1;

/**
 * A direction is 16 (t₁ + 1) + 3 (t₂ + 1) + (t₃ + 1) for the step t to one of the 26 neighbours.
 * That of a maximum is no step.
 */
export const STAY = 16 + 4;

/** Beside a point's direction: its path has been traced, or is about to be. */
export const TRACED = 64;

/** For each of the 27 steps, t₁ slowest, one over its length; 0 for no step. */
export const INVERSE_LENGTHS = memory.data(27 * 8, 16);

/** (B Bᵀ)⁻¹ of the voxel matrix B, which turns differences along the axes into grid steps. */
export const METRIC = memory.data(9 * 8, 16);

/** The indices at which the nine rows along a around the current one begin, t₂ slowest. */
export const ROWS = memory.data(9 * 4, 16);

export let nx = 0;
export let ny = 0;
export let nz = 0;

/** Doubles. */
export let reference: usize = 0;
/** 32 bits for each point. */
export let labels: usize = 0;
/** Room for every point: first the maxima, later the points that are yet to be traced. */
export let pending: usize = 0;
/** A byte for each point. */
export let directions: usize = 0;
/** Copies of the nine rows, each with its periodic images at both ends, `pitch` bytes apart. */
export let padded: usize = 0;
export let pitch = 0;

/** For each basin a double, the highest level on its on-grid boundary. */
export let rims: usize = 0;

/** Returns false if memory runs out. */
export function prepareRims(basins: i32): bool {
  rims = (<usize>memory.size()) << 16;
  if (memory.grow((basins >> 13) + 1) < 0) return false;
  for (let basin = 0; basin < basins; basin++) store<f64>(rims + 8 * basin, -Infinity);
  return true;
}

/** Lays the arrays out in memory, and returns false if there is not enough. */
export function prepare(a: i32, b: i32, c: i32): bool {
  nx = a;
  ny = b;
  nz = c;
  const points = <u64>a * b * c;
  const rowBytes = 8 * (<u64>a + 8); // vector loads stray past the end
  const pages = (9 * rowBytes + 17 * points + 0xffff) >> 16;
  pitch = <i32>rowBytes;
  padded = memory.size() << 16;
  reference = padded + 9 * pitch;
  labels = reference + 8 * <usize>points;
  pending = labels + 4 * <usize>points;
  directions = pending + 4 * <usize>points;
  return pages < 0x10000 && memory.grow(<i32>pages) >= 0;
}

/** For a coordinate that is at most two steps outside the cell. */
export function wrap(coordinate: i32, size: i32): i32 {
  return <u32>coordinate < <u32>size ? coordinate : (coordinate + 2 * size) % size;
}

export function findRows(j: i32, k: i32): void {
  for (let n = 0; n < 9; n++)
    store<i32>(ROWS + 4 * n, nx * (wrap(j + n / 3 - 1, ny) + ny * wrap(k + (n % 3) - 1, nz)));
}

/** Fills `padded` from the ROWS of an array. */
export function padRows<T>(array: usize): void {
  const size = sizeof<T>();
  for (let n = 0; n < 9; n++) {
    const from = array + size * load<i32>(ROWS + 4 * n);
    const to = padded + pitch * n;
    store<T>(to, load<T>(from + size * (nx - 1)));
    memory.copy(to + size, from, size * nx);
    store<T>(to + size * (nx + 1), load<T>(from));
  }
}
