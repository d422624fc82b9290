// The distance from a nucleus to its atom's nearest point that has one of its 26 neighbours in another
// atom. The search goes outwards shell by shell, so that most labels need never be worked out.

/** As rows: the three grid steps in Å, and the three vectors that turn Å into steps along each axis. */
export const GEOMETRY = memory.data(18 * 8, 16);

/** For each of the 27 steps, its x, y and z. */
const STEP_VECTORS = memory.data(27 * 24, 16);

/** In Å; the first shell is a ball of about an atom's size. */
const FIRST_RADIUS: f64 = 0.9;
const GROWTH: f64 = 1.2;

let nx = 0;
let ny = 0;
let nz = 0;
/** 32 bits for each point, negative in the vacuum. */
let labels: usize = 0;
let longestStep: f64 = 0;

let atom = 0;
let leastSquare: f64 = 0;
let ownPoints = 0;

/** Makes the labels valid from one index up to another. */
type Settler = (from: i32, to: i32) => void;

function entry(row: i32, column: i32): f64 {
  return load<f64>(GEOMETRY + 24 * row + 8 * column);
}

function rowDot(row: i32, x: f64, y: f64, z: f64): f64 {
  return entry(row, 0) * x + entry(row, 1) * y + entry(row, 2) * z;
}

function rowLength(row: i32): f64 {
  return sqrt(rowDot(row, entry(row, 0), entry(row, 1), entry(row, 2)));
}

function wrap(index: i32, size: i32): i32 {
  return <u32>index < <u32>size ? index : ((index % size) + size) % size;
}

/** Call it once GEOMETRY is filled. */
export function prepareSurface(a: i32, b: i32, c: i32, labelsAt: usize): void {
  nx = a;
  ny = b;
  nz = c;
  labels = labelsAt;
  for (let n = 0; n < 27; n++) {
    let square = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      const along =
        entry(0, axis) * ((n % 3) - 1) +
        entry(1, axis) * (((n / 3) % 3) - 1) +
        entry(2, axis) * (n / 9 - 1);
      store<f64>(STEP_VECTORS + 24 * n + 8 * axis, along);
      square += along * along;
    }
    longestStep = max(longestStep, sqrt(square));
  }
}

/** The atom's points beside another atom's point, which is at (x, y, z), are on the surface. */
function lookAround(i: i32, j: i32, k: i32, x: f64, y: f64, z: f64, settle: Settler): void {
  for (let n = 0, step = STEP_VECTORS; n < 27; n++, step += 24) {
    const dx = x + load<f64>(step);
    const dy = y + load<f64>(step, 8);
    const dz = z + load<f64>(step, 16);
    const square = dx * dx + dy * dy + dz * dz;
    if (square >= leastSquare) continue;
    const row = wrap(j + ((n / 3) % 3) - 1, ny) + ny * wrap(k + n / 9 - 1, nz);
    const point = wrap(i + (n % 3) - 1, nx) + nx * row;
    settle(point, point + 1);
    if (load<i32>(labels + 4 * point) == atom) leastSquare = square;
  }
}

/** The points of row (j, k) between two radii. Its point 0 is at (x, y, z) from the nucleus. */
function scanRow(
  j: i32,
  k: i32,
  x: f64,
  y: f64,
  z: f64,
  inner: f64,
  outer: f64,
  settle: Settler,
): void {
  // The row comes nearest to the nucleus at i = middle, where the distance squared is `miss`.
  const step = rowLength(0);
  const middle = -rowDot(0, x, y, z) / (step * step);
  const miss = max(0, x * x + y * y + z * z - middle * middle * step * step);
  if (miss >= outer * outer) return;
  const far = sqrt(outer * outer - miss) / step;
  const near = sqrt(max(0, inner * inner - miss)) / step;
  const row = nx * (wrap(j, ny) + ny * wrap(k, nz));
  for (let side = 0; side < 2; side++) {
    const to = <i32>ceil(side ? middle + far : middle - near);
    for (let i = <i32>ceil(side ? middle + near : middle - far); i < to;) {
      let point = row + wrap(i, nx);
      const end = min(point + to - i, row + nx);
      settle(point, end);
      for (; point < end; point++, i++) {
        const label = load<i32>(labels + 4 * point);
        if (label == atom) ownPoints++;
        else if (label >= 0)
          lookAround(
            i,
            j,
            k,
            x + entry(0, 0) * i,
            y + entry(0, 1) * i,
            z + entry(0, 2) * i,
            settle,
          );
      }
    }
  }
}

function scanShell(x: f64, y: f64, z: f64, inner: f64, outer: f64, settle: Settler): void {
  const firstJ = <i32>ceil(rowDot(4, x, y, z) - outer * rowLength(4));
  const lastJ = <i32>floor(rowDot(4, x, y, z) + outer * rowLength(4));
  const lastK = <i32>floor(rowDot(5, x, y, z) + outer * rowLength(5));
  for (let k = <i32>ceil(rowDot(5, x, y, z) - outer * rowLength(5)); k <= lastK; k++) {
    for (let j = firstJ; j <= lastJ; j++) {
      const dx = entry(1, 0) * j + entry(2, 0) * k - x;
      const dy = entry(1, 1) * j + entry(2, 1) * k - y;
      const dz = entry(1, 2) * j + entry(2, 2) * k - z;
      scanRow(j, k, dx, dy, dz, inner, outer, settle);
    }
  }
}

/** Infinity if the atom with this label, whose nucleus is at (x, y, z), touches none within `reach`. */
export function searchSurface(
  label: i32,
  x: f64,
  y: f64,
  z: f64,
  reach: f64,
  settle: Settler,
): f64 {
  atom = label;
  leastSquare = Infinity;
  ownPoints = 0;
  for (let inner = 0.0; inner < reach + longestStep;) {
    const outer = min(max(FIRST_RADIUS, GROWTH * inner), reach + longestStep);
    const before = ownPoints;
    scanShell(x, y, z, inner, outer, settle);
    // A shell with none of the atom's points, and too thick to step over, lies beyond the atom.
    if (before > 0 && ownPoints == before && outer - inner > longestStep) break;
    reach = min(reach, sqrt(leastSquare));
    inner = outer;
  }
  return sqrt(leastSquare);
}
