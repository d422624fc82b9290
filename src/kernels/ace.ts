import { BravaisError } from "../core/errors.ts";
import binary from "./generated/ace.ts";
import { compileKernel } from "./load.ts";

/** A node is 1, an entry of A or something made of those. Tables name it by its index times this. */
export const NODE_BYTES = 32;

/** What the atomic base needs. */
export interface BaseTables {
  readonly cutoff: number;
  /** For each l, how many (n, channel) there are. */
  readonly radialCounts: Int32Array;
  readonly entryCount: number;
  /** For each type, its weight in each channel. */
  readonly channelWeights: readonly (readonly number[])[];
  /** For each type, which columns it has; −1 if it is invisible. */
  readonly blocks: readonly number[];
}

/** The energy of a centre as Σ_rows left · Σ_terms coefficient · right, over nodes. */
export interface Polynomial {
  /** The two factors of each node after A. */
  readonly products: Int32Array;
  /** For each row, its left node and its number of terms. */
  readonly rows: Int32Array;
  /** For each term, its right node. */
  readonly terms: Int32Array;
}

/**
 * The functions as monomials, arranged for the chain rule. The nodes after A are the functions
 * themselves, and a slot is a function together with an earlier node that it holds.
 */
export interface Derivatives {
  /** For each function, its numbers of monomials and of slots. */
  readonly counts: Int32Array;
  /** For each, four nodes and the byte offsets of their slots. The 1 has four slots after the last. */
  readonly monomials: Int32Array;
  readonly weights: Float64Array;
  /** For each slot, the index of its node. */
  readonly slotEntries: Int32Array;
}

interface Lists {
  readonly atomCount: number;
  readonly atoms: Int32Array;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

type Call = (...addressesAndCounts: number[]) => number;

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly setParameters: Call;
  readonly setLists: Call;
  readonly setCores: Call;
  readonly setBasis: Call;
  readonly setPolynomial: Call;
  readonly setDerivatives: Call;
  readonly addForces: Call;
  readonly addRows: Call;
}

const PAGE = 2 ** 16;
const STRIP_BYTES = 96;

/** For each pair of types: the radius, Z₁Z₂e²/4πε₀, the inverse screening length, the closest approach. */
export const CORE_FIELDS = 4;

let compiled: WebAssembly.Module | undefined;

/** The kernel with a memory of its own: first one model's tables, then one list of neighbours. */
class AceMemory {
  /** Four numbers a site, as `SiteArrays` has them. */
  positions = new Float64Array(0);
  forces = new Float64Array(0);
  protected readonly kernel: Exports;
  protected readonly groupBytes: number;
  protected end: number;
  #tablesEnd: number | undefined;

  constructor(base: BaseTables, laterNodes: number) {
    compiled ??= compileKernel(binary);
    this.kernel = new WebAssembly.Instance(compiled).exports as unknown as Exports;
    this.end = this.kernel.memory.buffer.byteLength;
    const { cutoff, radialCounts, entryCount, channelWeights, blocks } = base;
    const channelCount = channelWeights[0].length;
    this.kernel.setParameters(0, blocks.length);
    this.groupBytes = this.kernel.setBasis(
      cutoff,
      radialCounts.length - 1,
      Math.max(...radialCounts) / channelCount,
      channelCount,
      entryCount,
      this.put(radialCounts),
      this.put(legendreRecurrence(radialCounts.length - 1)),
      this.put(Float64Array.from(channelWeights.flat())),
      this.put(Int32Array.from(blocks)),
      this.take(NODE_BYTES * (entryCount + laterNodes + 3)),
    );
  }

  /**
   * @param types - By atom.
   * @param more - Takes what else depends on the list, before any view of the memory is made.
   */
  protected loadList(list: Lists, types: Int32Array, more?: () => void): void {
    const { atomCount, atoms, starts, neighbours } = list;
    this.end = this.#tablesEnd ??= this.end;
    let longest = 0;
    for (let site = 0; site < atomCount; site++)
      longest = Math.max(longest, starts[site + 1] - starts[site]);
    const numbers = 4 * (atoms.length + 1);
    const [positions, forces] = [this.take(8 * numbers), this.take(8 * numbers)];
    const [startsAt, neighboursAt] = [this.put(starts), this.put(neighbours)];
    // For two centres, and the sums that run past the last radial function.
    const groups = this.take(this.groupBytes * (2 * Math.ceil(longest / 4) + 1));
    more?.();
    this.positions = this.view(positions, numbers);
    this.forces = this.view(forces, numbers);
    const records = new Int32Array(this.kernel.memory.buffer, positions, 2 * numbers);
    for (let site = 0; site < atoms.length; site++) records[8 * site + 6] = types[atoms[site]];
    this.kernel.setLists(positions, forces, atoms.length, startsAt, neighboursAt, groups);
  }

  protected take(bytes: number): number {
    const start = 64 * Math.ceil(this.end / 64);
    this.end = start + bytes;
    const { memory } = this.kernel;
    const missing = this.end - memory.buffer.byteLength;
    try {
      // Addresses cross into JavaScript as signed 32-bit numbers.
      if (this.end >= 2 ** 31) throw new RangeError();
      if (missing > 0) memory.grow(Math.ceil((missing + this.end / 16) / PAGE));
    } catch {
      throw new BravaisError("too-large", "the structure is too large for a basis of this size");
    }
    return start;
  }

  protected put(array: Int32Array | Float64Array): number {
    const start = this.take(array.byteLength);
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    new Uint8Array(this.kernel.memory.buffer, start).set(bytes);
    return start;
  }

  protected view(address: number, length: number) {
    return new Float64Array(this.kernel.memory.buffer, address, length);
  }
}

/** Evaluates one model. */
export class AceForces extends AceMemory {
  readonly #cores: number;
  readonly #coresLength: number;

  /** @param coefficients - For each type, one for each term. */
  constructor(
    base: BaseTables,
    { products, rows, terms }: Polynomial,
    model: Readonly<Record<"coefficients" | "constants" | "cores", Float64Array>>,
  ) {
    super(base, products.length / 2);
    this.kernel.setPolynomial(
      ...[this.put(products), products.length / 2],
      ...[this.put(rows), rows.length / 2],
      ...[this.put(terms), terms.length],
      ...[this.put(model.coefficients), this.put(model.constants)],
    );
    this.kernel.setCores((this.#cores = this.put(model.cores)));
    this.#coresLength = model.cores.length;
  }

  /** See {@link CORE_FIELDS}. */
  get cores(): Float64Array {
    return this.view(this.#cores, this.#coresLength);
  }

  load(list: Lists, types: Int32Array): void {
    this.loadList(list, types);
  }

  /** For the centres from `first` up to `last`. */
  addForces(first: number, last: number): void {
    this.kernel.addForces(first, last);
  }
}

/** Computes the rows of the design matrix of one basis. */
export class AceRows extends AceMemory {
  readonly #functionCount: number;

  /** @param factors - For each type, one for each function. */
  constructor(base: BaseTables, derivatives: Derivatives, factors: Float64Array) {
    super(base, derivatives.counts.length / 2);
    const { counts, monomials, weights, slotEntries } = derivatives;
    this.#functionCount = counts.length / 2;
    this.kernel.setDerivatives(
      this.#functionCount,
      ...[this.put(counts), this.put(monomials), this.put(weights)],
      ...[
        this.put(slotEntries.map((node) => STRIP_BYTES * node)),
        slotEntries.length,
        this.put(factors),
      ],
      ...[
        this.take(8 * (slotEntries.length + 4)),
        this.take(2 * STRIP_BYTES * (base.entryCount + this.#functionCount + 1)),
      ],
    );
    this.kernel.setCores(this.take(8 * CORE_FIELDS * base.blocks.length ** 2));
  }

  /**
   * The next call overwrites the arrays.
   * @param place - Writes the sites' positions.
   * @param columns - The length of a row of forces or of ∂/∂ε; 0 for the values alone.
   */
  compute(list: Lists, types: Int32Array, place: (out: Float64Array) => void, columns: number) {
    const lengths = [
      this.#functionCount * list.atomCount,
      3 * list.atomCount * columns,
      6 * columns,
    ];
    let addresses: number[] = [];
    this.loadList(list, types, () => {
      addresses = [this.put(list.atoms), ...lengths.map((length) => this.take(8 * length))];
    });
    const [values, forces, virial] = lengths.map((n, i) => this.view(addresses[i + 1], n).fill(0));
    place(this.positions);
    this.kernel.addRows(list.atomCount, ...addresses, 8 * columns);
    return { values, forces, virial };
  }
}

/** For each m and l ≥ m, the pair (a, b) that gives harmonics with a mean square of 1. */
function legendreRecurrence(maxL: number): Float64Array {
  const table = [];
  for (let m = 0, seed = 1; m <= maxL; m++) {
    if (m > 0) seed *= Math.sqrt((2 * m + 1) / (m === 1 ? 1 : 2 * m));
    table.push(seed, 0);
    const a = (l: number) => Math.sqrt((4 * l * l - 1) / (l * l - m * m));
    for (let l = m + 1; l <= maxL; l++) table.push(a(l), l === m + 1 ? 0 : a(l) / a(l - 1));
  }
  return Float64Array.from(table);
}
