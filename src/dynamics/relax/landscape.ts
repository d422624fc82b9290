import { GIGAPASCAL } from "../../core/units.ts";
import { determinant, inverse, multiply, transformAll, type Matrix3 } from "../../core/matrix.ts";
import type { Problem, Sample } from "../../numeric/minimize/problem.ts";
import { calculatorFor, type Geometry } from "../../potentials/calculator.ts";
import type { Evaluation, Potential } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkEvaluation } from "../checks.ts";
import { constraintOf, longest } from "../constraints.ts";
import {
  IDENTITY,
  addMatrix,
  contract,
  fromVoigt,
  largestEntry,
  partAlong,
  periodicStrains,
  scaleMatrix,
  strainFrom,
} from "../strains.ts";

/**
 * What of the cell is relaxed: nothing, its `volume` at a fixed shape, its `shape` at a fixed
 * volume, or both (`full`). Only periodic axes change.
 */
export type CellFreedom = "fixed" | "volume" | "shape" | "full";

export interface Freedoms {
  readonly cell: CellFreedom;
  readonly fixAtoms: boolean;
  /** In eV/Å³. */
  readonly pressure: number;
  /** In Å. */
  readonly maxDisplacement: number;
}

/** The enthalpy and its gradient at one geometry. */
export interface Site extends Sample {
  readonly geometry: Geometry;
  readonly evaluation: Evaluation;
  readonly volume: number;
  readonly maxForce: number;
  readonly maxStressGPa: number;
}

/** In eV/Å²: stiff for a metal, so that the first step is short. */
const TYPICAL_STIFFNESS = 15;

/** In Å. A step's strain changes a bond of this length by no more than an atom may move. */
const BOND_REACH = 5;

/**
 * H = E + PV over the atoms' positions x₀ in the first cell and a symmetric deformation F, which
 * makes x = x₀F. Then ∂H/∂x₀ = −fF and ∂H/∂F = F⁻¹ V (σ + P). The strain is measured in a length
 * that grows as √N, so that it is about as stiff as an atom whatever the size of the cell.
 */
export function enthalpyLandscape(
  structure: Structure,
  potential: Potential,
  { cell: freedom, fixAtoms, pressure, maxDisplacement }: Freedoms,
): Problem<Site> & { readonly start: Float64Array } {
  const { atomCount, cartesian, lattice, selectiveDynamics, periodic } = structure;
  const calculator = calculatorFor(potential, structure);
  const all = freedom === "fixed" ? [] : periodicStrains(lattice.matrix, periodic);
  const strains = all.slice(freedom === "shape" ? 1 : 0, freedom === "volume" ? 1 : undefined);
  const dimensions = periodic.filter(Boolean).length;
  const unit = 2 * Math.sqrt(atomCount);
  const moving = fixAtoms ? 0 : 3 * atomCount;
  const constrain = constraintOf(selectiveDynamics, lattice.matrix);
  const strainOf = (point: Float64Array) =>
    scaleMatrix(strainFrom(strains, point.subarray(moving)), 1 / unit);

  /** The deformation shrunk along the periodic axes until it keeps the volume. */
  const isochoric = (raw: Matrix3) => {
    const periodicPart = multiply(raw, partAlong([all[0]], IDENTITY));
    return addMatrix(raw, periodicPart, determinant(raw) ** (-1 / dimensions) - 1);
  };

  const sample = (point: Float64Array): Site => {
    const raw = addMatrix(IDENTITY, strainOf(point), 1);
    const deformation = freedom === "shape" ? isochoric(raw) : raw;
    const cell = multiply(lattice.matrix, deformation);
    const positions = transformAll(fixAtoms ? cartesian : point.subarray(0, moving), deformation);
    const found = calculator.compute({ positions, cell }, { stress: true, atomEnergies: true });
    checkEvaluation(found, atomCount, true);
    const evaluation = {
      energy: found.energy,
      forces: Float64Array.from(found.forces),
      stress: Float64Array.from(found.stress),
      atomEnergies: found.atomEnergies?.slice(),
      warnings: found.warnings,
    };
    const volume = Math.abs(determinant(cell));

    const gradient = new Float64Array(point.length);
    gradient.set(transformAll(evaluation.forces.subarray(0, moving), scaleMatrix(deformation, -1)));
    const freeForces = evaluation.forces.slice(0, moving);
    if (!fixAtoms) {
      constrain(gradient);
      constraintOf(selectiveDynamics, cell)(freeForces);
    }
    const excess = partAlong(strains, addMatrix(fromVoigt(evaluation.stress), IDENTITY, pressure));
    const slope = multiply(inverse(raw), excess);
    strains.forEach((b, k) => (gradient[moving + k] = (volume * contract(b, slope)) / unit));
    return {
      point,
      value: gradient.every(Number.isFinite) ? evaluation.energy + pressure * volume : NaN,
      gradient,
      geometry: { positions, cell },
      evaluation,
      volume,
      maxForce: longest(freeForces),
      maxStressGPa: largestEntry(excess) / GIGAPASCAL,
    };
  };

  const start = new Float64Array(moving + strains.length);
  start.set(cartesian.subarray(0, moving));
  const reach = (direction: Float64Array) =>
    maxDisplacement /
    Math.max(
      longest(direction.subarray(0, moving)),
      BOND_REACH * largestEntry(strainOf(direction)),
    );
  return { start, sample, reach, curvature: TYPICAL_STIFFNESS };
}
