export { plotParity, type ParityOptions, type ParitySeries } from "./plot/parity.ts";
