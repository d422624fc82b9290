export { onSitePotentials, type OnSiteOptions, type OnSitePotential } from "./grid/on-site.ts";
export { resampleGrid } from "./grid/resample.ts";
export {
  sphericalAverage,
  sphericalAverages,
  type SpherePoints,
  type SphericalAverage,
} from "./grid/spherical-average.ts";
export {
  fourierCoefficient,
  fourierTransform,
  inverseFourierTransform,
  type FourierCoefficient,
  type GridSpectrum,
} from "./grid/fourier-transform.ts";
export {
  fourierFilter,
  gaussianFilter,
  lowPassFilter,
  type GaussianFilterOptions,
  type LowPassFilterOptions,
} from "./grid/filters.ts";
export {
  fitFilter,
  type FilterFit,
  type FitFilterOptions,
  type GaussianDecay,
  type PowerLawCeiling,
} from "./grid/fit-filter.ts";
export type { SpectrumShells } from "./grid/shells.ts";
export {
  applyFilter,
  filterSigma,
  smoothDensity,
  type ApplyFilterOptions,
  type DensityFilter,
  type SmoothDensityOptions,
} from "./grid/smoothing.ts";
