// What the force kernels share. A site is named by the byte offset of its record, 32 times its index.

/** A record holds x, y and z, and then a number of the site's own. */
export const RECORD: usize = 32;

/** The fourth number of a position's record is the type, as a 32-bit integer. */
export let positions: usize = 0;
/** The fourth number of a force's record is the energy. */
export let forces: usize = 0;
/** A site out of everything's range, which fills the second lane after an odd count. */
export let farSite: usize = 0;
export let starts: usize = 0;
export let neighbours: usize = 0;
/** Doubles, laid out as each kernel says. */
export let parameters: usize = 0;
export let typeCount = 0;
/** Room for the bonds that are being worked on. */
export let scratch: usize = 0;

export function setLists(
  positionsAt: usize,
  forcesAt: usize,
  siteCount: i32,
  startsAt: usize,
  neighboursAt: usize,
  scratchAt: usize,
): void {
  positions = positionsAt;
  forces = forcesAt;
  farSite = RECORD * siteCount;
  starts = startsAt;
  neighbours = neighboursAt;
  scratch = scratchAt;
  store<f64>(positions + farSite, 1e15);
  store<f64>(positions + farSite, 1e15, 8);
  store<f64>(positions + farSite, 1e15, 16);
  store<i32>(positions + farSite, 0, 24);
}

export function setParameters(at: usize, types: i32): void {
  parameters = at;
  typeCount = types;
}

export function typeOf(site: usize): i32 {
  return load<i32>(positions + site, 24);
}

/** Where an atom's neighbours begin, and those of the atom before it end. */
export function listOf(atom: i32): usize {
  return neighbours + 4 * load<i32>(starts + 4 * atom);
}

export function sumOfLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** A double from each of two places. */
export function loadLanes(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function addTo(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

export function addLanesTo(at: usize, lanes: v128): void {
  v128.store(at, f64x2.add(v128.load(at), lanes));
}

export function subtractLanesFrom(at: usize, lanes: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), lanes));
}
