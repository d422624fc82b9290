import { BravaisError, checkArgument } from "../core/errors.ts";
import { indices, joinAlong, take, type StridedArray } from "../core/strided.ts";
import { sortLevels } from "./band-order.ts";
import { checkBands, kpointsOfBands, type Bands, type Projections } from "./bands.ts";

/** Indices from 0, in the wanted order; all by default. */
export interface BandSubset {
  readonly kpoints?: readonly number[] | undefined;
  readonly bands?: readonly number[] | undefined;
  /** First put the levels of each k-point in rising order, which not every run leaves them in. */
  readonly sort?: boolean | undefined;
}

/** Some k-points or bands, or all in another order, with their occupations and projections. */
export function selectBands(levels: Bands | undefined, subset: BandSubset): Bands {
  const source = subset.sort ? sortLevels(checkBands(levels)) : checkBands(levels);
  const { energies, occupations, projections, kpoints, fermiEnergy } = source;
  const [, kpointCount, bandCount] = energies.shape;
  for (const [what, list, count] of [
    ["k-point", subset.kpoints, kpointCount],
    ["band", subset.bands, bandCount],
  ] as const) {
    const wrong = list?.find((index) => !(Number.isInteger(index) && index >= 0 && index < count));
    checkArgument(
      wrong === undefined,
      `there is no ${what} ${wrong ?? ""}; indices run from 0 to ${count - 1}`,
    );
    checkArgument(list?.length !== 0, `select at least one ${what}`);
  }
  const pick = (array: StridedArray) => take(array, [undefined, subset.kpoints, subset.bands]);
  return {
    energies: pick(energies),
    occupations: occupations && pick(occupations),
    projections:
      projections &&
      selectProjections(projections, subset.kpoints, subset.bands ?? indices(bandCount)),
    kpoints: subset.kpoints ? kpoints?.select(subset.kpoints) : kpoints,
    fermiEnergy,
  };
}

/** Projections that were read with a window cover only a run of the bands. */
function selectProjections(
  projections: Projections,
  kpoints: readonly number[] | undefined,
  bands: readonly number[],
): Projections | undefined {
  const { components, orbitals, species, shape } = projections;
  const isCovered = (band: number) =>
    band >= projections.firstBand && band < projections.firstBand + shape[2];
  const [firstBand, lastBand] = [bands.findIndex(isCovered), bands.findLastIndex(isCovered)];
  if (firstBand < 0) return undefined;
  const covered = bands.slice(firstBand, lastBand + 1);
  checkArgument(covered.every(isCovered), "the bands that have projections must stay side by side");
  const values = take(projections, [
    undefined,
    kpoints,
    covered.map((band) => band - projections.firstBand),
  ]);
  return { ...values, components, orbitals, species, firstBand };
}

/**
 * Only the path of a hybrid-functional run, which lists it at weight zero beside a weighted mesh.
 * Other bands come back as they are.
 */
export function dropWeightedKpoints(levels: Bands | undefined): Bands {
  const bands = checkBands(levels);
  const { weights, count } = kpointsOfBands(bands);
  const kpoints = indices(count).filter((k) => weights[k] === 0);
  return kpoints.length === 0 || kpoints.length === count ? bands : selectBands(bands, { kpoints });
}

/**
 * Joins the runs over which one path was split, in order. The result has the bands and the parts
 * that all the runs have, and the first run's Fermi energy.
 * @example joinBands(runs.map((run) => dropWeightedKpoints(run.bands)))
 */
export function joinBands(runs: readonly (Bands | undefined)[]): Bands {
  checkArgument(runs.length > 0, "there are no bands to join");
  const checked = runs.map(checkBands);
  const bands = indices(Math.min(...checked.map(({ energies }) => energies.shape[2])));
  const parts = checked.map((part) => selectBands(part, { bands }));
  const all = <T>(of: (part: Bands) => T | undefined) => {
    const values = parts.map(of);
    return values.every((value) => value !== undefined) ? values : undefined;
  };
  const join = (
    arrays: readonly StridedArray[],
    what: string,
    signature?: (run: number) => string,
  ) => {
    const kinds = new Set(
      arrays.map(({ shape }, run) => shape.with(1, 0).join() + (signature?.(run) ?? "")),
    );
    if (kinds.size > 1)
      throw new BravaisError(
        "incompatible",
        `the runs' ${what} differ in more than their k-points`,
      );
    return joinAlong(1, arrays);
  };
  const occupations = all((part) => part.occupations);
  const projections = all((part) => part.projections);
  return {
    energies: join(
      parts.map(({ energies }) => energies),
      "eigenvalues",
    ),
    occupations: occupations && join(occupations, "occupations"),
    projections: projections && {
      ...projections[0],
      ...join(projections, "projections", (run) =>
        [projections[run].firstBand, ...projections[run].orbitals].join(),
      ),
    },
    kpoints: all((part) => part.kpoints)?.reduce((path, next) => path.concat(next)),
    fermiEnergy: parts[0].fermiEnergy,
  };
}
