// The scanner's SIMD loops, over text that ../scan.ts has copied to TEXT.

import { tabulatePowers } from "./decimal";
import { readField, tabulateShuffles } from "./field";

export const TEXT_CAPACITY = 1 << 17;
export const MAX_COLUMNS = 64;
export const MAX_LITERAL = 256;

/** Vector loads may stray this far either side of the text. */
const MARGIN = 32;

// The buffers lie above the static data, so that they add nothing to the size of the binary.
/** Where each field of a row begins, as 32-bit offsets, and then where the last one ends. */
export const BOUNDS: usize = 1 << 14;
/** The bytes before the fields of a row and then those after them, or the bytes to search for. */
export const LITERAL: usize = BOUNDS + 4 * MAX_COLUMNS + 16;
export const TEXT: usize = LITERAL + MAX_LITERAL + MARGIN;
/** A field has at least three bytes, and its value eight. */
export const VALUES: usize = TEXT + TEXT_CAPACITY + MARGIN;

export function initialize(): void {
  memory.grow(((VALUES + 3 * TEXT_CAPACITY) >> 16) + 1 - memory.size());
  tabulatePowers();
  tabulateShuffles();
}

function startsWith(text: usize, literal: usize, length: i32): bool {
  for (; length > 0; length -= 16, text += 16, literal += 16) {
    const differences = i8x16.bitmask(i8x16.ne(v128.load(text), v128.load(literal)));
    if (ctz(differences) < min(length, 16)) return false;
  }
  return true;
}

/**
 * Reads up to `maxRows` rows of the layout in BOUNDS and LITERAL, from offset `from`, into VALUES.
 * Stops at the first row that differs from the layout in any byte, and returns the rows read.
 */
export function readRows(from: usize, maxRows: i32, columns: i32, rowLength: i32): i32 {
  const prefixLength = load<i32>(BOUNDS);
  const fieldsEnd = load<i32>(BOUNDS + 4 * columns);
  let row = TEXT + from;
  let out = VALUES;
  for (let rows = 0; rows < maxRows; rows++, row += rowLength) {
    if (!inline.always(startsWith(row, LITERAL, prefixLength))) return rows;
    if (!inline.always(startsWith(row + fieldsEnd, LITERAL + prefixLength, rowLength - fieldsEnd)))
      return rows;
    let start = row + prefixLength;
    for (let column = 1; column <= columns; column++, out += 8) {
      const end = row + load<i32>(BOUNDS + 4 * column);
      const value = inline.always(readField(start, end));
      if (isNaN(value)) return rows;
      store<f64>(out, value);
      start = end;
    }
  }
  return maxRows;
}

/** How often `byte` occurs at offsets [from, to). */
export function countByte(from: i32, to: i32, byte: u8): i32 {
  const wanted = i8x16.splat(byte);
  let count = 0;
  for (; from + 16 <= to; from += 16) {
    count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(TEXT + from), wanted)));
  }
  for (; from < to; from++) count += <i32>(load<u8>(TEXT + from) == byte);
  return count;
}

/** The first offset at which LITERAL's `length` bytes lie wholly within [from, to), or −1. */
export function find(from: i32, to: i32, length: i32): i32 {
  const first = v128.load8_splat(LITERAL);
  const last = v128.load8_splat(LITERAL + length - 1);
  for (; from + length <= to; from += 16) {
    const startsMatch = i8x16.eq(v128.load(TEXT + from), first);
    const endsMatch = i8x16.eq(v128.load(TEXT + from + length - 1), last);
    for (let hits = i8x16.bitmask(v128.and(startsMatch, endsMatch)); hits != 0; hits &= hits - 1) {
      const at = from + ctz(hits);
      if (at + length <= to && startsWith(TEXT + at, LITERAL, length)) return at;
    }
  }
  return -1;
}
