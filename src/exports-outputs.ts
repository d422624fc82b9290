export type { IndexRange } from "./core/index-range.ts";
export { Trajectory, type TrajectoryData } from "./structure/trajectory.ts";

export type { FrameIteratorOptions, FrameOptions } from "./formats/text/frames.ts";
export {
  parseNumberTable,
  readNumberTable,
  type NumberTable,
  type NumberTableOptions,
} from "./formats/text/table.ts";
export { parseIncar } from "./formats/incar/read.ts";
export { writeIncar } from "./formats/incar/write.ts";
export { parsePotcar, type PotcarEntry } from "./formats/potcar.ts";
export { parseXdatcar, readXdatcar, readXdatcarFrames } from "./formats/xdatcar/read.ts";
export type { XdatcarOptions } from "./formats/xdatcar/scan.ts";
export { writeXdatcar } from "./formats/xdatcar/write.ts";
export type { ExtxyzFrame, ExtxyzFrameData, FrameInfo } from "./formats/xyz/frame.ts";
export { parseExtxyz, parseXyz, readExtxyz, readExtxyzFrames } from "./formats/xyz/read.ts";
export { writeExtxyz, writeXyz } from "./formats/xyz/write.ts";
export type { Outcar } from "./formats/outcar/outcar.ts";
export { parseOutcar, readOutcar, readOutcarSteps } from "./formats/outcar/read.ts";
export { parseOszicar, readOszicar, type Oszicar, type OszicarStep } from "./formats/oszicar.ts";
export type { BandFile, BandFileOptions } from "./formats/levels/common.ts";
export {
  parseDoscar,
  readDoscar,
  type Doscar,
  type DoscarOptions,
} from "./formats/levels/doscar.ts";
export { parseEigenval, readEigenval, type Eigenval } from "./formats/levels/eigenval.ts";
export { parseProcar, readProcar, type Phases, type Procar } from "./formats/levels/procar.ts";
