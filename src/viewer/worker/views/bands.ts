import {
  dropWeightedKpoints,
  projectBands,
  projectDos,
  totalDos,
  valueAt,
  writeCsv,
  type Bands,
  type CsvCell,
  type Dos,
} from "../../../index.ts";
import { plotBands, plotBandsAndDos, plotDos, type Figure } from "../../../plot.ts";
import { Code, call } from "../script.ts";
import { fact, type View } from "../view.ts";
import { gapFacts } from "./facts.ts";
import { levelFiles, readLevels } from "./levels.ts";

export const bandsView: View = {
  isOffered: (files) => levelFiles(files).length > 0,

  async make(work) {
    const { form, script } = work;
    const { bands, dos } = await readLevels(work, form.file(levelFiles(work.files)));
    const hasBands = (bands?.kpoints?.count ?? 0) > 1;
    const panels = [
      ...(hasBands && dos ? ["Bands and DOS"] : []),
      ...(hasBands ? ["Bands"] : []),
      ...(dos ? ["DOS"] : []),
    ];
    if (panels.length === 0)
      throw new Error("it has neither bands at several k-points nor a density of states");
    const panel = form.choice("panel", "Show", panels, dos && !isPath(bands) ? "DOS" : panels[0]);
    const orbitals = panel === "DOS" ? dos?.partial : bands?.projections;
    const symbol = orbitals?.species?.[0];
    const example = symbol ? `such as ${symbol}(s), ${symbol}(p)` : "such as s, p, 1:2(d)";
    const selection =
      (orbitals && form.text("selection", "Atoms and orbitals", "", example)) || undefined;
    const isColoured =
      selection !== undefined && panel !== "DOS" && form.toggle("rgb", "Colour the lines", false);
    const hasSpins =
      panel === "DOS" ? dos?.components.includes("down") : bands?.energies.shape[0] === 2;
    const channel = form.choice("spin", "Spin", hasSpins ? ["both", "up", "down"] : ["both"]);
    const spin = channel === "both" ? undefined : channel;
    const limits = { step: 0.5, min: -30, max: 30 };
    const energyRange = [
      form.slider("lowest", "Lowest energy (eV)", -8, limits),
      form.slider("highest", "Highest energy (eV)", 6, limits),
    ] as const;

    const facts = [
      ...gapFacts(work, bands, "bands", spin),
      fact(
        "Fermi energy",
        (bands ?? dos)?.fermiEnergy,
        `${bands ? "bands" : "dos"}.fermiEnergy`,
        3,
        "eV",
      ),
    ];
    const options = {
      selection,
      spin,
      energyRange,
      style: isColoured ? ("rgb" as const) : undefined,
    };
    const [figure, code]: [Figure, string] =
      panel === "DOS"
        ? [plotDos(dos, options), call("plotDos", "dos", options)]
        : panel === "Bands"
          ? [plotBands(bands, options), call("plotBands", "bands", options)]
          : [
              plotBandsAndDos(bands, dos, options),
              call("plotBandsAndDos", "bands", new Code("dos"), options),
            ];
    script.define("figure", code);
    return {
      figure,
      facts,
      files: {
        ...(bands &&
          panel !== "DOS" && { "bands.csv": () => writeCsv(bandRows(bands, selection)) }),
        ...(dos &&
          panel !== "Bands" && {
            "dos.csv": () => writeCsv(dosRows(dos, dos.partial && selection)),
          }),
      },
    };
  },
};

/** A mesh has weights of several sizes, and a hybrid run lists its path at weight zero. */
function isPath(bands: Bands | undefined): boolean {
  const { mode, weights, labels } = bands?.kpoints ?? {};
  return mode === "line" || weights?.includes(0) === true || (labels?.length ?? 0) > 0;
}

/** Energies are as the file has them, with no zero taken off. */
function bandRows(all: Bands, selection: string | undefined): CsvCell[][] {
  const bands = dropWeightedKpoints(all);
  const { energies, kpoints } = bands;
  const curves = selection === undefined ? [] : projectBands(bands, selection);
  const first = bands.projections?.firstBand ?? 0;
  const rows: CsvCell[][] = [
    [
      "spin",
      "band",
      "k-point",
      "distance (1/Å)",
      "energy (eV)",
      ...curves.map(({ label }) => label),
    ],
  ];
  const [spinCount, kpointCount, bandCount] = energies.shape;
  for (let spin = 0; spin < spinCount; spin++) {
    for (let band = 0; band < bandCount; band++) {
      for (let k = 0; k < kpointCount; k++) {
        const weights = curves.map((curve) => valueAt(curve.weights, spin, k, band - first));
        rows.push([
          spin + 1,
          band + 1,
          k + 1,
          kpoints?.distances[k],
          valueAt(energies, spin, k, band),
          ...weights,
        ]);
      }
    }
  }
  return rows;
}

function dosRows(dos: Dos, selection: string | undefined): CsvCell[][] {
  const columns = [
    totalDos(dos),
    ...(selection === undefined ? [] : projectDos(dos, selection)),
  ].flatMap(({ label, values, spins }) =>
    spins
      ? [
          { label: `${label} up`, values: spins.up },
          { label: `${label} down`, values: spins.down },
        ]
      : [{ label, values }],
  );
  return [
    ["energy (eV)", ...columns.map(({ label }) => `${label} (states/eV)`)],
    ...Array.from(dos.energies, (energy, n) => [energy, ...columns.map(({ values }) => values[n])]),
  ];
}
