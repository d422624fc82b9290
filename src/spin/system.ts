import { checkArgument } from "../core/errors.ts";
import { suggest } from "../core/suggest.ts";
import type { Structure } from "../structure/structure.ts";

/** Which clusters of one size enter a spin model. */
export interface SpinClusterRule {
  /** The highest sum of the sites' degrees l (`lsum`). For pairs, 2 is bilinear and 4 biquadratic. */
  readonly maxDegreeSum: number;
  /**
   * In Å, by pair of species in either order, such as `"Fe-Pt"`. `*` stands for any species, and the
   * key with the fewest wins. 0 leaves a pair out, and a negative value or Infinity sets no limit.
   */
  readonly cutoffs: Readonly<Record<string, number>>;
}

/** The section `[regression]` of older input files. */
export interface SpinRegression {
  /** The EMBSET's path, relative to the input file. */
  readonly dataFile?: string | undefined;
  readonly torqueWeight?: number | undefined;
  readonly ridge?: number | undefined;
}

/** A supercell and the terms that its spin model may have: the content of an input.toml. */
export interface SpinSystem {
  readonly structure: Structure;
  /** How far, in Å, atoms may be from symmetric places. */
  readonly tolerance: number;
  /** Keeps only the terms that no rotation of all spins changes, as without spin-orbit coupling. */
  readonly isotropic: boolean;
  /** By species or `*`, the highest degree l of one-site terms (`lmax`); none if it is absent. */
  readonly siteDegrees: Readonly<Record<string, number>>;
  /** The rule for pairs, then that for triplets, and so on. */
  readonly clusters: readonly SpinClusterRule[];
  readonly regression?: SpinRegression | undefined;
}

/** What {@link createSpinSystem} sets otherwise. */
export type SpinSystemOptions = {
  readonly [Key in Exclude<keyof SpinSystem, "structure">]?: SpinSystem[Key] | undefined;
};

/**
 * A system for a structure. By default it is the Heisenberg model with every pair that the cell can
 * tell apart: isotropic, bilinear, with no cutoff, and with a tolerance of 10⁻⁵ Å.
 * @example createSpinSystem(parsePoscar(bytes), { isotropic: false, siteDegrees: { Fe: 2 } })
 */
export function createSpinSystem(
  structure: Structure,
  options: SpinSystemOptions = {},
): SpinSystem {
  const names = speciesOf(structure);
  const pairs = names.flatMap((a, n) => names.slice(n).map((b) => [a, b].sort().join("-")));
  const {
    tolerance = 1e-5,
    isotropic = true,
    siteDegrees = Object.fromEntries(names.map((name) => [name, 0])),
    clusters = [
      { maxDegreeSum: 2, cutoffs: Object.fromEntries(pairs.sort().map((pair) => [pair, -1])) },
    ],
    regression,
  } = options;
  const system = { structure, tolerance, isotropic, siteDegrees, clusters, regression };
  checkSystem(system);
  return system;
}

/** In order of first appearance. */
export function speciesOf({ species }: Structure): string[] {
  return [...new Set(species)];
}

export function siteDegreeOf({ siteDegrees }: SpinSystem, species: string): number {
  const degrees = new Map(Object.entries(siteDegrees));
  return degrees.get(species) ?? degrees.get("*") ?? 0;
}

/** In Å; Infinity for no limit. */
export function cutoffBetween({ cutoffs }: SpinClusterRule, a: string, b: string): number {
  const given = new Map(Object.entries(cutoffs));
  const tiers = [[`${a}-${b}`, `${b}-${a}`], [`${a}-*`, `*-${a}`, `${b}-*`, `*-${b}`], ["*-*"]];
  const keys = tiers.map((tier) => tier.filter((key) => given.has(key))).find((t) => t.length > 0);
  checkArgument(keys !== undefined, `no cutoff is given for "${a}-${b}"; 0 leaves the pair out`);
  const values = keys.map((key) => given.get(key) ?? NaN).map((r) => (r < 0 ? Infinity : r));
  checkArgument(
    values.every((value) => value === values[0]),
    `the cutoffs "${[...new Set(keys)].join('" and "')}" disagree about "${a}-${b}"`,
  );
  return values[0];
}

const isDegree = (value: number) => Number.isInteger(value) && value >= 0;

export function checkSystem(system: SpinSystem): void {
  checkArgument(
    (system as Partial<SpinSystem> | undefined)?.clusters !== undefined,
    "expected a spin system, from parseSpinSystem or createSpinSystem",
  );
  const { structure, tolerance, siteDegrees, clusters } = system;
  checkArgument(structure.atomCount > 0, "a spin system needs atoms");
  checkArgument(structure.fractional.every(Number.isFinite), "the positions must be finite");
  checkArgument(
    tolerance > 0 && tolerance < Infinity,
    `the tolerance must be positive, not ${tolerance}`,
  );
  const names = speciesOf(structure);
  const known = [...names, "*"];
  for (const [name, degree] of Object.entries(siteDegrees)) {
    checkArgument(known.includes(name), `"${name}" is no species here. ${suggest(name, names)}`);
    checkArgument(isDegree(degree), `lmax of ${name} must be a whole number, not ${degree}`);
  }
  const pairs = new Set(known.flatMap((a) => known.map((b) => `${a}-${b}`)));
  for (const rule of clusters) {
    const { maxDegreeSum, cutoffs } = rule;
    checkArgument(isDegree(maxDegreeSum), `lsum must be a whole number, not ${maxDegreeSum}`);
    for (const [pair, cutoff] of Object.entries(cutoffs)) {
      checkArgument(pairs.has(pair), `"${pair}" is no pair of the species ${names.join(", ")}`);
      checkArgument(cutoff >= -Infinity, `the cutoff of "${pair}" must be a number`);
    }
    for (const a of names) for (const b of names) cutoffBetween(rule, a, b);
  }
}
