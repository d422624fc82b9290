import { BravaisError } from "../core/errors.ts";
import binary from "./generated/spins.ts";
import { compileKernel } from "./load.ts";

/** See assembly/spins. */
interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly firstFreeAddress: () => number;
  readonly configure: (...countsKindAddresses: number[]) => void;
  readonly writeFields: (out: number) => void;
  readonly totalEnergy: () => number;
  readonly seed: (high: number, low: number) => void;
  readonly randomize: () => void;
  readonly tryAll: (beta: number, step: number) => number;
  readonly reflectAll: (beta: number) => void;
  readonly takeEnergyChange: () => number;
}

/** The bonds of one cell, each listed from both of its ends. */
export interface CellLinks {
  /** Where each site's links begin, and then their count. */
  readonly starts: readonly number[];
  /** For each link, J or the three columns of W. */
  readonly couplings: readonly number[];
  /** K of each site, or none. */
  readonly anisotropies: readonly number[];
}

/** A lattice of spins in a memory of its own. */
export interface SpinKernel extends Omit<
  Exports,
  "memory" | "firstFreeAddress" | "configure" | "writeFields"
> {
  /** Flat, in the kernel's memory. */
  readonly spins: Float64Array;
  /** The field on each spin. The next call overwrites them. */
  fields(): Float64Array;
}

const PAGE = 2 ** 16;
const MAX_BYTES = 2 ** 30;

let compiled: WebAssembly.Module | undefined;

/** @param endsOf - For one cell, the index of the spin at the far end of each link. */
export function spinKernel(
  { starts, couplings, anisotropies }: CellLinks,
  cellCount: number,
  endsOf: (cell: number) => readonly number[],
): SpinKernel {
  const kernel = new WebAssembly.Instance((compiled ??= compileKernel(binary)))
    .exports as unknown as Exports;
  const { memory } = kernel;
  const siteCount = starts.length - 1;
  const [linkCount, length] = [starts[siteCount], 3 * siteCount * cellCount];
  let end = 16 * Math.ceil(kernel.firstFreeAddress() / 16);
  const [fieldsAt, spinsAt, couplingsAt, anisotropiesAt, startsAt, endsAt] = [
    8 * length,
    8 * length,
    8 * couplings.length,
    8 * anisotropies.length,
    4 * starts.length,
    4 * linkCount * cellCount,
  ].map((bytes) => (end += bytes) - bytes);
  if (end > MAX_BYTES) {
    const message = `${length / 3} spins and their bonds need over 1 GiB; lower the size or the cutoff`;
    throw new BravaisError("too-large", message);
  }
  memory.grow(Math.ceil(end / PAGE));

  const { buffer } = memory;
  new Float64Array(buffer, couplingsAt).set([...couplings, ...anisotropies]);
  new Int32Array(buffer, startsAt).set(starts);
  const ends = new Int32Array(buffer, endsAt);
  for (let cell = 0; cell < cellCount; cell++) {
    ends.set(
      endsOf(cell).map((spin) => spinsAt + 24 * spin),
      cell * linkCount,
    );
  }
  const isHeisenberg = Number(couplings.length === linkCount);
  const addresses = [
    spinsAt,
    couplingsAt,
    anisotropies.length > 0 ? anisotropiesAt : 0,
    startsAt,
    endsAt,
  ];
  kernel.configure(siteCount, cellCount, isHeisenberg, ...addresses);
  return {
    ...kernel,
    spins: new Float64Array(buffer, spinsAt, length),
    fields() {
      kernel.writeFields(fieldsAt);
      return new Float64Array(buffer, fieldsAt, length);
    },
  };
}
