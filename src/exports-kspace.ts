export {
  brillouinZone,
  foldIntoZone,
  type BrillouinZone,
  type ZonePoint,
} from "./electronic/brillouin-zone.ts";
export type { KPointLabel, PathTick } from "./electronic/path-labels.ts";
