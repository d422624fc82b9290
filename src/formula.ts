export { evaluateGridExpression, type GridExpressionOptions } from "./expressions/grids.ts";
