// What could make an ELF analysis wrong although it looks plausible.

import { indices } from "../../core/strided.ts";
import { NOTICEABLE_ELECTRONS, atomList, emptyAtomWarnings, valenceWarnings } from "../warnings.ts";
import type { ElfInputs } from "./inputs.ts";
import type { SiteRadii } from "./radii.ts";
import type { ElfAnalysis, ElfFeature, ElfRegion } from "./results.ts";
import type { ElfThresholds } from "./thresholds.ts";

/** In e/Å³. */
const USUAL_VACUUM = 1e-3;

/** A feature that misses one threshold by less than this share of it could go either way. */
const NEAR_MISS = 0.1;

export function elfWarnings(
  { structure: { species }, features, vacuum }: Omit<ElfAnalysis, "warnings">,
  { guessed }: SiteRadii,
  { density, landscape, thresholds }: ElfInputs,
): string[] {
  const warnings: string[] = [];
  const owners = new Set(features.map(({ atom }) => atom));
  // Hydrogen has no core to put in the valence.
  const bare = indices(species.length).filter((atom) => !owners.has(atom) && species[atom] !== "H");
  if (bare.length > 0) {
    warnings.push(
      `no shell or lone pair for atom ${atomList(bare, species)}: too few valence electrons for ` +
        "the ELF, so radii and charges can be far off. Use potentials with a full shell in the " +
        "valence, such as _sv or _pv",
    );
  }
  const unsure = guessed.filter((atom) => !bare.includes(atom));
  if (unsure.length > 0) {
    warnings.push(
      `the ELF has no minimum between atom ${atomList(unsure, species)} and a neighbour, so the ` +
        "radius is half their distance",
    );
  }
  if (landscape.vacuum === undefined) {
    const empty = density.values.reduce((count, value) => count + Number(value <= USUAL_VACUUM), 0);
    if (empty > 0.1 * density.pointCount) {
      warnings.push(
        `${Math.round((100 * empty) / density.pointCount)} % of the cell is nearly empty but was ` +
          `divided too, although the ELF means nothing there. Set the vacuum, usually to ${USUAL_VACUUM} e/Å³`,
      );
    }
  }
  if (vacuum.electrons < -NOTICEABLE_ELECTRONS) {
    warnings.push(
      `the vacuum holds ${vacuum.electrons.toFixed(3)} electrons: the density is negative, probably ` +
        "at nuclei, and those atoms' electrons are too many by as much. Leave the vacuum off",
    );
  }
  const close = features.flatMap((feature) => nearMiss(feature, thresholds) ?? []);
  if (close.length > 0) {
    warnings.push(
      `${close.length === 1 ? "a metallic feature only just misses" : `${close.length} metallic features only just miss`} ` +
        `being an electride, by the threshold ${[...new Set(close)].join(" or ")}`,
    );
  }
  return warnings;
}

function nearMiss(feature: ElfFeature, thresholds: ElfThresholds): string | undefined {
  if (feature.type !== "metallic") return undefined;
  const tests = electrideTests(feature);
  const isClose = tests.every(([name, value]) => value > (1 - NEAR_MISS) * thresholds[name]);
  return isClose ? tests.find(([name, value]) => value <= thresholds[name])?.[0] : undefined;
}

export type Measures = Omit<ElfFeature, "type" | "subtype" | "atom" | "atoms">;

/** A bare electron exceeds each of these thresholds with the value beside it. */
export function electrideTests(feature: Measures): [keyof ElfThresholds, number][] {
  return [
    ["electrideElf", feature.elfMax],
    ["electrideDepth", feature.depthToInfinite],
    ["electrideElectrons", feature.electrons],
    ["electrideVolume", feature.volume],
    ["electrideDistance", feature.distanceBeyondAtoms],
  ];
}

export function badelfWarnings(
  { structure: { species }, features, total }: ElfAnalysis,
  atoms: readonly ElfRegion[],
  valences: readonly number[] | undefined,
): string[] {
  const warnings = emptyAtomWarnings(atoms, species);
  const hydrogens = features.flatMap(({ subtype, atom = -1 }) =>
    subtype === "bond to hydrogen" ? atom : [],
  );
  if (hydrogens.length > 0) {
    const list = atomList(
      [...new Set(hydrogens)].sort((a, b) => a - b),
      species,
    );
    warnings.push(
      `atom ${list} lies inside the basin of its bond, so the ELF cannot divide those electrons. ` +
        "Its charge and its partner's are no oxidation states",
    );
  }
  return [...warnings, ...valenceWarnings(total.electrons, valences)];
}
