import { checkArgument, checkChoice } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { norm, normalize, vectorAt } from "../core/vector.ts";
import { meanOf } from "../numeric/sum.ts";

/** The energies of configurations, in eV. */
export interface EnergyList {
  readonly observed: ArrayLike<number>;
  readonly predicted: ArrayLike<number>;
}

/** One row for each atom of each configuration. The torques are flat (3 a row), in eV. */
export interface TorqueList {
  /** From 0. */
  readonly atoms: readonly number[];
  readonly elements: readonly string[];
  readonly observed: ArrayLike<number>;
  readonly predicted: ArrayLike<number>;
}

/** Observed against predicted values and their errors, in eV; directions have no unit. */
export interface SpinParity {
  readonly quantity: "energy" | "torque" | "torque norm" | "torque direction";
  /** What energies were divided by. */
  readonly per?: number;
  readonly observed: Float64Array;
  readonly predicted: Float64Array;
  readonly rmse: number;
  /** 1 − Σd²/Σ(observed − mean)²; NaN if all observed values are equal. */
  readonly r2: number;
  readonly maxError: number;
  readonly meanAbsoluteError: number;
  /** The standard deviation of the errors, with the divisor n. */
  readonly errorDeviation: number;
}

export interface EnergyParityOptions {
  /**
   * What becomes zero: the `middle` of each list's observed range (the default), the `least`
   * observed energy of all lists, or an energy in eV.
   */
  readonly zero?: "middle" | "least" | number | undefined;
  /** Divides the shifted energies, such as by the number of atoms; 1 by default. */
  readonly per?: number | undefined;
}

export interface TorqueParityOptions {
  /** `all` components (the default), the `norm`, or for `dir` the components of unit vectors. */
  readonly kind?: "all" | "norm" | "dir" | undefined;
  /** Keeps only these atoms, from 0. */
  readonly atoms?: readonly number[] | undefined;
  /** Keeps only these elements. It cannot go with `atoms`. */
  readonly elements?: readonly string[] | undefined;
}

/** In eV. A torque no larger than this has no direction. */
const LEAST_TORQUE = 1e-10;

const least = (values: Float64Array) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values: Float64Array) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const meanSquare = (values: Float64Array, about = 0) => meanOf(values.map((x) => (x - about) ** 2));

/**
 * Compares each list's energies, with observed and predicted ones shifted alike.
 * @example energyParity([training, test], { zero: "least" }).map(({ rmse }) => rmse)
 */
export function energyParity(
  lists: readonly EnergyList[],
  { zero = "middle", per = 1 }: EnergyParityOptions = {},
): SpinParity[] {
  if (typeof zero !== "number") checkChoice("zero", zero, ["middle", "least"]);
  checkArgument(lists.length > 0, "expected a list of energy lists, one for each series");
  checkArgument(per > 0 && per < Infinity, `energies cannot be given per ${per}`);
  const all = lists.map(({ observed }) => Float64Array.from(observed));
  const lowest = Math.min(...all.map(least));
  return all.map((observed, n) => {
    const middle = (least(observed) + most(observed)) / 2;
    const origin = zero === "middle" ? middle : zero === "least" ? lowest : zero;
    const shift = (energy: number) => (energy - origin) / per;
    const predicted = Float64Array.from(lists[n].predicted, shift);
    return { ...parityOf("energy", observed.map(shift), predicted), per };
  });
}

/**
 * Compares a list's torques. For `dir`, rows where either torque vanishes are left out.
 * @example torqueParity(list, { kind: "norm", elements: ["Pt"] }).rmse
 */
export function torqueParity(list: TorqueList, options: TorqueParityOptions = {}): SpinParity {
  const { kind = "all", atoms, elements } = options;
  checkChoice("the kind", kind, ["all", "norm", "dir"]);
  checkArgument(!(atoms && elements), "choose by atoms or by elements, not both");
  checkTorqueList(list);
  const sides = [list.observed, list.predicted];
  const present = new Set(list.atoms);
  for (const atom of atoms ?? [])
    checkArgument(present.has(atom), `the list has no atom ${atom + 1} (index ${atom})`);
  for (const name of elements ?? [])
    checkArgument(list.elements.includes(name), `the list has no element "${name}"`);
  const chosen = atoms ? new Set(atoms) : present;
  const vanishes = (row: number) => sides.some((side) => norm(vectorAt(side, row)) <= LEAST_TORQUE);
  const rows = indices(list.atoms.length)
    .filter((row) => elements?.includes(list.elements[row]) ?? chosen.has(list.atoms[row]))
    .filter((row) => kind !== "dir" || !vanishes(row));
  const [observed, predicted] = sides.map((side) =>
    Float64Array.from(
      rows.flatMap((row) => {
        const torque = vectorAt(side, row);
        return kind === "all" ? torque : kind === "dir" ? normalize(torque) : norm(torque);
      }),
    ),
  );
  const quantities = { all: "torque", norm: "torque norm", dir: "torque direction" } as const;
  return parityOf(quantities[kind], observed, predicted);
}

export function checkTorqueList({ atoms, elements, observed, predicted }: TorqueList): void {
  checkArgument(
    [3 * elements.length, observed.length, predicted.length].every((n) => n === 3 * atoms.length),
    "each row needs an element, and an observed and a predicted torque",
  );
}

function parityOf(
  quantity: SpinParity["quantity"],
  observed: Float64Array,
  predicted: Float64Array,
): SpinParity {
  checkArgument(observed.length > 0, `there is no ${quantity} to compare`);
  checkArgument(observed.length === predicted.length, "each observed value needs its prediction");
  const errors = predicted.map((value, n) => value - observed[n]);
  checkArgument(errors.every(Number.isFinite), `each ${quantity} must be a finite number`);
  const varies = least(observed) < most(observed);
  return {
    quantity,
    observed,
    predicted,
    rmse: Math.sqrt(meanSquare(errors)),
    r2: varies ? 1 - meanSquare(errors) / meanSquare(observed, meanOf(observed)) : NaN,
    maxError: most(errors.map(Math.abs)),
    meanAbsoluteError: meanOf(errors.map(Math.abs)),
    errorDeviation: Math.sqrt(meanSquare(errors, meanOf(errors))),
  };
}
