import { inverse, multiply } from "../../core/matrix.ts";
import { wrapCoordinate } from "../lattice.ts";
import { roundMatrix } from "../reduce.ts";
import type { Structure } from "../structure.ts";
import { analyze, type Analysis } from "./moyo.ts";
import type { SymmetryOptions } from "./space-group.ts";

/**
 * The smallest cell, symmetrised and in the standard orientation and origin. Atoms keep their
 * order, `types` and occupancies. A property stays if it is the same on all atoms that become one.
 */
export function primitiveCell(structure: Structure, options: SymmetryOptions = {}): Structure {
  return primitiveOf(structure, analyze(structure, options));
}

/**
 * The cell of the International Tables: with the unique axis b, hexagonal axes, and the origin on
 * an inversion centre. Its atoms are those of {@link primitiveCell}, repeated.
 */
export function conventionalCell(structure: Structure, options: SymmetryOptions = {}): Structure {
  const analysis = analyze(structure, options);
  const matrix = roundMatrix(multiply(analysis.conventional, inverse(analysis.primitive)));
  return primitiveOf(structure, analysis).supercell(matrix);
}

function primitiveOf(structure: Structure, analysis: Analysis): Structure {
  const { primitive, primitiveAtoms, primitivePositions } = analysis;
  const firstAtoms = new Map<number, number>();
  const originals = primitiveAtoms.map((site, atom) => {
    if (!firstAtoms.has(site)) firstAtoms.set(site, atom);
    return firstAtoms.get(site) ?? atom;
  });
  const isPeriodic = (list: readonly unknown[]) =>
    originals.every((first, atom) => JSON.stringify(list[atom]) === JSON.stringify(list[first]));
  const properties = Object.entries(structure.properties).filter(([, list]) => isPeriodic(list));
  // Flags refer to the old axes, so only atoms that are wholly free or wholly fixed carry over.
  const flags = structure.selectiveDynamics;
  const keepsFlags = flags?.every(([a, b, c]) => a === b && b === c) && isPeriodic(flags);
  return structure
    .with({
      properties: Object.fromEntries(properties),
      selectiveDynamics: keepsFlags ? flags : undefined,
      velocities: undefined,
    })
    .select([...firstAtoms.values()])
    .with({
      lattice: primitive,
      fractional: [...firstAtoms.keys()].map((site) =>
        primitivePositions[site].map(wrapCoordinate),
      ),
      periodic: true,
    });
}
