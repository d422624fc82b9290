import { readFileSync } from "node:fs";
import { baderPartition, parseChgcar, sliceGridThrough } from "bravais";
import { plotBasinSlice, plotBasins } from "bravais/plot";

function partitionOf(folder, options) {
  const [charge, ...reference] = ["CHGCAR", "AECCAR0", "AECCAR2"].map((name) =>
    parseChgcar(readFileSync(new URL(`../data/${folder}/${name}.gz`, import.meta.url))),
  );
  return baderPartition(charge, { reference, ...options });
}

export default {
  "basins-water": () => {
    const partition = partitionOf("water");
    const { density } = partition;
    const atoms = [1, 2, 0].map((n) => density.structure.fractional.subarray(3 * n, 3 * n + 3));
    const slice = sliceGridThrough(density, atoms, { margin: 1.6 });
    return plotBasinSlice(partition, slice, { title: "Water" });
  },
  "basins-nacl": () =>
    plotBasins(partitionOf("nacl"), {
      title: "NaCl",
      view: { azimuthDegrees: -60, elevationDegrees: 15 },
    }),
};
