export { bandExtrema, type BandExtrema } from "./electronic/band-extrema.ts";
export {
  bandOffset,
  ionisationPotential,
  type BandOffset,
  type BandOffsetOptions,
  type IonisationOptions,
  type IonisationPotential,
} from "./grid/band-alignment.ts";
export { deformBandEdges, type BandEdges, type IonisationEnergies } from "./grid/band-edges.ts";
export { boxAverage, type BoxAverage, type BoxOptions } from "./grid/box-average.ts";
export {
  activeSpace,
  travellingBox,
  type ActiveSpace,
  type ActiveSpaceOptions,
  type TravellingBox,
  type TravellingBoxOptions,
} from "./grid/box-scans.ts";
export { electricField, gridGradient, type VectorField } from "./grid/gradient.ts";
export { lineProfile, type LineProfileOptions } from "./grid/line-profile.ts";
export {
  countAtLeast,
  inverseParticipationRatio,
  nearestGridPoint,
  voxelVolume,
  type InverseParticipationRatio,
} from "./grid/measures.ts";
export {
  potentialStep,
  type PotentialStep,
  type PotentialStepOptions,
  type ProfileStep,
} from "./grid/potential-step.ts";
export {
  repeatProfile,
  resampleProfile,
  shiftProfile,
  sortProfile,
  subtractProfiles,
  type ProfileDifferenceOptions,
  type ProfileShift,
} from "./grid/profile-tools.ts";
export { planarMaximum, planarMinimum, type Curve } from "./grid/profile.ts";
export { repeatLength, type RepeatLength, type RepeatLengthOptions } from "./grid/repeat-length.ts";
export {
  rollingOffset,
  wholePointAverage,
  type RollingOffsetOptions,
} from "./grid/rolling-averages.ts";
export {
  interstitialAlignment,
  poreAlignment,
  type InterstitialAlignment,
  type PoreAlignment,
  type SiteAverage,
  type SiteOptions,
} from "./grid/site-alignment.ts";
export type { FaceLevel, Faces } from "./grid/work-function.ts";
export { greatestCommonDivisor } from "./numeric/divisor.ts";
export { planeThroughPoints, type PlaneEquation } from "./numeric/plane.ts";
