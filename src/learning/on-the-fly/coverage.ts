// How far the surroundings of atoms lie outside those that were fitted.

import { addGram } from "../../numeric/linear/gram.ts";
import { packedLength } from "../../numeric/linear/packed.ts";
import type { Design } from "../ace/design.ts";
import { factorize } from "./regression.ts";

/** A direction with less than this share of a descriptor's sum of squares counts as not seen. */
const UNSEEN = 1e-10;

/** For each visible element, XᵀX of the descriptors X of its training atoms. */
export class Coverage {
  readonly #size: number;
  readonly #matrices: Map<string, Float64Array>;

  constructor({ basis, functions }: Design) {
    const visible = basis.species.filter((symbol) => !basis.invisible.includes(symbol));
    this.#size = functions.length;
    this.#matrices = new Map(
      visible.map((symbol) => [symbol, new Float64Array(packedLength(functions.length))]),
    );
  }

  add(species: readonly string[], descriptors: Float64Array): void {
    for (const [symbol, matrix] of this.#matrices)
      addGram(matrix, this.#rowsOf(symbol, species, descriptors), this.#size);
  }

  /**
   * The largest h/(1 + h), with the leverage h = xᵀ(XᵀX)⁻¹x, for the atoms that were added so far.
   * That is the share of its own fit that an atom would decide if it joined them.
   */
  measure(): (species: readonly string[], descriptors: Float64Array) => number {
    const factors = [...this.#matrices].map(
      ([symbol, matrix]) => [symbol, factorize(matrix, this.#size, UNSEEN)] as const,
    );
    return (species, descriptors) => {
      let most = 0;
      for (const [symbol, factor] of factors)
        for (const leverage of factor.inverseForms(this.#rowsOf(symbol, species, descriptors)))
          most = Math.max(most, leverage);
      return most / (1 + most);
    };
  }

  #rowsOf(symbol: string, species: readonly string[], descriptors: Float64Array): Float64Array {
    const size = this.#size;
    const atoms = species.flatMap((own, atom) => (own === symbol ? atom : []));
    const rows = new Float64Array(atoms.length * size);
    atoms.forEach((atom, row) => {
      rows.set(descriptors.subarray(atom * size, (atom + 1) * size), row * size);
    });
    return rows;
  }
}
