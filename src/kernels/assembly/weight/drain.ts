// The second pass: each point hands what it holds to the neighbours above it.
//
// Only the points between those drained and those untouched hold anything, so their holdings, a sum
// of values and a size, live in reused 16-byte slots and not in an array over the grid.

import {
  CONDUCTANCES,
  DONE,
  OFFSETS,
  PLATEAU,
  WAITING,
  WRAPS,
  aboveBits,
  nx,
  ny,
  reference,
  states,
  values,
  wrappedOffsets,
} from "./state";

/** Receives a maximum with its basin's sum of values and size in points. */
declare function visitBasin(maximum: i32, total: f64, points: f64): void;

/** Points that the sweep has passed and that have since become ready. */
const READY_CAPACITY = 1 << 14;
const READY = memory.data(4 * (READY_CAPACITY + 16), 16);

/** For each neighbour above the current point, 16 bytes: the flux to it and its slot. */
const FLUXES = memory.data(14 * 16, 16);

/** Free slots form a list, each holding the address of the next. */
let freeSlot: usize = 0;
let freeSlots = 0;

/** Whether a ready point was left behind for want of room, so that another sweep is needed. */
export let leftBehind = false;

function addSlots(): bool {
  const page = memory.grow(1);
  if (page < 0) return false;
  for (let offset = 0xfff0; offset >= 0; offset -= 16) release(((<usize>page) << 16) + offset);
  return true;
}

function release(slot: usize): void {
  store<u32>(slot, freeSlot);
  freeSlot = slot;
  freeSlots++;
}

/** Drains one point. Those before `sweep` that become ready are put at `ready`; returns their end. */
function drain(point: i32, ready: usize, sweep: i32): usize {
  const levels = reference;
  const stateBase = states;
  const slot = <usize>load<u32>(stateBase + 4 * point);
  store<u32>(stateBase + 4 * point, DONE);
  let held = f64x2(load<f64>(values + 8 * point), 1);
  if (slot != 0) {
    held = f64x2.add(held, v128.load(slot));
    release(slot);
  }

  const bits = <u32>load<u16>(aboveBits + 2 * point);
  let rest = bits & ~WRAPS;
  if (rest == 0) {
    visitBasin(point, f64x2.extract_lane(held, 0), f64x2.extract_lane(held, 1));
    return ready;
  }
  const offsets = bits & WRAPS ? wrappedOffsets(point) : OFFSETS;
  const level = load<f64>(levels + 8 * point);
  let outflow = 0.0;
  let end = FLUXES;
  let free = freeSlot;
  let taken = 0;
  do {
    const n = ctz(rest);
    const target = point + load<i32>(offsets + 4 * n);
    const flux = load<f64>(8 * n, CONDUCTANCES) * (load<f64>(levels + 8 * target) - level);
    const old = load<u32>(stateBase + 4 * target);
    let state = old - 1;
    if (old <= WAITING) {
      state |= <u32>free;
      const next = <usize>load<u32>(free);
      v128.store(free, f64x2.splat(0));
      free = next;
      taken++;
    }
    store<u32>(stateBase + 4 * target, state);
    // Which targets become ready is erratic, so this does not branch.
    store<i32>(ready, target);
    ready += ((<i32>((state & WAITING) == 0)) & (<i32>(target < sweep))) << 2;
    store<f64>(end, flux);
    store<u32>(end, state & ~WAITING, 8);
    outflow += flux;
    end += 16;
  } while ((rest &= rest - 1) != 0);
  freeSlot = free;
  freeSlots -= taken;
  if (outflow < PLATEAU) {
    for (let entry = FLUXES; entry < end; entry += 16) store<f64>(entry, 1);
    outflow = <f64>((end - FLUXES) >> 4);
  }
  const perFlux = f64x2.div(held, f64x2.splat(outflow));
  let entry = FLUXES;
  do {
    const holdings = <usize>load<u32>(entry, 8);
    v128.store(
      holdings,
      f64x2.add(v128.load(holdings), f64x2.mul(perFlux, v128.load64_splat(entry))),
    );
  } while ((entry += 16) < end);
  return ready;
}

/**
 * Drains each ready point of a plane, and after it the earlier points that this makes ready.
 * Returns false if memory runs out.
 */
export function drainPlane(k: i32): bool {
  if (k == 0) leftBehind = false;
  const end = nx * ny * (k + 1);
  for (let sweep = nx * ny * k; sweep < end; sweep++) {
    if (load<u32>(states + 4 * sweep) & WAITING) continue;
    store<i32>(READY, sweep);
    for (let ready = READY + 4; ready > READY;) {
      if (freeSlots < 16 && !addSlots()) return false;
      ready -= 4;
      ready = drain(load<i32>(ready), ready, sweep);
      if (ready > READY + 4 * READY_CAPACITY) {
        ready = READY + 4 * READY_CAPACITY;
        leftBehind = true;
      }
    }
  }
  return true;
}
