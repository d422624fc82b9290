import { element, elementOfLabel } from "../../core/elements.ts";
import { BravaisError, checkArgument, checkChoice } from "../../core/errors.ts";
import type { Structure } from "../../structure/structure.ts";
import { channelWeights, type ChannelOptions } from "./channels.ts";
import { listFunctions, type AceFunction, type AceSize, type Shape } from "./functions.ts";

/** For one element, 344, 1163 and 2106 functions; `binary` has 457 for each of two. */
export type AcePreset = "small" | "medium" | "large" | "binary";

/** How the surroundings of an atom are described. */
export interface BasisOptions {
  /** By default `medium` for one element, `binary` for two, and smaller ones for more. */
  readonly basis?: AcePreset | AceSize | undefined;
  /** In Å; 5.2 by default. */
  readonly cutoff?: number | undefined;
  /** Milady's chemical channels. Without them, each element has a channel of its own. */
  readonly channels?: ChannelOptions | undefined;
  /** Elements that are neither neighbours nor centres. They keep a constant energy and feel no force. */
  readonly invisible?: readonly string[] | undefined;
}

/** A basis in full, as plain data. */
export interface AceBasis extends AceSize {
  readonly species: readonly string[];
  /** In Å. */
  readonly cutoff: number;
  /** For each channel, how much a neighbour of each species counts in it. */
  readonly channels: readonly (readonly number[])[];
  /** Whether one function may have factors from different channels. */
  readonly crossTerms: boolean;
  /** Whether all centres have the same coefficients, whatever their element. */
  readonly sharedCoefficients: boolean;
  readonly invisible: readonly string[];
}

const PRESETS: Readonly<Record<AcePreset, AceSize>> = {
  small: { degrees: [10, 12, 11, 10], maxL: [0, 4, 3, 2] },
  medium: { degrees: [12, 14, 14, 13], maxL: [0, 6, 4, 3] },
  large: { degrees: [14, 17, 16, 14], maxL: [0, 7, 5, 3] },
  binary: { degrees: [10, 10, 8], maxL: [0, 4, 2] },
};

const DEFAULT_CUTOFF = 5.2;
/** A dense solid has 3000 neighbours an atom within this many Å. */
const MAX_CUTOFF = 20;
const MAX_DEGREE = 40;
const MAX_L = 12;

/** One normal matrix of so many columns takes 580 MB. */
const MAX_COEFFICIENTS = 12_000;
/** A default basis stays below this, where a fit takes about a minute. */
const DEFAULT_COEFFICIENTS = 3600;

/** By atomic number, so that the order of atoms and frames does not matter. */
export function speciesIn(structures: readonly Structure[]): string[] {
  const found = new Set<string>();
  for (const { species } of structures) for (const symbol of species) found.add(symbol);
  return [...found].sort().sort((a, b) => atomicNumberOf(a) - atomicNumberOf(b));
}

/** The basis for these species, in this order. */
export function resolveBasis(species: readonly string[], options: BasisOptions = {}): AceBasis {
  const { basis, cutoff = DEFAULT_CUTOFF, channels, invisible = [] } = options;
  checkArgument(Array.isArray(invisible), "invisible must be a list of elements");
  const visible = species.filter((symbol) => !invisible.includes(symbol));
  const chemistry = {
    species: [...species],
    cutoff,
    channels: channels
      ? channelWeights(species, visible, channels)
      : visible.map((own) => species.map((symbol) => Number(symbol === own))),
    crossTerms: channels ? (channels.crossTerms ?? false) : true,
    sharedCoefficients: channels?.sharedCoefficients ?? false,
    invisible: [...(invisible as readonly string[])],
  };
  if (typeof basis === "string") checkChoice("the basis", basis, Object.keys(PRESETS));
  const { degrees, maxL } =
    typeof basis === "string" ? PRESETS[basis] : (basis ?? defaultSize(chemistry));
  checkBasis({ ...chemistry, degrees, maxL });
  return { ...chemistry, degrees: [...degrees], maxL: [...maxL] };
}

/** The same, but a named size that is too large for these species gives way to the default. */
export function affordableBasis(species: readonly string[], options: BasisOptions) {
  const basis = resolveBasis(species, options);
  if (typeof options.basis !== "string" || listWithin(basis, MAX_COEFFICIENTS))
    return { basis, warnings: [] };
  const smaller = resolveBasis(species, { ...options, basis: undefined });
  const warning =
    `the ${options.basis} basis has more than ${MAX_COEFFICIENTS} coefficients for ` +
    `${species.join(", ")}, so the default is fitted, with degrees ${smaller.degrees.join(", ")} ` +
    `and maxL ${smaller.maxL.join(", ")}. For a larger one, give its degrees or use chemical channels`;
  return { basis: smaller, warnings: [warning] };
}

/** The functions of one centre, unless all centres together have more than so many coefficients. */
function listWithin(basis: AceBasis, coefficients: number): AceFunction[] | undefined {
  return listFunctions(shapeOf(basis), coefficients / blockCount(basis));
}

function defaultSize(chemistry: Omit<AceBasis, keyof AceSize>): AceSize {
  const { medium, small, binary } = PRESETS;
  const reduced = [0, 1, 2, 3, 4, 5, 6].map((by) => ({
    degrees: binary.degrees.map((degree) => degree - by),
    maxL: binary.maxL,
  }));
  const fits = (size: AceSize) => listWithin({ ...chemistry, ...size }, DEFAULT_COEFFICIENTS);
  return [medium, small, ...reduced].find(fits) ?? binary;
}

export function checkBasis(basis: AceBasis): void {
  const { species, cutoff, degrees, maxL, channels, invisible } = basis;
  const areWhole = (list: readonly number[], least: number, most: number) =>
    Array.isArray(list) &&
    list.every((n: number) => Number.isInteger(n) && n >= least && n <= most);
  checkArgument(
    areWhole(degrees, 0, MAX_DEGREE) && degrees.length <= 4 && degrees.some((d, i) => d > i),
    `degrees must be 1 to 4 whole numbers up to ${MAX_DEGREE}, one for each order, not ${String(degrees)}`,
  );
  checkArgument(
    areWhole(maxL, 0, MAX_L) && maxL.length === degrees.length,
    `maxL must be ${degrees.length} whole numbers from 0 to ${MAX_L}, not ${String(maxL)}`,
  );
  checkArgument(
    typeof cutoff === "number" && cutoff > 0 && cutoff <= MAX_CUTOFF,
    `the cutoff must be a positive length of at most ${MAX_CUTOFF} Å, not ${cutoff}`,
  );
  species.forEach(atomicNumberOf);
  checkArgument(new Set(species).size === species.length, `${species.join(" ")} repeats a species`);
  for (const symbol of invisible) checkChoice("an invisible element", symbol, species);
  checkArgument(blockCount(basis) > 0, "at least one element must be visible");
  checkArgument(
    channels.length > 0 &&
      channels.every((row) => row.length === species.length && row.every(Number.isFinite)),
    "each channel needs a finite weight for each species",
  );
}

export function atomicNumberOf(label: string): number {
  const symbol = elementOfLabel(label);
  if (symbol !== undefined) return element(symbol).atomicNumber;
  const message = `"${label}" is not a chemical element, and the repulsive core needs its charge`;
  throw new BravaisError("missing-data", message);
}

export function shapeOf({ degrees, maxL, channels, crossTerms }: AceBasis): Shape {
  return { degrees, maxL, channelCount: channels.length, crossTerms };
}

/** For each species, which set of coefficients its atoms use; −1 if it is invisible. */
export function blocksOf({ species, invisible, sharedCoefficients }: AceBasis): number[] {
  let next = 0;
  return species.map((symbol) =>
    invisible.includes(symbol) ? -1 : sharedCoefficients ? 0 : next++,
  );
}

export function blockCount(basis: AceBasis): number {
  return Math.max(-1, ...blocksOf(basis)) + 1;
}

/** The functions of one centre, in the order of its coefficients. */
export function functionsOf(basis: AceBasis): AceFunction[] {
  const functions = listWithin(basis, MAX_COEFFICIENTS);
  if (functions) return functions;
  throw new BravaisError(
    "too-large",
    `this basis has more than ${MAX_COEFFICIENTS} coefficients for ${basis.species.join(", ")}. ` +
      'Leave the choice of basis to the fit, or use "binary", lower degrees or chemical channels',
  );
}

/**
 * What each function is multiplied by at a centre of one species. Shared coefficients would leave
 * the centre's element out altogether, so the pair terms then carry its weight in their channel.
 */
export function centreFactors(
  basis: AceBasis,
  functions: readonly AceFunction[],
  kind: number,
): Float64Array {
  return Float64Array.from(functions, ({ factors }) =>
    basis.sharedCoefficients && factors.length === 1 ? basis.channels[factors[0].channel][kind] : 1,
  );
}
