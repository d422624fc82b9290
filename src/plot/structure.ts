import { indices } from "../core/strided.ts";
import {
  addScaled,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../core/vector.ts";
import { findBonds, type Bond, type BondOptions } from "../structure/bonds.ts";
import { addBoundarySites } from "../structure/edits/atoms.ts";
import { covalentRadius } from "../structure/radii.ts";
import type { Structure } from "../structure/structure.ts";
import { INK, elementColor, mixColors, seriesColor } from "./colors.ts";
import { coordinatesOf, pathsOf } from "./marks.ts";
import type { Figure, Mark } from "./model.ts";
import { isEndOn, sceneFigure, type SceneOptions } from "./scene.ts";
import { italic } from "./text.ts";

export interface StructurePlotOptions extends SceneOptions {
  /** When atoms are bonded, or false for no bonds. By default by covalent radii, less the pairs that a third atom bridges. */
  readonly bonds?: BondOptions | false | undefined;
  /** Whether to draw the cell; by default if the structure is periodic. */
  readonly cell?: boolean | undefined;
  /** Whether atoms on the cell's faces are repeated on the opposite ones; true by default. */
  readonly boundarySites?: boolean | undefined;
  /** By symbol, in place of Jmol's. */
  readonly colors?: Readonly<Record<string, string>> | undefined;
}

/**
 * Balls and sticks in the cell. Bonds join the atoms that are drawn, so use a supercell to see those
 * that leave the cell.
 */
export function plotStructure(structure: Structure, options: StructurePlotOptions = {}): Figure {
  return sceneFigure(structureMarks(structure, options), structure.lattice, options);
}

/** In Å. */
const ballRadius = (symbol: string) => 0.12 + 0.25 * (covalentRadius(symbol) ?? 1);

/** @param size - A factor on the balls' radii. */
export function structureMarks(
  structure: Structure,
  options: StructurePlotOptions,
  size = 1,
): Mark[] {
  const { boundarySites = true, cell = structure.periodic.includes(true) } = options;
  const drawn = boundarySites ? addBoundarySites(structure) : structure.with({ periodic: false });
  const width = Math.max(0.8, Math.min(3.5, 22 / Math.max(...drawn.lattice.lengths)));
  return [
    ...(cell ? cellMarks(drawn, options, size) : []),
    ...atomMarks(drawn, options, size * width, size),
  ];
}

/**
 * The balls and sticks of a structure that is not periodic.
 * @param width - Of the sticks, in points.
 * @param size - A factor on the balls' radii.
 */
export function atomMarks(
  drawn: Structure,
  options: Pick<StructurePlotOptions, "bonds" | "colors">,
  width: number,
  size: number,
): Mark[] {
  const { species, cartesian } = drawn;
  const { colors = {} } = options;
  const symbols = [...new Set(species)];
  const colorOf = (symbol: string) =>
    Object.hasOwn(colors, symbol)
      ? colors[symbol]
      : (elementColor(symbol) ?? seriesColor(symbols.indexOf(symbol)));
  const radiusOf = (symbol: string) => size * ballRadius(symbol);
  const hasRadii = symbols.every((symbol) => covalentRadius(symbol) !== undefined);
  const rule = options.bonds ?? (hasRadii && {});
  const touching = rule === false ? [] : findBonds(drawn, rule);
  const bonds = options.bonds === undefined ? withoutBridged(touching, species.length) : touching;

  // Each half of a bond has its atom's colour, and starts at that ball's surface.
  const halves = bonds
    .flatMap(({ first, second }) => [
      [first, second],
      [second, first],
    ])
    .map(([atom, other]) => {
      const [start, span] = [
        vectorAt(cartesian, atom),
        subtract(vectorAt(cartesian, other), vectorAt(cartesian, atom)),
      ];
      const [own, far] = [radiusOf(species[atom]), radiusOf(species[other])];
      return {
        symbol: species[atom],
        path: [own, (norm(span) + own - far) / 2].map((length) =>
          addScaled(start, normalize(span), length),
        ),
      };
    });
  return symbols.flatMap((symbol): Mark[] => {
    const color = colorOf(symbol);
    const centers = indices(species.length)
      .filter((atom) => species[atom] === symbol)
      .map((atom) => vectorAt(cartesian, atom));
    const stick = /^#[\da-f]{6}$/i.test(color) ? mixColors([color, INK], [3, 1]) : color;
    return [
      {
        kind: "line",
        ...pathsOf(halves.filter((half) => half.symbol === symbol).map(({ path }) => path)),
        color: stick,
        width,
      },
      { kind: "balls", ...coordinatesOf(centers), radius: radiusOf(symbol), color, label: symbol },
    ];
  });
}

/**
 * Covalent radii make the cations of an oxide touch. A pair is left out if both of its atoms are
 * bonded to a third by clearly shorter bonds.
 */
function withoutBridged(bonds: readonly Bond[], atomCount: number): Bond[] {
  const lengths = indices(atomCount).map(() => new Map<number, number>());
  for (const { first, second, length } of bonds) {
    lengths[first].set(second, length);
    lengths[second].set(first, length);
  }
  return bonds.filter(({ first, second, length }) =>
    [...lengths[first]].every(
      ([third, near]) => Math.max(near, lengths[second].get(third) ?? Infinity) > 0.9 * length,
    ),
  );
}

/** Edges are drawn in pieces, so that each passes behind and before the right atoms. */
const EDGE_PIECES = 12;

function cellMarks(drawn: Structure, options: SceneOptions, size: number): Mark[] {
  const { lattice, species, cartesian } = drawn;
  const balls = species.map((symbol, atom) => ({
    center: vectorAt(cartesian, atom),
    radius: size * ballRadius(symbol),
  }));
  const edges = indices(12).flatMap((n) => {
    const axis = n % 3;
    const start = lattice.toCartesian(
      vectorFrom((i) => (i === axis ? 0 : (Math.floor(n / 3) >> ((i - axis + 2) % 3)) & 1)),
    );
    const [direction, length] = [normalize(lattice.matrix[axis]), lattice.lengths[axis]];
    return stretchesOutside(balls, start, direction, length).map(([from, to]) => {
      const pieces = Math.ceil((EDGE_PIECES * (to - from)) / length);
      return indices(pieces + 1).map((piece) =>
        addScaled(start, direction, from + ((to - from) * piece) / pieces),
      );
    });
  });
  const reach = 0.9 + 0.05 * Math.max(...lattice.lengths);
  const named = indices(3).filter((axis) => !isEndOn(lattice.matrix[axis], lattice, options));
  const ends = named.map((axis) => scale(lattice.matrix[axis], 1 + reach / lattice.lengths[axis]));
  return [
    { kind: "line", ...pathsOf(edges), color: INK, width: 0.6 },
    {
      kind: "text",
      ...coordinatesOf(ends),
      texts: named.map((axis) => [italic("abc"[axis])]),
      color: INK,
    },
  ];
}

/** The parts of an edge that are in no ball, in Å from its start. The rest would be drawn over them. */
function stretchesOutside(
  balls: readonly { center: Vector3; radius: number }[],
  start: Vector3,
  direction: Vector3,
  length: number,
): number[][] {
  const chords = balls.flatMap(({ center, radius }) => {
    const offset = subtract(center, start);
    const middle = dot(offset, direction);
    const half = Math.sqrt(radius ** 2 - dot(offset, offset) + middle ** 2);
    return half > 0 && middle - half < length ? [[middle - half, middle + half]] : [];
  });
  const stretches = [];
  let from = 0;
  for (const [entry, exit] of [...chords.sort(([a], [b]) => a - b), [length, length]]) {
    if (entry > from) stretches.push([from, entry]);
    from = Math.max(from, exit);
  }
  return stretches;
}
