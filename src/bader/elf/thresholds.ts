import { checkArgument, checkChoice } from "../../core/errors.ts";

/** What decides the features of an ELF and their labels. */
export interface ElfThresholds {
  /** In Å. Maxima with a persistence up to this are one. */
  readonly persistence: number;
  /** A domain of the tree with at most this share of its parent's depth is left out. */
  readonly shallowDomain: number;
  /** A finite domain is one feature if its peaks rise above it by at most this share of its depth. */
  readonly shallowFeature: number;
  /** A finite domain around one atom is a shell if its depth is over this share of its height. */
  readonly shellDepth: number;
  /** Neighbours up to this share farther than the nearest coordinate a feature. */
  readonly coordination: number;
  /** A bond's angle atom–feature–atom is wider than this. */
  readonly covalentAngleDegrees: number;
  /** The least ratio of the levels at which a bond's domain surrounds both atoms, and either. */
  readonly covalentLevelRatio: number;
  /** A bond between non-metals holds more electrons than this. */
  readonly covalentElectrons: number;
  /** A lone pair holds more electrons than this. */
  readonly lonePairElectrons: number;
  /** A bare electron's peak is higher than this. */
  readonly electrideElf: number;
  /** Its depth to infinite is greater than this. */
  readonly electrideDepth: number;
  /** It holds more electrons than this. */
  readonly electrideElectrons: number;
  /** It is larger than this, in Å³. */
  readonly electrideVolume: number;
  /** It lies farther than this beyond every atom's ELF radius, in Å. */
  readonly electrideDistance: number;
}

/** The defaults. They are BaderKit's, but for `coordination`, which stands in for CrystalNN. */
export const ELF_THRESHOLDS: ElfThresholds = /* @__PURE__ */ Object.freeze({
  persistence: 0.01,
  shallowDomain: 0.05,
  shallowFeature: 0.1,
  shellDepth: 0.75,
  coordination: 0.15,
  covalentAngleDegrees: 135,
  covalentLevelRatio: 0.2,
  covalentElectrons: 0.6,
  lonePairElectrons: 0.6,
  electrideElf: 0.5,
  electrideDepth: 0.2,
  electrideElectrons: 0.5,
  electrideVolume: 10,
  electrideDistance: 0.3,
});

export type ThresholdChanges = { readonly [Name in keyof ElfThresholds]?: number | undefined };

export function thresholdsWith(changes: ThresholdChanges = {}): ElfThresholds {
  const thresholds = { ...ELF_THRESHOLDS };
  for (const [name, value] of Object.entries(changes)) {
    checkChoice("the threshold", name, Object.keys(ELF_THRESHOLDS));
    if (value === undefined) continue;
    checkArgument(
      Number.isFinite(value) && value >= 0,
      `the threshold ${name} must be a number from 0 up, not ${value}`,
    );
    thresholds[name as keyof ElfThresholds] = value;
  }
  // It sets a search radius, and at twice the nearest distance nothing is a neighbour any more.
  checkArgument(thresholds.coordination <= 1, "the threshold coordination must be at most 1");
  return thresholds;
}
