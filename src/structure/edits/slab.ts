import { checkArgument } from "../../core/errors.ts";
import { determinant, diagonal, transform, transpose, type Matrix3 } from "../../core/matrix.ts";
import {
  addScaled,
  cross,
  dot,
  normalize,
  scale,
  subtract,
  type Vector3,
} from "../../core/vector.ts";
import { extentOf } from "../gaps.ts";
import { imageBasis } from "../images.ts";
import { Lattice, wrapCoordinate } from "../lattice.ts";
import type { Structure } from "../structure.ts";
import { reorient, wrapAtoms } from "./geometry.ts";

export interface SlabOptions {
  /** How often the bulk repeats along the normal. One repeat may hold several planes of atoms. */
  readonly layers?: number | undefined;
  /** In place of `layers`: as many repeats as fill at least this height, in Å. */
  readonly thickness?: number | undefined;
  /** In Å, from the top plane of atoms to the next cell's bottom one; 15 by default. 0 gives the bulk, turned. */
  readonly vacuum?: number | undefined;
  /** Where the bulk is cut, as a fraction of one repeat; it picks the termination. 0 by default. */
  readonly offset?: number | undefined;
}

/** Atoms this near below the cut, as a fraction of a repeat, are on it: files round their coordinates. */
const ON_THE_CUT = 1e-4;

/** Squared lengths that differ by less than this share are equal but for a file's rounding. */
const SAME_LENGTH = 1e-4;

/**
 * Cuts a slab from a crystal. It lies in the middle of the cell, with a along x and c along z, and
 * with the shortest in-plane vectors that the given cell allows: 120° apart if they are hexagonal.
 * @param miller - In the given cell: start from the conventional cell for the usual indices.
 * @example buildSlab(copper, [1, 1, 1], { layers: 5, vacuum: 15 })
 */
export function buildSlab(bulk: Structure, miller: Vector3, options: SlabOptions = {}): Structure {
  const { thickness, vacuum = 15, offset = 0 } = options;
  checkArgument(
    (miller.length as number) === 3 &&
      miller.every(Number.isInteger) &&
      miller.some((index) => index !== 0),
    `Miller indices are three whole numbers, not all zero; these are ${String(miller)}`,
  );
  checkArgument(
    !bulk.periodic.includes(false) && bulk.atomCount > 0,
    "a slab is cut from atoms in a periodic cell",
  );
  checkArgument(
    vacuum >= 0 && Number.isFinite(vacuum + offset),
    "vacuum and offset must be numbers, the vacuum not negative",
  );
  checkArgument(
    thickness === undefined || options.layers === undefined,
    "give either layers or thickness",
  );
  const repeat = bulk.supercell(surfaceBasis(bulk.lattice, miller));
  const layers = options.layers ?? Math.ceil((thickness ?? 10) / repeat.lattice.heights[2] - 1e-9);
  checkArgument(
    Number.isInteger(layers) && layers > 0,
    `a slab needs one layer or more, not ${layers}`,
  );

  const cut = repeat.fractional.map((f, i) =>
    i % 3 === 2 ? wrapCoordinate(f - offset + ON_THE_CUT) - ON_THE_CUT : f,
  );
  const stack = repeat.with({ fractional: cut }).supercell([1, 1, layers]);
  const [a, b] = stack.lattice.matrix;
  const [x, z] = [normalize(a), normalize(cross(a, b))];
  const upright = reorient(stack, transpose([x, cross(z, x), z])).with({
    title: `${bulk.title || bulk.formula} (${miller.join(" ")})`,
  });
  if (vacuum === 0) return upright;

  const [lowest, highest] = extentOf(upright.cartesian, 2);
  const [[ax], [bx, by]] = upright.lattice.matrix;
  const cartesian = upright.cartesian.map((r, i) => (i % 3 === 2 ? r - lowest + vacuum / 2 : r));
  return wrapAtoms(
    upright.with({
      lattice: [
        [ax, 0, 0],
        [bx, by, 0],
        [0, 0, highest - lowest + vacuum],
      ],
      cartesian,
    }),
  );
}

/** A right-handed cell of the same volume, with a and b in the plane and c as upright as can be. */
function surfaceBasis(lattice: Lattice, miller: Vector3): Matrix3 {
  // Euclid's algorithm on the indices, with the same steps taken on the vectors.
  const rows = [...diagonal([1, 1, 1])];
  const rise = (row: number) => dot(rows[row], miller);
  for (const other of [0, 1]) {
    while (rise(other) !== 0) {
      [rows[2], rows[other]] = [
        rows[other],
        addScaled(rows[2], rows[other], -Math.trunc(rise(2) / rise(other))),
      ];
    }
  }
  const cartesian = (row: Vector3) => transform(row, lattice.matrix);
  const { coefficients } = imageBasis({
    lattice: new Lattice(rows.map(cartesian)),
    periodic: [true, true, false],
  });
  const inPlane = [0, 1].map((i) => transform(coefficients[i], [rows[0], rows[1], rows[2]]));
  const length = (row: Vector3) => dot(cartesian(row), cartesian(row));
  if (length(inPlane[1]) < length(inPlane[0]) * (1 - 1e-9)) inPlane.reverse();

  const up = scale(rows[2], Math.sign(rise(2)));
  const hand = Math.sign(determinant([inPlane[0], inPlane[1], up]) * determinant(lattice.matrix));
  const [a, b] = preferObtuse(inPlane[0], scale(inPlane[1], hand), lattice);
  const normal = cross(cartesian(a), cartesian(b));
  const [alongA, alongB] = new Lattice([cartesian(a), cartesian(b), normal]).toFractional(
    cartesian(up),
  );
  return [a, b, subtract(up, addScaled(scale(a, Math.round(alongA)), b, Math.round(alongB)))];
}

/** Of equally short bases with one hand, the obtuse one, so that like surfaces get like cells. */
function preferObtuse(a: Vector3, b: Vector3, lattice: Lattice): [Vector3, Vector3] {
  const product = (u: Vector3, v: Vector3) => dot(lattice.toCartesian(u), lattice.toCartesian(v));
  const isAsShortAsB = (v: Vector3) => Math.abs(product(v, v) / product(b, b) - 1) < SAME_LENGTH;
  if (product(a, b) <= SAME_LENGTH * product(a, a)) return [a, b];
  if (isAsShortAsB(subtract(b, a))) return [a, subtract(b, a)];
  return isAsShortAsB(a) ? [b, scale(a, -1)] : [a, b];
}
