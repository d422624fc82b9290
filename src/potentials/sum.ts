import { BravaisError, checkArgument } from "../core/errors.ts";
import { SumCalculator, isTerm, partsOf, registerParts, type Part } from "./calculator.ts";
import type { Potential } from "./potential.ts";
import type { ForceKernel, Term } from "./term.ts";
import { ListedTerm, termSetOf } from "./verlet.ts";

/** A potential made of these parts, for which `calculatorFor` keeps Verlet lists. */
export function potentialOf(...parts: Part[]): Potential {
  // Kept between calls only while memory allows. Every call lists anew, so no result depends on it.
  const spare = new Map<Term, WeakRef<ForceKernel>>();
  const kernelOf = (term: Term) => {
    const kernel = spare.get(term)?.deref() ?? term.createKernel();
    spare.set(term, new WeakRef(kernel));
    return kernel;
  };
  // A term that comes twice needs two kernels.
  const distinct = parts.map((part) => (isTerm(part) ? { ...part } : part));
  const potential: Potential = {
    evaluate(structure) {
      const geometry = { positions: structure.cartesian, cell: structure.lattice.matrix };
      const terms = distinct
        .filter(isTerm)
        .map((term) => new ListedTerm(term, structure, kernelOf(term)));
      const calculator = new SumCalculator(distinct, structure, 0, termSetOf(terms));
      const result = calculator.compute(geometry, { stress: true, atomEnergies: true });
      if (!Number.isNaN(result.energy)) return result;
      throw new BravaisError("incompatible", result.warnings?.at(-1) ?? "the energy is NaN");
    },
  };
  registerParts(potential, distinct);
  return potential;
}

/**
 * The sum of potentials, built in or your own. Each must know every element of the structure.
 * @example sumPotentials([metal, lennardJones({ epsilon: 0.001, sigma: 3, cutoff: 8 })])
 */
export function sumPotentials(potentials: readonly Potential[]): Potential {
  checkArgument(potentials.length > 0, "a sum needs at least one potential");
  return potentialOf(...potentials.flatMap(partsOf));
}
