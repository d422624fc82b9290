import { spansVolume, Lattice } from "../../structure/lattice.ts";
import type { Matrix3 } from "../../core/matrix.ts";
import { quote } from "../text/bytes.ts";
import { numberHint } from "../text/number-block.ts";
import type { Block, Value } from "./blocks.ts";

/** A number, without the uncertainty of `4.120(3)`. */
export function numberOf(block: Block, value: Value, what: string): number {
  const digits = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?)(?:\([\d.]*\))?$/i.exec(
    value.text,
  );
  const number = Number(digits?.[1].replace(/d/i, "e"));
  if (Number.isFinite(number)) return number;
  throw block.error(`expected ${what}, found ${quote(value.text)}`, value, numberHint(value.text));
}

/** The cell with a along x and b in the xy plane. */
export function latticeOf(block: Block): Lattice {
  const [a, b, c] = ["a", "b", "c"].map((axis) => {
    const value = block.item(`_cell_length_${axis}`);
    if (value === undefined) throw block.error(`the block has no _cell_length_${axis}`);
    return numberOf(block, value, "a length");
  });
  const degrees = ["alpha", "beta", "gamma"].map((name) => {
    const value = block.item(`_cell_angle_${name}`);
    return value ? numberOf(block, value, "an angle") : 90; // the dictionary's default
  });
  // As a sine, so that a right angle gives exactly zero.
  const [cosAlpha, cosBeta, cosGamma] = degrees.map((angle) =>
    Math.sin(((90 - angle) * Math.PI) / 180),
  );
  const sinGamma = Math.sqrt(1 - cosGamma ** 2);
  const cy = (cosAlpha - cosBeta * cosGamma) / sinGamma;
  const vectors: Matrix3 = [
    [a, 0, 0],
    [b * cosGamma, b * sinGamma, 0],
    [c * cosBeta, c * cy, c * Math.sqrt(1 - cosBeta ** 2 - cy ** 2)],
  ];
  const isInRange = Math.min(a, b, c, ...degrees) > 0 && Math.max(...degrees) < 180;
  if (isInRange && spansVolume(vectors)) return new Lattice(vectors);
  const cause = `no cell has the lengths ${a}, ${b}, ${c} and the angles ${degrees.join(", ")}`;
  throw block.error(cause, block.item("_cell_length_a"));
}

/** The counts in `_chemical_formula_sum` by symbol; none if the block has no formula. */
export function formulaOf(block: Block): Map<string, number> {
  const terms = block.item("_chemical_formula_sum")?.text.matchAll(/([A-Z][a-z]?)([\d.]*)/g) ?? [];
  return new Map([...terms].map(([, symbol, count]) => [symbol, Number(count || "1")]));
}
