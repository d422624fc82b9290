export {
  parsePotential,
  type PotentialOptions,
  type PotentialStyle,
} from "./formats/potentials/read.ts";
export {
  gupta,
  suttonChen,
  type GuptaParameters,
  type SuttonChenParameters,
} from "./potentials/metals.ts";
export {
  lennardJones,
  morse,
  type LennardJonesParameters,
  type MorseParameters,
} from "./potentials/pairs.ts";
export type { PairParameters, TripleParameters } from "./potentials/parameters.ts";
export type { Evaluation, Potential } from "./potentials/potential.ts";
export {
  publishedPotential,
  publishedPotentials,
  type PublishedPotentialName,
  type PublishedSet,
} from "./potentials/published.ts";
export type { PairRangeOptions, RangeOptions } from "./potentials/range.ts";
export { sumPotentials } from "./potentials/sum.ts";
export {
  stillingerWeber,
  tersoff,
  type StillingerWeberParameters,
  type TersoffParameters,
} from "./potentials/three-body.ts";
