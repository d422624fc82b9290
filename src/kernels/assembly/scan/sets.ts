// Reads the innermost sets of an array in vasprun.xml. Projections have one for each band at each
// k-point, often of two rows, so going back to JavaScript for each would cost more than the rows.

import { columns, rowLength } from "./layout";
import { readRowsAt } from "./rows";

const OPEN: u32 = 0x7465733c; // "<set"
const CLOSE: u32 = 0x7465732f; // "/set"

/** The address after the last whole set that was read. */
export let setsEnd: usize = 0;

function afterBlanks(at: usize, end: usize): usize {
  while (at < end && load<u8>(at) == 0x20) at++;
  return at;
}

/** The address after the line break at `at`, or 0 if there is none. */
function afterLineBreak(at: usize, end: usize): usize {
  if (load<u8>(at) == 0x0d) at++;
  return at < end && load<u8>(at) == 0x0a ? at + 1 : 0;
}

/** The address after a line `<set …>`, or 0. */
function afterOpening(at: usize, end: usize): usize {
  at = afterBlanks(at, end);
  if (load<u32>(at) != OPEN || (load<u8>(at, 4) != 0x20 && load<u8>(at, 4) != 0x3e)) return 0;
  let quotes = 0;
  for (at += 4; at < end && load<u8>(at) != 0x3e; at++) {
    const byte = load<u8>(at);
    if (byte < 0x20 || byte == 0x2f) return 0;
    quotes += <i32>(byte == 0x22);
  }
  return quotes % 2 == 0 ? afterLineBreak(at + 1, end) : 0;
}

/** The address after a line `</set>`, or 0. */
function afterClosing(at: usize, end: usize): usize {
  at = afterBlanks(at, end);
  const closes = load<u8>(at) == 0x3c && load<u32>(at, 1) == CLOSE && load<u8>(at, 5) == 0x3e;
  return closes ? afterLineBreak(at + 6, end) : 0;
}

/** Reads up to `maxSets` sets of exactly `rows` rows into `out`, and returns how many. */
export function readSetsAt(at: usize, end: usize, maxSets: i32, rows: i32, out: usize): i32 {
  setsEnd = at;
  for (let sets = 0; sets < maxSets; sets++, out += 8 * rows * columns) {
    at = afterOpening(setsEnd, end);
    if (at == 0 || at > end || <i32>(end - at) / rowLength < rows) return sets;
    if (readRowsAt(at, rows, out) < rows) return sets;
    at = afterClosing(at + rows * rowLength, end);
    if (at == 0) return sets;
    setsEnd = at;
  }
  return maxSets;
}
