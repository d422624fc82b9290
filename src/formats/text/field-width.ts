// What the columns of Fortran output say about a field that cannot speak for itself.

import { GREATER_THAN, LINE_FEED, POINT, decodeText, isDigit, isWhitespace } from "./bytes.ts";

/** How far from a field its neighbours are looked for. The scanner keeps this much read text. */
export const CONTEXT_BYTES = 1024;

/** Narrower columns than this are someone's typing, not a Fortran format. */
const MIN_FIELD_WIDTH = 5;

const NUMBER = String.raw`[-+]?\d*\.?\d+(?:[ED][-+]\d\d)?`;

function textBefore(bytes: Uint8Array, position: number): string {
  return decodeText(bytes, Math.max(0, position - CONTEXT_BYTES), position);
}

/**
 * How many fields the asterisks in [start, end) stand for. Overflowing fields fill their width, so
 * neighbours merge into one run, and the width is taken from the nearest number.
 */
export function overflowedFields(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length < 2 * MIN_FIELD_WIDTH) return 1;
  if (isWhitespace(bytes[start - 1]) && !opensRow(bytes, start)) return 1; // blanks part the fields
  const fits = (width: number) => width >= MIN_FIELD_WIDTH && length % width === 0;

  const after = decodeText(bytes, end, Math.min(end + 40, bytes.length));
  const next = new RegExp(`^ *${NUMBER}`).exec(after)?.[0].length ?? 0;
  if (fits(next)) return length / next;

  // The last number before the run, on its line or the one above. If that number opens its row,
  // the format may have put one blank before the first field.
  const widths = [...textBefore(bytes, start).matchAll(new RegExp(` *${NUMBER}`, "g"))];
  const previous = widths.at(-1)?.[0].length ?? 0;
  return length / ([previous, previous - 1].find(fits) ?? length);
}

/** Whether only blanks lie between this byte and the start of its line or XML element. */
function opensRow(bytes: Uint8Array, position: number): boolean {
  const floor = Math.max(0, position - CONTEXT_BYTES);
  while (
    position > floor &&
    bytes[position - 1] !== LINE_FEED &&
    isWhitespace(bytes[position - 1])
  ) {
    position--;
  }
  return (
    position === 0 || bytes[position - 1] === LINE_FEED || bytes[position - 1] === GREATER_THAN
  );
}

/** The digits with which a number was printed. */
interface PrintedForm {
  readonly digits: number;
  readonly decimals: number;
  readonly exponentLength: number;
}

function printedForms(text: string): PrintedForm[] {
  const numbers = text.matchAll(/(?=\.?\d)(\d*)\.?(\d*)((?:[ED][-+]?\d*|[-+]\d{3}(?![\d.]))?)/gi);
  return [...numbers].map(([, whole, fraction, exponent]) => ({
    // The G format prints zero as 0.0000 and a half as 0.50000: five digits each.
    digits: (whole === "0" && /[1-9]/.test(fraction) ? 0 : whole.length) + fraction.length,
    decimals: fraction.length,
    exponentLength: exponent.length,
  }));
}

/**
 * Whether the number at the very end of a file is whole, judged by the numbers before it. A cut
 * turns `0.12345678901E+02` into another valid number, such as `0.1234` or `0.12345678901E+0`.
 * In the G format it stays `doubtful`: `0.12345` may or may not have lost `E-01`.
 */
export function judgeLastNumber(bytes: Uint8Array): "whole" | "cut" | "doubtful" {
  if (!isDigit(bytes[bytes.length - 1]) && bytes[bytes.length - 1] !== POINT) return "whole";
  const forms = printedForms(textBefore(bytes, bytes.length));
  const last = forms[forms.length - 1];
  const others = forms.slice(-11, -1).filter(({ decimals }) => decimals > 0);
  if (others.length === 0) return "whole";
  const shorterThanAll = (key: keyof PrintedForm) => others.every((form) => last[key] < form[key]);
  const uniform = (key: keyof PrintedForm) => others.every((form) => form[key] === others[0][key]);

  if (last.exponentLength >= "E+00".length) return "whole";
  const isFortran = others[0].digits >= MIN_FIELD_WIDTH && uniform("digits");
  if (isFortran && (last.exponentLength > 0 || shorterThanAll("digits"))) return "cut";
  if (shorterThanAll("exponentLength")) return "cut";
  if (others[0].decimals >= 3 && uniform("decimals") && shorterThanAll("decimals")) return "cut";
  return isFortran ? "doubtful" : "whole";
}
