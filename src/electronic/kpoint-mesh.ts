import { checkArgument, checkChoice } from "../core/errors.ts";
import { inverse, transformAll } from "../core/matrix.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";
import type { Lattice } from "../structure/lattice.ts";
import { checkKPointCount, checkVector } from "./band-path.ts";
import { KPointPath } from "./kpoint-path.ts";

export interface MeshOptions {
  /** `gamma` by default. Monkhorst-Pack moves the mesh by half a step along even divisions. */
  readonly mode?: "gamma" | "monkhorst-pack" | undefined;
  /** A further shift, in steps of the mesh. */
  readonly shift?: Vector3 | undefined;
}

export function checkDivisions(divisions: Vector3): void {
  checkVector("the divisions of a mesh", divisions);
  checkArgument(
    divisions.every((n) => Number.isInteger(n) && n > 0),
    `a mesh needs three positive whole numbers, not ${divisions.join(", ")}`,
  );
}

/** The point of index 0 of an unshifted mesh, in steps. */
export function meshOrigin(mode: string, divisions: Vector3): Vector3 {
  return vectorFrom((axis) => (mode === "monkhorst-pack" && divisions[axis] % 2 === 0 ? 0.5 : 0));
}

/** A fractional coordinate in (−½, ½], as VASP lists it. */
export function centerCoordinate(value: number): number {
  return value - Math.ceil(value - 0.5 - 1e-12);
}

/** Flat coordinates for each triple of indices, the first index fastest. */
function fillMesh(divisions: Vector3, coordinate: (index: number, axis: number) => number) {
  checkDivisions(divisions);
  const strides = [1, divisions[0], divisions[0] * divisions[1]];
  const count = strides[2] * divisions[2];
  checkKPointCount(count);
  return new Float64Array(3 * count).map((_, i) => {
    const axis = i % 3;
    return coordinate(Math.floor((i - axis) / 3 / strides[axis]) % divisions[axis], axis);
  });
}

/**
 * Every point of a uniform mesh over the reciprocal cell, with equal weights and not reduced by
 * symmetry. Coordinates lie in (−½, ½], and the first runs fastest.
 */
export function kpointMesh(
  lattice: Lattice,
  divisions: Vector3,
  options: MeshOptions = {},
): KPointPath {
  const { mode = "gamma", shift = [0, 0, 0] } = options;
  checkChoice("the option mode", mode, ["gamma", "monkhorst-pack"]);
  checkVector("the shift", shift);
  const origin = meshOrigin(mode, divisions);
  const points = fillMesh(divisions, (index, axis) =>
    centerCoordinate((index + origin[axis] + shift[axis]) / divisions[axis]),
  );
  return new KPointPath({ lattice, points, mode, mesh: divisions });
}

export interface CartesianMeshOptions {
  /** The middle of the box, Cartesian in 1/Å; Γ by default. */
  readonly center?: Vector3 | undefined;
}

/**
 * A box of points along kx, ky and kz with its faces included, as for a spin texture around one
 * point. An axis with a count of 1 stays at the centre.
 * @param size - The box's edges in 1/Å, with the factor 2π.
 * @example cartesianMesh(lattice, [21, 21, 1], [0.2, 0.2, 0])
 */
export function cartesianMesh(
  lattice: Lattice,
  counts: Vector3,
  size: Vector3,
  { center = [0, 0, 0] }: CartesianMeshOptions = {},
): KPointPath {
  checkVector("the size", size);
  checkVector("the center", center);
  const cartesian = fillMesh(
    counts,
    (index, axis) =>
      center[axis] + (counts[axis] > 1 ? index / (counts[axis] - 1) - 0.5 : 0) * size[axis],
  );
  const points = transformAll(cartesian, inverse(lattice.reciprocalMatrix));
  return new KPointPath({ lattice, points, breaks: [] });
}

/**
 * The divisions that VASP takes for a KSPACING: the fewest with no step longer than that.
 * @param spacing - In 1/Å, with the factor 2π.
 */
export function meshDivisions(lattice: Lattice, spacing: number): Vector3 {
  checkArgument(spacing > 0, "spacing must be a positive length in 1/Å");
  const { heights } = lattice;
  return vectorFrom((axis) => Math.max(1, Math.ceil((2 * Math.PI) / heights[axis] / spacing)));
}
