import { BravaisError, checkArgument } from "../core/errors.ts";
import { addScaled } from "../core/vector.ts";
import { planeBasis, type Plane } from "../grid/plane.ts";
import type { GridSlice } from "../grid/slice.ts";
import type { StmImage } from "../grid/stm.ts";
import { DIVERGING_FILL, INK, SEQUENTIAL, TOPOGRAPHY, mixColors } from "./colors.ts";
import { bandColors, bandKey } from "./contour-key.ts";
import { bandEdges, type LevelOptions } from "./contour-levels.ts";
import { contourOf, fieldOf } from "./contours.ts";
import { createFigure, frameOf } from "./figure.ts";
import { layOut } from "./layout.ts";
import { axesAround } from "./marks.ts";
import type { Figure, FigureOptions, Mark, Panel } from "./model.ts";
import { arrowMarks, atomsNear, outlineMarks } from "./slice-overlays.ts";
import { atomMarks, type StructurePlotOptions } from "./structure.ts";
import { italic } from "./text.ts";

export interface SlicePlotOptions
  extends FigureOptions, LevelOptions, Pick<StructurePlotOptions, "bonds" | "colors"> {
  /** Repeats of a lattice cut: one count, or one for each of u and v. */
  readonly supercell?: number | readonly [number, number] | undefined;
  /** Whether to draw the magnetisation as arrows. */
  readonly arrows?: boolean | undefined;
  /** Whether to draw lines between the bands of colour; true by default. */
  readonly lines?: boolean | undefined;
  /** Draws the atoms that are within this many Å of the plane, 0.5 by default; false for none. */
  readonly atoms?: number | false | undefined;
  /** The colours from low to high, as #rrggbb. */
  readonly palette?: readonly string[] | undefined;
}

/** More would take minutes to contour, and show nothing more. */
const MAX_SAMPLES = 4e6;

/**
 * Filled contours on the slice's own parallelogram, with the atoms and bonds that lie in it.
 * @example plotSlice(sliceGrid(rho, "c", 0, { component: "m" }), { supercell: 2, arrows: true })
 */
export function plotSlice(slice: GridSlice, options: SlicePlotOptions = {}): Figure {
  return drawSlice(slice, slice, options);
}

/**
 * An STM image. By default it has 2 × 2 cells, fine bands without lines, and the atoms that are
 * within 1 Å of the outermost one, without bonds.
 */
export function plotStm(image: StmImage, options: SlicePlotOptions = {}): Figure {
  checkArgument("mode" in image, "plotStm takes an STM image; use plotSlice for a slice");
  const { supercell = 2, levels = 50, lines = false, atoms = 1, bonds = false } = options;
  const { palette = image.quantity.signed ? DIVERGING_FILL : TOPOGRAPHY } = options;
  const surface = {
    ...image,
    origin: addScaled(image.origin, planeBasis(image)[2], -image.height),
  };
  return drawSlice(
    image,
    surface,
    { ...options, supercell, levels, lines, atoms, bonds, palette },
    "#ffffff",
  );
}

/** @param paint - Draws what lies under the atoms. */
export function drawSlice(
  slice: GridSlice,
  atomPlane: Plane,
  options: SlicePlotOptions,
  outlineColor = INK,
  paint: (
    ...args: Parameters<typeof contourMarks>
  ) => Pick<Panel, "marks" | "colorKey"> = contourMarks,
): Figure {
  checkArgument("vectors" in slice, "expected a slice, as sliceGrid or sliceGridThrough gives it");
  const { arrows = false, atoms = 0.5 } = options;
  const repeats = repeatsOf(slice, options.supercell);
  const { marks: bands, colorKey } = paint(slice, repeats, options);
  const near = atoms === false ? undefined : atomsNear(slice.structure, atomPlane, repeats, atoms);
  const balls = near?.atomCount ? atomMarks(near, options, 1.2, BALL_SIZE) : [];
  const marks = [
    ...bands,
    ...outlineMarks(slice, repeats, outlineColor),
    // Empty copies stand for the balls in the legend, which Plotly would otherwise draw as stripes.
    ...balls.filter(({ label }) => label).map((mark) => ({ ...mark, x: [], y: [], z: undefined })),
    ...balls.map((mark) => ({ ...mark, z: undefined })),
    ...(arrows ? arrowMarks(slice, repeats) : []),
  ];
  const { x, y } = slice.cut ? axesAround(marks, 0.04) : rectangleAxes(slice);
  const panel = {
    ...frameOf(options, 340, 300),
    x: { ...x, label: [italic("x"), { text: "′ (Å)" }] },
    y: { ...y, label: [italic("y"), { text: "′ (Å)" }] },
    equalAspect: true,
    marks,
    colorKey,
  };
  return createFigure([[fitted(panel, options)]], slice.warnings);
}

/** A slice through three points fills its frame. */
function rectangleAxes({ vectors: [u, v] }: GridSlice): Pick<Panel, "x" | "y"> {
  return { x: { range: [0, u[0]] }, y: { range: [0, v[1]] } };
}

/** Of the balls of a structure's figure: small enough to leave the peaks under them in sight. */
const BALL_SIZE = 0.4;

function repeatsOf(
  { cut, values }: GridSlice,
  supercell: SlicePlotOptions["supercell"] = 1,
): readonly [number, number] {
  const repeats = typeof supercell === "object" ? supercell : ([supercell, supercell] as const);
  checkArgument(
    (repeats.length as number) === 2 && repeats.every((n) => Number.isInteger(n) && n > 0),
    `the supercell of a slice is one or two positive whole numbers, not ${String(supercell)}`,
  );
  const copies = repeats[0] * repeats[1];
  checkArgument(
    !!cut || copies === 1,
    "a slice through three points does not repeat; widen its margin",
  );
  if (copies * values.length <= MAX_SAMPLES) return repeats;
  throw new BravaisError(
    "too-large",
    `a figure can show ${MAX_SAMPLES} points, not ${copies * values.length}`,
  );
}

function contourMarks(
  slice: GridSlice,
  repeats: readonly [number, number],
  options: SlicePlotOptions,
) {
  const { signed } = slice.quantity;
  const { lines = true, palette = signed ? DIVERGING_FILL : SEQUENTIAL } = options;
  checkArgument(
    palette.length > 1 && palette.every((color) => /^#[\da-f]{6}$/i.test(color)),
    "a palette is two or more colours, written as #rrggbb",
  );
  const edges = bandEdges(slice.values, signed, options);
  // Dark arrows need a pale ground.
  const ground = options.arrows
    ? palette.map((color) => mixColors([color, "#ffffff"], [1, 1]))
    : palette;
  const colors = bandColors(edges, ground, signed);
  const field = fieldOf(slice, repeats);
  // Each band is painted over all the lower ones, so that no seam shows between them.
  const shapes = colors.flatMap((color, n) => {
    const level = n === 0 ? -Infinity : edges[n];
    return level === 0 && color === colors[n - 1]
      ? []
      : { ...contourOf(field, level), color, dashed: signed && level < 0 };
  });
  const areas = shapes.map(({ area, color }): Mark => ({ kind: "area", ...area, color }));
  const stroke = { color: INK, width: 0.3, opacity: 0.55 };
  const outlines = shapes
    .slice(1)
    .map(({ line, dashed }): Mark => ({ kind: "line", ...line, ...stroke, dashed }));
  return {
    marks: [...areas, ...(lines ? outlines : [])],
    colorKey: bandKey(edges, colors, slice.quantity, slice.values),
  };
}

/** In points: room for the colour key's title, and for a few labels. */
const MIN_BOX = { width: 60, height: 110 };

/** Trims the side that was not asked for, so that the frame has the shape of the data. */
function fitted(panel: Panel, asked: FigureOptions): Panel {
  const [across, up] = [panel.x, panel.y].map(({ range }) => range[1] - range[0]);
  const trim = (own: Panel): Panel => {
    const [{ box }] = layOut({ rows: [[own]] }).panels;
    const perUnit = Math.min(box.width / across, box.height / up);
    return {
      ...own,
      width: asked.width ?? own.width - box.width + Math.max(MIN_BOX.width, perUnit * across),
      height: asked.height ?? own.height - box.height + Math.max(MIN_BOX.height, perUnit * up),
    };
  };
  // A narrower panel can need another line for its legend.
  return trim(trim(panel));
}
