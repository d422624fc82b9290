// The inputs of a neural network, one atom at a time: J. Behler, J. Chem. Phys. 134, 074106 (2011).

import { describeArms, pullArms } from "./arms";
import { cutoff, readBasis } from "./basis";
import { applyBonds, findBonds } from "./bonds";
import { describeTriangles, pullTriangles } from "./triangles";

/** The inputs must be zero before. */
export function describeAtom(atom: i32): void {
  readBasis();
  findBonds(atom, atom + 1, cutoff * cutoff);
  describeArms();
  describeTriangles();
}

/** Adds the forces of the atom last described, once its inputs are replaced with ∂E/∂input. */
export function pullAtom(): void {
  pullArms();
  pullTriangles();
  applyBonds();
}
