import { readFileSync } from "node:fs";
import {
  parseChgcar,
  parseElfcar,
  resampleGrid,
  shiftGrid,
  sliceGrid,
  sliceGridThrough,
} from "bravais";
import { plotIsosurface, plotSlice } from "bravais/plot";

const data = (path) => readFileSync(new URL(`../data/${path}`, import.meta.url));

export default {
  "slice-nacl": () => {
    const slice = sliceGrid(parseChgcar(data("nacl/CHGCAR.gz")), "c", 0.5);
    return plotSlice(slice, { supercell: 2, scale: "log", title: "NaCl (111)" });
  },
  "slice-water": () => {
    const elf = parseElfcar(data("water/ELFCAR.gz"));
    const atoms = [1, 2, 0].map((n) => elf.structure.fractional.subarray(3 * n, 3 * n + 3));
    return plotSlice(sliceGridThrough(elf, atoms), { title: "Water" });
  },
  "isosurface-water": () => {
    const elf = resampleGrid(parseElfcar(data("water/ELFCAR.gz")), [120, 140, 128]);
    return plotIsosurface(elf, { level: 0.85, cell: false, title: "Water" });
  },
  "isosurface-difference": () => {
    const rho = parseChgcar(data("nacl/CHGCAR.gz"));
    const change = rho.subtract(shiftGrid(rho, [0, 0, -0.1]));
    return plotIsosurface(change, { level: 0.08, title: "NaCl, moved by 0.1 Å along z" });
  },
};
