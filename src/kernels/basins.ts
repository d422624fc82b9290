// What the wrappers of the two kernels that find basins share.

import { BravaisError } from "../core/errors.ts";
import { inverse, transpose, type Matrix3 } from "../core/matrix.ts";
import type { Vector3 } from "../core/vector.ts";

/** A label for each point, from 0 up, or −1 in the vacuum. They are worked out when they are needed. */
export interface Labelling {
  /** All of them, as a view of the kernel's memory. */
  readonly all: () => Int32Array;
  /**
   * From a place to the nearest point with this label that has one of its 26 neighbours under
   * another, in the unit of the voxel; infinity if there is none within `reach`.
   */
  readonly surfaceDistance: (label: number, place: Vector3, reach: number) => number;
}

export interface SurfaceExports {
  readonly memory: WebAssembly.Memory;
  readonly GEOMETRY: { readonly value: number };
  readonly prepareSurface: (nx: number, ny: number, nz: number, labels: number) => void;
  readonly surfaceDistance: (
    label: number,
    x: number,
    y: number,
    z: number,
    reach: number,
  ) => number;
}

/** @param labels - A view of the kernel's memory. */
export function surfaceSearch(
  kernel: SurfaceExports,
  { shape, voxel }: { readonly shape: Vector3; readonly voxel: Matrix3 },
  labels: Int32Array,
): Labelling["surfaceDistance"] {
  const geometry = [voxel, transpose(inverse(voxel))].flat(2);
  new Float64Array(kernel.memory.buffer, kernel.GEOMETRY.value).set(geometry);
  kernel.prepareSurface(...shape, labels.byteOffset);
  return (label, place, reach) => kernel.surfaceDistance(label, ...place, reach);
}

export function tooLargeForKernel(shape: Vector3): BravaisError {
  return new BravaisError(
    "too-large",
    `Bader analysis of a ${shape.join("×")} grid does not fit the 4 GB that WebAssembly can use`,
  );
}
