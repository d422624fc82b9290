// Finds the sites near each atom, four candidates at a time. Single precision is enough, since the
// caller allows for it in the range and needs only a superset.

/** For each mask of four lanes, the shuffle that moves the set lanes to the front. */
const PACK = memory.data(16 * 16, 16);
for (let mask = 0; mask < 16; mask++) {
  for (let lane = 0, kept = 0; lane < 4; lane++) {
    if (mask & (1 << lane))
      store<u32>(PACK + 16 * mask + 4 * kept++, 0x03020100 + 0x04040404 * lane);
  }
}

/** Floats by site: the atoms, then their images, each sorted by bucket. */
export let xs: usize = 0;
export let ys: usize = 0;
export let zs: usize = 0;
/** The first site of each bucket of atoms, then of each bucket of images, then the count of sites. */
export let bucketStarts: usize = 0;
export let starts: usize = 0;
export let neighbours: usize = 0;

let atoms = 0;
let sites = 0;

function reserve(end: u64): bool {
  const pages = <i32>((end + 0xffff) >> 16) - memory.size();
  return pages <= 0 || memory.grow(max(pages, memory.size() >> 2)) >= 0;
}

/** Lays the arrays out in memory, and returns false if there is not enough. */
export function prepare(atomCount: i32, siteCount: i32, buckets: i32): bool {
  atoms = atomCount;
  sites = siteCount;
  xs = (__heap_base + 15) & ~15;
  ys = xs + 4 * sites;
  zs = ys + 4 * sites;
  bucketStarts = zs + 4 * sites;
  starts = bucketStarts + 4 * (2 * buckets + 1);
  neighbours = starts + 4 * (atoms + 1);
  return reserve(neighbours);
}

/** Appends the sites from `from` up to `to` that are near `atom`, and returns the new end. */
function scan(atom: i32, from: i32, to: i32, limit: f32, out: usize): usize {
  const x = v128.load32_splat(xs + 4 * atom);
  const y = v128.load32_splat(ys + 4 * atom);
  const z = v128.load32_splat(zs + 4 * atom);
  const self = i32x4.splat(atom);
  const end = i32x4.splat(to);
  const limits = f32x4.splat(limit);
  const four = i32x4.splat(4);
  const px = xs;
  const py = ys;
  const pz = zs;
  let indices = i32x4.add(i32x4.splat(from), i32x4(0, 1, 2, 3));
  for (let at = 4 * from; at < 4 * to; at += 16) {
    const dx = f32x4.sub(v128.load(px + at), x);
    const dy = f32x4.sub(v128.load(py + at), y);
    const dz = f32x4.sub(v128.load(pz + at), z);
    const squared = f32x4.add(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), f32x4.mul(dz, dz));
    const unwanted = v128.or(f32x4.gt(squared, limits), i32x4.eq(indices, self));
    const mask = i32x4.bitmask(v128.andnot(i32x4.lt_s(indices, end), unwanted));
    v128.store(out, i8x16.swizzle(indices, v128.load(PACK + 16 * mask)));
    out += 4 * popcnt(mask);
    indices = i32x4.add(indices, four);
  }
  return out;
}

/** The first of `span` buckets that are centred on one; they wrap around. */
function spanStart(bucket: i32, span: i32, count: i32): i32 {
  const first = span == count ? 0 : bucket - (span >> 1);
  return first < 0 ? first + count : first;
}

/**
 * Fills `starts` and `neighbours`. Returns the number of pairs, or −1 if there are too many.
 * @param reach - How many buckets along x span the range; along y and z one does.
 * @param half - Whether to leave out the atoms before each atom.
 */
export function search(
  nx: i32,
  ny: i32,
  nz: i32,
  reach: i32,
  rangeSquared: f32,
  half: bool,
  maxPairs: i32,
): i32 {
  const spanX = min(2 * reach + 1, nx);
  const spanY = min(3, ny);
  const spanZ = min(3, nz);
  const rows = ny * nz;
  const runs = bucketStarts;
  let out = neighbours;
  let room: u64 = 0;
  for (let bucket = 0; bucket < nx * rows; bucket++) {
    const firstAtom = load<i32>(runs + 4 * bucket);
    const endAtom = load<i32>(runs + 4 * bucket, 4);
    if (firstAtom == endAtom) continue;
    const count = listRuns(bucket, nx, ny, nz, spanX, spanY, spanZ, half ? firstAtom : -1);
    for (let atom = firstAtom; atom < endAtom; atom++) {
      const pairs = <i32>((out - neighbours) >> 2);
      const needed = <u64>out + 4 * sites + 16;
      if (pairs > maxPairs || (needed > room && !reserve(needed))) return -1;
      room = max(room, needed);
      store<i32>(starts + 4 * atom, pairs);
      for (let run = RUNS; run < RUNS + 8 * count; run += 8) {
        const from = half ? max(load<i32>(run), atom + 1) : load<i32>(run);
        out = scan(atom, from, load<i32>(run, 4), rangeSquared, out);
      }
    }
  }
  const pairs = <i32>((out - neighbours) >> 2);
  store<i32>(starts + 4 * atoms, pairs);
  return pairs;
}

/** The first and the end site of each run: 9 rows, of atoms and of images, each in 2 parts. */
const RUNS = memory.data(37 * 8, 16);

/** Lists the runs of sites around a bucket that hold a site past `after`, and returns their number. */
function listRuns(
  bucket: i32,
  nx: i32,
  ny: i32,
  nz: i32,
  spanX: i32,
  spanY: i32,
  spanZ: i32,
  after: i32,
): i32 {
  const row = bucket / nx;
  const plane = row / ny;
  const firstI = spanStart(bucket - row * nx, spanX, nx);
  const firstJ = spanStart(row - plane * ny, spanY, ny);
  const firstK = spanStart(plane, spanZ, nz);
  const endI = min(firstI + spanX, nx);
  const wrapped = firstI + spanX - endI;
  let count = 0;
  for (let set = 0; set < 2; set++) {
    for (let k = firstK; k < firstK + spanZ; k++) {
      for (let j = firstJ; j < firstJ + spanY; j++) {
        const other = select(j - ny, j, j >= ny) + ny * (select(k - nz, k, k >= nz) + nz * set);
        const first = bucketStarts + 4 * nx * other;
        count = addRun(count, load<i32>(first + 4 * firstI), load<i32>(first + 4 * endI), after);
        if (wrapped) count = addRun(count, load<i32>(first), load<i32>(first + 4 * wrapped), after);
      }
    }
  }
  return count;
}

function addRun(count: i32, from: i32, to: i32, after: i32): i32 {
  store<i32>(RUNS + 8 * count, from);
  store<i32>(RUNS + 8 * count, to, 4);
  return count + <i32>(to > max(from, after + 1));
}
