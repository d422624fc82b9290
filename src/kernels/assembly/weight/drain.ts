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
  reference,
  states,
  values,
  wrappedOffsets,
} from "./state";

/** Receives a maximum with its basin's sum of values and size in points. */
declare function visitBasin(maximum: i32, total: f64, points: f64): void;

/** Receives what some of the neighbours below have given to a point of another thread. */
declare function handOver(point: i32, givers: i32, total: f64, points: f64): void;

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
 * Drains each ready point of a run, and after it the points that this makes ready, if they come
 * before it or before `swept`. Returns false if memory runs out.
 */
export function drainRun(from: i32, to: i32, swept: i32): bool {
  for (let sweep = from; sweep < to; sweep++) {
    if (load<u32>(states + 4 * sweep) & WAITING) continue;
    store<i32>(READY, sweep);
    const passed = max(sweep, swept);
    for (let ready = READY + 4; ready > READY;) {
      if (freeSlots < 16 && !addSlots()) return false;
      ready -= 4;
      ready = drain(load<i32>(ready), ready, passed);
      if (ready > READY + 4 * READY_CAPACITY) {
        ready = READY + 4 * READY_CAPACITY;
        leftBehind = true;
      }
    }
  }
  return true;
}

/** Empties points that another thread drains. Here they start as DONE, and so never become ready. */
export function collectRun(from: i32, to: i32): void {
  for (let point = from; point < to; point++) {
    const state = load<u32>(states + 4 * point);
    if (state == DONE) continue;
    const slot = <usize>(state & ~WAITING);
    handOver(point, DONE - (state & WAITING), load<f64>(slot), load<f64>(slot, 8));
    release(slot);
    store<u32>(states + 4 * point, DONE);
  }
}

/** Takes what another thread has collected, once the sweep is over. Returns false if memory runs out. */
export function receive(point: i32, givers: i32, total: f64, points: f64): bool {
  let state = load<u32>(states + 4 * point);
  let held = f64x2(total, points);
  if (state > WAITING) held = f64x2.add(held, v128.load(state & ~WAITING));
  else {
    if (freeSlots == 0 && !addSlots()) return false;
    state |= <u32>freeSlot;
    freeSlot = load<u32>(freeSlot);
    freeSlots--;
  }
  v128.store(state & ~WAITING, held);
  store<u32>(states + 4 * point, state - givers);
  return drainRun(point, point + 1, i32.MAX_VALUE);
}
