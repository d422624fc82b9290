import { BravaisError, checkArgument } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { vectorAt, vectorFrom } from "../core/vector.ts";
import { roundHalfToEven } from "../numeric/whole-numbers.ts";
import { boxAverageAt, checkBoxSize } from "./box-average.ts";
import { averagesAt, ballFactor, checkRadius } from "./spherical-average.ts";
import { checkGrid, type GridShape, type VolumetricGrid } from "./volumetric-grid.ts";
import { partOf, spectrumOf } from "./waves.ts";

/** What {@link onSitePotentials} takes. */
export interface OnSiteOptions extends TaskOptions {
  /** Only the atoms of this species; all atoms by default. */
  readonly species?: string | undefined;
  /** Odd counts of points along a, b and c for the box; 3 × 3 × 3 by default. */
  readonly size?: GridShape | undefined;
  /** Of the ball, in Å; 0.7 by default. */
  readonly radius?: number | undefined;
}

/** The potential at one atom, in the unit of the grid. */
export interface OnSitePotential {
  /** The atom's index in the structure. */
  readonly atom: number;
  readonly species: string;
  /** The mean over a box centred on the grid point nearest to the atom. */
  readonly box: number;
  /** The mean over a ball about the atom itself. Unlike the box it does not depend on the grid. */
  readonly ball: number;
}

/**
 * The average potential at each atom, in the order of the structure. Values compare only between
 * atoms with the same pseudopotential and the same radius or box.
 * @example onSitePotentials(potential, { species: "O", radius: 0.7 }).map(({ ball }) => ball) // eV
 */
export function onSitePotentials(
  grid: VolumetricGrid,
  options: OnSiteOptions = {},
): OnSitePotential[] {
  checkGrid(grid);
  checkArgument(typeof options === "object", 'the options are an object, such as { species: "O" }');
  const { shape, structure } = grid;
  const { species, size = [3, 3, 3], radius = 0.7 } = options;
  checkRadius(radius);
  checkBoxSize(grid, size);
  checkArgument(
    size.every((count) => count % 2 === 1),
    `a box centred on a point needs odd counts of points, not ${size.join("×")}`,
  );
  const atoms = structure.species.flatMap((symbol, atom) =>
    species === undefined || symbol === species ? [atom] : [],
  );
  if (atoms.length === 0) {
    const present = [...new Set(structure.species)].join(", ");
    const message = present ? `no ${species} atoms; it has ${present}` : "no atoms";
    throw new BravaisError("missing-data", `the grid's structure has ${message}`);
  }

  const centres = atoms.map((atom) => vectorAt(structure.fractional, atom));
  const spectrum = spectrumOf(grid.values, shape, partOf(options, 0, 2));
  const factor = (waveNumber: number) => ballFactor(waveNumber * radius);
  const balls = averagesAt(grid, spectrum, centres, factor, partOf(options, 1, 2));
  return atoms.map((atom, index) => {
    const corner = vectorFrom(
      (d) => roundHalfToEven(centres[index][d] * shape[d]) - (size[d] - 1) / 2,
    );
    const box = boxAverageAt(grid, corner, size).mean;
    return { atom, species: structure.species[atom], box, ball: balls[index] };
  });
}
