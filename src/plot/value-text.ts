import type { Quantity } from "../grid/quantity.ts";
import type { TextRun } from "./model.ts";
import { subscript } from "./text.ts";

/** Sets the B of μB low. */
export function unitText(unit: string): TextRun[] {
  return unit.startsWith("μB")
    ? [{ text: "μ" }, subscript("B"), { text: unit.slice(2) }]
    : [{ text: unit }];
}

/** The name, with the unit in brackets. */
export function quantityText({ name, unit }: Quantity): TextRun[] {
  return unit ? [{ text: `${name} (` }, ...unitText(unit), { text: ")" }] : [{ text: name }];
}

/** With a true minus sign, and a power of ten if it is very small or large. */
export function numberText(value: number, digits = 8): TextRun[] {
  const rounded = Number(value.toPrecision(digits));
  const minus = (text: string) => text.replace("-", "−");
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return [{ text: minus(String(rounded)) }];
  const [mantissa, power] = rounded.toExponential().split("e");
  const text = minus(`${mantissa}×10`).replace(/^(−?)1×/, "$1");
  return [{ text }, { text: minus(String(Number(power))), style: "superscript" }];
}
