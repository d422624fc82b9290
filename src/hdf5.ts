export { readVaspout } from "./formats/hdf5/vaspout.ts";
export { readHdf5Grids, type Hdf5GridOptions } from "./formats/hdf5/grids.ts";
