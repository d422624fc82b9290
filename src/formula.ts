export { evaluateGridExpression, type GridExpressionOptions } from "./expressions/grids.ts";
export { pairPotential, type PairPotentialOptions } from "./expressions/pair-potential.ts";
export { parseQuantity } from "./expressions/quantity.ts";
