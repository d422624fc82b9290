import { matrixFrom } from "../core/matrix.ts";
import { scale, type Vector3 } from "../core/vector.ts";
import type { GridShape, VolumetricGrid } from "../grid/volumetric-grid.ts";
import { wignerSeitzFacets } from "../structure/wigner-seitz.ts";

/** The neighbours with which a grid point's Voronoi cell shares a face, at most 14. */
export class Stencil {
  readonly shape: GridShape;
  /** In grid steps. Neighbours n and `steps.length − 1 − n` are opposite. */
  readonly steps: readonly Vector3[];
  /** The face's area over the distance to the neighbour, α in Yu and Trinkle, in Å. */
  readonly conductances: Float64Array;
  /** The change in flat index, for a point whose neighbours do not wrap around the cell. */
  readonly offsets: Int32Array;
  /** For each axis, at `coordinate · 16 + n`: that axis's part of neighbour n's flat index. */
  readonly wrapped: readonly Int32Array[];
  /** For each axis, how near to a face a point's neighbours wrap. */
  readonly margins: readonly number[];

  constructor({ structure, shape }: VolumetricGrid) {
    const voxel = matrixFrom((axis) => scale(structure.lattice.matrix[axis], 1 / shape[axis]));
    const facets = wignerSeitzFacets(voxel);
    const strides = [1, shape[0], shape[0] * shape[1]];
    this.shape = shape;
    this.steps = facets.map(({ step }) => step);
    this.conductances = Float64Array.from(facets, ({ area, distance }) => area / distance);
    this.offsets = Int32Array.from(this.steps, ([i, j, k]) => i + j * strides[1] + k * strides[2]);
    this.margins = shape.map((_, axis) => Math.max(...this.steps.map((step) => step[axis])));
    this.wrapped = shape.map((count, axis) => {
      const table = new Int32Array(16 * count);
      for (let coordinate = 0; coordinate < count; coordinate++) {
        this.steps.forEach((step, n) => {
          const moved = (coordinate + step[axis]) % count;
          table[16 * coordinate + n] = (moved < 0 ? moved + count : moved) * strides[axis];
        });
      }
      return table;
    });
  }
}
