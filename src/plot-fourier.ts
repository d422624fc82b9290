export { plotFilterFit } from "./plot/filter-fit.ts";
