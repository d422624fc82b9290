export { onSitePotentials, type OnSiteOptions, type OnSitePotential } from "./grid/on-site.ts";
export { resampleGrid } from "./grid/resample.ts";
export {
  sphericalAverage,
  sphericalAverages,
  type SpherePoints,
  type SphericalAverage,
} from "./grid/spherical-average.ts";
