import { BravaisError } from "../core/errors.ts";
import binary from "./generated/dense.ts";
import { compileKernel } from "./load.ts";

/** See assembly/dense for the arguments; the arrays among them are addresses. */
export interface DenseKernel {
  readonly memory: WebAssembly.Memory;
  readonly packPanels: (...sourceCountStepsPitchesPanels: number[]) => void;
  readonly addGram: (...panelsCountStepsMatrix: number[]) => void;
  readonly multiplyVector: (...panelsCountStepsVectorOut: number[]) => void;
  readonly loadScaled: (...matrixScalesCountFactor: number[]) => void;
  readonly factorise: (...factorCountDiagonalLeastPivot: number[]) => number;
  readonly substitute: (...factorSizePanelsCount: number[]) => void;
  readonly solve: (...factorSizeVector: number[]) => void;
}

const PAGE = 2 ** 16;
const CACHE_LINE = 64;

let compiled: WebAssembly.Module | undefined;
let shared: WeakRef<DenseKernel> | undefined;

/** A kernel with a memory of its own. */
export function newDenseKernel(): DenseKernel {
  const { exports } = new WebAssembly.Instance((compiled ??= compileKernel(binary)));
  return exports as unknown as DenseKernel;
}

/** For scratch work. It is held weakly, so a run of calls reuses its memory and then gives it back. */
export function sharedDenseKernel(): DenseKernel {
  const kernel = shared?.deref() ?? newDenseKernel();
  shared = new WeakRef(kernel);
  return kernel;
}

/**
 * Makes room for arrays of these lengths, which start with whatever the memory held. The address
 * of each is its `byteOffset`, and arrays from an earlier call must not be used again.
 */
export function layOut({ memory }: DenseKernel, ...lengths: number[]): Float64Array[] {
  let end = 2048; // past the kernel's tile
  const addresses = lengths.map((length) => {
    const start = end;
    end += CACHE_LINE * Math.ceil((8 * length) / CACHE_LINE);
    return start;
  });
  try {
    // Addresses cross into JavaScript as signed 32-bit numbers.
    if (end >= 2 ** 31) throw new RangeError();
    const missing = end - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
  } catch {
    const size = (end / 1e9).toFixed(1);
    throw new BravaisError("too-large", `the matrices need ${size} GB, more than can be had`);
  }
  return lengths.map((length, i) => new Float64Array(memory.buffer, addresses[i], length));
}
