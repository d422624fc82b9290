// W. E. Lorensen and H. E. Cline, Comput. Graph. 21, 163 (1987), on a periodic array.

import { BravaisError } from "../core/errors.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { addScaled, norm, scale, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import { FACES, arcsOf, isBridged, loopsOf, type Loop } from "./cube-cases.ts";

/** About a gigabyte while the mesh grows. */
const MAX_TRIANGLES = 10_000_000;

/** A mesh in units of the array's steps. */
export interface IndexMesh {
  readonly vertices: number[];
  /** For each vertex, the direction in which the function falls fastest, as a gradient of any length. */
  readonly descents: number[];
  readonly triangles: number[];
}

/** The surface around the points where sign · (value − level) is positive, over one period. */
export class MarchingCubes {
  readonly surface: IndexMesh = { vertices: [], descents: [], triangles: [] };
  /** For each vertex of the surface, the first that is a whole number of periods from it. */
  readonly representatives: number[] = [];
  /** The parts of the box's faces that are inside. */
  readonly caps: IndexMesh = { vertices: [], descents: [], triangles: [] };

  readonly #values: Float64Array;
  readonly #shape: Vector3;
  readonly #level: number;
  readonly #sign: number;
  /** The vertex on each edge that starts in the plane below the current cubes, and in that above. */
  readonly #planes: Int32Array[];
  readonly #onFaces = new Map<number, number>();
  readonly #capVertices = new Map<number, number>();
  readonly #cases = new Map<number, Loop[]>();
  readonly #excess = new Float64Array(8);
  #cube: Vector3 = [0, 0, 0];

  constructor(values: Float64Array, shape: Vector3, level: number, sign: 1 | -1) {
    this.#values = values;
    this.#shape = shape;
    this.#level = level;
    this.#sign = sign;
    this.#planes = [0, 1].map(() => new Int32Array(3 * (shape[0] + 1) * (shape[1] + 1)).fill(-1));
  }

  march(task: TaskOptions): this {
    const [nx, ny, nz] = this.#shape;
    for (let k = 0; k < nz; k++) {
      checkpoint(task, k, nz);
      if (this.surface.triangles.length + this.caps.triangles.length > 3 * MAX_TRIANGLES) {
        const message = `the surface has more than ${MAX_TRIANGLES} triangles; is the level within the noise?`;
        throw new BravaisError("too-large", message);
      }
      for (let j = 0; j < ny; j++) {
        const rows = [0, 1, 2, 3].map(
          (n) => nx * (((j + (n & 1)) % ny) + ny * ((k + (n >> 1)) % nz)),
        );
        this.#marchRow(rows, j, k, j === 0 || k === 0 || j === ny - 1 || k === nz - 1);
      }
      this.#planes.reverse()[1].fill(-1);
    }
    checkpoint(task, nz, nz);
    return this;
  }

  #marchRow(rows: readonly number[], j: number, k: number, onFace: boolean): void {
    const [values, level, sign, excess, nx] = [
      this.#values,
      this.#level,
      this.#sign,
      this.#excess,
      this.#shape[0],
    ];
    let mask = 0;
    for (let i = -1; i < nx; i++) {
      // The last cube's far corners are this one's near ones.
      mask = (mask >> 1) & 0b01010101;
      const far = i + 1 === nx ? 0 : i + 1;
      for (let n = 0; n < 4; n++) {
        excess[2 * n] = excess[2 * n + 1];
        excess[2 * n + 1] = sign * (values[rows[n] + far] - level);
        if (excess[2 * n + 1] > 0) mask |= 2 << (2 * n);
      }
      const capped = onFace || i === 0 || far === 0;
      if (i < 0 || mask === 0 || (mask === 255 && !capped)) continue;
      this.#cube = [i, j, k];
      if (mask !== 255) this.#cutCube(mask);
      if (capped)
        FACES.forEach((_, face) => {
          this.#capFace(face);
        });
    }
  }

  #cutCube(mask: number): void {
    let key = mask;
    for (let face = 0; face < 6; face++) if (isBridged(this.#excess, face)) key |= 256 << face;
    let loops = this.#cases.get(key);
    if (!loops) this.#cases.set(key, (loops = loopsOf(this.#excess)));
    for (const { edges, fans } of loops) {
      const ring = edges.map((edge) => this.#vertexOn(edge));
      addFan(this.surface, fans ? ring : [this.#middleOf(ring), ...ring, ring[0]]);
    }
  }

  #vertexOn(edge: number): number {
    const [corner, axis] = [Math.floor(edge / 3), edge % 3];
    const start = this.#cornerAt(corner);
    const [nx, ny, nz] = this.#shape;
    const plane = this.#planes[corner >> 2];
    const slot = 3 * (start[0] + (nx + 1) * start[1]) + axis;
    if (plane[slot] >= 0) return plane[slot];

    const other = corner | (1 << axis);
    const [end, drop] = [this.#cornerAt(other), this.#excess[corner] - this.#excess[other]];
    const t = this.#excess[corner] / drop;
    const descent = addScaled(scale(this.#descentAt(start), 1 - t), this.#descentAt(end), t);
    const vertex = addVertex(
      this.surface,
      vectorFrom((i) => start[i] + (i === axis ? t : 0)),
      norm(descent) > 0 ? descent : vectorFrom((i) => (i === axis ? drop : 0)),
    );
    let representative = vertex;
    if (start[0] % nx === 0 || start[1] % ny === 0 || start[2] % nz === 0) {
      const wrapped = 3 * this.#indexOf(start[0], start[1], start[2]) + axis;
      representative = this.#onFaces.get(wrapped) ?? vertex;
      this.#onFaces.set(wrapped, representative);
    }
    this.representatives.push(representative);
    return (plane[slot] = vertex);
  }

  #middleOf(ring: readonly number[]): number {
    const mean = (flat: number[]) =>
      vectorFrom((i) => ring.reduce((sum, vertex) => sum + flat[3 * vertex + i], 0) / ring.length);
    const { vertices, descents } = this.surface;
    const descent = mean(descents);
    const vertex = addVertex(
      this.surface,
      mean(vertices),
      norm(descent) > 0 ? descent : vectorAt(descents, ring[0]),
    );
    this.representatives.push(vertex);
    return vertex;
  }

  #capFace(face: number): void {
    const [axis, side] = [face >> 1, face & 1];
    if (this.#cube[axis] !== side * (this.#shape[axis] - 1)) return;
    const [nx, ny] = this.#shape;
    // Keys of the surface's vertices are negative, and those of the array's points are not.
    const vertexFor = (key: number, position: Vector3) => {
      const vertex =
        this.#capVertices.get(6 * key + face) ??
        addVertex(
          this.caps,
          position,
          vectorFrom((i) => (i === axis ? 2 * side - 1 : 0)),
        );
      this.#capVertices.set(6 * key + face, vertex);
      return vertex;
    };
    const onCorner = (corner: number) => {
      const point = this.#cornerAt(corner);
      return vertexFor(point[0] + (nx + 1) * (point[1] + (ny + 1) * point[2]), point);
    };
    const onEdge = (edge: number) => {
      const vertex = this.#vertexOn(edge);
      return vertexFor(-1 - vertex, vectorAt(this.surface.vertices, vertex));
    };
    const polygons = FACES[face].every((corner) => this.#excess[corner] > 0)
      ? [FACES[face].map(onCorner)]
      : arcsOf(this.#excess, face).map(({ entry, corners, exit }) => [
          onEdge(entry),
          ...corners.map(onCorner),
          onEdge(exit),
        ]);
    for (const polygon of isBridged(this.#excess, face) ? [polygons.flat()] : polygons)
      addFan(this.caps, polygon);
  }

  #cornerAt(corner: number): Vector3 {
    const cube = this.#cube;
    return [cube[0] + (corner & 1), cube[1] + ((corner >> 1) & 1), cube[2] + (corner >> 2)];
  }

  #indexOf(i: number, j: number, k: number): number {
    const [nx, ny, nz] = this.#shape;
    return ((i + nx) % nx) + nx * (((j + ny) % ny) + ny * ((k + nz) % nz));
  }

  /** By central differences. */
  #descentAt([i, j, k]: Vector3): Vector3 {
    const [values, sign] = [this.#values, this.#sign];
    return [
      sign * (values[this.#indexOf(i - 1, j, k)] - values[this.#indexOf(i + 1, j, k)]),
      sign * (values[this.#indexOf(i, j - 1, k)] - values[this.#indexOf(i, j + 1, k)]),
      sign * (values[this.#indexOf(i, j, k - 1)] - values[this.#indexOf(i, j, k + 1)]),
    ];
  }
}

function addVertex({ vertices, descents }: IndexMesh, position: Vector3, descent: Vector3): number {
  descents.push(descent[0], descent[1], descent[2]);
  return vertices.push(position[0], position[1], position[2]) / 3 - 1;
}

function addFan({ triangles }: IndexMesh, polygon: readonly number[]): void {
  for (let n = 2; n < polygon.length; n++) triangles.push(polygon[0], polygon[n - 1], polygon[n]);
}
