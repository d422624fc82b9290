// Reads rows of fixed-width fields. A field is blanks, an optional minus, digits with one point
// among them and, if the layout has them, four columns of exponent. Every byte is checked.

import { scaleDecimal } from "./decimal";
import { exponentAt } from "./exponent";
import { CHECKS, FIELDS, checksEnd, columns, hasExponents, rowLength } from "./layout";

/** For each column of the point, the shuffle that moves the digits before it one to the right. */
const CLOSE_GAP = memory.data(16 * 16, 16);

/** V8 rebuilds a vector constant at each use, but keeps one that was loaded in a register. */
const CONSTANTS = memory.data(9 * 16, 16);

export function prepareRows(): void {
  for (let point = 0; point < 16; point++) {
    for (let lane = 0; lane < 16; lane++) {
      store<i8>(CLOSE_GAP + point * 16 + lane, lane <= point ? lane - 1 : lane);
    }
  }
  // Blank, and then zero, point and minus as they are once the bit of a blank is flipped.
  v128.store(CONSTANTS, i8x16.splat(0x20));
  v128.store(CONSTANTS, i8x16.splat(0x10), 16);
  v128.store(CONSTANTS, i8x16.splat(0x0e), 32);
  v128.store(CONSTANTS, i8x16.splat(0x0d), 48);
  v128.store(CONSTANTS, i8x16.splat(9), 64);
  // The weights that join neighbouring groups of one, two and four digits.
  v128.store(CONSTANTS, i16x8.splat((10 << 8) + 1), 80);
  v128.store(CONSTANTS, i32x4.splat((1 << 16) + 100), 96);
  v128.store(CONSTANTS, i32x4.splat((1 << 16) + 10000), 112);
  // Added to any byte but zero, it sets the high bit.
  v128.store(CONSTANTS, i8x16.splat(0x7f), 128);
}

/** Reads up to `maxRows` rows at `row` into `out`, and returns how many fitted the layout. */
export function readRowsAt(row: usize, maxRows: i32, out: usize): i32 {
  const blank = v128.load(CONSTANTS);
  const zero = v128.load(CONSTANTS, 16);
  const point = v128.load(CONSTANTS, 32);
  const minus = v128.load(CONSTANTS, 48);
  const nine = v128.load(CONSTANTS, 64);
  const tens = v128.load(CONSTANTS, 80);
  const hundreds = v128.load(CONSTANTS, 96);
  const myriads = v128.load(CONSTANTS, 112);
  const almostHigh = v128.load(CONSTANTS, 128);
  const fieldsEnd = FIELDS + 32 * columns;
  const withExponents = hasExponents;

  for (let rows = 0; rows < maxRows; rows++, row += rowLength) {
    let check = CHECKS;
    do {
      const differences = v128.xor(v128.load(row + load<i32>(check, 32)), v128.load(check, 16));
      if (v128.any_true(v128.and(differences, v128.load(check)))) return rows;
    } while ((check += 48) < checksEnd);

    let field = FIELDS;
    do {
      const address = row + load<i32>(field, 16);
      // Blanks, and the bytes of the field before, become zeros.
      const text = v128.and(v128.xor(v128.load(address), blank), v128.load(field));
      const values = i8x16.sub(text, zero);
      const isDigit = i8x16.eq(i8x16.min_u(values, nine), values);
      const isPoint = i8x16.eq(text, point);
      const points = i8x16.bitmask(isPoint);
      const negative = i8x16.bitmask(i8x16.eq(text, minus));
      const filled = i8x16.bitmask(i8x16.add_sat_u(text, almostHigh));

      // Bit n stands for column n. The number is one run of bits up to the last column, with no
      // digit in the field's first, which could belong to the number before.
      const number = i8x16.bitmask(v128.or(isDigit, isPoint));
      const lowest = number & -number;
      if (
        ((number + lowest) ^ 0x10000) |
        (filled ^ number ^ (negative & (lowest >> 1))) |
        (popcnt(points) ^ 1) |
        (number & load<i32>(field, 20))
      )
        return rows;
      if (number == 0x8000) return rows;

      const column = ctz(points);
      const digits = i8x16.swizzle(v128.and(values, isDigit), v128.load(CLOSE_GAP + column * 16));
      const fours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, tens), 8), hundreds);
      const eights = i64x2.extract_lane(
        i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), myriads),
        0,
      );
      const mantissa = <f64>(<i64>(<u32>eights) * 100000000 + (eights >>> 32));
      const exponent = column - 15 + (withExponents ? inline.always(exponentAt(address + 16)) : 0);
      const magnitude = inline.always(scaleDecimal(mantissa, exponent));
      if (isNaN(magnitude)) return rows;
      store<u64>(out, reinterpret<u64>(magnitude) | ((<u64>(<i64>-negative)) & ((<u64>1) << 63)));
      out += 8;
    } while ((field += 32) < fieldsEnd);
  }
  return maxRows;
}
