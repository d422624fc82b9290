// What is drawn over a slice's contours.

import { BravaisError, checkArgument } from "../core/errors.ts";
import { inverse, transform } from "../core/matrix.ts";
import { indices } from "../core/strided.ts";
import { addScaled, norm, subtract, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import { inDrawing, planeBasis, type Plane, type Vector2 } from "../grid/plane.ts";
import { stepsOf } from "../grid/slice-layout.ts";
import type { GridSlice } from "../grid/slice.ts";
import type { Structure } from "../structure/structure.ts";
import { INK } from "./colors.ts";
import { flatCoordinates } from "./contours.ts";
import { rangeOf } from "./marks.ts";
import type { Mark } from "./model.ts";
import { numberText, unitText } from "./value-text.ts";
import { italic } from "./text.ts";

type Repeats = readonly [number, number];

/** In Å. An atom this far beyond the rim is still drawn, since its peak reaches in. */
const ON_RIM = 0.3;

/** The images of atoms that are over or under a plane within `depth`, placed as in its drawing. */
export function atomsNear(
  structure: Structure,
  plane: Plane,
  repeats: Repeats,
  depth: number,
): Structure {
  checkArgument(depth >= 0 && depth <= 100, `the depth of the atoms is 0 to 100 Å, not ${depth}`);
  const { lattice, fractional, periodic } = structure;
  const basis = planeBasis(plane);
  const toPlane = inverse(basis);
  const limits = [
    ...repeats.map((count, axis) => [
      -ON_RIM / norm(basis[axis]),
      count + ON_RIM / norm(basis[axis]),
    ]),
    [-depth - 1e-6, depth + 1e-6],
  ];
  const corners = indices(8).map((n) =>
    lattice.toFractional(
      addScaled(
        plane.origin,
        transform(
          vectorFrom((i) => limits[i][(n >> i) & 1]),
          basis,
        ),
        1,
      ),
    ),
  );
  const bounds = [0, 1, 2].map((axis) => rangeOf(corners.map((corner) => corner[axis])));
  const sites = structure.species.flatMap((_, atom) => {
    const [us, vs, ws] = vectorAt(fractional, atom).map((own, axis) => {
      const first = own + Math.ceil(bounds[axis][0] - own);
      return periodic[axis]
        ? indices(Math.max(0, Math.floor(bounds[axis][1] - first) + 1)).map((n) => first + n)
        : [own];
    });
    return us
      .flatMap((u) => vs.flatMap((v) => ws.map((w): Vector3 => [u, v, w])))
      .map((image) => transform(subtract(lattice.toCartesian(image), plane.origin), toPlane))
      .filter((place) => place.every((value, i) => value >= limits[i][0] && value <= limits[i][1]))
      .map(([alpha, beta, height]) => ({
        atom,
        place: [...inDrawing(plane.vectors, alpha, beta), height],
      }));
  });
  sites.sort((p, q) => p.atom - q.atom);
  return structure
    .select(sites.map(({ atom }) => atom))
    .with({ cartesian: sites.map(({ place }) => place), periodic: false });
}

/** Along the longer side of a figure. */
const MAX_ARROWS = 18;

/** Shorter arrows, as a share of the longest, would be specks. */
const SHORTEST_ARROW = 0.08;

/** Arrows centred on every few points. The longest is as long as the smaller step between them. */
export function arrowMarks(slice: GridSlice, repeats: Repeats): Mark[] {
  const { arrows, shape, vectors, cut } = slice;
  if (!arrows)
    throw new BravaisError("missing-data", "there are no arrows to draw: the grid is not magnetic");
  const steps = stepsOf(slice);
  const lengths = vectors.map((edge) => Math.hypot(...edge));
  const spacing = Math.max(...lengths.map((length, axis) => length * repeats[axis])) / MAX_ARROWS;
  const strides = steps.map((count, axis) =>
    strideFor(count, (spacing * count) / lengths[axis], !!cut),
  );
  const [columns, rows] = steps.map((count, axis) =>
    indices(count * repeats[axis] + 1).filter((n) => n % strides[axis] === 0),
  );
  const sites = rows.flatMap((j) =>
    columns.map((i) => {
      const p = (i % shape[0]) + shape[0] * (j % shape[1]);
      const [x, y] = arrows.vectors.subarray(2 * p, 2 * p + 2);
      return { at: inDrawing(vectors, i / steps[0], j / steps[1]), x, y, length: Math.hypot(x, y) };
    }),
  );
  const longest = sites.reduce((most, { length }) => (length > most ? length : most), 0);
  const scale =
    Math.min(...lengths.map((length, axis) => (length * strides[axis]) / steps[axis])) / longest;
  const drawn = sites.filter(({ length }) => length > SHORTEST_ARROW * longest);
  const ends = (side: number) =>
    flatCoordinates(
      drawn.map(({ at, x, y }): Vector2 => [at[0] + side * scale * x, at[1] + side * scale * y]),
    );
  const label = [
    { text: "Longest arrow: " },
    ...numberText(longest, 3),
    { text: " " },
    ...unitText(arrows.quantity.unit),
  ];
  return [{ kind: "arrows", ...ends(-0.5), tips: ends(0.5), color: INK, width: 0.7, label }];
}

/** If one is near, a stride that divides the period, so that every cell looks the same. */
function strideFor(count: number, wanted: number, isPeriodic: boolean): number {
  const least = Math.max(1, Math.round(wanted));
  const divisor = indices(Math.ceil(least / 2) + 1).find((more) => count % (least + more) === 0);
  return least + (isPeriodic ? (divisor ?? 0) : 0);
}

/** The outline of one cell, and the names of the two lattice vectors beside the figure's edges. */
export function outlineMarks({ vectors, cut }: GridSlice, repeats: Repeats, color: string): Mark[] {
  if (!cut) return [];
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([alpha, beta]) => inDrawing(vectors, alpha, beta));
  const lengths = vectors.map((edge) => Math.hypot(...edge));
  const area = Math.abs(vectors[0][0] * vectors[1][1] - vectors[0][1] * vectors[1][0]);
  const gap = 0.05 * Math.max(...lengths.map((length, axis) => length * repeats[axis]));
  const places = [
    inDrawing(vectors, 0.5, (-gap * lengths[0]) / area),
    inDrawing(vectors, (-gap * lengths[1]) / area, 0.5),
  ];
  const texts = ["a", "b", "c"].filter((name) => name !== cut).map((name) => [italic(name)]);
  return [
    { kind: "line", ...flatCoordinates(corners), color, width: 0.7 },
    { kind: "text", ...flatCoordinates(places), texts, color: INK },
  ];
}
