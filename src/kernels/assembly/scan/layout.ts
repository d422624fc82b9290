// Compiles a sample row and its field bounds into the tables by which rows.ts checks and reads.

import { NOT_AN_EXPONENT, exponentAt } from "./exponent";
import { BOUNDS, MAX_COLUMNS, SAMPLE, SAMPLE_CAPACITY } from "./memory";

/**
 * For each field, 32 bytes: a mask of the bytes that are its own among the 16 that end with its
 * mantissa; the offset of those 16 in the row; and the bit of its first byte, if that is among them.
 */
export const FIELDS = memory.data(32 * MAX_COLUMNS, 16);

/** For each 16 bytes of the row in which some never vary, 48 bytes: their mask, text and offset. */
export const CHECKS = memory.data((48 * SAMPLE_CAPACITY) / 16, 16);

/** For each byte of the row, 0xff if it never varies. */
const FIXED = memory.data(SAMPLE_CAPACITY + 16, 16);

export let rowLength = 0;
export let columns = 0;
export let hasExponents = false;
export let checksEnd: usize = 0;

function bound(index: i32): i32 {
  return load<i32>(BOUNDS + 4 * index);
}

/** Returns false if no row of this layout could be read. A label's bytes are not looked at. */
export function setLayout(length: i32, fields: i32, labelled: bool): bool {
  rowLength = length;
  columns = fields;
  hasExponents = exponentAt(SAMPLE + bound(1) - 4) != NOT_AN_EXPONENT;
  memory.fill(FIXED, 0xff, length);
  memory.fill(FIXED + length, 0, 16);
  if (labelled) memory.fill(FIXED, 0, bound(0));
  for (let column = 0; column < fields; column++) {
    const end = bound(column + 1) - (hasExponents ? 4 : 0);
    const width = end - bound(column);
    if (width < 3) return false;
    // What a wide field has beyond 16 bytes must be blanks.
    const read = min(width, 16);
    for (let i = end - width; i < end - read; i++) store<u8>(SAMPLE + i, 0x20);
    for (let i = end - read; i < bound(column + 1); i++) store<u8>(FIXED + i, 0);
    const field = FIELDS + 32 * column;
    for (let lane = 0; lane < 16; lane++) store<u8>(field + lane, lane >= 16 - read ? 0xff : 0);
    store<i32>(field, end - 16, 16);
    store<i32>(field, width > 16 ? 0 : 1 << (16 - width), 20);
  }

  checksEnd = CHECKS;
  for (let offset = 0; offset < length; offset++) {
    if (load<u8>(FIXED + offset) == 0) continue;
    v128.store(checksEnd, v128.load(FIXED + offset));
    v128.store(checksEnd, v128.load(SAMPLE + offset), 16);
    store<i32>(checksEnd, offset, 32);
    checksEnd += 48;
    offset += 15;
  }
  return true;
}
