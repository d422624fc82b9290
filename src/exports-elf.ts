export { elfAnalysis } from "./bader/elf/analysis.ts";
export { badelf, type BadelfOptions } from "./bader/elf/badelf.ts";
export type { ElfJoin } from "./bader/elf/depths.ts";
export type { DimensionalityRange } from "./bader/elf/dimensionality.ts";
export type { ElfOptions } from "./bader/elf/inputs.ts";
export type { ElfFeatureSubtype, ElfFeatureType } from "./bader/elf/labels.ts";
export type {
  BadelfAtom,
  BadelfMethod,
  BadelfResult,
  BadelfSites,
  ElectrideDetails,
  ElectrideSite,
  ElfAnalysis,
  ElfDomain,
  ElfFeature,
  ElfRegion,
  SpinBadelfResult,
  SpinElectrideSite,
} from "./bader/elf/results.ts";
export { badelfShare, type BadelfSelection, type BadelfShareOptions } from "./bader/elf/shares.ts";
export type { FeatureSharing } from "./bader/elf/sharing.ts";
export { badelfBySpin } from "./bader/elf/spin.ts";
export { ELF_THRESHOLDS, type ElfThresholds } from "./bader/elf/thresholds.ts";
