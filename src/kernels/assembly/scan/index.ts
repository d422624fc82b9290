// The scanner's kernel, over text that kernels/scan.ts has copied to TEXT. Offsets count from there.

import { tabulatePowers } from "./decimal";
import { prepareExponents } from "./exponent";
import { MEMORY_END, PATTERN, TEXT, VALUES } from "./memory";
import { prepareRows, readRowsAt } from "./rows";
import { readSetsAt, setsEnd } from "./sets";

export { setLayout } from "./layout";
export {
  BOUNDS,
  MAX_COLUMNS,
  PATTERN,
  SAMPLE,
  SAMPLE_CAPACITY,
  TEXT,
  TEXT_CAPACITY,
  VALUES,
} from "./memory";

export function initialize(): void {
  memory.grow((MEMORY_END >> 16) + 1 - memory.size());
  tabulatePowers();
  prepareExponents();
  prepareRows();
}

export function readRows(from: i32, maxRows: i32): i32 {
  return readRowsAt(TEXT + from, maxRows, VALUES);
}

export function readSets(from: i32, to: i32, maxSets: i32, rows: i32): i32 {
  return readSetsAt(TEXT + from, TEXT + to, maxSets, rows, VALUES);
}

export function offsetAfterSets(): i32 {
  return setsEnd - TEXT;
}

/** How often `byte` occurs at offsets [from, to). */
export function countByte(from: i32, to: i32, byte: u8): i32 {
  const wanted = i8x16.splat(byte);
  let count = 0;
  for (; from + 32 <= to; from += 32) {
    const first = i8x16.bitmask(i8x16.eq(v128.load(from, TEXT), wanted));
    const second = i8x16.bitmask(i8x16.eq(v128.load(from, TEXT + 16), wanted));
    count += popcnt(first | (second << 16));
  }
  for (; from < to; from++) count += <i32>(load<u8>(from, TEXT) == byte);
  return count;
}

/** The first offset at which PATTERN's `length` bytes lie wholly within [from, to), or −1. */
export function find(from: i32, to: i32, length: i32): i32 {
  const first = v128.load8_splat(PATTERN);
  const last = v128.load8_splat(PATTERN + length - 1);
  for (; from + length <= to; from += 16) {
    const startsMatch = i8x16.eq(v128.load(from, TEXT), first);
    const endsMatch = i8x16.eq(v128.load(from + length - 1, TEXT), last);
    for (let hits = i8x16.bitmask(v128.and(startsMatch, endsMatch)); hits != 0; hits &= hits - 1) {
      const at = from + ctz(hits);
      if (at + length <= to && memory.compare(TEXT + at, PATTERN, length) == 0) return at;
    }
  }
  return -1;
}
