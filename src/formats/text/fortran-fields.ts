// Numbers in Fortran's E format, written straight into bytes: a string for each would take most of the time.

import { BLANK, LINE_FEED, MINUS, PLUS, POINT, ZERO } from "./bytes.ts";

/** Rows of fields such as `0.12345678901E+02`. */
export interface FieldFormat {
  /** Columns, with the blank that begins every field. A minus takes the zero's place if it must. */
  readonly width: number;
  /** Significant digits, from 5 to 12. */
  readonly digits: number;
  readonly perLine: number;
}

const LETTER_E = 0x45;
const MAX_EXPONENT = 99;

/** The table of powers of ten reaches this far either way. */
const MAX_POWER = 120;

interface Tables {
  readonly powers: Float64Array;
  /** The four characters of each number below 10 000, as one little-endian word. */
  readonly quads: Uint32Array;
}

let tables: Tables | undefined;

function makeTables(): Tables {
  const powers = new Float64Array(2 * MAX_POWER + 1).map((_, n) => Number(`1e${n - MAX_POWER}`));
  const digit = (n: number, place: number) => ZERO + (Math.floor(n / place) % 10);
  const quads = new Uint32Array(10_000).map(
    (_, n) => digit(n, 1000) | (digit(n, 100) << 8) | (digit(n, 10) << 16) | (digit(n, 1) << 24),
  );
  return { powers, quads };
}

/** The bytes that `count` numbers take, with the break of their last line. */
export function fieldBytes(count: number, { width, perLine }: FieldFormat): number {
  return count * width + Math.ceil(count / perLine);
}

/** The values times a factor, as whole lines. */
export function formatFields(values: Float64Array, format: FieldFormat, factor = 1): Uint8Array {
  const bytes = new Uint8Array(fieldBytes(values.length, format));
  writeFields(values, format, factor, new DataView(bytes.buffer), 0);
  return bytes;
}

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** {@link formatFields} into `out` from `at` on. Returns where the text ends. */
export function writeFields(
  values: Float64Array,
  format: FieldFormat,
  factor: number,
  out: DataView,
  at: number,
): number {
  const { width, digits, perLine } = format;
  const { powers, quads } = (tables ??= makeTables());
  const limit = powers[MAX_POWER + digits];
  const padding = powers[MAX_POWER + 12 - digits];
  // Scaling is off by two roundings at most, so a mantissa further than this from a tie rounds rightly.
  const safe = 0.5 - limit * 2 ** -51;
  const lead = width - digits - 6;

  for (let i = 0, column = 0; i < values.length; i++) {
    const value = factor * values[i];
    const size = Math.abs(value);
    bits.setFloat64(0, value, true);
    const high = bits.getInt32(4, true);
    // 78913/2¹⁸ is log₁₀2. The estimate is the exponent, or one less.
    let exponent = size === 0 ? 0 : (((((high >>> 20) & 0x7ff) - 1023) * 78913) >> 18) + 1;
    let isPlain = Math.abs(exponent) < MAX_EXPONENT;
    if (isPlain) {
      if (size >= powers[MAX_POWER + exponent]) exponent++;
      const scaled = size * powers[MAX_POWER + digits - exponent];
      const mantissa = Math.floor(scaled + 0.5);
      isPlain = Math.abs(scaled - mantissa) < safe && mantissa < limit;

      const twelve = mantissa * padding;
      const first = Math.floor(twelve / 1e8) | 0;
      const rest = (twelve - first * 1e8) | 0;
      const second = (rest / 10_000) | 0;
      const point = at + lead + 1;
      for (let blank = at; blank < point - 1; blank++) out.setUint8(blank, BLANK);
      out.setUint8(point - 1, ZERO);
      if (high < 0) out.setUint8(lead > 1 ? point - 2 : point - 1, MINUS);
      out.setUint8(point, POINT);
      // Digits beyond the format's land where the exponent then goes.
      out.setUint32(point + 1, quads[first], true);
      out.setUint32(point + 5, quads[second], true);
      if (digits > 8) out.setUint32(point + 9, quads[rest - second * 10_000], true);
      const sign = exponent < 0 ? MINUS : PLUS;
      const tail = LETTER_E | (sign << 8) | (quads[Math.abs(exponent)] & 0xffff0000);
      out.setUint32(at + width - 4, tail, true);
    }
    if (!isPlain) {
      const text = spellField(value, format);
      for (let n = 0; n < width; n++) out.setUint8(at + n, text.charCodeAt(n));
    }
    at += width;
    if (++column === perLine || i === values.length - 1) {
      out.setUint8(at++, LINE_FEED);
      column = 0;
    }
  }
  return at;
}

/**
 * The rare cases. Fortran leaves out the E of a three-digit exponent, which Python cannot read, so
 * the zero gives way instead, and after it the last digit.
 */
function spellField(value: number, { width, digits }: FieldFormat): string {
  if (!Number.isFinite(value)) return String(value).padStart(width);
  const [mantissa, power] = Math.abs(value)
    .toExponential(digits - 1)
    .split("e");
  const exponent = Number(power) + 1;
  const tail = `E${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  const text = ["0.", "."]
    .map((start) => (value < 0 ? "-" : "") + start + mantissa.replace(".", "") + tail)
    .find(({ length }) => length < width);
  return text?.padStart(width) ?? spellField(value, { width, digits: digits - 1, perLine: 1 });
}
