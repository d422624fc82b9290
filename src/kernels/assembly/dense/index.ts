// Dense linear algebra for large least-squares problems, all on one 4×4 tile.

export { factorise, loadScaled, solve, substitute } from "./cholesky";
export { addGram, multiplyVector, packPanels } from "./products";
