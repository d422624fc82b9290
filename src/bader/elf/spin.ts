import { BravaisError } from "../../core/errors.ts";
import { norm, subtract, vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { partOf } from "../../grid/waves.ts";
import { minimumImageOf } from "../../structure/images.ts";
import { wrapCoordinate } from "../../structure/lattice.ts";
import { VACUUM } from "../landscape.ts";
import { gridPointAt } from "../landscape.ts";
import { valencesByAtom } from "../valences.ts";
import { valenceWarnings } from "../warnings.ts";
import { badelf, largestDimensionality, type BadelfOptions } from "./badelf.ts";
import { checkPair } from "./inputs.ts";
import type { BadelfResult, ElfRegion, SpinBadelfResult, SpinElectrideSite } from "./results.ts";

const SPINS = ["up", "down"] as const;

/** In Å. Electride sites are over 10 Å³ in size, so two of one spin are much farther apart. */
const SAME_SITE = 0.5;

/**
 * BadELF for each spin of a collinear run, and for both together. The thresholds and the vacuum
 * apply to each spin as they are.
 * @example
 * const { atoms, electrides, up, down } = badelfBySpin(chgcar, elfcar, { vacuum: 1e-3 });
 */
export function badelfBySpin(
  density: VolumetricGrid,
  elf: VolumetricGrid,
  options: BadelfOptions = {},
): SpinBadelfResult {
  checkPair(density, elf);
  for (const grid of [density, elf]) {
    if (SPINS.every((spin) => grid.components.includes(spin))) continue;
    const message = `the ${grid === elf ? "ELF" : "density"} has no spin up and down; they need a run with ISPIN = 2`;
    throw new BravaisError("missing-data", message);
  }
  const named = options.structure?.hasElements ? options.structure : density.structure;
  const valences = options.valences && valencesByAtom(options.valences, named);
  const [up, down] = SPINS.map((spin, n) =>
    badelf(density.component(spin), elf.component(spin), {
      ...options,
      ...partOf(options, n, 2),
      valences: undefined,
    }),
  );

  const atoms = up.atoms.map((atom, n) => {
    const both = combined(atom, down.atoms[n]);
    return { symbol: atom.symbol, ...both, charge: valences && valences[n] - both.electrons };
  });
  const electrides = pairElectrides(up, down);
  const total = combined(up.total, down.total);
  const labelled = (own: BadelfResult, other: BadelfResult, spin: string) =>
    own.warnings.map((text) => (other.warnings.includes(text) ? text : `spin ${spin}: ${text}`));
  const warnings = [
    ...new Set([...labelled(up, down, "up"), ...labelled(down, up, "down")]),
    ...oneSpinWarnings(electrides, { up, down }, density),
    ...valenceWarnings(total.electrons, valences),
  ];
  const dimensionality = largestDimensionality(electrides);
  const vacuum = combined(up.vacuum, down.vacuum);
  return {
    method: up.method,
    atoms,
    electrides,
    dimensionality,
    vacuum,
    total,
    up,
    down,
    warnings,
  };
}

function combined(up: ElfRegion | undefined, down: ElfRegion | undefined): ElfRegion {
  return {
    electrons: (up?.electrons ?? 0) + (down?.electrons ?? 0),
    volume: ((up?.volume ?? 0) + (down?.volume ?? 0)) / 2,
  };
}

/** Sites at the same place in both spins are one. */
function pairElectrides(up: BadelfResult, down: BadelfResult): SpinElectrideSite[] {
  const { lattice } = up.density.structure;
  const shortest = minimumImageOf(up.density.structure);
  const way = (from: Vector3, to: Vector3) => shortest(lattice.toCartesian(subtract(to, from)));
  const unpaired = new Set(down.electrides.keys());
  const pairs = up.electrides.map(({ fractional }, n): (number | undefined)[] => {
    const partner = [...unpaired].find(
      (other) => norm(way(fractional, down.electrides[other].fractional)) < SAME_SITE,
    );
    if (partner !== undefined) unpaired.delete(partner);
    return [n, partner];
  });
  return [...pairs, ...[...unpaired].map((n) => [undefined, n])].map(([first, second]) => {
    const sites = [
      first === undefined ? first : up.electrides[first],
      second === undefined ? second : down.electrides[second],
    ];
    const [one, other = one] = sites.filter((site) => site !== undefined);
    const apart = lattice.toFractional(way(one.fractional, other.fractional));
    const region = combined(sites[0], sites[1]);
    return {
      fractional: vectorFrom((axis) => wrapCoordinate(one.fractional[axis] + apart[axis] / 2)),
      ...region,
      charge: -region.electrons,
      dimensionality: Math.max(one.dimensionality, other.dimensionality),
      up: first,
      down: second,
    };
  });
}

/** The other spin's electrons at an electride site go to the atoms if they miss a threshold. */
function oneSpinWarnings(
  electrides: readonly SpinElectrideSite[],
  results: Record<"up" | "down", BadelfResult>,
  { shape }: VolumetricGrid,
): string[] {
  return SPINS.flatMap((spin) => {
    const { features, featureLabels } = results[spin].analysis;
    const there = electrides
      .filter((site) => site[spin] === undefined)
      .map(({ fractional }) => featureLabels[gridPointAt(fractional, shape)]);
    const lost = [...new Set(there)]
      .filter((feature) => feature !== VACUUM && features[feature].type === "metallic")
      .reduce((total, feature) => total + features[feature].electrons, 0);
    if (lost < 0.01) return [];
    return (
      `${lost.toFixed(3)} electrons of spin ${spin} lie at the other spin's electride sites, but ` +
      "miss the thresholds for an electride and went to the sites around"
    );
  });
}
