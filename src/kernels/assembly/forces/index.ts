export { analyticPairs } from "./analytic";
export { lennardJones } from "./lennard-jones";
export { describeAtom, pullAtom } from "./network";
export { pairForces, setPairs } from "./pairs";
export { setLists, setParameters } from "./state";
export { stillingerWeber } from "./stillinger-weber";
export { tabulatedPairs } from "./tables";
export { tersoff } from "./tersoff";
