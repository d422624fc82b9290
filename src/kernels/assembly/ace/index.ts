// The linear atomic cluster expansion: R. Drautz, Phys. Rev. B 99, 014104 (2019).

export { setLists, setParameters } from "../forces/state";
export { setCores } from "./core";
export { addRows, setDerivatives } from "./design";
export { addForces, setPolynomial } from "./energy";
export { setBasis } from "./model";
