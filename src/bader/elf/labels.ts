// Names the leaves of the bifurcation tree: shells, then bonds, then lone pairs.

import { dot, vectorAt, type Vector3 } from "../../core/vector.ts";
import { covalentRadius } from "../../structure/radii.ts";
import type { Structure } from "../../structure/structure.ts";
import { isMetal } from "./chemistry.ts";
import { nearestImages, type ImageSearch } from "./geometry.ts";
import type { ElfThresholds } from "./thresholds.ts";
import { domainsIn, isAroundOneAtom, isLeaf, type Domain } from "./tree.ts";

/** Cores count as shells. `metallic` is whatever has several centres and is no bare electron. */
export type ElfFeatureType = "shell" | "covalent" | "lone pair" | "metallic" | "bare electron";

/**
 * A bond to a metal is `covalent-metallic`, and `shallow` if it holds few electrons. A basin that
 * holds a hydrogen nucleus is that atom's shell, and a `bond to hydrogen` if a non-metal is near.
 */
export type ElfFeatureSubtype =
  "covalent-metallic" | "shallow covalent-metallic" | "bond to hydrogen";

export interface Label {
  readonly type: ElfFeatureType;
  readonly subtype?: ElfFeatureSubtype | undefined;
  /** The owner of a shell or a lone pair. */
  readonly atom?: number;
  /** The two atoms of a bond. */
  readonly bond?: readonly [number, number];
}

export interface Leaf {
  readonly domain: Domain;
  /** Cartesian. */
  readonly position: Vector3;
  readonly electrons: number;
  /** The coordinating atoms, one entry for each image. */
  readonly neighbours: readonly number[];
}

export interface Setting {
  readonly structure: Structure;
  readonly search: ImageSearch;
  readonly thresholds: ElfThresholds;
}

/** A hydrogen atom within this many times the sum of covalent radii is bonded. */
const BOND_STRETCH = 1.3;

/** Leaves that get no label are metallic or bare electrons, which takes the radii to tell. */
export function labelLeaves(
  root: Domain,
  leaves: readonly Leaf[],
  setting: Setting,
): Map<Domain, Label> {
  const labels = new Map<Domain, Label>();
  for (const { domain } of leaves)
    if (isAroundOneAtom(domain)) labels.set(domain, shellOf(domain.atoms[0], setting));

  // A hydrogen atom with a basin has its bond in it. What else points at it is a lone pair.
  const taken = new Set(
    [...labels.values()].flatMap(({ atom = -1 }) =>
      setting.structure.species[atom] === "H" ? atom : [],
    ),
  );
  for (const leaf of leaves) {
    const label = labels.has(leaf.domain) ? undefined : bondAt(leaf, setting);
    if (label?.bond?.every((atom) => !taken.has(atom))) labels.set(leaf.domain, label);
  }
  labelByCompany(root, leaves, labels, setting);
  return labels;
}

function shellOf(atom: number, { structure: { species, cartesian }, search }: Setting): Label {
  if (species[atom] !== "H") return { type: "shell", atom };
  const [, { site, distance }] = nearestImages(search, vectorAt(cartesian, atom), 2, 0);
  const length = (covalentRadius("H") ?? 0) + (covalentRadius(species[site]) ?? 0);
  if (isMetal(species[site]) || distance > BOND_STRETCH * length) return { type: "shell", atom };
  return { type: "shell", subtype: "bond to hydrogen", atom, bond: [atom, site] };
}

function bondAt({ domain, position, electrons }: Leaf, setting: Setting): Label | undefined {
  const { structure, search, thresholds } = setting;
  // Measured from the second atom, since a polar bond lies much nearer to the first.
  const pair = nearestImages(search, position, 2, thresholds.coordination);
  if (pair.length !== 2) return undefined;
  const [first, second] = pair;
  const cosine = dot(first.vector, second.vector) / (first.distance * second.distance);
  if (!(cosine < Math.cos((thresholds.covalentAngleDegrees * Math.PI) / 180))) return undefined;

  const bond = [first.site, second.site] as const;
  // Only an infinite domain can surround both an atom and its own image.
  const levels = [
    levelAround(domain, first.site, 0),
    levelAround(domain, second.site, first.site === second.site ? 1 : 0),
  ];
  if (!(Math.min(...levels) / Math.max(...levels) >= thresholds.covalentLevelRatio))
    return undefined;
  const isFull = electrons > thresholds.covalentElectrons;
  if (!bond.some((atom) => isMetal(structure.species[atom])))
    return isFull ? { type: "covalent", bond } : undefined;
  const subtype = isFull ? "covalent-metallic" : "shallow covalent-metallic";
  return { type: "covalent", subtype, bond };
}

/** The highest level at which a leaf's domain surrounds an atom, and has at least this dimensionality. */
function levelAround(leaf: Domain, atom: number, dimensionality: number): number {
  let domain: Domain | undefined = leaf;
  while (domain && !(domain.dimensionality >= dimensionality && domain.atoms.includes(atom)))
    domain = domain.parent;
  return domain?.max ?? 0;
}

/** What the leaves of a domain are. */
interface Company {
  hasAtomic: boolean;
  hasBond: boolean;
  /** Without a label, and with enough electrons for a lone pair. */
  full: Leaf[];
}

/** Finds lone pairs, and shells in pieces, by the domains that they share with other features. */
function labelByCompany(
  root: Domain,
  leaves: readonly Leaf[],
  labels: Map<Domain, Label>,
  setting: Setting,
): void {
  const companies = new Map<Domain, Company>();
  for (const leaf of leaves) {
    const label = labels.get(leaf.domain);
    companies.set(leaf.domain, {
      hasAtomic: label?.atom !== undefined,
      hasBond: label?.bond !== undefined,
      full: !label && leaf.electrons > setting.thresholds.lonePairElectrons ? [leaf] : [],
    });
  }
  for (const domain of domainsIn(root).reverse()) {
    if (isLeaf(domain)) continue;
    const parts = domain.children.flatMap((child) => companies.get(child) ?? []);
    let hasAtomic = parts.some((part) => part.hasAtomic);
    let hasBond = parts.some((part) => part.hasBond);
    const full = parts.flatMap((part) => part.full);
    if (hasBond) {
      for (const { domain: leaf, neighbours } of full)
        if (neighbours.length === 1) labels.set(leaf, { type: "lone pair", atom: neighbours[0] });
    } else if (isAroundOneAtom(domain)) {
      const [atom] = domain.atoms;
      const label: Label = hasAtomic ? { type: "lone pair", atom } : shellOf(atom, setting);
      const named = hasAtomic ? full.map((leaf) => leaf.domain) : domainsIn(domain).filter(isLeaf);
      for (const leaf of named) labels.set(leaf, label);
      [hasAtomic, hasBond] = [true, label.bond !== undefined];
    }
    const unnamed = full.filter((leaf) => !labels.has(leaf.domain));
    companies.set(domain, { hasAtomic, hasBond, full: unnamed });
  }
}
