import { BravaisError, checkArgument } from "../../core/errors.ts";
import {
  determinant,
  inverse,
  matrixFromFlat,
  transformAll,
  transpose,
} from "../../core/matrix.ts";
import { vectorAt, vectorFrom } from "../../core/vector.ts";
import { bandPath, checkKPointCount } from "../../electronic/band-path.ts";
import { centerCoordinate, kpointMesh } from "../../electronic/kpoint-mesh.ts";
import { KPointPath } from "../../electronic/kpoint-path.ts";
import type { PathCorner } from "../../electronic/path-text.ts";
import type { Lattice } from "../../structure/lattice.ts";
import { roundMatrix } from "../../structure/reduce.ts";
import { supercellPlan } from "../../structure/supercell.ts";
import type { Kpoints, KpointsBasis, KpointsLines, KpointsList } from "./kpoints.ts";

export interface KpointsToPathOptions {
  /** The scale on line 2 of the run's POSCAR, in Å. A file with Cartesian coordinates needs it. */
  readonly scale?: number | undefined;
}

/** The points that a KPOINTS file stands for in a lattice. A mesh is not reduced by symmetry. */
export function kpointsToPath(
  kpoints: Kpoints,
  lattice: Lattice,
  { scale }: KpointsToPathOptions = {},
): KPointPath {
  switch (kpoints.mode) {
    case "gamma":
    case "monkhorst-pack":
      return kpointMesh(lattice, kpoints.mesh, kpoints);
    case "automatic": {
      const { heights } = lattice;
      const mesh = vectorFrom((axis) => Math.max(1, Math.round(kpoints.length / heights[axis])));
      return kpointMesh(lattice, mesh).with({ mode: "automatic" });
    }
    case "basis":
      return generatedMesh(kpoints, lattice, scale);
    case "line":
      return bandPath(lattice, segmentsOf(kpoints, lattice, scale), {
        pointsPerSegment: kpoints.pointsPerSegment,
      });
    case "explicit": {
      const { weights, labels } = kpoints;
      const points = fractionalPoints(kpoints, lattice, scale);
      return new KPointPath({ lattice, points, weights, labels });
    }
  }
}

export function fractionalPoints(
  { points, coordinates }: Pick<KpointsList, "points" | "coordinates">,
  lattice: Lattice,
  scale: number | undefined,
): Float64Array {
  if (coordinates !== "cartesian") return points;
  if (scale === undefined) {
    throw new BravaisError(
      "missing-data",
      "Cartesian k-points are in units of 2π over the POSCAR's scale; pass line 2 of it as { scale }",
    );
  }
  checkArgument(scale > 0, "scale must be a positive length in Å");
  return transformAll(points, transpose(lattice.matrix)).map((value) => value / scale);
}

/** The two ends of each segment. */
export function segmentsOf(
  kpoints: KpointsLines,
  lattice: Lattice,
  scale: number | undefined,
): PathCorner[][] {
  const points = fractionalPoints(kpoints, lattice, scale);
  const names = new Map(kpoints.labels.map(({ index, label }) => [index, label]));
  const corner = (index: number) => ({ point: vectorAt(points, index), label: names.get(index) });
  return Array.from({ length: points.length / 6 }, (_, n) => [corner(2 * n), corner(2 * n + 1)]);
}

function generatedMesh(
  { basis, shift, coordinates }: KpointsBasis,
  lattice: Lattice,
  scale: number | undefined,
): KPointPath {
  const printed = { points: Float64Array.from(basis.flat()), coordinates };
  const steps = inverse(matrixFromFlat(fractionalPoints(printed, lattice, scale)));
  const whole = roundMatrix(steps);
  // Generating vectors such as 1/12 are typed with four decimals or so.
  const fits = steps.flat().every((value) => Math.abs(value - Math.round(value)) < 0.02);
  if (!fits || determinant(whole) === 0) {
    const message = "the reciprocal vectors are not whole multiples of the generating vectors";
    throw new BravaisError("incompatible", message);
  }
  checkKPointCount(Math.abs(determinant(whole)));
  const indices = supercellPlan(whole, 1).shifts.map((index, i) => index + shift[i % 3]);
  const points = transformAll(indices, inverse(whole)).map(centerCoordinate);
  return new KPointPath({ lattice, points, mode: "automatic" });
}
