import { BravaisError } from "../core/errors.ts";
import binary from "./generated/forces.ts";
import { compileKernel } from "./load.ts";

/** Each loop works on the centre atoms from `first` up to `last`, and adds to the sites' forces. */
export interface ForceLoops {
  readonly lennardJones: (first: number, last: number) => void;
  readonly stillingerWeber: (first: number, last: number, cutoff: number) => void;
  readonly tersoff: (first: number, last: number, cutoff: number) => void;
  /** These two sum densities and keep slopes, which `pairForces` then turns into forces. */
  readonly tabulatedPairs: (
    first: number,
    last: number,
    cutoff: number,
    step: number,
    rows: number,
  ) => void;
  readonly analyticPairs: (
    first: number,
    last: number,
    cutoff: number,
    powers: boolean,
    embeds: boolean,
  ) => void;
  readonly pairForces: (first: number, last: number, symmetric: boolean) => void;
  /** These two work on one centre: they give a network its inputs, and take their gradient. */
  readonly describeAtom: (centre: number) => void;
  readonly pullAtom: () => void;
}

interface Exports extends ForceLoops {
  readonly memory: WebAssembly.Memory;
  readonly setParameters: (at: number, types: number) => void;
  readonly setLists: (...addresses: number[]) => void;
  readonly setPairs: (...addresses: number[]) => void;
}

interface Lists {
  readonly atomCount: number;
  readonly atoms: Int32Array;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

const PAGE = 0x10000;

/**
 * What a kernel needs room for: all pairs between two passes, a block's angles, nothing, or so many
 * bytes for the atom with the most bonds.
 */
export type Keeps = "pairs" | "angles" | "nothing" | ((bondCount: number) => number);

/** The angular kernels take atoms until they have this many bonds. */
const BLOCK = 64;

/** The most scratch space that any kernel takes for a bond, and for two bonds of one atom. */
const BOND_BYTES = 160;
const ANGLE_BYTES = 40;

let compiled: WebAssembly.Module | undefined;

/** The force loops with a memory of their own, which holds one model and one list. */
export class ForceMemory {
  /** Four numbers a site: x, y, z and one that is not the caller's. */
  positions = new Float64Array(0);
  /** Four numbers a site: the force and the energy. */
  forces = new Float64Array(0);
  /** Two numbers a site, if the list was loaded to keep pairs. */
  densities = new Float64Array(0);
  readonly #kernel: Exports;
  readonly #parametersStart: number;
  readonly #parametersEnd: number;

  constructor(parameters: ArrayLike<number>, typeCount: number) {
    compiled ??= compileKernel(binary);
    this.#kernel = new WebAssembly.Instance(compiled).exports as unknown as Exports;
    const start = this.#kernel.memory.buffer.byteLength;
    this.#parametersStart = start;
    this.#parametersEnd = start + 8 * parameters.length;
    new Float64Array(this.#reserve(this.#parametersEnd), start).set(parameters);
    this.#kernel.setParameters(start, typeCount);
  }

  get loops(): ForceLoops {
    return this.#kernel;
  }

  /** A view that holds until the next list is loaded. */
  get parameters() {
    const { buffer } = this.#kernel.memory;
    return new Float64Array(buffer).subarray(this.#parametersStart / 8, this.#parametersEnd / 8);
  }

  /** @param types - By atom. */
  load({ atomCount, atoms, starts, neighbours }: Lists, types: Int32Array, keeps: Keeps): void {
    let end = this.#parametersEnd;
    const take = (bytes: number) => (end = 64 * Math.ceil(end / 64) + bytes) - bytes;
    let longest = 0;
    for (let atom = 0; atom < atomCount; atom++)
      longest = Math.max(longest, starts[atom + 1] - starts[atom]);
    // One more site, and one more pair for each atom, fill the last lane.
    const sites = atoms.length + 1;
    const kept = keeps === "pairs" ? neighbours.length + atomCount + 2 : 0;
    const angles = keeps === "angles" ? BLOCK ** 2 + longest ** 2 : 0;
    const own = typeof keeps === "function" ? keeps(longest) : 0;
    const [positions, forces, densities] = [32, 32, 16].map((bytes) => take(bytes * sites));
    const [startsAt, nearEnds] = [take(starts.byteLength), take(starts.byteLength)];
    const scratch = take(BOND_BYTES * (BLOCK + longest + 2) + ANGLE_BYTES * angles + own);
    const neighboursAt = take(neighbours.byteLength + 4);
    const [nearSites, slopes] = [take(4 * kept), take(24 * kept)];

    const buffer = this.#reserve(end);
    new Int32Array(buffer, startsAt, starts.length).set(starts);
    new Int32Array(buffer, neighboursAt, neighbours.length).set(neighbours);
    const records = new Int32Array(buffer, positions, 8 * sites);
    for (let site = 0; site < atoms.length; site++) {
      records[8 * site + 6] = types[atoms[site]];
      records[8 * site + 7] = 0;
    }
    this.positions = new Float64Array(buffer, positions, 4 * sites);
    this.forces = new Float64Array(buffer, forces, 4 * sites);
    this.densities = new Float64Array(buffer, densities, 2 * sites);
    this.#kernel.setLists(positions, forces, atoms.length, startsAt, neighboursAt, scratch);
    this.#kernel.setPairs(densities, nearSites, nearEnds, slopes);
  }

  #reserve(bytes: number): ArrayBuffer {
    const { memory } = this.#kernel;
    const missing = bytes - memory.buffer.byteLength;
    try {
      // With some to spare, since the number of pairs drifts during a run.
      if (missing > 0) memory.grow(Math.ceil((missing + bytes / 16) / PAGE));
    } catch {
      const message = "the neighbours do not fit the 4 GB that WebAssembly can use";
      throw new BravaisError("too-large", message);
    }
    return memory.buffer;
  }
}
