export type { MaiseOptions } from "./formats/potentials/maise.ts";
export { parseMaiseSetup, type MaiseSetup } from "./formats/potentials/maise-setup.ts";
