import { BravaisError, checkArgument } from "../core/errors.ts";
import { addScaled, norm, normalize, scale, vectorAt } from "../core/vector.ts";
import { brillouinZone } from "../electronic/brillouin-zone.ts";
import type { KPointPath } from "../electronic/kpoint-path.ts";
import type { Lattice } from "../structure/lattice.ts";
import { FAINT, INK, seriesColor } from "./colors.ts";
import { coordinatesOf, pathsOf } from "./marks.ts";
import type { Figure, Mark } from "./model.ts";
import { ORIGIN, isEndOn, sceneFigure, type SceneOptions } from "./scene.ts";
import { italic, kpointText, subscript } from "./text.ts";

export interface ZonePlotOptions extends SceneOptions {
  /** A path to draw with its labels, or a mesh to draw as dots. */
  readonly kpoints?: KPointPath | undefined;
  /** Whether to draw the reciprocal vectors; true by default. */
  readonly vectors?: boolean | undefined;
}

/** The first Brillouin zone. */
export function plotBrillouinZone(lattice: Lattice, options: ZonePlotOptions = {}): Figure {
  checkArgument(
    (lattice as Partial<Lattice> | null | undefined)?.reciprocalMatrix !== undefined,
    "expected a Lattice, as in plotBrillouinZone(path.lattice, { kpoints: path })",
  );
  const { kpoints, vectors = true } = options;
  if (kpoints && !kpoints.lattice.equals(lattice))
    throw new BravaisError("incompatible", "the k-points belong to another lattice");
  const { vertices, faces, edges } = brillouinZone(lattice);
  const size = Math.max(...vertices.map(norm));
  const corners = (list: readonly number[]) => list.map((vertex) => vertices[vertex]);
  const marks: Mark[] = [
    { kind: "area", ...pathsOf(faces.map(corners)), color: seriesColor(5), opacity: 0.1 },
    { kind: "line", ...pathsOf(edges.map(corners)), color: "#555555", width: 0.7 },
    ...(vectors ? vectorMarks(lattice, size, options) : []),
    ...(kpoints ? kpointMarks(kpoints) : []),
  ];
  return sceneFigure(marks, lattice, options);
}

/** The reciprocal vectors' directions, cut short so that the zone fills the figure. */
function vectorMarks(lattice: Lattice, size: number, options: SceneOptions): Mark[] {
  const { reciprocalMatrix } = lattice;
  const axes = [0, 1, 2].filter((axis) => !isEndOn(reciprocalMatrix[axis], lattice, options));
  const tips = axes
    .map((axis) => reciprocalMatrix[axis])
    .map((vector) => scale(normalize(vector), Math.min(norm(vector), 1.35 * size)));
  const texts = axes.map((axis) => [italic("b"), subscript(String(axis + 1))]);
  return [
    {
      kind: "arrows",
      ...coordinatesOf(tips.map(() => ORIGIN)),
      tips: coordinatesOf(tips),
      color: FAINT,
      width: 1,
    },
    {
      kind: "text",
      ...coordinatesOf(tips.map((tip) => addScaled(tip, normalize(tip), 0.12 * size))),
      texts,
      color: "#555555",
    },
  ];
}

function kpointMarks(kpoints: KPointPath): Mark[] {
  const { cartesian, labels, mode, weights } = kpoints;
  const color = seriesColor(1);
  const at = (k: number) => vectorAt(cartesian, k);
  if (mode !== "line" && labels.length === 0) {
    return [{ kind: "dots", ...coordinatesOf([...weights.keys()].map(at)), radius: 1.5, color }];
  }
  const named = [
    ...new Map(
      labels.map(({ index, label }) => [
        `${label} ${at(index)
          .map((k) => Math.round(k * 1e4))
          .join()}`,
        { index, label },
      ]),
    ).values(),
  ];
  const points = coordinatesOf(named.map(({ index }) => at(index)));
  return [
    {
      kind: "line",
      ...pathsOf(kpoints.segments.map(({ first, last }) => [at(first), at(last)])),
      color,
      width: 1.6,
    },
    { kind: "dots", ...points, radius: 2.4, color },
    {
      kind: "text",
      ...points,
      texts: named.map(({ label }) => kpointText(label)),
      side: "above",
      color: INK,
    },
  ];
}
