export { plotMode } from "./plot/mode.ts";
export {
  plotGammaModes,
  plotPhononBands,
  plotPhononDos,
  type FrequencyUnit,
  type PhononBandsPlotOptions,
  type PhononPlotOptions,
} from "./plot/phonons.ts";
export {
  plotEquationOfState,
  plotHarmonicThermodynamics,
  plotYoungsModulus,
} from "./plot/properties.ts";
export {
  plotMeanSquaredDisplacement,
  plotPairCorrelation,
  plotThermalExpansion,
  type MsdPlotOptions,
  type PairCorrelationPlotOptions,
} from "./plot/trajectory.ts";
