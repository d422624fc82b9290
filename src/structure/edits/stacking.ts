// Edits along the normal of a slab.

import { BravaisError, checkArgument, checkChoice } from "../../core/errors.ts";
import {
  determinant,
  inverse,
  matrixFrom,
  multiply,
  transform,
  transformAll,
  type Matrix3,
} from "../../core/matrix.ts";
import { addScaled, dot, normalize, scale } from "../../core/vector.ts";
import { extentOf, widestGap } from "../gaps.ts";
import { axisIndex, wrapCoordinate, type Axis } from "../lattice.ts";
import type { Structure } from "../structure.ts";
import { addAtoms } from "./atoms.ts";
import { translate } from "./geometry.ts";

/** A gap between planes of atoms that is wider than this, in Å, is a slab's vacuum. */
const VACUUM_WIDTH = 5;

/**
 * Shifts a slab that lies across the cell's face into the cell, so that it can be opened there.
 * Atoms that are spread over more than one cell are wrapped, or they would land in what is added.
 */
function gatherSlab(structure: Structure, axis: 0 | 1 | 2): Structure {
  if (structure.atomCount === 0 || !structure.periodic[axis]) return structure;
  const { middle, width } = widestGap(structure, axis);
  const [lowest, highest] = extentOf(structure.fractional, axis);
  const atFace = (1 - highest + lowest) * structure.lattice.heights[axis];
  const isSplit = width >= VACUUM_WIDTH && atFace <= width - 1e-6;
  if (!isSplit && highest - lowest < 1) return structure;
  const gathered = (f: number) => wrapCoordinate(isSplit ? f - middle : f);
  return structure.with({
    fractional: structure.fractional.map((f, i) => (i % 3 === axis ? gathered(f) : f)),
  });
}

export interface VacuumLayerOptions {
  /** `c` by default. */
  readonly axis?: Axis | undefined;
  /** `top` by default; `both` puts half on either side. */
  readonly side?: "top" | "bottom" | "both" | undefined;
}

/**
 * Makes the cell higher and leaves the atoms' distances as they are. A slab that lies across the
 * cell's face is first shifted into one piece.
 * @param thickness - In Å along the normal; a negative one takes vacuum away.
 */
export function addVacuum(
  structure: Structure,
  thickness: number,
  options: VacuumLayerOptions = {},
): Structure {
  const { side = "top" } = options;
  checkChoice("the side", side, ["top", "bottom", "both"]);
  const axis = axisIndex(options.axis ?? "c");
  const { lattice, fractional } = gatherSlab(structure, axis);
  const height = lattice.heights[axis];
  const [lowest, highest] = extentOf(fractional, axis);
  checkArgument(
    Number.isFinite(thickness) &&
      (thickness >= 0 || height + thickness > Math.max(0, highest - lowest) * height),
    `cannot add ${thickness} Å of vacuum to this cell`,
  );
  const below = { top: 0, both: thickness / 2, bottom: thickness }[side];
  return structure.with({
    lattice: matrixFrom((i) => scale(lattice.matrix[i], i === axis ? 1 + thickness / height : 1)),
    fractional: fractional.map((f, i) =>
      i % 3 === axis ? (f * height + below) / (height + thickness) : f,
    ),
  });
}

export interface JoinOptions {
  /** `c` by default. */
  readonly axis?: Axis | undefined;
  /** The distance in Å between the facing planes of atoms. By default the cells are stacked as they are. */
  readonly gap?: number | undefined;
  /** The largest in-plane strain that the top may be given; 0.1 by default. */
  readonly maxStrain?: number | undefined;
}

/**
 * Stacks two cells into an interface. The top one is turned and strained in the plane to fit the
 * bottom one, and keeps its spacings along the normal. Its atoms come last.
 */
export function joinStructures(
  bottom: Structure,
  top: Structure,
  options: JoinOptions = {},
): Structure {
  const { gap, maxStrain = 0.1 } = options;
  const axis = axisIndex(options.axis ?? "c");
  const [lower, upper] = [gatherSlab(bottom, axis), gatherSlab(top, axis)];
  const [lowerFrame, upperFrame] = [lower, upper].map(({ lattice }) =>
    matrixFrom((i) => (i === axis ? normalize(lattice.reciprocalMatrix[i]) : lattice.matrix[i])),
  );
  const fit = multiply(inverse(upperFrame), lowerFrame);
  if (determinant(fit) < 0)
    throw new BravaisError("incompatible", "one cell is left-handed and the other right-handed");
  const strain = largestStrain(upperFrame, lowerFrame, axis);
  if (strain > maxStrain) {
    const message = `the top would be strained by ${(100 * strain).toFixed(1)} %; use supercells that match, or raise maxStrain`;
    throw new BravaisError("incompatible", message);
  }

  let lift = 0;
  if (gap !== undefined) {
    checkArgument(
      gap > 0 && lower.atomCount > 0 && upper.atomCount > 0,
      "a gap must be positive, and lie between atoms",
    );
    const freeAbove = (1 - extentOf(lower.fractional, axis)[1]) * lower.lattice.heights[axis];
    lift = gap - freeAbove - extentOf(upper.fractional, axis)[0] * upper.lattice.heights[axis];
  }
  const origin = addScaled(lower.lattice.matrix[axis], lowerFrame[axis], lift);
  const stacked = addScaled(origin, transform(upper.lattice.matrix[axis], fit), 1);
  const lattice = matrixFrom((i) => (i === axis ? stacked : lower.lattice.matrix[i]));
  const fitted = upper.with({
    lattice,
    cartesian: transformAll(upper.cartesian, fit),
    velocities: upper.velocities && transformAll(upper.velocities, fit),
  });
  const title = [bottom.title, top.title].filter(Boolean).join(" | ");
  return addAtoms(
    lower.with({ lattice, cartesian: lower.cartesian, title }),
    translate(fitted, origin),
  );
}

/** The larger principal strain in the plane, from the two metrics. */
function largestStrain(from: Matrix3, to: Matrix3, axis: number): number {
  const [[e, f, g], [p, q, r]] = [from, to].map((rows) => {
    const [u, v] = [rows[(axis + 1) % 3], rows[(axis + 2) % 3]];
    return [dot(u, u), dot(u, v), dot(v, v)];
  });
  const mean = (e * r + g * p - 2 * f * q) / (2 * (e * g - f * f));
  const spread = Math.sqrt(Math.max(0, mean ** 2 - (p * r - q * q) / (e * g - f * f)));
  return Math.max(
    ...[mean + spread, mean - spread].map((squared) => Math.abs(Math.sqrt(squared) - 1)),
  );
}
