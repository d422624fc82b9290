import { checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { addScaled, norm, vectorAt } from "../core/vector.ts";
import { longest } from "../dynamics/constraints.ts";
import type { GammaModes } from "../dynamics/phonons/modes.ts";
import { INK } from "./colors.ts";
import { checkResult } from "./curves.ts";
import { coordinatesOf } from "./marks.ts";
import type { Figure, Mark } from "./model.ts";
import { sceneFigure } from "./scene.ts";
import { structureMarks, type StructurePlotOptions } from "./structure.ts";

/** Of the atom that moves most, in Å. */
const ARROW_LENGTH = 1.2;

/** Arrows below this share of the longest would hide inside their atoms. */
const VISIBLE = 0.1;

/**
 * The structure with an arrow on each atom that moves in a mode.
 * @param index - Of the mode, from 0.
 * @example plotMode(gamma, gamma.modes.length - 1, { along: "z" })
 */
export function plotMode(
  gamma: GammaModes,
  index: number,
  options: Omit<StructurePlotOptions, "boundarySites"> = {},
): Figure {
  checkResult(gamma, "modes", "gammaModes");
  const { structure, modes } = gamma;
  checkArgument(
    Number.isInteger(index) && index in modes,
    `there is no mode ${index}; indices run from 0 to ${modes.length - 1}`,
  );
  const { displacements, frequencyTHz, imaginary, kind } = modes[index];
  const most = longest(displacements);
  const moveOf = (atom: number) => vectorAt(displacements, atom);
  const atoms = indices(structure.atomCount).filter((atom) => norm(moveOf(atom)) > VISIBLE * most);
  const places = atoms.map((atom) => vectorAt(structure.cartesian, atom));
  const tips = atoms.map((atom, n) => addScaled(places[n], moveOf(atom), ARROW_LENGTH / most));
  const arrows: Mark = {
    kind: "arrows",
    ...coordinatesOf(places),
    tips: coordinatesOf(tips),
    color: INK,
    width: 1.6,
  };
  const frequency = `${Math.abs(frequencyTHz).toFixed(2)}${imaginary ? "i" : ""} THz`;
  const { title = kind === "vibration" ? frequency : `A ${kind}` } = options;
  const marks = [...structureMarks(structure, { ...options, boundarySites: false }, 0.45), arrows];
  return sceneFigure(marks, structure.lattice, { ...options, title });
}
