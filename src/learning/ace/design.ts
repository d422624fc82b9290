import { BravaisError } from "../../core/errors.ts";
import { AceRows } from "../../kernels/ace.ts";
import { placeSites, typesOf } from "../../potentials/verlet.ts";
import { listSites, type SiteList } from "../../structure/sites.ts";
import type { Structure } from "../../structure/structure.ts";
import { blockCount, blocksOf, centreFactors, type AceBasis } from "./basis.ts";
import type { AceFunction } from "./functions.ts";
import { baseTables, derivativesOf, tablesOf, type Tables } from "./tables.ts";

/** What each coefficient adds to a structure's results. Each row has `columnCount` numbers. */
export interface DesignRows {
  /** Of the whole cell. */
  readonly energy: Float64Array;
  /** 3N rows. */
  readonly forces: Float64Array;
  /** Six rows. */
  readonly stress: Float64Array;
  /** For each atom, the value of each function. */
  readonly descriptors: Float64Array;
  /** For each ordered pair of species, the shortest distance in Å, or the cutoff if that is less. */
  readonly shortest: Float64Array;
}

/** Nearer than this, in Å, two atoms are one atom written twice. */
const COINCIDENT = 1e-3;

/**
 * The linear model of a basis. Its columns are the functions of each set of centres in turn, and
 * then one constant for each species.
 */
export class Design {
  readonly basis: AceBasis;
  /** The columns before the constants. */
  readonly functionColumns: number;
  readonly columnCount: number;
  readonly #tables: Tables;
  readonly #kernel: AceRows;

  constructor(basis: AceBasis) {
    this.basis = basis;
    this.#tables = tablesOf(basis);
    const { functions, expansion } = this.#tables;
    this.functionColumns = blockCount(basis) * functions.length;
    this.columnCount = this.functionColumns + basis.species.length;
    const factors = basis.species.flatMap((_, type) => [...centreFactors(basis, functions, type)]);
    this.#kernel = new AceRows(
      baseTables(basis, expansion),
      derivativesOf(this.#tables),
      Float64Array.from(factors),
    );
  }

  get functions(): readonly AceFunction[] {
    return this.#tables.functions;
  }

  /**
   * The next call overwrites the arrays.
   * @param derivatives - Without them, `forces` and `stress` are empty.
   */
  rows(structure: Structure, derivatives = true): DesignRows {
    const { basis, columnCount, functionColumns } = this;
    const types = typesOf(basis, structure);
    const list = listSites(structure, basis.cutoff, false);
    const geometry = { positions: structure.cartesian, cell: structure.lattice.matrix };
    const { values, forces, virial } = this.#kernel.compute(
      list,
      types,
      (out) => {
        placeSites(list, geometry, out);
      },
      derivatives ? columnCount : 0,
    );
    const shortest = shortestDistances(basis, list, types, this.#kernel.positions);

    const energy = new Float64Array(columnCount);
    const [blocks, size] = [blocksOf(basis), this.functions.length];
    types.forEach((type, atom) => {
      energy[functionColumns + type]++;
      if (blocks[type] < 0) return;
      for (let b = 0; b < size; b++) energy[blocks[type] * size + b] += values[atom * size + b];
    });
    const { volume } = structure.lattice;
    for (let i = 0; i < virial.length; i++) virial[i] /= volume;
    return { energy, forces, stress: virial, descriptors: values, shortest };
  }
}

function shortestDistances(
  basis: AceBasis,
  { atomCount, atoms, starts, neighbours }: SiteList,
  types: Int32Array,
  positions: Float64Array,
): Float64Array {
  const blocks = blocksOf(basis);
  const squares = new Float64Array(blocks.length ** 2).fill(Infinity);
  for (let site = 0; site < atomCount; site++) {
    const type = types[atoms[site]];
    for (let pair = starts[site]; pair < starts[site + 1]; pair++) {
      const other = neighbours[pair];
      const otherType = types[atoms[other]];
      if (blocks[type] < 0 || blocks[otherType] < 0) continue;
      let squared = 0;
      for (let i = 0; i < 3; i++)
        squared += (positions[4 * other + i] - positions[4 * site + i]) ** 2;
      if (squared < COINCIDENT ** 2) {
        const message = `atoms ${atoms[site] + 1} and ${atoms[other] + 1} are in one place`;
        throw new BravaisError("incompatible", message);
      }
      if (squared >= squares[type * blocks.length + otherType]) continue;
      squares[type * blocks.length + otherType] = squares[otherType * blocks.length + type] =
        squared;
    }
  }
  return squares.map((squared) => Math.min(Math.sqrt(squared), basis.cutoff));
}
