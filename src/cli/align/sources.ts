// Potentials and band edges, from files, folders or numbers.

import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { BravaisError, bandExtrema, type BandEdges, type Structure } from "../../index.ts";
import { readGrid, type GridInputOptions } from "../files.ts";
import { fileIn } from "../folder.ts";
import { numbersOf, refuse } from "../options.ts";
import { energyText } from "../reports/vacuum.ts";
import { RUN_FILES, partOf, readRun } from "../runs.ts";
import type { Fact } from "../table.ts";

export interface SourcedEdges extends BandEdges {
  readonly warnings: readonly string[];
  readonly source: string;
  readonly structure?: Structure | undefined;
}

export async function loadPotential(path: string, options: GridInputOptions) {
  const file = fileIn(path, "LOCPOT");
  const potential = await readGrid(file, {
    ...options,
    fallback: "potential",
    components: ["total"],
  });
  return { file, folder: dirname(file), potential };
}

/** @param source - A run's file or folder, or the two edges in eV with a comma. */
export async function loadEdges(source: string): Promise<SourcedEdges> {
  if (/^[-+.\d\s]+,[-+.\d\s]+$/.test(source) && !existsSync(source)) {
    const [vbm, cbm] = numbersOf(2)(source);
    if (vbm > cbm) refuse(`write the edges as VBM,CBM, the lower first, not ${source}`);
    return { vbm, cbm, warnings: [], source: "the command line" };
  }
  const file = fileIn(source, ...RUN_FILES);
  const run = await readRun(file, ["bands"]);
  if (!run.bands) throw new BravaisError("missing-data", `${file}: this file has no eigenvalues`);
  const { vbm, cbm, warnings } = bandExtrema(run.bands);
  return {
    vbm,
    cbm,
    warnings: [...run.warnings, ...warnings.map((warning) => `${file}: ${warning}`)],
    source: file,
    structure: partOf(run, "structure"),
  };
}

export function edgesJson({ vbm, cbm, source }: SourcedEdges) {
  return { vbm, cbm, source };
}

export function edgesFact(label: string, { vbm, cbm, source }: SourcedEdges): Fact {
  return [label, `${energyText(vbm)} and ${energyText(cbm)} (from ${source})`];
}
