export { configure, firstFreeAddress, writeFields, totalEnergy } from "./lattice";
export { seed, randomize } from "./random";
export { tryAll, reflectAll, takeEnergyChange } from "./sweeps";
