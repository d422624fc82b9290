// The scanner's general path: every form in which Fortran prints a number.

import type { Place } from "../../kernels/scan.ts";
import {
  ASTERISK,
  COMMA,
  LESS_THAN,
  MINUS,
  PLUS,
  POINT,
  ZERO,
  decodeText,
  hasText,
  isDigit,
  isWhitespace,
} from "./bytes.ts";
import { overflowedFields } from "./field-width.ts";

export interface Cursor extends Place {
  /** How many values were NaN: fields of asterisks, or so printed. */
  overflows: number;
}

// What word processors and web pages put for a blank and a minus, in UTF-8.
const NO_BREAK_SPACE = "\xc2\xa0";
const UNICODE_MINUS = "\xe2\x88\x92";

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];

/**
 * Reads numbers into `out[at]` up to `out[limit]`, from the cursor up to the byte `stop`. Leaves
 * the cursor after the last number if the limit was reached, otherwise at `stop` or at the first
 * word that is no number. Asterisks become NaN.
 * @returns The index in `out` after the last number.
 */
export function scanNumbers(
  cursor: Cursor,
  stop: number,
  out: Float64Array,
  at: number,
  limit = out.length,
): number {
  const { bytes } = cursor;
  let position = cursor.position;
  while (at < limit) {
    position = skipSeparators(bytes, position, stop);
    if (position >= stop) break;
    let end = position;
    if (bytes[position] === ASTERISK) {
      while (bytes[end] === ASTERISK) end++;
      const fields = Math.min(overflowedFields(bytes, position, end), limit - at);
      out.fill(NaN, at, at + fields);
      at += fields;
      cursor.overflows += fields;
    } else {
      end = scanNumber(bytes, position, out, at);
      if (end < 0) break;
      if (Number.isNaN(out[at++])) cursor.overflows++;
    }
    position = end;
  }
  cursor.position = position;
  return at;
}

/** Reused, since making a typed array takes longer than reading a line of numbers. */
let batch: Float64Array | undefined;

/** The numbers from the cursor up to `stop` or the first other word, for short stretches. */
export function listNumbers(cursor: Cursor, stop: number): number[] {
  const numbers: number[] = [];
  const out = (batch ??= new Float64Array(4096));
  for (let count = out.length; count === out.length;) {
    count = scanNumbers(cursor, stop, out, 0);
    for (let i = 0; i < count; i++) numbers.push(out[i]);
  }
  return numbers;
}

/** White space separates, and so does a comma before it, as in Fortran's list-directed input. */
export function skipSeparators(bytes: Uint8Array, position: number, stop: number): number {
  while (position < stop) {
    const byte = bytes[position];
    if (isWhitespace(byte) || (byte === COMMA && isWhitespace(bytes[position + 1]))) position++;
    else if (byte >= 0x80 && hasText(bytes, position, NO_BREAK_SPACE)) position += 2;
    else break;
  }
  return position;
}

/** Reads one number into `out[at]`, and returns where it ends, or −1 if there is none. */
function scanNumber(bytes: Uint8Array, start: number, out: Float64Array, at: number): number {
  const first = bytes[start];
  const unicodeMinus = first >= 0x80 && hasText(bytes, start, UNICODE_MINUS);
  const sign = first === MINUS || unicodeMinus ? -1 : 1;
  if (unicodeMinus) start += UNICODE_MINUS.length;
  else if (isSign(first)) start++;

  let position = start;
  let mantissa = 0;
  while (isDigit(bytes[position])) mantissa = mantissa * 10 + (bytes[position++] - ZERO);
  const hasPoint = bytes[position] === POINT;
  let decimals = 0;
  let touchesNext = false;
  if (hasPoint) {
    const whole = mantissa;
    const fraction = ++position;
    while (isDigit(bytes[position])) mantissa = mantissa * 10 + (bytes[position++] - ZERO);
    decimals = position - fraction;
    if (bytes[position] === POINT) {
      decimals = decimalsOfTouchingNumbers(bytes, fraction, position);
      if (decimals < 0) return -1;
      touchesNext = true;
      position = fraction + decimals;
      mantissa = whole;
      for (let i = fraction; i < position; i++) mantissa = mantissa * 10 + (bytes[i] - ZERO);
    }
  }
  const mantissaEnd = position;
  if (mantissaEnd === start) return scanNonFinite(bytes, start, sign, out, at);
  if (hasPoint && mantissaEnd === start + 1) return -1;

  let exponent = 0;
  const letter = bytes[position] | 0x20;
  const lettered = letter === 0x65 || letter === 0x64; // E or D
  if (lettered || (hasPoint && isBareExponent(bytes, position))) {
    if (lettered) position++;
    const exponentSign = bytes[position] === MINUS ? -1 : 1;
    if (isSign(bytes[position])) position++;
    const digits = position;
    while (isDigit(bytes[position])) position++;
    if (position === digits) return -1;
    touchesNext = bytes[position] === POINT && position - digits > 2;
    if (touchesNext) position = digits + 2;
    for (let i = digits; i < position; i++) exponent = exponent * 10 + (bytes[i] - ZERO);
    exponent *= exponentSign;
  }
  if (!touchesNext && !endsNumber(bytes, position)) return -1;

  // With an exact mantissa and an exact power, one operation rounds correctly (Clinger, 1990).
  const power = exponent - decimals;
  if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
    const bounded = Math.max(-1e9, Math.min(1e9, exponent));
    out[at] = sign * Number(`${decodeText(bytes, start, mantissaEnd)}e${bounded}`);
  } else {
    out[at] =
      sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
  }
  return position;
}

function scanNonFinite(
  bytes: Uint8Array,
  start: number,
  sign: number,
  out: Float64Array,
  at: number,
): number {
  const initial = bytes[start] | 0x20;
  if (initial !== 0x6e && initial !== 0x69) return -1; // N or I
  const text = decodeText(bytes, start, Math.min(start + 8, bytes.length));
  const word = /^(nan|inf(inity)?)/i.exec(text)?.[0];
  if (word === undefined || !endsNumber(bytes, start + word.length)) return -1;
  out[at] = /^n/i.test(word) ? NaN : sign * Infinity;
  return start + word.length;
}

function isSign(byte: number): boolean {
  return byte === MINUS || byte === PLUS;
}

/** Whether a number may end before this byte. */
function endsNumber(bytes: Uint8Array, position: number): boolean {
  const byte = bytes[position];
  if (isWhitespace(byte) || position >= bytes.length) return true;
  if (isSign(byte) || byte === ASTERISK || byte === LESS_THAN) return true;
  if (byte === 0x21 || byte === 0x23) return true; // "!" and "#" open comments
  return skipSeparators(bytes, position, bytes.length) > position;
}

/** Fortran drops the letter to make room for a third digit: `0.1234-100`. */
function isBareExponent(bytes: Uint8Array, position: number): boolean {
  if (!isSign(bytes[position])) return false;
  for (let i = 1; i <= 3; i++) if (!isDigit(bytes[position + i])) return false;
  return !isDigit(bytes[position + 4]) && bytes[position + 4] !== POINT;
}

/**
 * `38919.7238932.60` is two fields of one format, so the first has as many decimals as the last.
 * Returns that count, or −1 if the text looks like a typing error or a version number instead.
 */
function decimalsOfTouchingNumbers(bytes: Uint8Array, fraction: number, nextPoint: number): number {
  // The digits between two points are one field's decimals and the next field's whole part.
  const between = nextPoint - fraction;
  let position = nextPoint;
  let decimals = 0;
  for (let fields = 0; bytes[position] === POINT; fields++) {
    if (fields > 64) return -1;
    for (decimals = 0, position++; isDigit(bytes[position]); position++) decimals++;
  }
  return decimals >= 2 && decimals < between ? decimals : -1;
}
