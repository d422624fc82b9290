import { checkArgument } from "../core/errors.ts";
import { onePassKernel } from "./kernels.ts";
import { checkNames, numbersOf, tableOf, type TripleParameters } from "./parameters.ts";
import type { Potential } from "./potential.ts";
import { potentialOf } from "./sum.ts";
import type { Term } from "./term.ts";

/** The columns of a LAMMPS `.sw` file. */
export interface StillingerWeberParameters {
  /** In eV. */
  readonly epsilon: number;
  /** In Å. */
  readonly sigma: number;
  /** The cutoff, in units of `sigma`. */
  readonly a: number;
  readonly lambda: number;
  readonly gamma: number;
  readonly cosTheta0: number;
  readonly A: number;
  readonly B: number;
  readonly p: number;
  readonly q: number;
}

/** The columns of a LAMMPS `.tersoff` file: A and B in eV, R and D in Å, each λ in 1/Å. */
export interface TersoffParameters {
  /** 1 or 3. */
  readonly m: number;
  readonly gamma: number;
  readonly lambda3: number;
  readonly c: number;
  readonly d: number;
  /** The cosine of the preferred angle. */
  readonly h: number;
  readonly n: number;
  readonly beta: number;
  readonly lambda2: number;
  readonly B: number;
  readonly R: number;
  readonly D: number;
  readonly lambda1: number;
  readonly A: number;
}

/** The order of the files and of the kernels. */
export const COLUMNS = {
  stillingerWeber: ["epsilon", "sigma", "a", "lambda", "gamma", "cosTheta0", "A", "B", "p", "q"],
  // prettier-ignore
  tersoff: ["m", "gamma", "lambda3", "c", "d", "h", "n", "beta", "lambda2", "B", "R", "D", "lambda1", "A"],
} as const;

export interface ThreeBodyModel {
  readonly kind: keyof typeof COLUMNS;
  readonly species: readonly string[] | undefined;
  readonly gaps: Term["gaps"];
  readonly cutoff: number;
  /** A row of {@link COLUMNS} for each ordered triple. */
  readonly parameters: number[];
}

export function threeBodyTerm(model: ThreeBodyModel): Term {
  const { kind, species, gaps, cutoff, parameters } = model;
  const keeps = kind === "tersoff" ? "angles" : "nothing";
  checkArgument(cutoff > 0, "the parameters give a cutoff of 0");
  return {
    model,
    species,
    gaps,
    cutoff,
    list: "full",
    refusesOverlap: true,
    createKernel: () =>
      onePassKernel(parameters, species?.length ?? 1, keeps, (loops, first, last) => {
        loops[kind](first, last, cutoff);
      }),
  };
}

/** Whether an entry is (i, j, j), the kind that holds the parameters of a pair. */
const isPairEntry = (index: number, types = 1) =>
  index % types === Math.floor(index / types) % types;

/**
 * E = Σ Aε [B (σ/r)ᵖ − (σ/r)^q] e^(σ/(r − aσ)) + Σ λε (cos θ − cos θ₀)² h(r) h(r′), over pairs and
 * angles, with h = e^(γσ/(r − aσ)). Of a triple i-j-k, i is the centre; i-j-j holds the pair's terms.
 * @see F. H. Stillinger and T. A. Weber, Phys. Rev. B 31, 5262 (1985)
 * @example
 * stillingerWeber({
 *   epsilon: 2.1683, sigma: 2.0951, a: 1.8, lambda: 21, gamma: 1.2, cosTheta0: -1 / 3,
 *   A: 7.049556277, B: 0.6022245584, p: 4, q: 0,
 * });
 */
export function stillingerWeber(
  parameters: TripleParameters<StillingerWeberParameters>,
): Potential {
  const { species, entries, gaps } = tableOf<StillingerWeberParameters>(parameters, 3);
  const rows = entries.flatMap((entry) => {
    if (entry === undefined) return COLUMNS.stillingerWeber.map(() => 0);
    checkNames(entry, COLUMNS.stillingerWeber);
    numbersOf(entry, "nonNegative", ["sigma", "a", "gamma"]);
    return numbersOf(entry, "finite", COLUMNS.stillingerWeber);
  });
  const cutoff = entries
    .filter((_, index) => isPairEntry(index, species?.length))
    .reduce((most, entry) => Math.max(most, entry ? entry.a * entry.sigma : 0), 0);
  return potentialOf(
    threeBodyTerm({ kind: "stillingerWeber", species, gaps, cutoff, parameters: rows }),
  );
}

/**
 * E = ½ Σ fC(r) [A e^(−λ₁r) − b B e^(−λ₂r)] over ordered pairs, with the bond order
 * b = (1 + (βζ)ⁿ)^(−1/2n). In a triple i-j-k, atom k weakens the bond from i to j; i-j-j holds the
 * pair's terms.
 * @see J. Tersoff, Phys. Rev. B 37, 6991 (1988) and 39, 5566 (1989)
 */
export function tersoff(parameters: TripleParameters<TersoffParameters>): Potential {
  const { species, entries, gaps } = tableOf<TersoffParameters>(parameters, 3);
  const rows = entries.flatMap((entry, index) => {
    if (entry === undefined) return COLUMNS.tersoff.map(() => 0);
    checkNames(entry, COLUMNS.tersoff);
    checkArgument(entry.m === 1 || entry.m === 3, `the parameter m must be 1 or 3, not ${entry.m}`);
    numbersOf(entry, "nonNegative", ["gamma", "beta", "R", "D"]);
    // Files switch a triple off with zeros, and the kernel divides by d even then.
    const isIdle = entry.d === 0 && (entry.gamma === 0 || entry.R + entry.D === 0);
    if (!isIdle) numbersOf(entry, "positive", ["d"]);
    if (isPairEntry(index, species?.length) && entry.beta > 0) numbersOf(entry, "positive", ["n"]);
    return numbersOf(isIdle ? { ...entry, d: 1 } : entry, "finite", COLUMNS.tersoff);
  });
  const cutoff = entries.reduce((most, entry) => Math.max(most, entry ? entry.R + entry.D : 0), 0);
  return potentialOf(threeBodyTerm({ kind: "tersoff", species, gaps, cutoff, parameters: rows }));
}
