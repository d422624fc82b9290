import { BOHR, HARTREE } from "../../core/units.ts";
import { AceForces, CORE_FIELDS } from "../../kernels/ace.ts";
import type { Potential } from "../../potentials/potential.ts";
import { potentialOf } from "../../potentials/sum.ts";
import type { ForceKernel, Term } from "../../potentials/term.ts";
import { atomicNumberOf, blocksOf, centreFactors } from "./basis.ts";
import { checkModel, storedForm, type AceModel } from "./model.ts";
import { baseTables, tablesOf, type Tables } from "./tables.ts";

/** A linear atomic cluster expansion. */
export interface AcePotential extends Potential {
  readonly model: AceModel;
  /** What `writeAcePotential` stores. */
  toJSON(): object;
}

/** A training frame's closest pair must not be reported for a difference in rounding. */
const ROUNDING = 1e-6;

/**
 * The potential of a model, such as one that was sent to a worker or edited.
 * @see R. Drautz, Phys. Rev. B 99, 014104 (2019)
 * @example acePotential({ ...potential.model, coreRadii: [[0]] }) // without its core
 */
export function acePotential(model: AceModel): AcePotential {
  checkModel(model);
  const { basis, coefficients, constants, coreRadii } = structuredClone(model);
  const own = { basis, coefficients, constants, coreRadii };
  return { ...potentialOf(aceTerm(own)), model: own, toJSON: () => storedForm(own) };
}

export function aceTerm(model: AceModel): Term {
  const { species, cutoff } = model.basis;
  const tables = tablesOf(model.basis);
  return {
    model: { ...model, kind: "ace" },
    species,
    cutoff,
    list: "full",
    createKernel: () => createKernel(model, tables),
  };
}

function createKernel(model: AceModel, tables: Tables): ForceKernel {
  const kernel = new AceForces(baseTables(model.basis, tables.expansion), tables.polynomial, {
    coefficients: foldCoefficients(model, tables),
    constants: Float64Array.from(model.constants),
    cores: coreTable(model),
  });
  let centres = 0;
  return {
    load(list, types) {
      kernel.load(list, types);
      centres = list.atomCount;
      return kernel;
    },
    run() {
      kernel.addForces(0, centres);
      return takeCoreWarnings(model, kernel.cores);
    },
  };
}

/** For each species, the coefficient of each term of the polynomial. */
function foldCoefficients({ basis, coefficients }: AceModel, tables: Tables): Float64Array {
  const { functions, expansion, polynomial, termOf } = tables;
  const folded = new Float64Array(basis.species.length * polynomial.terms.length);
  blocksOf(basis).forEach((block, type) => {
    if (block < 0) return;
    const own = folded.subarray(type * polynomial.terms.length);
    centreFactors(basis, functions, type).forEach((factor, b) => {
      const coefficient = factor * coefficients[block * functions.length + b];
      for (let i = expansion.starts[b]; i < expansion.starts[b + 1]; i++)
        own[termOf[i]] += coefficient * expansion.weights[i];
    });
  });
  return folded;
}

function coreTable({ basis, coreRadii }: AceModel): Float64Array {
  const charges = basis.species.map(atomicNumberOf);
  const entries = charges.flatMap((a, i) =>
    charges.flatMap((b, j) => {
      const screeningLength = (0.8854 * BOHR) / (a ** 0.23 + b ** 0.23);
      return [coreRadii[i][j], a * b * HARTREE * BOHR, 1 / screeningLength, Infinity];
    }),
  );
  return Float64Array.from(entries);
}

/** Also clears the closest approaches, for the next run. */
function takeCoreWarnings({ basis, coreRadii }: AceModel, cores: Float64Array): string[] {
  const { species, cutoff } = basis;
  const warnings = [];
  for (let pair = 0; pair < species.length ** 2; pair++) {
    const [i, j] = [Math.floor(pair / species.length), pair % species.length];
    const closest = cores[CORE_FIELDS * (pair + 1) - 1];
    cores[CORE_FIELDS * (pair + 1) - 1] = Infinity;
    if (j < i || closest > coreRadii[i][j] - ROUNDING) continue;
    // The text leaves out the distance, so that a run reports each pair once and not at every step.
    const limit =
      coreRadii[i][j] < cutoff ? "the shortest in training" : "which none was in training";
    warnings.push(
      `a ${species[i]}–${species[j]} pair is closer than ${coreRadii[i][j].toFixed(3)} Å, ${limit}; ` +
        "the repulsive core acts there, and it is not fitted",
    );
  }
  return warnings;
}
