// Sets of atoms, sorted into the orbits of the space group.

import { BravaisError } from "../core/errors.ts";
import { norm, subtract, type Vector3 } from "../core/vector.ts";
import type { CellSymmetry, Permutation } from "../structure/symmetry/search.ts";
import { CUTOFF_SLACK, PairImages, slackOf } from "./images.ts";
import { cutoffBetween, speciesOf, type SpinClusterRule, type SpinSystem } from "./system.ts";

/** How an operation takes an orbit's first cluster to another. */
export interface ClusterMove {
  /** An index into the symmetry's operations. */
  readonly operation: number;
  /** Site k of the first cluster becomes site `places[k]` of the other. */
  readonly places: readonly number[];
}

/** Stands for all the clusters into which translations take it. */
export interface ClusterClass {
  /** Ascending. */
  readonly atoms: readonly number[];
  readonly moves: ClusterMove[];
}

export interface ClusterOrbit {
  /** The moves of the first are its own symmetry. */
  readonly classes: readonly ClusterClass[];
  /** The ways to place the cluster with all its pairs at their nearest. */
  readonly multiplicity: number;
  /** The longest distance within it, in Å. */
  readonly extent: number;
}

/** More candidates than this would take minutes, for a basis that no data could determine. */
const MAX_CANDIDATES = 2_000_000;

export function compareLists(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((value, n) => value !== b[n]);
  return at < 0 ? 0 : a[at] - b[at];
}

const ascending = (atoms: readonly number[]) => [...atoms].sort((a, b) => a - b);

/** For each atom, the translation that takes it to the first of its copies. */
export function homewardTranslations(translations: readonly Permutation[]): Permutation[] {
  return Array.from(translations[0], (_, atom) =>
    translations.reduce((best, moved) => (moved[atom] < best[atom] ? moved : best)),
  );
}

/** The first copy of each atom: together they fill one primitive cell. */
export function primitiveAtoms(translations: readonly Permutation[]): number[] {
  return [...translations[0].keys()].filter((atom) => translations.every((t) => t[atom] >= atom));
}

export class ClusterFinder {
  readonly #system: SpinSystem;
  readonly #symmetry: CellSymmetry;
  readonly #homeward: Permutation[];
  readonly #images: PairImages;

  constructor(system: SpinSystem, symmetry: CellSymmetry) {
    this.#system = system;
    this.#symmetry = symmetry;
    this.#homeward = homewardTranslations(symmetry.translations);
    this.#images = new PairImages(system.structure);
  }

  /** The orbits of clusters with `size` atoms, the most compact first. Single atoms need no rule. */
  orbits(size: number, rule?: SpinClusterRule): ClusterOrbit[] {
    const orbits: ClusterOrbit[] = [];
    const seen = new Set<string>();
    for (const candidate of this.#candidates(size, rule)) {
      const atoms = ascending(this.#standardCopies(candidate)[0]);
      if (seen.has(atoms.join())) continue;
      const classes = this.#classesOf(atoms);
      for (const member of classes) seen.add(member.atoms.join());
      const multiplicity = this.#multiplicity(atoms);
      if (multiplicity > 0)
        orbits.push({ classes, multiplicity, extent: extentOf(this.#images, atoms) });
    }
    const rounded = ({ extent }: ClusterOrbit) => Math.round(extent * 1e6);
    return orbits.sort((a, b) => rounded(a) - rounded(b));
  }

  /** Ascending lists that begin in the primitive cell, with every pair within its cutoff. */
  #candidates(size: number, rule: SpinClusterRule | undefined): number[][] {
    const { structure } = this.#system;
    const names = speciesOf(structure);
    const kinds = structure.species.map((name) => names.indexOf(name));
    const cutoffs = names.map((a) => names.map((b) => (rule ? cutoffBetween(rule, a, b) : 0)));
    const isNear = (a: number, b: number) => {
      const cutoff = cutoffs[kinds[a]][kinds[b]];
      return (
        cutoff === Infinity || (cutoff > 0 && this.#images.distance(a, b) <= cutoff + CUTOFF_SLACK)
      );
    };
    const found: number[][] = [];
    const grow = (atoms: number[], others: readonly number[]) => {
      if (atoms.length === size) {
        if (found.push(atoms) <= MAX_CANDIDATES) return;
        const message = `there are over ${MAX_CANDIDATES} clusters of ${size} atoms; lower their cutoff`;
        throw new BravaisError("too-large", message);
      }
      const last = atoms[atoms.length - 1];
      const near = others.filter((other) => other > last && isNear(last, other));
      for (const other of near) grow([...atoms, other], near);
    };
    for (const atom of primitiveAtoms(this.#symmetry.translations)) grow([atom], [...kinds.keys()]);
    return found;
  }

  /** The translates, in the given order of sites, whose set of atoms is the lowest of all. */
  #standardCopies(atoms: readonly number[]): number[][] {
    const copies = atoms.map((anchor) => atoms.map((atom) => this.#homeward[anchor][atom]));
    const sets = copies.map(ascending);
    const lowest = sets.reduce((a, b) => (compareLists(b, a) < 0 ? b : a));
    return copies.filter((_, n) => compareLists(sets[n], lowest) === 0);
  }

  #classesOf(first: readonly number[]): ClusterClass[] {
    const classes = new Map<string, ClusterClass>([[first.join(), { atoms: first, moves: [] }]]);
    this.#symmetry.operations.forEach(({ permutation }, operation) => {
      for (const copy of this.#standardCopies(first.map((atom) => permutation[atom]))) {
        const atoms = ascending(copy);
        const member = classes.get(atoms.join()) ?? { atoms, moves: [] };
        member.moves.push({ operation, places: copy.map((atom) => atoms.indexOf(atom)) });
        classes.set(atoms.join(), member);
      }
    });
    const [own, ...others] = classes.values();
    return [own, ...others.sort((a, b) => compareLists(a.atoms, b.atoms))];
  }

  #multiplicity([first, ...others]: readonly number[]): number {
    const slack = slackOf(this.#system.tolerance);
    let placements: Vector3[][] = [[]];
    for (const atom of others) {
      const places = this.#images.within(first, atom, slack);
      const limits = others.map((other) => this.#images.distance(other, atom) + slack);
      placements = placements.flatMap((earlier) =>
        places
          .filter((place) => earlier.every((at, k) => norm(subtract(place, at)) <= limits[k]))
          .map((place) => [...earlier, place]),
      );
    }
    return placements.length;
  }
}

/** The longest distance within a cluster, in Å. */
export function extentOf(images: PairImages, atoms: readonly number[]): number {
  return Math.max(...atoms.flatMap((a) => atoms.map((b) => images.distance(a, b))));
}
