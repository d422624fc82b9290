import { checkpoint } from "../../core/progress.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { overVacuum } from "../landscape.ts";
import { imageSearch, nearestImages } from "./geometry.ts";
import { prepareInputs, type ElfInputs, type ElfOptions } from "./inputs.ts";
import { labelLeaves } from "./labels.ts";
import { SHARED, findRadii, type SiteRadii } from "./radii.ts";
import type { ElfAnalysis, ElfDomain, ElfFeature } from "./results.ts";
import { STAGES, findTopology, type Topology } from "./topology.ts";
import { domainsIn } from "./tree.ts";
import { electrideTests, elfWarnings } from "./warnings.ts";

/**
 * The topology of the electron localisation function: its bifurcation tree, its features with their
 * electrons and labels, and the atoms' ELF radii. An ELF on another grid is resampled.
 * @param density - The valence density; for one spin, that component of both grids.
 * @see B. Silvi and A. Savin, Nature 371, 683 (1994)
 * @example
 * const { features } = elfAnalysis(chgcar, elfcar, { vacuum: 1e-3 });
 * features.filter(({ type }) => type === "lone pair");
 */
export function elfAnalysis(
  density: VolumetricGrid,
  elf: VolumetricGrid,
  options: ElfOptions = {},
): ElfAnalysis {
  const { analysis } = analyse(prepareInputs(density, elf, options), options);
  checkpoint(options, STAGES, STAGES);
  return analysis;
}

/** The analysis with what BadELF needs of its workings. */
export interface Workings extends ElfInputs {
  readonly analysis: ElfAnalysis;
  readonly featureOfBasin: Int32Array;
  readonly atomRadii: SiteRadii;
}

export function analyse(inputs: ElfInputs, options: ElfOptions): Workings {
  const { density, elf, thresholds } = inputs;
  const { structure } = density;
  const topology = findTopology(inputs, options);
  const { root, levels, labels, joins, featureOfBasin } = topology;
  const search = imageSearch(structure);
  const leaves = topology.leaves.map((domain, feature) => {
    const position = structure.lattice.toCartesian(levels[feature].fractional);
    const around = nearestImages(search, position, 1, thresholds.coordination);
    const neighbours = around.map(({ site }) => site);
    const electrons = topology.electrons[feature];
    return { domain, position, neighbours, electrons, nearest: around[0].distance };
  });
  const names = labelLeaves(root, leaves, { structure, search, thresholds });

  const owners = leaves.map(({ domain }) => names.get(domain)?.atom ?? SHARED);
  const atomRadii = findRadii(elf, structure, labels, owners);
  const { radii } = atomRadii;
  const spread = radii.reduce((a, b) => Math.max(a, b));
  checkpoint(options, STAGES - 1, STAGES);

  const features = leaves.map(({ domain, position, neighbours, electrons, nearest }, index) => {
    const { type, subtype, atom, bond } = names.get(domain) ?? {};
    const distanceBeyondAtoms = search(position, nearest + spread).reduce(
      (least, { site, distance }) => Math.min(least, distance - radii[site]),
      Infinity,
    );
    const volume = topology.volumes[index];
    const measures = { electrons, volume, ...levels[index], distanceBeyondAtoms };
    const isBare = electrideTests(measures).every(([name, value]) => value > thresholds[name]);
    return {
      type: type ?? (isBare ? "bare electron" : "metallic"),
      subtype,
      atom,
      atoms: bond ?? (atom === undefined ? neighbours : [atom]),
      ...measures,
    } satisfies ElfFeature;
  });

  const vacuum = overVacuum(inputs.landscape, density.values);
  const findings = {
    structure,
    features,
    tree: flatTree(topology),
    joins,
    radii,
    featureLabels: labels,
    vacuum: { electrons: vacuum.integral, volume: vacuum.volume },
    total: { electrons: density.integrate(), volume: structure.lattice.volume },
  };
  const warnings = [...new Set([...inputs.warnings, ...elfWarnings(findings, atomRadii, inputs)])];
  return { ...inputs, analysis: { ...findings, warnings }, featureOfBasin, atomRadii };
}

function flatTree({ root, leaves }: Topology): ElfDomain[] {
  const domains = domainsIn(root);
  const indexOf = new Map(domains.map((domain, index) => [domain, index]));
  const featureOf = new Map(leaves.map((leaf, feature) => [leaf, feature]));
  return domains.map((domain) => ({
    elfMin: domain.min,
    elfMax: domain.max,
    dimensionality: domain.dimensionality,
    atoms: domain.atoms,
    parent: domain.parent && indexOf.get(domain.parent),
    children: domain.children.flatMap((child) => indexOf.get(child) ?? []),
    feature: featureOf.get(domain),
  }));
}
