import { tooLargeForKernel, type SurfaceExports } from "./basins.ts";
import binary from "./generated/weight.ts";
import { compileKernel } from "./load.ts";
import type { BasinProblem } from "./weight.ts";

type Global = "STEPS" | "CONDUCTANCES" | "OFFSETS" | "reference" | "values" | "states";

export type WeightKernel = Record<Global, { readonly value: number }> &
  Record<"labelRun" | "shareRun" | "collectRun", (from: number, to: number) => void> &
  SurfaceExports & {
    readonly leftBehind: { value: number };
    readonly prepare: (...shapeNeighboursSeparateVacuum: number[]) => number;
    readonly comparePlane: (k: number) => void;
    readonly drainRun: (from: number, to: number, swept: number) => number;
    readonly receive: (point: number, givers: number, total: number, size: number) => number;
    readonly prepareLabels: (points: number, count: number) => number;
    readonly labelMaximum: (point: number, label: number) => void;
    readonly setReach: (start: number, length: number, points: number) => void;
  };

export interface WeightCallbacks {
  readonly visitBasin: (maximum: number, total: number, size: number) => void;
  readonly handOver: (point: number, givers: number, total: number, size: number) => void;
  readonly extendReach: (point: number) => void;
}

let compiled: WebAssembly.Module | undefined;

/** An instance of its own, since only then is its memory given back. No values are loaded yet. */
export function startKernel(
  { shape, neighbours, vacuum }: BasinProblem,
  separate: boolean,
  { visitBasin, handOver, extendReach }: WeightCallbacks,
): WeightKernel {
  const [nx, ny] = shape;
  const instance = new WebAssembly.Instance((compiled ??= compileKernel(binary)), {
    drain: { visitBasin, handOver },
    descend: { extendReach },
  });
  const kernel = instance.exports as unknown as WeightKernel;
  if (!kernel.prepare(...shape, neighbours.length, Number(separate), vacuum))
    throw tooLargeForKernel(shape);

  const { buffer } = kernel.memory;
  const integers = (name: Global) =>
    new Int32Array(buffer, kernel[name].value, 3 * neighbours.length);
  const forwards = (step: readonly number[]) =>
    step.map((n, axis) => ((n % shape[axis]) + shape[axis]) % shape[axis]);
  integers("STEPS").set(neighbours.flatMap(({ step }) => forwards(step)));
  integers("OFFSETS").set(neighbours.map(({ step: [i, j, k] }) => i + nx * (j + ny * k)));
  const conductances = neighbours.map(({ conductance }) => conductance);
  new Float64Array(buffer, kernel.CONDUCTANCES.value).set(conductances);
  return kernel;
}
