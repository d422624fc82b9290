import { BravaisError, checkArgument } from "../../core/errors.ts";
import { vectorAt } from "../../core/vector.ts";
import { checkMoments } from "../../spin/sampling.ts";
import { writeIncar } from "../incar/write.ts";
import type { Tags } from "../vasprun/vasprun.ts";

const ATOMS_PER_LINE = 8;

/**
 * The moments of a non-collinear INCAR, from MAGMOM or else M_CONSTR: flat (3N), in μB.
 * @example incarMoments(parseIncar(readFileSync("INCAR")))
 */
export function incarMoments(tags: Tags): Float64Array {
  const name = tags.MAGMOM === undefined ? "M_CONSTR" : "MAGMOM";
  const value = tags[name];
  if (value === undefined)
    throw new BravaisError("missing-data", "the INCAR has neither MAGMOM nor M_CONSTR");
  const numbers = [value].flat().filter((item) => typeof item === "number");
  checkArgument(
    numbers.length > 0 && numbers.length % 3 === 0,
    `${name} needs three numbers for each atom, but has ${numbers.length}`,
  );
  return Float64Array.from(numbers);
}

/**
 * Writes an INCAR with both MAGMOM and M_CONSTR set to the moments, flat (3N) and in μB.
 * @example writeConstrainedIncar(tags, sampleSpins(incarMoments(tags), [{ tau: 0.5 }])[0].moments)
 */
export function writeConstrainedIncar(tags: Tags, moments: ArrayLike<number>): string {
  checkMoments(moments);
  const atoms = Array.from({ length: moments.length / 3 }, (_, atom) =>
    vectorAt(moments, atom)
      .map((value) => value.toFixed(9))
      .join(" "),
  );
  const lines = Array.from({ length: Math.ceil(atoms.length / ATOMS_PER_LINE) }, (_, line) =>
    atoms.slice(ATOMS_PER_LINE * line, ATOMS_PER_LINE * (line + 1)).join("  "),
  );
  const list = lines.join(" \\\n  ");
  const others = Object.entries(tags).filter(([name]) => !/^(MAGMOM|M_CONSTR)$/i.test(name));
  return `${writeIncar(Object.fromEntries(others))}MAGMOM = ${list}\nM_CONSTR = ${list}\n`;
}
