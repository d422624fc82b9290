// The bifurcation tree: A. Savin, B. Silvi and F. Colonna, Can. J. Chem. 74, 1088 (1996).
// Noise makes trees thousands of nodes deep, so nothing here recurses.

import type { Enclosure } from "./enclosure.ts";
import type { Branch, Sweep } from "./sweep.ts";
import type { ElfThresholds } from "./thresholds.ts";

/** A domain, over the levels at which its peaks, its dimensionality and its atoms stay the same. */
export interface Domain {
  min: number;
  max: number;
  readonly dimensionality: number;
  /** Those that it surrounds, in rising order. */
  readonly atoms: readonly number[];
  children: Domain[];
  parent: Domain | undefined;
  /** Of a leaf, the hills of its peaks. */
  hills: number[];
  /** The highest peak in it, and the count of leaves that it had before any were collapsed. */
  readonly peak: number;
  readonly leafCount: number;
}

export const isLeaf = (domain: Domain) => domain.children.length === 0;

export const isAroundOneAtom = ({ dimensionality, atoms }: Domain) =>
  dimensionality === 0 && atoms.length === 1;

const depthOf = ({ min, max }: Domain) => max - min;

/** A domain and all in it, every parent before its children. */
export function domainsIn(root: Domain): Domain[] {
  const domains = [root];
  for (const { children } of domains) for (const child of children) domains.push(child);
  return domains;
}

/**
 * The root of the tree, cleaned up.
 * @param peakHills - The hills that count. The others only connect them.
 */
export function bifurcationTree(
  { branches }: Sweep,
  peakHills: ReadonlySet<number>,
  enclosures: ReadonlyMap<Branch, readonly Enclosure[]>,
  thresholds: ElfThresholds,
): Domain {
  const latest: (Domain | undefined)[] = [];
  const surrounded: (readonly number[])[] = [];
  for (const branch of branches) {
    const { index, level, children, periods } = branch;
    let atoms = children.map((child) => surrounded[child.index]).reduce(union, []);
    const parts = children.flatMap((child) => latest[child.index] ?? []);
    let domain = peakHills.has(index)
      ? { ...domainOver([], level, 0, atoms), hills: [index], leafCount: 1 }
      : continued(parts, level, periods.length, atoms);
    for (const enclosure of enclosures.get(branch) ?? []) {
      atoms = union(atoms, [enclosure.atom]);
      domain = continued(domain ? [domain] : [], enclosure.level, periods.length, atoms);
    }
    latest.push(domain);
    surrounded.push(atoms);
  }
  const root = latest.at(-1) as Domain;
  dropShallowDomains(root, thresholds.shallowDomain);
  collapseFeatures(root, thresholds);
  return root;
}

/** What the parts become at a level: a new domain only if something changes. */
function continued(
  parts: Domain[],
  level: number,
  dimensionality: number,
  atoms: readonly number[],
): Domain | undefined {
  if (parts.length === 0) return undefined;
  const [first] = parts;
  const isSame = first.dimensionality === dimensionality && first.atoms.length === atoms.length;
  return parts.length === 1 && isSame ? first : domainOver(parts, level, dimensionality, atoms);
}

function domainOver(
  children: Domain[],
  max: number,
  dimensionality: number,
  atoms: readonly number[],
): Domain {
  const peak = Math.max(max, ...children.map((child) => child.peak));
  const leafCount = children.reduce((count, child) => count + child.leafCount, 0);
  const domain = {
    min: 0,
    max,
    dimensionality,
    atoms,
    children,
    parent: undefined,
    hills: [],
    peak,
    leafCount,
  };
  for (const child of children) [child.min, child.parent] = [max, domain];
  return domain;
}

function union(first: readonly number[], second: readonly number[]): readonly number[] {
  const [small, large] = first.length < second.length ? [first, second] : [second, first];
  const added = small.filter((atom) => !large.includes(atom));
  return added.length === 0 ? large : [...large, ...added].sort((a, b) => a - b);
}

/** Splits that follow each other closely become one. */
function dropShallowDomains(root: Domain, share: number): void {
  const kept = [root];
  for (const parent of kept) {
    const candidates = parent.children;
    parent.children = [];
    for (const child of candidates) {
      if (!isLeaf(child) && depthOf(child) <= share * depthOf(parent)) {
        candidates.push(...child.children);
        continue;
      }
      parent.children.push(child);
      kept.push(child);
    }
  }
  for (const parent of kept)
    for (const child of parent.children) [child.min, child.parent] = [parent.max, parent];
}

/** Ripples on one hill, and the pieces of one shell, become one leaf. */
function collapseFeatures(root: Domain, { shallowFeature, shellDepth }: ElfThresholds): void {
  // A molecule can be as flat-topped as a ripple, but its bonds and lone pairs must stay apart.
  const isRipple = (domain: Domain) =>
    domain.dimensionality === 0 &&
    (domain.atoms.length <= 1 || domain.leafCount === 1) &&
    domain.peak - domain.max <= shallowFeature * depthOf(domain);
  const isShell = (domain: Domain) =>
    isAroundOneAtom(domain) &&
    domain.children.every(({ atoms }) => atoms.length === 0) &&
    depthOf(domain) > shellDepth * (domain.peak - domain.min);

  const pending = [root];
  for (const domain of pending) {
    if (isRipple(domain) || isShell(domain)) {
      domain.hills = domainsIn(domain).flatMap(({ hills }) => hills);
      domain.children = [];
      domain.max = domain.peak;
    }
    for (const child of domain.children) pending.push(child);
  }
}
