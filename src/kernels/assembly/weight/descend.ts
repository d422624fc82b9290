// The recursion run downwards: a point's label or share follows from those of the points above it.
//
// Here a point's state is its label once it is settled. A point that waits for one above it holds
// the way back instead, so the search needs no stack.

import { searchSurface } from "../shared/surface";
import {
  CONDUCTANCES,
  OFFSETS,
  PLATEAU,
  WRAPS,
  aboveBits,
  reference,
  states,
  vacuum,
  values,
  wrappedOffsets,
} from "./state";

const VACUUM = -1;
const UNSEEN = -2;

/** For each neighbour above the current point, 16 bytes: its share of the flux and its index. */
const FLUXES = memory.data(14 * 16, 16);

/**
 * A labelled point no longer needs its bits, and keeps there the share of its runner-up, in parts of
 * this. A third basin's share is dropped, so the labels are exact where only two basins meet.
 */
const WHOLE: f64 = 0x10000;

/** For each point that has one, the label with the second largest share, in as few bytes as will do. */
let runnersUp: usize = 0;
let runnerBytes = 4;
let runnerMask = -1;

/** For each label above the current point, 16 bytes: its share and the label. */
const VOTES = memory.data(29 * 16, 16);

/** A thread loads planes only as it comes to need them. This brings a point within reach. */
declare function extendReach(point: i32): void;

/** The points that are loaded with all their neighbours: a run of indices, which may wrap around. */
let reachStart = 0;
let reachLength: u32 = 0;
let pointCount = 0;

export function setReach(start: i32, length: i32, points: i32): void {
  reachStart = start;
  reachLength = length;
  pointCount = points;
}

function reachFor(point: i32): void {
  const offset = point - reachStart;
  if (<u32>offset >= reachLength && <u32>(offset + pointCount) >= reachLength) extendReach(point);
}

/** For labels below `count`. Returns false if memory runs out. */
export function prepareLabels(points: i32, count: i32): bool {
  runnerBytes = count <= 0x100 ? 1 : count <= 0x10000 ? 2 : 4;
  runnerMask = -1 >>> (32 - 8 * runnerBytes);
  // Draining is over, so its memory is free: the values, or else the slots that follow the bits.
  runnersUp = values != reference ? values : aboveBits + 2 * points;
  const pages = <i32>((<u64>runnersUp + <u64>runnerBytes * points + 4) >> 16) + 1;
  return pages <= memory.size() || memory.grow(pages - memory.size()) >= 0;
}

function runnerUp(point: i32): i32 {
  return load<i32>(runnersUp + runnerBytes * point) & runnerMask;
}

function setRunnerUp(point: i32, label: i32): void {
  const address = runnersUp + runnerBytes * point;
  store<i32>(address, (load<i32>(address) & ~runnerMask) | label);
}

/** Fills FLUXES and returns their end. */
function fluxesFrom(point: i32, above: u32, offsets: usize): usize {
  const level = load<f64>(reference + 8 * point);
  let outflow = 0.0;
  let end = FLUXES;
  for (let rest = above; rest != 0; rest &= rest - 1, end += 16) {
    const n = ctz(rest);
    const target = point + load<i32>(offsets + 4 * n);
    const flux = load<f64>(8 * n, CONDUCTANCES) * (load<f64>(reference + 8 * target) - level);
    store<f64>(end, flux);
    store<i32>(end, target, 8);
    outflow += flux;
  }
  for (let entry = FLUXES; entry < end; entry += 16)
    store<f64>(entry, outflow < PLATEAU ? 1 / <f64>popcnt(above) : load<f64>(entry) / outflow);
  return end;
}

/** Adds to a label's share among the VOTES up to `end`, and returns their new end. */
function vote(label: i32, share: f64, end: usize): usize {
  store<f64>(end, 0);
  store<i32>(end, label, 8);
  let entry = VOTES;
  while (load<i32>(entry, 8) != label) entry += 16;
  store<f64>(entry, load<f64>(entry) + share);
  return entry == end ? end + 16 : end;
}

function settleLabel(point: i32, end: usize): void {
  let votes = VOTES;
  for (let entry = FLUXES; entry < end; entry += 16) {
    const target = load<i32>(entry, 8);
    const minor = <f64>load<u16>(aboveBits + 2 * target);
    votes = vote(load<i32>(states + 4 * target), load<f64>(entry) * (WHOLE - minor), votes);
    if (minor > 0) votes = vote(runnerUp(target), load<f64>(entry) * minor, votes);
  }
  store<f64>(votes, 0);
  let best = VOTES;
  let second = votes;
  for (let entry = VOTES + 16; entry < votes; entry += 16) {
    if (load<f64>(entry) > load<f64>(best)) {
      second = best;
      best = entry;
    } else if (load<f64>(entry) > load<f64>(second)) second = entry;
  }
  const minor = <i32>((WHOLE * load<f64>(second)) / (load<f64>(best) + load<f64>(second)));
  store<i32>(states + 4 * point, load<i32>(best, 8));
  store<u16>(aboveBits + 2 * point, minor);
  if (minor > 0) setRunnerUp(point, load<i32>(second, 8));
}

function settleShare(point: i32, end: usize): void {
  let share = 0.0;
  for (let entry = FLUXES; entry < end; entry += 16)
    share += load<f64>(entry) * load<f64>(values + 8 * load<i32>(entry, 8));
  store<f64>(values + 8 * point, share);
  store<i32>(states + 4 * point, 0);
}

/** Settles a point, and first all that lies above it. */
function settle(start: i32, sharing: bool): void {
  const labels = states;
  const bitsBase = aboveBits;
  let point = start;
  while (true) {
    const bits = <u32>load<u16>(bitsBase + 2 * point);
    const offsets = bits & WRAPS ? wrappedOffsets(point) : OFFSETS;
    let rest = bits & ~WRAPS;
    let target: i32;
    let minors = 0;
    let anyBits = 0;
    let allBits = -1;
    do {
      target = point + load<i32>(offsets + 4 * ctz(rest));
      const label = load<i32>(labels + 4 * target);
      if (label < 0) break;
      anyBits |= label;
      allBits &= label;
      minors |= load<u16>(bitsBase + 2 * target);
    } while ((rest &= rest - 1) != 0);
    if (rest != 0) {
      store<i32>(labels + 4 * target, UNSEEN - 1 - point);
      point = target;
      inline.always(reachFor(point));
      continue;
    }

    const back = UNSEEN - 1 - load<i32>(labels + 4 * point);
    if (sharing) settleShare(point, fluxesFrom(point, bits & ~WRAPS, offsets));
    else if (anyBits != allBits || minors != 0)
      settleLabel(point, fluxesFrom(point, bits & ~WRAPS, offsets));
    else {
      store<i32>(labels + 4 * point, anyBits);
      store<u16>(bitsBase + 2 * point, 0);
    }
    if (point == start) return;
    point = back;
  }
}

function settleRun(from: i32, to: i32, sharing: bool): void {
  for (let point = from; point < to; point++) {
    if (load<i32>(states + 4 * point) != UNSEEN) continue;
    if (load<f64>(reference + 8 * point) > vacuum) settle(point, sharing);
    else store<i32>(states + 4 * point, VACUUM);
  }
}

/** Once every state is UNSEEN, each maximum must be given its label. */
export function labelMaximum(point: i32, label: i32): void {
  store<i32>(states + 4 * point, label);
  store<u16>(aboveBits + 2 * point, 0);
}

/** Labels the points from one index up to another, in one plane. */
export function labelRun(from: i32, to: i32): void {
  inline.always(reachFor(from));
  settleRun(from, to, false);
}

/** Likewise puts in `values` the mean of the maxima's values, weighted by each point's shares. */
export function shareRun(from: i32, to: i32): void {
  reachFor(from);
  settleRun(from, to, true);
}

export function surfaceDistance(atom: i32, x: f64, y: f64, z: f64, reach: f64): f64 {
  return searchSurface(atom, x, y, z, reach, labelRun);
}
