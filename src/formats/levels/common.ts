// What EIGENVAL, DOSCAR, PROCAR and OUTCAR share.

import { BravaisError } from "../../core/errors.ts";
import type { Bands } from "../../electronic/bands.ts";
import { KPointPath } from "../../electronic/kpoint-path.ts";
import { inferPointsPerSegment } from "../../electronic/path-breaks.ts";
import type { Lattice } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";
import type { ReadOptions } from "../text/input.ts";
import { readNumberLine, unexpected } from "../text/lines.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

/** What the readers of EIGENVAL and PROCAR accept. */
export interface BandFileOptions extends ReadOptions {
  /** The run's structure. The file holds no lattice, so only with this is there `bands.kpoints`. */
  readonly structure?: Structure | undefined;
}

/** What both an EIGENVAL and a PROCAR hold. Neither has the Fermi energy. */
export interface BandFile {
  readonly bands: Bands;
  /** Flat (3N), in fractions of the reciprocal vectors. */
  readonly fractionalKpoints: Float64Array;
  /** One for each k-point, as printed. */
  readonly weights: Float64Array;
  readonly warnings: readonly string[];
}

/** No smearing overshoots this far, so a larger occupation counts both spins. */
export const MAX_SINGLE_OCCUPATION = 1.2;

/** These files do not say how their points were made, so straight runs of equal weight are lines. */
export function kpointPathOf(
  lattice: Lattice,
  points: Float64Array,
  weights: Float64Array,
): KPointPath {
  const isEven = weights.every((weight) => weight === weights[0]);
  const pointsPerSegment = isEven ? inferPointsPerSegment(points) : undefined;
  const mode = pointsPerSegment === undefined ? "explicit" : "line";
  return new KPointPath({ lattice, points, weights, mode, pointsPerSegment });
}

/** Splits rows of three coordinates and a weight. */
export function pointsAndWeights(
  rows: readonly (readonly number[])[],
): [Float64Array, Float64Array] {
  return [
    new Float64Array(3 * rows.length).map((_, i) => rows[Math.floor(i / 3)][i % 3]),
    new Float64Array(rows.length).map((_, k) => rows[k][3]),
  ];
}

export function checkAtomCount({ structure }: BandFileOptions, counts: readonly number[]): void {
  if (structure === undefined || counts.includes(structure.atomCount)) return;
  const message = `the file is for ${counts[0]} atoms, but the structure has ${structure.atomCount}`;
  throw new BravaisError("incompatible", message);
}

/** The symbols by which projections are selected, which these files do not hold. */
export function speciesOf({ structure }: BandFileOptions): { species?: readonly string[] } {
  return structure ? { species: structure.species } : {};
}

/** The first and the sixth line of an EIGENVAL or a DOSCAR. */
export function* readPreamble(
  scanner: Scanner,
  isSixth: (line: Line) => boolean,
  sixthName: string,
): Reading<[first: Line, sixth: Line]> {
  const what = "four counts, of which the first is that of the ions";
  const first = yield* readNumberLine(scanner, 2, what);
  if (!first.numbers.every(Number.isInteger)) throw unexpected(scanner, first, what);
  yield* readNumberLine(scanner, 4, "the volume and the three lengths of the cell");
  yield* scanner.readFilledLine();
  yield* scanner.readFilledLine();
  const title = yield* scanner.readLine();
  let sixth = yield* scanner.readFilledLine();
  if (title?.text === "" && sixth && !isSixth(sixth)) sixth = yield* scanner.readFilledLine();
  if (!sixth || !isSixth(sixth)) throw unexpected(scanner, sixth, sixthName);
  return [first, sixth];
}

export function* expectEnd(scanner: Scanner, after: string): Reading<void> {
  const line = yield* scanner.readFilledLine();
  if (line) throw unexpected(scanner, line, `the end of the file after ${after}`);
}
