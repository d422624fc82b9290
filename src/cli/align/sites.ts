// Alignments within one bulk run, and the diagram that compares materials.

import {
  interstitialAlignment,
  poreAlignment,
  type SiteAverage,
  type Vector3,
} from "../../index.ts";
import { SAME_CELL } from "../context.ts";
import type { GridInputOptions } from "../files.ts";
import { singleRow, type Findings } from "../findings.ts";
import { refuse } from "../options.ts";
import { energyText } from "../reports/vacuum.ts";
import { fixed, type Fact } from "../table.ts";
import { edgesFact, edgesJson, loadEdges, loadPotential } from "./sources.ts";

interface SiteCommandOptions extends GridInputOptions {
  readonly at: Vector3[];
  readonly box?: Vector3;
  readonly centred?: boolean;
  readonly maxVariance?: number;
  readonly edges?: string;
}

export async function edgesFindings(path: string): Promise<Findings> {
  const edges = await loadEdges(path);
  const { vbm, cbm, warnings } = edges;
  return {
    json: edgesJson(edges),
    warnings,
    facts: [
      ["Valence band maximum", `${fixed(vbm, 4)} eV`],
      ["Conduction band minimum", `${fixed(cbm, 4)} eV`],
    ],
    columns: singleRow({ "VBM (eV)": vbm, "CBM (eV)": cbm }),
  };
}

export async function interstitialFindings(
  path: string,
  options: SiteCommandOptions,
): Promise<Findings> {
  const { file, potential, edges, settings } = await loadRun(path, options);
  const result = interstitialAlignment(potential, edges, options.at, settings);
  const { reference, vbm, cbm, sites, warnings } = result;
  return {
    json: { file, edges: edgesJson(edges), ...result },
    warnings,
    facts: [
      ...sites.map((site, n) => siteFact(`Site ${n + 1}`, site)),
      ["Reference", energyText(reference)],
      edgesFact("Edges", edges),
      ["Aligned VBM", energyText(vbm)],
      ["Aligned CBM", energyText(cbm)],
    ],
    columns: singleRow({ "Reference (eV)": reference, "VBM (eV)": vbm, "CBM (eV)": cbm }),
  };
}

export async function poreFindings(path: string, options: SiteCommandOptions): Promise<Findings> {
  if (options.at.length > 1) refuse("give one --at: each pore has its own level");
  const { file, potential, edges, settings } = await loadRun(path, options);
  const result = poreAlignment(potential, edges, options.at[0], settings);
  const { reference, ionisationPotential, electronAffinity, plateau, site, warnings } = result;
  return {
    json: { file, edges: edgesJson(edges), ...result },
    warnings,
    facts: [
      siteFact("Pore", site),
      edgesFact("Edges", edges),
      ["Ionisation potential", energyText(ionisationPotential, plateau)],
      ["Electron affinity", energyText(electronAffinity, plateau)],
    ],
    columns: singleRow({
      "Reference (eV)": reference,
      "Ionisation potential (eV)": ionisationPotential,
      "Electron affinity (eV)": electronAffinity,
    }),
  };
}

export function diagramFindings(
  entries: readonly string[],
  options: { readonly reference?: string[] },
): Findings {
  const materials = entries.map((entry) => {
    const [name, numbers] = splitEntry(entry, 2, "ZnO=7.7,4.4");
    return { name, ionisationPotential: numbers[0], electronAffinity: numbers[1] };
  });
  const references = Object.fromEntries(
    (options.reference ?? []).map((entry) => {
      const [name, [depth]] = splitEntry(entry, 1, "H+/H2=4.44");
      return [name, depth];
    }),
  );
  return {
    json: { materials, references },
    warnings: [],
    columns: [],
    draw: (plot, frame) => plot.plotBandAlignment(materials, { ...frame, references }),
  };
}

function splitEntry(entry: string, count: number, example: string): [string, number[]] {
  const match = /^(.+)=([-+.,\d\s]+)$/.exec(entry);
  const numbers = match?.[2].split(",").map((text) => (text.trim() ? Number(text) : NaN)) ?? [];
  if (match && numbers.length === count && numbers.every(Number.isFinite))
    return [match[1].trim(), numbers];
  return refuse(`cannot read "${entry}"; write it as ${example}`);
}

async function loadRun(path: string, options: SiteCommandOptions) {
  const { file, folder, potential } = await loadPotential(path, options);
  const edges = await loadEdges(options.edges ?? folder);
  if (edges.structure?.lattice.equals(potential.structure.lattice, SAME_CELL) === false) {
    refuse(`${edges.source} has another cell than ${file}; the edges must come from the same run`);
  }
  const { box: size, centred, maxVariance } = options;
  return { file, potential, edges, settings: { size, centred, maxVariance } };
}

function siteFact(label: string, { mean, variance, clearance }: SiteAverage): Fact {
  return [
    label,
    `${energyText(mean)} (variance ${variance.toExponential(1)} eV², nearest atom ${fixed(clearance, 2)} Å)`,
  ];
}
