import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import {
  determinant,
  inverse,
  matrixFrom,
  transformAll,
  transpose,
  type Matrix3,
} from "../core/matrix.ts";
import type { TaskOptions } from "../core/progress.ts";
import { norm, scale, vectorAt } from "../core/vector.ts";
import { MarchingCubes, type IndexMesh } from "../numeric/marching-cubes.ts";
import { measureMesh, type TriangleMesh } from "../numeric/triangle-mesh.ts";
import type { Structure } from "../structure/structure.ts";
import type { GridKind } from "./components.ts";
import { chooseComponent, type ComponentOptions } from "./choose-component.ts";
import type { SignedQuantity } from "./quantity.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface IsosurfaceOptions extends ComponentOptions, TaskOptions {
  /** Which values the surface encloses: by default `below` for a potential or a negative level, else `above`. */
  readonly inside?: "above" | "below" | undefined;
}

/** The part of a periodic surface that lies in the cell. Vertices are Cartesian, in Å. */
export interface Isosurface extends TriangleMesh {
  readonly structure: Structure;
  readonly level: number;
  readonly inside: "above" | "below";
  readonly quantity: SignedQuantity;
  /**
   * For each vertex, the first that is the same point of the crystal: itself, unless it has an image
   * on an opposite face. With these for its vertices, every edge has exactly two triangles.
   */
  readonly representatives: Uint32Array;
  /** The parts of the cell's faces that are inside. With them the surface bounds a solid. */
  readonly caps: TriangleMesh;
  /** For one cell and without the caps, in Å². */
  readonly area: number;
  /** Inside, for one cell, in Å³. */
  readonly volume: number;
  readonly warnings: readonly string[];
}

/**
 * The surface on which a grid has one value, by marching cubes. Its area and volume have errors of the
 * order of the step squared.
 * @example isosurface(elf, 0.75).volume // Å³
 */
export function isosurface(
  grid: VolumetricGrid,
  level: number,
  options: IsosurfaceOptions = {},
): Isosurface {
  const { field, quantity } = chooseComponent(grid, options);
  checkArgument(Number.isFinite(level), `the level must be a number, not ${level}`);
  const hasWells = grid.kind === "potential" && !quantity.signed;
  const { inside = level < 0 || hasWells ? "below" : "above" } = options;
  checkChoice("the option inside", inside, ["above", "below"]);
  const { values, shape, structure } = field;
  const [least, most] = extremesOf(values);
  const cubes = new MarchingCubes(values, shape, level, inside === "above" ? 1 : -1).march(options);
  const steps = matrixFrom((axis) => scale(structure.lattice.matrix[axis], 1 / shape[axis]));
  const [surface, caps] = [inSpace(cubes.surface, steps), inSpace(cubes.caps, steps)];
  const { area, volume } = measureMesh(surface);
  const range = `${least.toPrecision(4)} to ${most.toPrecision(4)} ${quantity.unit}`.trim();
  const doubts =
    surface.triangles.length > 0
      ? []
      : [`there is no surface at ${level}: the values run from ${range}`];
  return {
    ...surface,
    structure,
    level,
    inside,
    quantity,
    representatives: Uint32Array.from(cubes.representatives),
    caps,
    area,
    volume: volume + measureMesh(caps).volume,
    warnings: [...grid.warnings, ...doubts],
  };
}

/** py4vasp's, here in e/Å³, μB/Å³ and eV; and for the ELF one that shows bonds and lone pairs. */
const USUAL_LEVELS: Partial<Record<GridKind, number>> = { density: 0.2, potential: 0, elf: 0.75 };

/**
 * The levels to draw: one, or for signed data one of each sign that the values reach.
 * @param options.level - By default 0.2 for a density or a magnetisation, 0 for a potential and 0.75
 * for the ELF. If that is out of range, and for other kinds, a fifth of the way to the extreme value.
 */
export function isosurfaceLevels(
  grid: VolumetricGrid,
  options: ComponentOptions & { readonly level?: number | undefined } = {},
): number[] {
  const { field, quantity } = chooseComponent(grid, options);
  const [least, most] = extremesOf(field.values);
  const [low, high] = quantity.signed ? [0, Math.max(most, -least)] : [least, most];
  const usual = USUAL_LEVELS[grid.kind];
  const fits = usual !== undefined && usual > low && usual < high;
  const { level = fits ? usual : roundedWithin(low + (high - low) / 5, high - low) } = options;
  if (!quantity.signed || level === 0) return [level];
  const reached = [Math.abs(level), -Math.abs(level)].filter((own) => own > least && own < most);
  return reached.length > 0 ? reached : [level];
}

/** To a hundredth or so of the span. */
function roundedWithin(value: number, span: number): number {
  const decimals = Math.ceil(1.5 - Math.log10(span));
  return Number(value.toFixed(Math.max(0, Math.min(100, decimals))));
}

function extremesOf(values: Float64Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let p = 0; p < values.length; p++) {
    least = Math.min(least, values[p]);
    most = Math.max(most, values[p]);
  }
  if (Number.isFinite(most - least)) return [least, most];
  throw new BravaisError("missing-data", "the grid holds NaN or infinity, so it has no isosurface");
}

function inSpace({ vertices, descents, triangles }: IndexMesh, steps: Matrix3): TriangleMesh {
  const normals = transformAll(descents, transpose(inverse(steps)));
  for (let vertex = 0; vertex < normals.length / 3; vertex++) {
    const length = norm(vectorAt(normals, vertex));
    for (let axis = 0; axis < 3; axis++) normals[3 * vertex + axis] /= length;
  }
  const corners = Uint32Array.from(triangles);
  // A left-handed cell mirrors the triangles, which would turn them inside out.
  if (determinant(steps) < 0) corners.reverse();
  return { vertices: transformAll(vertices, steps), normals, triangles: corners };
}
