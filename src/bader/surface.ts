import { inverse, transform, transpose, type Matrix3 } from "../core/matrix.ts";
import { dot, norm, type Vector3 } from "../core/vector.ts";
import type { GridShape } from "../grid/volumetric-grid.ts";
import type { LazyLabels } from "../kernels/weight.ts";
import { reduceBasis, surroundingSteps } from "../structure/reduce.ts";
import { VACUUM, voxelMatrix, wrapIndex, type Landscape } from "./landscape.ts";

/** In Å; the search starts with a ball of about an atom's size. */
const FIRST_RADIUS = 0.9;
const GROWTH = 1.25;

/**
 * Finds the distance from a nucleus to its atom's nearest point that has one of its 26 neighbours in
 * another atom. It looks outwards shell by shell, so that most labels are never worked out.
 */
export class SurfaceSearch {
  readonly #shape: GridShape;
  readonly #voxel: Matrix3;
  readonly #toSteps: Matrix3;
  readonly #labels: LazyLabels;
  /** For each neighbour, three grid steps and the same in Å. */
  readonly #neighbours: Float64Array;
  readonly #longestStep: number;
  /** No point is farther than this from the nearest image of a nucleus. */
  readonly #farthest: number;

  #atom = 0;
  #leastSquare = Infinity;
  #ownPoints = 0;

  constructor(landscape: Landscape, labels: LazyLabels) {
    const voxel = voxelMatrix(landscape);
    const steps = surroundingSteps();
    this.#shape = landscape.shape;
    this.#voxel = voxel;
    this.#toSteps = inverse(voxel);
    this.#labels = labels;
    this.#neighbours = Float64Array.from(
      steps.flatMap((step) => [...step, ...transform(step, voxel)]),
    );
    this.#longestStep = Math.max(...steps.map((step) => norm(transform(step, voxel))));
    this.#farthest = Math.hypot(...reduceBasis(landscape.lattice.matrix).basis.map(norm)) / 2;
  }

  /** In Å; nothing if the atom touches only vacuum and its own images. */
  distanceOf(atom: number, nucleus: Vector3): number | undefined {
    this.#atom = atom;
    this.#leastSquare = Infinity;
    this.#ownPoints = 0;
    let reach = this.#farthest;
    for (let inner = 0; inner < reach + this.#longestStep;) {
      const outer = Math.min(Math.max(FIRST_RADIUS, GROWTH * inner), reach + this.#longestStep);
      const before = this.#ownPoints;
      this.#scanShell(nucleus, inner, outer);
      // A shell with none of the atom's points, and too thick to step over, lies beyond the atom.
      if (before > 0 && this.#ownPoints === before && outer - inner > this.#longestStep) break;
      reach = Math.min(reach, Math.sqrt(this.#leastSquare));
      inner = outer;
    }
    return this.#leastSquare < Infinity ? Math.sqrt(this.#leastSquare) : undefined;
  }

  #scanShell(nucleus: Vector3, inner: number, outer: number): void {
    const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = this.#voxel;
    const squareStep = ax * ax + ay * ay + az * az;
    const [, [firstJ, lastJ], [firstK, lastK]] = transpose(this.#toSteps).map((across) => [
      Math.ceil(dot(across, nucleus) - outer * norm(across)),
      Math.floor(dot(across, nucleus) + outer * norm(across)),
    ]);
    for (let k = firstK; k <= lastK; k++) {
      for (let j = firstJ; j <= lastJ; j++) {
        const x = j * bx + k * cx - nucleus[0];
        const y = j * by + k * cy - nucleus[1];
        const z = j * bz + k * cz - nucleus[2];
        // The row comes nearest to the nucleus at i = middle, where the distance squared is `miss`.
        const middle = -(x * ax + y * ay + z * az) / squareStep;
        const miss = Math.max(0, x * x + y * y + z * z - middle * middle * squareStep);
        if (miss >= outer * outer) continue;
        const far = Math.sqrt((outer * outer - miss) / squareStep);
        const near = Math.sqrt(Math.max(0, inner * inner - miss) / squareStep);
        this.#scanRun(Math.ceil(middle - far), Math.ceil(middle - near), j, k, x, y, z);
        this.#scanRun(Math.ceil(middle + near), Math.ceil(middle + far), j, k, x, y, z);
      }
    }
  }

  /** Points `from` up to `to` of row (j, k), whose point 0 is at (x, y, z) from the nucleus. */
  #scanRun(from: number, to: number, j: number, k: number, x: number, y: number, z: number): void {
    const { labels, settle } = this.#labels;
    const a = this.#voxel[0];
    const nx = this.#shape[0];
    for (let i = from; i < to;) {
      const start = this.#indexOf(i, j, k);
      const end = start + Math.min(to - i, nx - wrapIndex(i, nx));
      settle(start, end);
      for (let point = start; point < end; point++, i++) {
        if (labels[point] === this.#atom) this.#ownPoints++;
        else if (labels[point] !== VACUUM)
          this.#lookAround(i, j, k, x + i * a[0], y + i * a[1], z + i * a[2]);
      }
    }
  }

  /** The atom's points beside another atom's point, which is at (x, y, z), are on the surface. */
  #lookAround(i: number, j: number, k: number, x: number, y: number, z: number): void {
    const { labels, settle } = this.#labels;
    const steps = this.#neighbours;
    for (let n = 0; n < steps.length; n += 6) {
      const square = (x + steps[n + 3]) ** 2 + (y + steps[n + 4]) ** 2 + (z + steps[n + 5]) ** 2;
      if (square >= this.#leastSquare) continue;
      const point = this.#indexOf(i + steps[n], j + steps[n + 1], k + steps[n + 2]);
      settle(point, point + 1);
      if (labels[point] === this.#atom) this.#leastSquare = square;
    }
  }

  #indexOf(i: number, j: number, k: number): number {
    const shape = this.#shape;
    const row = wrapIndex(j, shape[1]) + shape[1] * wrapIndex(k, shape[2]);
    return wrapIndex(i, shape[0]) + shape[0] * row;
  }
}
