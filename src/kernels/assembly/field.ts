// Reads one fixed-width field: blanks, an optional minus, digits with one point, and then an
// exponent `E±dd`, four blanks (Fortran's G format) or nothing.

import { scaleDecimal } from "./decimal";

const BLANK: u8 = 0x20;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const FOUR_BLANKS: u32 = 0x20202020;

/** For each column of the point, the shuffle that moves the digits before it one to the right. */
const CLOSE_GAP = memory.data(16 * 16, 16);

/** Sixteen zeros, then sixteen ones: loading at offset n gives a mask of the last n bytes. */
const LAST_BYTES = memory.data(32, 16);

export function tabulateShuffles(): void {
  for (let point = 0; point < 16; point++) {
    for (let lane = 0; lane < 16; lane++) {
      store<i8>(CLOSE_GAP + point * 16 + lane, lane <= point ? lane - 1 : lane);
    }
    store<u8>(LAST_BYTES + 16 + point, 0xff);
  }
}

/** The value of sixteen digits, one a byte, the first the most significant. */
function joinDigits(digits: v128): f64 {
  const pairs = i16x8.shr_u(
    i16x8.mul(digits, i16x8(2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561)),
    8,
  );
  const fours = i32x4.dot_i16x8_s(pairs, i16x8(100, 1, 100, 1, 100, 1, 100, 1));
  const packed = i16x8.narrow_i32x4_u(fours, fours);
  const eights = i32x4.dot_i16x8_s(packed, i16x8(10000, 1, 10000, 1, 10000, 1, 10000, 1));
  return <f64>(<i64>i32x4.extract_lane(eights, 0) * 100000000 + <i64>i32x4.extract_lane(eights, 1));
}

/** The number in [start, end), or NaN if any byte is not as assumed. Reads 20 bytes before `end`. */
export function readField(start: usize, end: usize): f64 {
  let exponent = 0;
  const tail = load<u32>(end - 4);
  if ((tail & 0xdf) == 0x45) {
    const sign = (tail >> 8) & 0xff;
    const tens = ((tail >> 16) & 0xff) - ZERO;
    const ones = (tail >> 24) - ZERO;
    if (((sign - 0x2b) & ~2) != 0 || tens > 9 || ones > 9) return NaN;
    exponent = <i32>(10 * tens + ones) * (0x2c - <i32>sign); // "+" and "-" lie either side of 0x2c
    end -= 4;
  } else if (tail == FOUR_BLANKS) {
    end -= 4;
  }

  let width = <i32>(end - start);
  if (width < 3) return NaN;
  // A field that opens with a digit could be the rest of the number before it.
  const first = load<u8>(start);
  if (first != BLANK && first != MINUS) return NaN;
  for (; width > 16; width--) if (load<u8>(end - width) != BLANK) return NaN;

  const text = v128.bitselect(
    v128.load(end - 16),
    i8x16.splat(BLANK),
    v128.load(LAST_BYTES + width),
  );
  const values = i8x16.sub(text, i8x16.splat(ZERO));
  const isDigit = i8x16.lt_u(values, i8x16.splat(10));
  const digits = i8x16.bitmask(isDigit);
  const points = i8x16.bitmask(i8x16.eq(text, i8x16.splat(POINT)));
  const minus = i8x16.bitmask(i8x16.eq(text, i8x16.splat(MINUS)));
  const blanks = i8x16.bitmask(i8x16.eq(text, i8x16.splat(BLANK)));

  // Bit n stands for column n. The number must be one run of bits that reaches the last column.
  const number = digits | points;
  const lowest = number & -number;
  const faults =
    ((number + lowest) ^ 0x10000) |
    ((number | minus | blanks) ^ 0xffff) |
    (minus & ~(lowest >> 1)) |
    (popcnt(points) ^ 1);
  if (faults != 0 || digits == 0) return NaN;

  const point = ctz(points);
  const closed = i8x16.swizzle(v128.and(values, isDigit), v128.load(CLOSE_GAP + point * 16));
  const magnitude = scaleDecimal(joinDigits(closed), exponent + point - 15);
  return reinterpret<f64>(reinterpret<u64>(magnitude) | ((<u64>(minus != 0)) << 63));
}
