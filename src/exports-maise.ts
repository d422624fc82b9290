export type { MaiseOptions } from "./formats/potentials/maise.ts";
