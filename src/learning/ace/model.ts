import { checkArgument } from "../../core/errors.ts";
import { blockCount, checkBasis, type AceBasis } from "./basis.ts";
import { tablesOf } from "./tables.ts";

/** A fitted potential as plain data: E = Σ_atoms (constant + Σ coefficient · function), plus the core. */
export interface AceModel {
  readonly basis: AceBasis;
  /** In eV: those of each visible species in turn, or one set if the basis shares them. */
  readonly coefficients: Float64Array;
  /** For each species, the energy in eV of an atom with no neighbours: if fitted, an extrapolation. */
  readonly constants: readonly number[];
  /** For each pair of species, the distance in Å below which the repulsive core acts; 0 for none. */
  readonly coreRadii: readonly (readonly number[])[];
}

export function checkModel({ basis, coefficients, constants, coreRadii }: AceModel): void {
  checkBasis(basis);
  const { length } = basis.species;
  const count = blockCount(basis) * tablesOf(basis).functions.length;
  checkArgument(
    coefficients.length === count,
    `the basis needs ${count} coefficients, not ${coefficients.length}`,
  );
  checkArgument(coefficients.every(Number.isFinite), "a coefficient is not a finite number");
  checkArgument(
    constants.length === length && constants.every(Number.isFinite),
    `${length} species need ${length} finite constants`,
  );
  checkArgument(
    coreRadii.length === length &&
      coreRadii.every((row) => row.length === length) &&
      coreRadii.every((row, i) =>
        row.every(
          (radius, j) => radius >= 0 && radius <= basis.cutoff && radius === coreRadii[j][i],
        ),
      ),
    `the core radii must be a symmetric ${length}×${length} table of lengths within the cutoff`,
  );
}

export const FORMAT = "bravais potential";

/** The functions, their order and the shape of the core are all part of the format. */
export const FORMAT_VERSION = 1;

export function storedForm({ basis, constants, coreRadii, coefficients }: AceModel): object {
  const value = { kind: "ace", basis, constants, coreRadii, coefficients: [...coefficients] };
  return { format: FORMAT, formatVersion: FORMAT_VERSION, value };
}

/** From the `value` of {@link storedForm}. Only the types are checked. */
export function fromStoredValue(value: unknown): AceModel {
  type Test = (item: unknown) => boolean;
  const is = (type: string) => (item: unknown) => typeof item === type;
  const listOf = (test: Test) => (item: unknown) => Array.isArray(item) && item.every(test);
  const [numbers, names] = [listOf(is("number")), listOf(is("string"))];
  const pick = (from: unknown, tests: Record<string, Test>) => {
    const fields = Object.entries(tests).map(([key, test]) => {
      const item = (Object(from) as Record<string, unknown>)[key];
      checkArgument(test(item), `"${key}" is missing or of the wrong type`);
      return [key, item] as const;
    });
    return Object.fromEntries(fields);
  };
  const { basis, constants, coreRadii, coefficients } = pick(value, {
    kind: (kind) => kind === "ace",
    basis: is("object"),
    constants: numbers,
    coreRadii: listOf(numbers),
    coefficients: numbers,
  });
  return {
    basis: pick(basis, {
      species: names,
      cutoff: is("number"),
      channels: listOf(numbers),
      crossTerms: is("boolean"),
      sharedCoefficients: is("boolean"),
      invisible: names,
      degrees: numbers,
      maxL: numbers,
    }) as unknown as AceBasis,
    coefficients: Float64Array.from(coefficients as number[]),
    constants: constants as number[],
    coreRadii: coreRadii as number[][],
  };
}
