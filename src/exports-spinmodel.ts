export { parseEmbset, readEmbset, writeEmbset } from "./formats/spin/embset.ts";
export { parseSpinSystem } from "./formats/spin/read-system.ts";
export { writeSpinSystem } from "./formats/spin/write-system.ts";
export { observedTorques, type SpinConfiguration } from "./spin/configuration.ts";
export {
  createSpinSystem,
  type SpinClusterRule,
  type SpinRegression,
  type SpinSystem,
  type SpinSystemOptions,
} from "./spin/system.ts";
