export { readVaspout } from "./formats/hdf5/vaspout.ts";
