export {
  brillouinZone,
  foldIntoZone,
  type BrillouinZone,
  type ZonePoint,
} from "./electronic/brillouin-zone.ts";
export type { KPointLabel, PathTick } from "./electronic/path-labels.ts";
export type { PathSegment } from "./electronic/kpoint-path.ts";
export type { PathCorner } from "./electronic/path-text.ts";
export {
  bandPath,
  hybridPath,
  pointsAlongLine,
  type AlongLineOptions,
  type BandPathOptions,
  type SamplingOptions,
} from "./electronic/band-path.ts";
export {
  cartesianMesh,
  kpointMesh,
  meshDivisions,
  type CartesianMeshOptions,
  type MeshOptions,
} from "./electronic/kpoint-mesh.ts";

export type {
  Kpoints,
  KpointsBasis,
  KpointsFile,
  KpointsLength,
  KpointsLines,
  KpointsList,
  KpointsMesh,
  Tetrahedra,
} from "./formats/kpoints/kpoints.ts";
export { labelPath } from "./formats/kpoints/label.ts";
export { parseKpoints } from "./formats/kpoints/read.ts";
export { kpointsToPath, type KpointsToPathOptions } from "./formats/kpoints/to-path.ts";
export { writeKpoints, type WriteKpointsOptions } from "./formats/kpoints/write.ts";
export { parseCif, type CifOptions } from "./formats/cif/read.ts";
export { writeCif } from "./formats/cif/write.ts";
