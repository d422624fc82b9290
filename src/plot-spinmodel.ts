export {
  plotExchange,
  plotSpinConvergence,
  plotSpinMonteCarlo,
  type ExchangePlotOptions,
} from "./plot/spin-model.ts";
