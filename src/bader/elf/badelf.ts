import { checkArgument, checkChoice } from "../../core/errors.ts";
import { checkpoint } from "../../core/progress.ts";
import { indices } from "../../core/strided.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { VACUUM } from "../landscape.ts";
import { valencesByAtom, type Valences } from "../valences.ts";
import { analyse, type Workings } from "./analysis.ts";
import { dimensionalityRanges } from "./dimensionality.ts";
import { withElectrides } from "./geometry.ts";
import { prepareInputs, type ElfOptions } from "./inputs.ts";
import { partitionByFlux, partitionByPlanes, type Partition } from "./partitions.ts";
import { SHARED, findRadii, type SiteRadii } from "./radii.ts";
import type { BadelfMethod, BadelfResult } from "./results.ts";
import { SHARINGS, featureDivider, type Claim, type FeatureSharing } from "./sharing.ts";
import { STAGES } from "./topology.ts";
import { badelfWarnings } from "./warnings.ts";

export interface BadelfOptions extends ElfOptions {
  /** `zero-flux` by default. */
  readonly method?: BadelfMethod | undefined;
  /** For `zero-flux`; `radius` by default. */
  readonly sharing?: FeatureSharing | undefined;
  /** ZVAL, for net charges. It is never guessed. */
  readonly valences?: Valences | undefined;
}

/** By each result's labels, so that the result itself holds no functions. */
const partitions = /* @__PURE__ */ new WeakMap<Int32Array, Partition>();

/**
 * Divides a density among the atoms and the electride sites by the electron localisation function.
 * An ELF on another grid is resampled.
 * @param density - The valence density. For spin, see {@link badelfBySpin}.
 * @see S. M. Weaver and others, J. Am. Chem. Soc. 145, 26472 (2023)
 * @example
 * const { atoms, electrides } = badelf(chgcar, elfcar, { method: "zero-flux", vacuum: 1e-3 });
 */
export function badelf(
  density: VolumetricGrid,
  elf: VolumetricGrid,
  options: BadelfOptions = {},
): BadelfResult {
  const { method = "zero-flux", sharing = "radius" } = options;
  checkChoice("the method", method, ["zero-flux", "badelf", "voronelf"]);
  checkChoice("the way of sharing", sharing, SHARINGS);
  checkArgument(
    method === "zero-flux" || options.sharing === undefined,
    `sharing is for the zero-flux method; ${method} divides shared features by planes`,
  );
  const inputs = prepareInputs(density, elf, options);
  const { structure, shape } = inputs.density;
  const { atomCount, species } = structure;
  checkArgument(
    density.componentName === "total" || options.valences === undefined,
    "one spin has no net charges; give the valences to badelfBySpin",
  );
  const valences = options.valences && valencesByAtom(options.valences, structure);

  const workings = analyse(inputs, options);
  const { analysis } = workings;
  const { features, vacuum, total } = analysis;
  const bare = indices(features.length).filter((n) => features[n].type === "bare electron");
  const owners = features.map(({ atom }) => atom ?? SHARED);
  bare.forEach((feature, n) => (owners[feature] = atomCount + n));
  const siteRadii = radiiWithElectrides(workings, bare, owners);

  const partition =
    method === "zero-flux"
      ? partitionByFlux(
          workings,
          claimsOf(workings, owners, siteRadii, sharing),
          atomCount + bare.length,
        )
      : method === "badelf"
        ? partitionByPlanes(workings, workings.atomRadii, bare)
        : partitionByPlanes(workings, siteRadii, []);
  const { electrons, volumes, labels } = partition;

  // From the basins in every method: how planes touch says nothing about the electrons.
  const electrideAt = (point: number) =>
    analysis.featureLabels[point] === VACUUM
      ? VACUUM
      : owners[analysis.featureLabels[point]] - atomCount;
  const ranges = dimensionalityRanges(inputs.elf.values, shape, electrideAt, bare.length);
  const electrides = bare.map((feature, n) => ({
    fractional: features[feature].fractional,
    electrons: electrons[atomCount + n],
    volume: volumes[atomCount + n],
    charge: -electrons[atomCount + n],
    dimensionality: ranges[n][0].dimensionality,
    dimensionalities: ranges[n],
    radius: siteRadii.radii[atomCount + n],
    feature,
  }));
  const atoms = species.map((symbol, atom) => ({
    symbol,
    electrons: electrons[atom],
    volume: volumes[atom],
    charge: valences && valences[atom] - electrons[atom],
  }));
  const warnings = [...analysis.warnings, ...badelfWarnings(analysis, atoms, valences)];
  partitions.set(labels, partition);
  checkpoint(options, STAGES, STAGES);
  return {
    method,
    atoms,
    electrides,
    dimensionality: largestDimensionality(electrides),
    vacuum,
    total,
    density: inputs.density,
    elf: inputs.elf,
    siteLabels: labels,
    analysis,
    warnings,
  };
}

export function largestDimensionality(sites: readonly { dimensionality: number }[]) {
  return [3, 2, 1, 0].find((rank) => sites.some(({ dimensionality }) => dimensionality === rank));
}

/** Some sites' share of each point. */
export function weightsOfSites(result: BadelfResult, sites: ReadonlySet<number>): Float64Array {
  const partition = partitions.get(result.siteLabels);
  checkArgument(partition !== undefined, "expected a result of badelf itself, not a clone of one");
  return partition.weightsOf(sites);
}

function radiiWithElectrides(
  { analysis, elf, atomRadii }: Workings,
  bare: readonly number[],
  owners: readonly number[],
): SiteRadii {
  if (bare.length === 0) return atomRadii;
  const { structure, features, featureLabels } = analysis;
  const sites = withElectrides(
    structure,
    bare.map((n) => features[n]),
  );
  return findRadii(elf, sites, featureLabels, owners);
}

function claimsOf(
  { analysis, thresholds: { coordination } }: Workings,
  owners: readonly number[],
  radii: SiteRadii,
  sharing: FeatureSharing,
): Claim[][] {
  const { atomCount } = analysis.structure;
  const divide = featureDivider(radii, { sharing, coordination, atomCount });
  return analysis.features.map((feature, n) =>
    owners[n] === SHARED
      ? divide(feature)
      : [{ site: owners[n], share: 1, vector: [0, 0, 0], distance: 0 }],
  );
}
