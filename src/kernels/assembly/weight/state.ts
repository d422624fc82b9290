// What the passes of the weight method share. A point is named by its flat index.

/** In a point's state: how many neighbours below have yet to hand over. Above it is its slot. */
export const WAITING: u32 = 15;

/** The state of a point that is in the vacuum or drained. No point has 15 neighbours. */
export const DONE: u32 = 15;

/** In a point's bits: some of its neighbours lie across a face of the cell. */
export const WRAPS: u32 = 1 << 15;

/** For each neighbour, three whole steps, each from 0 up to the grid's size along its axis. */
export const STEPS = memory.data(14 * 12, 16);

/** For each neighbour, the area of the shared face over the distance. */
export const CONDUCTANCES = memory.data(14 * 8, 16);

/** For each neighbour, the change in index when nothing wraps. */
export const OFFSETS = memory.data(14 * 4, 16);

const WRAPPED_OFFSETS = memory.data(14 * 4, 16);

/** An outflow below this is a plateau, or so nearly one that dividing would overflow: equal shares. */
export const PLATEAU: f64 = 1e-290;

export let nx = 0;
export let ny = 0;
export let nz = 0;
export let neighbours = 0;

/** Points whose reference is at most this take no part. */
export let vacuum: f64 = 0;

/** Doubles; one array if the charge is its own reference. */
export let reference: usize = 0;
export let values: usize = 0;
/** 32 bits for each point. */
export let states: usize = 0;
/** 16 bits for each point: bit n is set if neighbour n is above it. */
export let aboveBits: usize = 0;

/** Lays the arrays out in memory, and returns false if there is not enough. */
export function prepare(
  a: i32,
  b: i32,
  c: i32,
  facets: i32,
  separateValues: bool,
  threshold: f64,
): bool {
  vacuum = threshold;
  nx = a;
  ny = b;
  nz = c;
  neighbours = facets;
  const points = <u64>a * b * c;
  const pages = (points * (separateValues ? 22 : 14) + 0xffff) >> 16;
  reference = memory.size() << 16;
  values = separateValues ? reference + 8 * <usize>points : reference;
  states = values + 8 * <usize>points;
  aboveBits = states + 4 * <usize>points;
  return pages < 0x10000 && memory.grow(<i32>pages) >= 0;
}

export function stepOf(neighbour: i32, axis: i32): i32 {
  return load<i32>(STEPS + 12 * neighbour + 4 * axis);
}

export function wrap(coordinate: i32, size: i32): i32 {
  return coordinate < size ? coordinate : coordinate - size;
}

/** The index at which a neighbour's row along a begins, for points in row (j, k). */
export function rowOf(neighbour: i32, j: i32, k: i32): i32 {
  return nx * (wrap(j + stepOf(neighbour, 1), ny) + ny * wrap(k + stepOf(neighbour, 2), nz));
}

/** The address of the changes in index from a point whose neighbours wrap. */
export function wrappedOffsets(point: i32): usize {
  const row = point / nx;
  const k = row / ny;
  for (let n = 0; n < neighbours; n++) {
    const other = rowOf(n, row - k * ny, k) + wrap(point - row * nx + stepOf(n, 0), nx);
    store<i32>(WRAPPED_OFFSETS + 4 * n, other - point);
  }
  return WRAPPED_OFFSETS;
}
