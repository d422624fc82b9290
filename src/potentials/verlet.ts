// One term over a neighbour list that outlives many small moves: L. Verlet, Phys. Rev. 159, 98 (1967).

import { BravaisError } from "../core/errors.ts";
import { inverse, multiply, transformAll, transpose, type Matrix3 } from "../core/matrix.ts";
import { Lattice } from "../structure/lattice.ts";
import { listSites, type SiteList } from "../structure/sites.ts";
import type { Share } from "../structure/slabs.ts";
import type { Structure } from "../structure/structure.ts";
import type { Geometry } from "./calculator.ts";
import type { ForceKernel, SiteArrays, Term } from "./term.ts";

/** What the terms add to. `virial` is ∂E/∂ε in eV. */
export interface Totals {
  readonly forces: Float64Array;
  readonly atomEnergies: Float64Array;
  readonly virial: Float64Array | undefined;
}

/** All that a term needs to know of the atoms, but for where they are. */
export type AtomSet = Pick<Structure, "species" | "occupancies" | "periodic">;

/** In Å; above what a file's six decimals leave between two copies of an atom. */
const ONE_PLACE = 1e-4;

const sameCell = (a: Matrix3, b: Matrix3) =>
  a.every((row, i) => row.every((value, j) => value === b[i][j]));

/**
 * Whether a list made at `anchor` still has every pair within the cutoff. A pair that was left out
 * can have come closer by the cell's greatest compression, and by the two longest moves on top of it.
 */
export function listHolds(anchor: Geometry, now: Geometry, cutoff: number, skin: number): boolean {
  let [carried, room] = [anchor.positions, skin];
  if (!sameCell(anchor.cell, now.cell)) {
    const deformation = multiply(inverse(anchor.cell), now.cell);
    // Gershgorin's lower bound on the squared stretches.
    const bounds = multiply(deformation, transpose(deformation)).map(
      (row, i) => row[i] - Math.abs(row[(i + 1) % 3]) - Math.abs(row[(i + 2) % 3]),
    );
    room = Math.sqrt(Math.min(1, ...bounds)) * (cutoff + skin) - cutoff;
    carried = transformAll(carried, deformation);
  }
  const { positions } = now;
  let [longest, second] = [0, 0];
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i] - carried[i];
    const y = positions[i + 1] - carried[i + 1];
    const z = positions[i + 2] - carried[i + 2];
    const squared = x * x + y * y + z * z;
    if (squared <= second) continue;
    second = Math.min(longest, squared);
    longest = Math.max(longest, squared);
  }
  return Math.sqrt(longest) + Math.sqrt(second) <= room;
}

export function typesOf(
  { species: known, gaps = [] }: Pick<Term, "species" | "gaps">,
  { species, occupancies }: AtomSet,
): Int32Array {
  if (occupancies !== undefined)
    throw new BravaisError(
      "incompatible",
      "a potential needs whole atoms, not partial occupancies",
    );
  const types = new Int32Array(species.length);
  if (known === undefined) return types;
  species.forEach((symbol, atom) => {
    if ((types[atom] = known.indexOf(symbol)) >= 0) return;
    const hint = /^X\d+$/.test(symbol) ? ". The structure's file names no elements" : "";
    const message = `the potential is for ${known.join(", ")}, and has no ${symbol}${hint}`;
    throw new BravaisError("incompatible", message);
  });
  const present = new Set(species);
  const gap = gaps.find((symbols) => symbols.every((symbol) => present.has(symbol)));
  if (gap === undefined) return types;
  throw new BravaisError("incompatible", `the potential has no parameters for ${gap.join("-")}`);
}

/** A term bound to one set of atoms. */
export class ListedTerm {
  readonly term: Term;
  readonly #kernel: ForceKernel;
  readonly #types: Int32Array;
  readonly #periodic: Structure["periodic"];
  #listed: (SiteArrays & { readonly list: SiteList }) | undefined;

  constructor(term: Term, structure: AtomSet, kernel = term.createKernel()) {
    this.term = term;
    this.#types = typesOf(term, structure);
    this.#periodic = structure.periodic;
    this.#kernel = kernel;
  }

  relist({ positions: cartesian, cell }: Geometry, skin: number, share?: Share): void {
    const atoms = { cartesian, lattice: new Lattice(cell), periodic: this.#periodic };
    const list = listSites(atoms, this.term.cutoff + skin, this.term.list === "half", share);
    const { positions, forces } = this.#kernel.load(list, this.#types);
    this.#listed = { list, positions, forces };
  }

  /** Two atoms in one place, or on each other's images. Rounding would give them a finite energy. */
  findOverlap(geometry: Geometry): [number, number] | undefined {
    if (this.#listed === undefined) return undefined;
    const { list, positions } = this.#listed;
    const { atomCount, atoms, starts, neighbours } = list;
    placeSites(list, geometry, positions);
    for (let centre = 0; centre < atomCount; centre++) {
      for (let pair = starts[centre]; pair < starts[centre + 1]; pair++) {
        const other = neighbours[pair];
        const x = positions[4 * other] - positions[4 * centre];
        const y = positions[4 * other + 1] - positions[4 * centre + 1];
        const z = positions[4 * other + 2] - positions[4 * centre + 2];
        if (x * x + y * y + z * z < ONE_PLACE * ONE_PLACE) return [atoms[centre], atoms[other]];
      }
    }
    return undefined;
  }

  /** The length of the densities that `begin` and `finish` take. */
  get densityCount(): number {
    return this.#kernel.addDensities ? this.#types.length : 0;
  }

  /** Moves the sites, and writes what the list gives to each atom's density. */
  begin(geometry: Geometry, densities: Float64Array): void {
    if (this.#listed === undefined) return;
    placeSites(this.#listed.list, geometry, this.#listed.positions);
    this.#listed.forces.fill(0);
    this.#kernel.addDensities?.(densities.fill(0));
  }

  /** Adds to the totals, once the densities are whole. Returns the kernel's warnings. */
  finish(totals: Totals, densities: Float64Array): readonly string[] {
    if (this.#listed === undefined) return [];
    const { list, positions, forces } = this.#listed;
    const warnings = this.#kernel.run(densities);
    gatherForces(list.atoms, forces, totals);
    if (totals.virial) addVirial(list.atoms.length, positions, forces, totals.virial);
    return warnings;
  }
}

/** The terms of a sum with their lists, on this thread or on several. */
export interface TermSet {
  /** The longest, in Å. */
  readonly cutoff: number;
  relist(geometry: Geometry, skin: number): void;
  /** At the geometry of the lists. */
  findOverlap(geometry: Geometry): readonly [number, number] | undefined;
  /** Overwrites the totals, and returns warnings. */
  compute(totals: Totals, geometry: Geometry): readonly string[];
}

export function findOverlap(terms: readonly ListedTerm[], geometry: Geometry) {
  return terms.find(({ term }) => term.refusesOverlap)?.findOverlap(geometry);
}

export function clearTotals({ forces, atomEnergies, virial }: Totals): void {
  for (const array of [forces, atomEnergies, virial]) array?.fill(0);
}

export function termSetOf(terms: readonly ListedTerm[]): TermSet {
  const densities = terms.map(({ densityCount }) => new Float64Array(densityCount));
  return {
    cutoff: Math.max(0, ...terms.map(({ term }) => term.cutoff)),
    relist(geometry, skin) {
      for (const term of terms) term.relist(geometry, skin);
    },
    findOverlap: (geometry) => findOverlap(terms, geometry),
    compute(totals, geometry) {
      clearTotals(totals);
      return terms.flatMap((term, n) => {
        term.begin(geometry, densities[n]);
        return term.finish(totals, densities[n]);
      });
    },
  };
}

export function placeSites(
  { atoms, shifts }: SiteList,
  { positions, cell }: Geometry,
  out: Float64Array,
) {
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = cell;
  for (let site = 0; site < atoms.length; site++) {
    const i = 3 * atoms[site];
    const u = shifts[3 * site];
    const v = shifts[3 * site + 1];
    const w = shifts[3 * site + 2];
    out[4 * site] = positions[i] + (u * ax + v * bx + w * cx);
    out[4 * site + 1] = positions[i + 1] + (u * ay + v * by + w * cy);
    out[4 * site + 2] = positions[i + 2] + (u * az + v * bz + w * cz);
  }
}

function gatherForces(atoms: Int32Array, bySite: Float64Array, { forces, atomEnergies }: Totals) {
  for (let site = 0; site < atoms.length; site++) {
    const atom = atoms[site];
    forces[3 * atom] += bySite[4 * site];
    forces[3 * atom + 1] += bySite[4 * site + 1];
    forces[3 * atom + 2] += bySite[4 * site + 2];
    atomEnergies[atom] += bySite[4 * site + 3];
  }
}

/** −Σ x ⊗ F is right over sites, as it is not over atoms. The first site is the origin, for rounding. */
function addVirial(
  count: number,
  positions: Float64Array,
  forces: Float64Array,
  out: Float64Array,
) {
  let [xx, yy, zz, yz, xz, xy] = out;
  for (let i = 0; i < 4 * count; i += 4) {
    const x = positions[i] - positions[0];
    const y = positions[i + 1] - positions[1];
    xx -= x * forces[i];
    yy -= y * forces[i + 1];
    zz -= (positions[i + 2] - positions[2]) * forces[i + 2];
    yz -= y * forces[i + 2];
    xz -= x * forces[i + 2];
    xy -= x * forces[i + 1];
  }
  out.set([xx, yy, zz, yz, xz, xy]);
}
