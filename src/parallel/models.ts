// Potentials and structures as the plain data that can cross to a worker, and back.

import type { Matrix3 } from "../core/matrix.ts";
import { aceTerm } from "../learning/ace/potential.ts";
import { analyticTerm } from "../potentials/analytic.ts";
import { calculatorFor, isTerm, partsOf, withCalculator } from "../potentials/calculator.ts";
import { eamTerm } from "../potentials/eam.ts";
import { networkTerm } from "../potentials/network.ts";
import { lennardJonesTerm } from "../potentials/pairs.ts";
import type { Potential } from "../potentials/potential.ts";
import { repulsionTerm } from "../potentials/repulsion.ts";
import type { Term } from "../potentials/term.ts";
import { threeBodyTerm } from "../potentials/three-body.ts";
import { Structure } from "../structure/structure.ts";

export type Model = Term["model"];

interface Kind {
  readonly termOf: (model: never) => Term;
  /** With fewer atoms than this, a thread would mostly wait for the others. */
  readonly fewestAtoms: number;
}

const KINDS: Readonly<Record<string, Kind>> = {
  lennardJones: { termOf: lennardJonesTerm, fewestAtoms: 100 },
  exponentials: { termOf: analyticTerm, fewestAtoms: 50 },
  powers: { termOf: analyticTerm, fewestAtoms: 50 },
  eam: { termOf: eamTerm, fewestAtoms: 50 },
  stillingerWeber: { termOf: threeBodyTerm, fewestAtoms: 100 },
  tersoff: { termOf: threeBodyTerm, fewestAtoms: 100 },
  repulsion: { termOf: repulsionTerm, fewestAtoms: 100 },
  network: { termOf: networkTerm, fewestAtoms: 4 },
  ace: { termOf: aceTerm, fewestAtoms: 8 },
};

export function termOf(model: Model): Term {
  return KINDS[model.kind].termOf(model as never);
}

/** Nothing if some part of the potential is code, which cannot be sent. */
export function termsOf(potential: Potential): readonly Term[] | undefined {
  const parts = partsOf(potential);
  return parts.every(isTerm) && parts.every(({ model }) => model.kind in KINDS) ? parts : undefined;
}

/** The most threads that can usefully share one evaluation. */
export function mostThreads(terms: readonly Term[], atomCount: number): number {
  return Math.floor(
    atomCount / Math.min(...terms.map(({ model }) => KINDS[model.kind].fewestAtoms)),
  );
}

const ALONE =
  "one thread computes the forces, since a formula or a potential of your own cannot be sent to others";

/** The potential, with a warning that only the calling thread can run it. */
export function alone(potential: Potential): Potential {
  return withCalculator(potential, (structure, skin) => {
    const calculator = calculatorFor(potential, structure, { skin });
    return {
      compute(geometry, wanted) {
        const found = calculator.compute(geometry, wanted);
        // Where there is no answer, the caller reports the evaluation as it is.
        if (!Number.isFinite((found as Partial<typeof found> | undefined)?.energy)) return found;
        const { energy, forces, stress, atomEnergies, warnings = [] } = found;
        return { energy, forces, stress, atomEnergies, warnings: [ALONE, ...warnings] };
      },
      get anchor() {
        return calculator.anchor;
      },
    };
  });
}

/** What a potential sees of a structure. */
export interface PlainStructure extends Pick<
  Structure,
  "species" | "cartesian" | "periodic" | "occupancies"
> {
  readonly lattice: Matrix3;
}

export function plainStructure(structure: Structure): PlainStructure {
  const { lattice, species, cartesian, periodic, occupancies } = structure;
  return { lattice: lattice.matrix, species, cartesian, periodic, occupancies };
}

export const structureFrom = (plain: PlainStructure) => new Structure(plain);
