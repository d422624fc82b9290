import { parseChgcar, parseElfcar } from "bravais";
import { box, gridOf } from "./grids.ts";
import { example } from "./helpers.ts";

export const sample = (name) => [
  parseChgcar(example(`${name}/CHGCAR.gz`)),
  parseElfcar(example(`${name}/ELFCAR.gz`)),
];

/** A Gaussian hill: its centre in Å, its height, and its width in Å, along each axis if they differ. */
export const hill = (centre, height, width) => ({ centre, height, width, radius: 0 });

/** The same around a sphere, like the valence shell of a pseudo-atom. */
export const shell = (centre, height, radius, width) => ({ centre, height, width, radius });

/**
 * A uniform density and an ELF that is the highest of some hills, in a right-angled box.
 * @param atoms - Each a symbol and a position in Å.
 */
export function model(sides, atoms, hills, { density = 0.1, step = 0.25 } = {}) {
  const cell = {
    lattice: box(...sides),
    shape: sides.map((side) => Math.round(side / step)),
    species: atoms.map(([symbol]) => symbol),
    fractional: atoms.map(([, position]) => position.map((x, axis) => x / sides[axis])),
  };
  const heightAt = (point, { centre, height, width, radius }) => {
    const apart = point.map((x, axis) => {
      const cells = x - centre[axis] / sides[axis];
      return ((cells - Math.round(cells)) * sides[axis]) / (width[axis] ?? width);
    });
    return height * Math.exp(-((Math.hypot(...apart) - (radius && radius / width)) ** 2));
  };
  const elfAt = (point) => Math.max(...hills.map((one) => heightAt(point, one)));
  return [gridOf(() => density, cell), gridOf(elfAt, { ...cell, kind: "elf" })];
}

/** An atom at the corner of a 6 Å cube, and a hill in its middle. */
export const cavity = (height = 0.9, options = {}) =>
  model(
    [6, 6, 6],
    [["Na", [0, 0, 0]]],
    [hill([0, 0, 0], 0.8, 1.6), hill([3, 3, 3], height, 1.2)],
    options,
  );

/** Another grid, whose point (i, j, k) is taken from `source(i, j, k)` of this one. */
export function regrid(grid, shape, source, structure = grid.structure) {
  const [nx, ny] = shape;
  const [a, b, c] = grid.shape;
  const { values } = grid;
  const picked = new Float64Array(nx * ny * shape[2]).map((_, p) => {
    const [i, j, k] = source(p % nx, Math.floor(p / nx) % ny, Math.floor(p / (nx * ny)));
    return values[(i % a) + a * ((j % b) + b * (k % c))];
  });
  return grid.with({ structure, shape, values: picked });
}

export const tiled = (grid, size) =>
  regrid(
    grid,
    grid.shape.map((n, axis) => n * size[axis]),
    (...point) => point,
    grid.structure.supercell(size),
  );

/** Pairs of a density and an ELF for each spin, as one pair with both. */
export const withSpin = (up, down) =>
  up.map((grid, n) => grid.with({ values: { up: grid.values, down: down[n].values } }));
