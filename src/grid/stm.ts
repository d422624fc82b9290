// In the Tersoff–Hamann picture, the current is proportional to the partial density at the tip.
// J. Tersoff and D. R. Hamann, Phys. Rev. B 31, 805 (1985)

import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { addScaled, cross, dot, normalize, scale, type Vector3 } from "../core/vector.ts";
import type { Axis } from "../structure/lattice.ts";
import { interpolateGrid } from "./interpolate.ts";
import { vacuumGap } from "./plateau.ts";
import { chooseComponent, type ComponentOptions } from "./choose-component.ts";
import { latticeLayout, mapPoints, type SliceLayout } from "./slice-layout.ts";
import type { GridSlice } from "./slice.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface StmOptions extends ComponentOptions, TaskOptions {
  /** The lattice vector that crosses the vacuum; by default the one with the widest gap between atoms. */
  readonly axis?: Axis | undefined;
  /** The slab's face: `top`, the default, is the one that the axis points out of. */
  readonly face?: "top" | "bottom" | undefined;
}

/** A slice that is drawn as the tip sees the surface, never as its mirror image. */
export interface StmImage extends GridSlice {
  readonly mode: "constant-height" | "constant-current";
  /** Of the slice's plane above the outermost atom, in Å; 0 at constant current. */
  readonly height: number;
  /** Between the outermost atoms of the slab and of its image, in Å. */
  readonly vacuumWidth: number;
}

/** In Å. In less vacuum than this, the tails of the two faces overlap everywhere. */
const MIN_VACUUM = 5;

/**
 * The partial density in a plane above a surface.
 * @param height - In Å above the outermost atom, along the surface's normal.
 * @example constantHeightStm(parseChgcar(parchg), 2.5)
 */
export function constantHeightStm(
  density: VolumetricGrid,
  height: number,
  options: StmOptions = {},
): StmImage {
  checkArgument(height > 0, `the tip's height must be a positive number of Å, not ${height}`);
  const { layoutAt, densityAt, quantity, common } = surfaceOf(density, options);
  if (height > common.vacuumWidth / 2) {
    const message = `the vacuum is ${common.vacuumWidth.toFixed(2)} Å wide, so a tip at ${height} Å is nearer to the slab's other face`;
    throw new BravaisError("incompatible", message);
  }
  const layout = layoutAt(height);
  const values = mapPoints(layout, densityAt, options);
  return { ...layout, ...common, mode: "constant-height", height, values, quantity };
}

/**
 * The height above the outermost atom, in Å, at which a tip that comes down along the normal from the
 * middle of the vacuum first meets a density. It is NaN, with a warning, where there is no such height.
 * @param level - The partial density in e/Å³, which stands for the current.
 * @example constantCurrentStm(parseChgcar(parchg), 1e-4)
 */
export function constantCurrentStm(
  density: VolumetricGrid,
  level: number,
  options: StmOptions = {},
): StmImage {
  checkArgument(level > 0, `the density at the tip must be positive, not ${level}`);
  const { layoutAt, densityAt, common, outwards, period, spacing, top } = surfaceOf(
    density,
    options,
  );
  const layout = layoutAt(0);
  // The tip stops on the grid's own planes, where least has to be interpolated.
  const start = Math.floor((top + common.vacuumWidth / 2) / spacing) * spacing - top;
  const lowest = common.vacuumWidth - period - spacing;
  let tooDense = 0;
  const heightOver = (foot: Vector3) => {
    const excessAt = (height: number) => densityAt(addScaled(foot, outwards, height)) - level;
    for (let height = start; height >= lowest; height -= spacing) {
      const excess = excessAt(height);
      if (excess < 0) continue;
      if (excess >= 0 && height < start) return bisect(excessAt, height, height + spacing);
      if (excess >= 0) tooDense++;
      break;
    }
    return NaN;
  };
  const values = mapPoints(layout, heightOver, options);
  const missing = values.filter(Number.isNaN).length;
  const cause =
    2 * tooDense > missing
      ? `the density is above ${level} e/Å³ even in the middle of the vacuum`
      : `the tip meets no density of ${level} e/Å³`;
  if (missing === values.length) throw new BravaisError("missing-data", cause);
  const doubts =
    missing > 0 ? [`${missing} of ${values.length} points have no height: ${cause}`] : [];
  return {
    ...layout,
    ...common,
    mode: "constant-current",
    height: 0,
    values,
    quantity: { name: "Tip height", unit: "Å", signed: false },
    warnings: [...common.warnings, ...doubts],
  };
}

/** The zero of a function that is not negative at `low`, and negative at `high`. */
function bisect(valueAt: (x: number) => number, low: number, high: number): number {
  while (high - low > HEIGHT_PRECISION) {
    const middle = (low + high) / 2;
    const value = valueAt(middle);
    if (Number.isNaN(value)) return NaN;
    if (value < 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** In Å; far below the corrugation of even a close-packed metal. */
const HEIGHT_PRECISION = 1e-7;

function surfaceOf(density: VolumetricGrid, options: StmOptions) {
  const { field, quantity } = chooseComponent(density, options);
  const { structure, kind, shape } = density;
  const { face = "top" } = options;
  checkChoice("the face", face, ["top", "bottom"]);
  if (kind !== "density") {
    const message = `an STM image needs a partial density, such as PARCHG; this grid's kind is ${kind}`;
    throw new BravaisError("incompatible", message);
  }
  const { axis, middle, width } = vacuumGap(structure, options.axis);
  const sign = face === "top" ? 1 : -1;
  const period = structure.lattice.heights[axis];
  const outwards: Vector3 = scale(normalize(structure.lattice.reciprocalMatrix[axis]), sign);
  /** The outermost atom's distance from the cell's origin, along `outwards`. */
  const top = sign * middle * period - width / 2;

  const layoutAt = (height: number): SliceLayout => {
    const layout = latticeLayout(density, axis, (sign * (top + height)) / period);
    const [u, [x, y]] = layout.vectors;
    const facesTip = dot(cross(...layout.edges), outwards) > 0;
    return { ...layout, vectors: [u, [x, facesTip ? y : -y]] };
  };
  const thin = `the widest gap between atoms is ${width.toFixed(1)} Å, too little vacuum for an STM image`;
  const warnings = [...density.warnings, ...(width < MIN_VACUUM ? [thin] : [])];
  return {
    layoutAt,
    densityAt: interpolateGrid(field, { coordinates: "cartesian" }),
    quantity,
    outwards,
    period,
    spacing: period / shape[axis],
    top,
    common: { structure, vacuumWidth: width, arrows: undefined, warnings },
  };
}
