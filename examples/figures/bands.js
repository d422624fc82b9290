import { readFileSync } from "node:fs";
import { labelPath, parseKpoints, parseVasprun } from "bravais";
import { combineFigures, plotBands, plotBandsAndDos, plotDos } from "bravais/plot";

const file = (name) => readFileSync(new URL(`../data/si-bands/${name}`, import.meta.url));
const run = parseVasprun(file("vasprun.xml.gz"));
const bands = { ...run.bands, kpoints: labelPath(run.kpoints, parseKpoints(file("KPOINTS"))) };

export default {
  bands: () =>
    combineFigures(
      [
        plotBands(bands, { markGap: true, interpolate: 4 }),
        plotBands(bands, { selection: "Si(s), Si(p)" }),
      ],
      { letters: true },
    ),
  "bands-and-dos": () =>
    plotBandsAndDos(bands, run.dos, {
      selection: "s, p, d",
      style: "rgb",
      energyRange: [-13, 7],
      interpolate: 4,
    }),
  dos: () => plotDos(run.dos, { selection: "Si(s), Si(p)", energyRange: [-14, 6] }),
};
