import { readFileSync } from "node:fs";
import { constantCurrentStm, parseChgcar, parseElfcar, sliceGrid, sliceGridThrough } from "bravais";
import { plotIsosurface, plotSlice, plotStm } from "bravais/plot";

const data = (path) => readFileSync(new URL(`../data/${path}`, import.meta.url));
const atom = ({ structure }, n) => structure.fractional.subarray(3 * n, 3 * n + 3);

export default {
  "slice-nacl": () =>
    plotSlice(sliceGrid(parseChgcar(data("nacl/CHGCAR.gz")), "c", 0.5), {
      supercell: 2,
      scale: "log",
      title: "NaCl (111)",
    }),
  "slice-water": () => {
    const elf = parseElfcar(data("water/ELFCAR.gz"));
    return plotSlice(
      sliceGridThrough(
        elf,
        [1, 2, 0].map((n) => atom(elf, n)),
        { margin: 1.6 },
      ),
      { title: "Water" },
    );
  },
  "isosurface-ca2n": () =>
    plotIsosurface(parseElfcar(data("ca2n/ELFCAR.gz")), { level: 0.6, title: "Ca₂N" }),
};
