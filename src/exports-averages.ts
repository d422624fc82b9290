export { boxAverage, type BoxAverage } from "./grid/box-average.ts";
