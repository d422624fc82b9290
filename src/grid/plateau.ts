// What the methods that read a level off a potential have in common.

import { BravaisError, checkArgument } from "../core/errors.ts";
import { widestGap, type Gap } from "../structure/gaps.ts";
import { axisIndex, type Axis } from "../structure/lattice.ts";
import type { Structure } from "../structure/structure.ts";
import { isMagnetic } from "./components.ts";
import { checkGrid, describeGrid, type VolumetricGrid } from "./volumetric-grid.ts";

export const AXIS_NAMES = ["a", "b", "c"] as const;

/** A gap between atoms narrower than this, in Å, is part of a bulk crystal. */
export const MIN_VACUUM_WIDTH = 5;

/** The widest gap between atoms along an axis, or along any; c wins a tie. */
export function vacuumGap(structure: Structure, axis: Axis | undefined): Gap {
  return (axis === undefined ? ([2, 1, 0] as const) : [axisIndex(axis)])
    .map((index) => widestGap(structure, index))
    .reduce((widest, gap) => (gap.width > widest.width + 1e-3 ? gap : widest));
}

/** How much a potential may vary over a plateau, in eV. */
export function toleranceOf({
  tolerance = 0.05,
}: {
  readonly tolerance?: number | undefined;
}): number {
  checkArgument(tolerance > 0, `the tolerance must be positive, not ${tolerance}`);
  return tolerance;
}

export function checkPotential(grid: VolumetricGrid, purpose: string): void {
  checkGrid(grid);
  if (grid.kind === "potential" && !isMagnetic(grid.componentName)) return;
  const message = `${purpose} needs a potential, such as LOCPOT; ${describeGrid(grid)}`;
  throw new BravaisError("incompatible", message);
}

export function checkKnown(value: number, what: string): void {
  if (Number.isFinite(value)) return;
  throw new BravaisError("missing-data", `the grid holds NaN, so it has no ${what}`);
}

/** Positions in Å would wrap round the cell, and give the levels of some other place. */
export function checkFractions(pair: readonly number[], what: string, most = 1): void {
  checkPair(pair, what);
  checkArgument(
    pair.every((position) => Math.abs(position) <= most),
    `${what} must be fractions of the cell, not ${String(pair)}`,
  );
}

export function checkPair(pair: readonly number[], what: string): void {
  checkArgument(
    (pair as readonly number[] | undefined)?.length === 2 && pair.every(Number.isFinite),
    `${what} must be two numbers, not ${String(pair)}`,
  );
}
