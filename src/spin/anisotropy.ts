import { matrixFromFlat, type Matrix3 } from "../core/matrix.ts";
import { checkAtoms } from "../structure/structure.ts";
import { accumulate } from "./coupling.ts";
import { checkModel, type SpinModel, type SpinTerm } from "./model.ts";

export const isQuadratic = ({ degrees }: SpinTerm) => degrees.length === 1 && degrees[0] === 2;

/**
 * The symmetric, traceless K, in eV, with which an atom's terms of l = 2 add eᵀ K e to the energy.
 * @example siteAnisotropy(model, 0)[2][2] // negative if z is an easy axis
 */
export function siteAnisotropy(model: SpinModel, atom: number): Matrix3 {
  checkModel(model);
  const { structure, translations, functions } = model.basis;
  checkAtoms(structure, [atom]);
  const copies = new Set(translations.map((moved) => moved[atom]));
  const sum = new Float64Array(5);
  functions.forEach(({ terms }, index) => {
    for (const term of terms) {
      if (!isQuadratic(term) || !copies.has(term.atoms[0])) continue;
      accumulate(sum, term.tensor, term.multiplicity * model.coefficients[index]);
    }
  });
  // Y_2 = √15 (xy, yz, (2z² − x² − y²)/√12, xz, (x² − y²)/2)
  const [xy, yz, axial, xz, planar] = sum.map((value) => (Math.sqrt(15) / 2) * value);
  const zz = (2 * axial) / Math.sqrt(3);
  return matrixFromFlat([planar - zz / 2, xy, xz, xy, -planar - zz / 2, yz, xz, yz, zz]);
}
