// The values of basis functions, and their torques, for one configuration after another.

import { BravaisError } from "../core/errors.ts";
import { RealHarmonics } from "../numeric/harmonics.ts";
import { LEAST_MOMENT } from "./configuration.ts";
import { widthOf } from "./coupling.ts";
import { translatesIn, type SpinBasis, type SpinTerm } from "./model.ts";

/** A term with its translates, and the entries of its tensor that are not zero. */
interface SparseTerm {
  readonly size: number;
  /** `size` atoms for each translate. */
  readonly atoms: Int32Array;
  /** With the multiplicity. */
  readonly values: Float64Array;
  /** For each value, where the `size` harmonics that it multiplies begin in the table. */
  readonly rows: Int32Array;
}

export class SpinEvaluator {
  readonly #functions: SparseTerm[][];
  readonly #harmonics: RealHarmonics;
  readonly #isUsed: Uint8Array;
  readonly #directions: Float64Array;
  /** Y, as [harmonic, atom]. */
  readonly #table: Float64Array;
  /** ∂E/∂Y, likewise. */
  readonly #slopes: Float64Array;
  /** ∇Y, as [atom, harmonic, axis]. */
  readonly #gradients: Float64Array;

  constructor(basis: SpinBasis) {
    const { atomCount } = basis.structure;
    const translates = translatesIn(basis);
    let maxDegree = 0;
    this.#isUsed = new Uint8Array(atomCount);
    this.#functions = basis.functions.map(({ terms }) =>
      terms.map((term) => {
        const atoms = translates(term.atoms);
        for (const atom of atoms) this.#isUsed[atom] = 1;
        maxDegree = Math.max(maxDegree, ...term.degrees);
        return sparseTerm(term, atoms, atomCount);
      }),
    );
    this.#harmonics = new RealHarmonics(maxDegree);
    this.#directions = new Float64Array(3 * atomCount);
    this.#table = new Float64Array(this.#harmonics.count * atomCount);
    this.#slopes = new Float64Array(this.#table.length);
    this.#gradients = new Float64Array(3 * this.#table.length);
  }

  /** Takes the directions of these moments. `name` says in an error whose they are. */
  setMoments(moments: ArrayLike<number>, name: string): void {
    const { count } = this.#harmonics;
    const atomCount = this.#isUsed.length;
    const values = new Float64Array(count * atomCount);
    for (let atom = 0; atom < atomCount; atom++) {
      if (!this.#isUsed[atom]) continue;
      const [x, y, z] = [moments[3 * atom], moments[3 * atom + 1], moments[3 * atom + 2]];
      const length = Math.sqrt(x * x + y * y + z * z);
      if (!(length > LEAST_MOMENT)) {
        const message = `in ${name}, atom ${atom + 1} has no moment, but the basis needs its direction. Leave its species out with cutoffs and lmax of 0`;
        throw new BravaisError("incompatible", message);
      }
      this.#directions.set([x / length, y / length, z / length], 3 * atom);
      this.#harmonics.evaluate(
        x / length,
        y / length,
        z / length,
        values,
        this.#gradients,
        atom * count,
      );
      for (let n = 0; n < count; n++) this.#table[n * atomCount + atom] = values[atom * count + n];
    }
  }

  /** Returns factor · Φ, and keeps its derivatives for {@link SpinEvaluator.takeTorques}. */
  add(index: number, factor: number): number {
    let total = 0;
    for (const term of this.#functions[index]) {
      const add = term.size === 2 ? addPairs : term.size === 3 ? addTriplets : addClusters;
      total += add(term, factor, this.#table, this.#slopes);
    }
    return total;
  }

  /** Writes e × ∂E/∂e of all that was added since the last call, into every `stride`th place. */
  takeTorques(out: Float64Array, at = 0, stride = 1): void {
    const [slopes, gradients, e] = [this.#slopes, this.#gradients, this.#directions];
    const { count } = this.#harmonics;
    const atomCount = this.#isUsed.length;
    for (let atom = 0, i = 0; atom < atomCount; atom++, i += 3) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let n = 1, g = 3 * (atom * count + 1); n < count; n++, g += 3) {
        const slope = slopes[n * atomCount + atom];
        x += slope * gradients[g];
        y += slope * gradients[g + 1];
        z += slope * gradients[g + 2];
      }
      out[at + i * stride] = e[i + 1] * z - e[i + 2] * y;
      out[at + (i + 1) * stride] = e[i + 2] * x - e[i] * z;
      out[at + (i + 2) * stride] = e[i] * y - e[i + 1] * x;
    }
    slopes.fill(0);
  }
}

function sparseTerm(
  { degrees, tensor, multiplicity }: SpinTerm,
  atoms: Int32Array,
  atomCount: number,
): SparseTerm {
  const values: number[] = [];
  const rows: number[] = [];
  tensor.forEach((value, rest) => {
    if (value === 0) return;
    values.push(multiplicity * value);
    for (const degree of degrees) {
      rows.push((degree * degree + (rest % widthOf(degree))) * atomCount);
      rest = Math.floor(rest / widthOf(degree));
    }
  });
  return {
    size: degrees.length,
    atoms,
    values: Float64Array.from(values),
    rows: Int32Array.from(rows),
  };
}

// Pairs and triplets have loops of their own, which are several times faster than the general one.

function addPairs(
  { atoms, values, rows }: SparseTerm,
  factor: number,
  table: Float64Array,
  slopes: Float64Array,
): number {
  let total = 0;
  for (let entry = 0; entry < values.length; entry++) {
    const value = factor * values[entry];
    const first = rows[2 * entry];
    const second = rows[2 * entry + 1];
    for (let n = 0; n < atoms.length; n += 2) {
      const a = first + atoms[n];
      const b = second + atoms[n + 1];
      const withA = value * table[a];
      slopes[a] += value * table[b];
      slopes[b] += withA;
      total += withA * table[b];
    }
  }
  return total;
}

function addTriplets(
  { atoms, values, rows }: SparseTerm,
  factor: number,
  table: Float64Array,
  slopes: Float64Array,
): number {
  let total = 0;
  for (let entry = 0; entry < values.length; entry++) {
    const value = factor * values[entry];
    const first = rows[3 * entry];
    const second = rows[3 * entry + 1];
    const third = rows[3 * entry + 2];
    for (let n = 0; n < atoms.length; n += 3) {
      const a = first + atoms[n];
      const b = second + atoms[n + 1];
      const c = third + atoms[n + 2];
      const withC = value * table[c];
      const withAB = value * table[a] * table[b];
      slopes[a] += withC * table[b];
      slopes[b] += withC * table[a];
      slopes[c] += withAB;
      total += withAB * table[c];
    }
  }
  return total;
}

function addClusters(
  { size, atoms, values, rows }: SparseTerm,
  factor: number,
  table: Float64Array,
  slopes: Float64Array,
): number {
  let total = 0;
  for (let entry = 0; entry < values.length; entry++) {
    for (let n = 0; n < atoms.length; n += size) {
      for (let site = 0; site < size; site++) {
        let others = factor * values[entry];
        for (let k = 0; k < size; k++) {
          if (k !== site) others *= table[rows[size * entry + k] + atoms[n + k]];
        }
        const at = rows[size * entry + site] + atoms[n + site];
        slopes[at] += others;
        if (site === 0) total += others * table[at];
      }
    }
  }
  return total;
}
