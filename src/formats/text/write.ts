import { BravaisError } from "../../core/errors.ts";

/** Numbers in right-aligned columns. One that is too wide still keeps a blank before it. */
export function fixedFields(values: Iterable<number>, width: number, decimals: number): string {
  let text = "";
  for (const value of values) text += ` ${value.toFixed(decimals).padStart(width - 1)}`;
  return text;
}

/** Joins the frames of a file, which can be more than one string holds. */
export function joinBlocks(blocks: readonly string[]): string {
  try {
    return blocks.join("");
  } catch {
    const message =
      "the text is longer than a string can be; write the frames in batches and append";
    throw new BravaisError("too-large", message);
  }
}

/** As C's `%.{decimals}f`, which keeps the minus of a negative zero. */
export function printFixed(value: number, decimals: number): string {
  return (Object.is(value, -0) ? "-" : "") + value.toFixed(decimals);
}

/** As C's `%.{decimals}e`, which also writes at least two digits of the exponent. */
export function printExponential(value: number, decimals: number): string {
  const text = value.toExponential(decimals).replace(/(?<=e[-+])\d$/, "0$&");
  return (Object.is(value, -0) ? "-" : "") + text;
}
