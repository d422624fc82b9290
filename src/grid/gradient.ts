import { allocate } from "../core/allocate.ts";
import { inverse } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { checkPotential } from "./plateau.ts";
import { VolumetricGrid, checkGrid } from "./volumetric-grid.ts";

/** The Cartesian components and the length of a vector at each point, as grids of the kind `field`. */
export interface VectorField {
  readonly x: VolumetricGrid;
  readonly y: VolumetricGrid;
  readonly z: VolumetricGrid;
  readonly magnitude: VolumetricGrid;
}

/**
 * The gradient by periodic central differences, in the grid's unit per Å, for a cell of any shape.
 * It is NaN at and beside a NaN.
 * @example gridGradient(rho).magnitude.values // e/Å⁴
 */
export function gridGradient(grid: VolumetricGrid, options: TaskOptions = {}): VectorField {
  checkGrid(grid);
  const { values, shape, structure, warnings } = grid;
  const [nx, ny, nz] = shape;
  // ∇f = A⁻¹g, where g holds the derivatives by the fractional coordinates: N/2 times a difference.
  const [toX, toY, toZ] = inverse(structure.lattice.matrix).map((row) =>
    Float64Array.from(row, (entry, d) => (entry * shape[d]) / 2),
  );
  const arrays = [0, 1, 2, 3].map(() => allocate(values.length, "the gradient"));
  const [xs, ys, zs, lengths] = arrays;
  const rowAt = (j: number, k: number) => nx * (((j + ny) % ny) + ny * ((k + nz) % nz));
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = rowAt(j, k);
      const [behind, ahead] = [rowAt(j - 1, k), rowAt(j + 1, k)];
      const [below, above] = [rowAt(j, k - 1), rowAt(j, k + 1)];
      for (let i = 0; i < nx; i++) {
        const next = values[row + (i + 1 === nx ? 0 : i + 1)];
        const previous = values[row + (i === 0 ? nx : i) - 1];
        const a = Number.isNaN(values[row + i]) ? NaN : next - previous;
        const b = values[ahead + i] - values[behind + i];
        const c = values[above + i] - values[below + i];
        const x = (xs[row + i] = toX[0] * a + toX[1] * b + toX[2] * c);
        const y = (ys[row + i] = toY[0] * a + toY[1] * b + toY[2] * c);
        const z = (zs[row + i] = toZ[0] * a + toZ[1] * b + toZ[2] * c);
        lengths[row + i] = Math.sqrt(x * x + y * y + z * z);
      }
    }
    checkpoint(options, k + 1, nz);
  }
  const [x, y, z, magnitude] = arrays.map(
    (array) => new VolumetricGrid({ structure, shape, kind: "field", values: array, warnings }),
  );
  return { x, y, z, magnitude };
}

/** The electric field in V/Å. A potential is the energy of an electron, so the field is +∇V. */
export function electricField(potential: VolumetricGrid, options: TaskOptions = {}): VectorField {
  checkPotential(potential, "an electric field");
  return gridGradient(potential, options);
}
