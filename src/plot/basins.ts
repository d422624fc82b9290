import { gridCoordinates, wrapIndex } from "../bader/landscape.ts";
import type { BaderPartition } from "../bader/result.ts";
import { checkArgument } from "../core/errors.ts";
import { diagonal } from "../core/matrix.ts";
import { product } from "../core/strided.ts";
import { addScaled, norm, subtract, vectorFrom, type Vector3 } from "../core/vector.ts";
import { gaussianFilter } from "../grid/filters.ts";
import { isosurface } from "../grid/isosurface.ts";
import { VolumetricGrid } from "../grid/volumetric-grid.ts";
import { checkTriangleCount, type TriangleMesh } from "../numeric/triangle-mesh.ts";
import { minimumImageOf } from "../structure/images.ts";
import { Structure } from "../structure/structure.ts";
import { drawnRegions, type BasinStyleOptions, type DrawnRegion } from "./basin-styles.ts";
import { createFigure } from "./figure.ts";
import { meshMark } from "./isosurface.ts";
import type { Figure } from "./model.ts";
import { sceneFigure } from "./scene.ts";
import { structureMarks, type StructurePlotOptions } from "./structure.ts";

export interface BasinPlotOptions extends BasinStyleOptions, StructurePlotOptions {
  /** From 0 to 1; 0.5 by default. */
  readonly opacity?: number | undefined;
}

const MAX_TRIANGLES = 3_000_000;

/** About how many grid points are looked at to find how far each region reaches. */
const PROBES = 200_000;

/**
 * Each atom's region as a closed surface around its nucleus, not cut by the cell, and smoothed over
 * about one grid step. Where a region meets its own periodic image, it is cut halfway between them.
 * @example plotBasins(baderPartition(rho, { vacuum: 0.01 }), { select: { atoms: [0] } })
 */
export function plotBasins(partition: BaderPartition, options: BasinPlotOptions = {}): Figure {
  const { labels, regions } = drawnRegions(partition, options);
  const { opacity = 0.5 } = options;
  checkArgument(
    opacity > 0 && opacity <= 1,
    `the opacity must be above 0 and at most 1, not ${opacity}`,
  );
  const { density } = partition;
  const boxes = boundingBoxes(density, labels, regions);
  // Many regions are each small on the page, and need fewer samples.
  const samples = Math.max(16, Math.min(56, 110 / Math.cbrt(regions.length)));
  const surfaces = regions.flatMap((region) => {
    const box = boxes.get(region.index);
    const mesh = box && regionSurface(density, labels, region, box, samples);
    return mesh?.triangles.length ? [{ ...region, mesh }] : [];
  });
  checkTriangleCount(
    surfaces.map(({ mesh }) => mesh),
    MAX_TRIANGLES,
    "a figure",
  );
  const marks = [
    ...structureMarks(density.structure, options, 0.65),
    ...surfaces.map(({ mesh, color, label }) => meshMark(mesh, { color, label, opacity })),
  ];
  const { rows } = sceneFigure(marks, density.structure.lattice, options);
  return createFigure(rows, partition.warnings);
}

/** The lowest and the highest corner, from a region's centre. */
type Box = readonly [Vector3, Vector3];

function boundingBoxes(
  { structure: { lattice }, shape }: VolumetricGrid,
  labels: Int32Array,
  regions: readonly DrawnRegion[],
): Map<number, Box> {
  const shortest = minimumImageOf({ lattice, periodic: [true, true, true] });
  const centres = new Map(regions.map(({ index, centre }) => [index, centre]));
  const stride = Math.ceil(Math.cbrt(labels.length / PROBES));
  const gap = stride * Math.max(...lattice.lengths.map((length, axis) => length / shape[axis]));
  const boxes = new Map<number, Box>();
  labels.forEach((label, point) => {
    const centre = centres.get(label);
    if (!centre) return;
    const steps = gridCoordinates(point, shape);
    if (boxes.has(label) && steps.some((step) => step % stride !== 0)) return;
    const place = lattice.toCartesian(vectorFrom((axis) => steps[axis] / shape[axis]));
    const offset = shortest(subtract(place, centre));
    const [low, high] = boxes.get(label) ?? [offset, offset];
    boxes.set(label, [
      vectorFrom((axis) => Math.min(low[axis], offset[axis] - gap)),
      vectorFrom((axis) => Math.max(high[axis], offset[axis] + gap)),
    ]);
  });
  return boxes;
}

/** Samples whether points belong to the region in a box of its own, and smooths that. */
function regionSurface(
  { structure: { lattice }, shape, pointCount }: VolumetricGrid,
  labels: Int32Array,
  { index, centre }: DrawnRegion,
  [low, high]: Box,
  samples: number,
): TriangleMesh {
  const shortest = minimumImageOf({ lattice, periodic: [true, true, true] });
  const step = Math.max(...subtract(high, low)) / samples;
  const sigma = Math.max(step, 0.8 * Math.cbrt(lattice.volume / pointCount));
  const margin = 2 * sigma;
  const counts = vectorFrom((axis) => Math.ceil((high[axis] - low[axis] + 2 * margin) / step));
  const corner = vectorFrom((axis) => low[axis] - margin);
  const values = new Float64Array(product(counts)).map((_, sample) => {
    const offset = addScaled(corner, gridCoordinates(sample, counts), step);
    const [i, j, k] = lattice
      .toFractional(addScaled(centre, offset, 1))
      .map((share, axis) => wrapIndex(Math.round(share * shape[axis]), shape[axis]));
    if (labels[i + shape[0] * (j + shape[1] * k)] !== index) return 0;
    return Number(norm(shortest(offset)) > norm(offset) - 1e-9);
  });
  const structure = new Structure({
    lattice: diagonal(vectorFrom((axis) => counts[axis] * step)),
    species: [],
    fractional: [],
  });
  const inside = new VolumetricGrid({ structure, shape: counts, kind: "field", values });
  const { vertices, normals, triangles } = isosurface(gaussianFilter(inside, { sigma }), 0.5);
  return {
    vertices: vertices.map((x, n) => x + centre[n % 3] + corner[n % 3]),
    normals,
    triangles,
  };
}
