import { checkArgument, checkChoice } from "../../core/errors.ts";
import type { RecoverOptions } from "../text/frames.ts";

/**
 * The parts of a vasprun.xml that can be left out. The tags, the atoms, the k-points, the first and
 * last structure and the Fermi energy are always read.
 *
 * `projections` brings `bands` with it, and `partialDos` brings `dos`. `kpointsOpt` gives those
 * bands and their total DOS, with projections and partial DOS if these are included too.
 */
export type VasprunSection =
  | "steps"
  | "bands"
  | "projections"
  | "dos"
  | "partialDos"
  | "kpointsOpt"
  | "dielectric"
  | "bornCharges"
  | "hessian";

// prettier-ignore
const SECTIONS: readonly VasprunSection[] = [
  "steps", "bands", "projections", "dos", "partialDos", "kpointsOpt", "dielectric", "bornCharges", "hessian",
];

export interface VasprunOptions extends RecoverOptions {
  /** The sections to read; all by default. The others are skipped without being parsed. */
  readonly include?: readonly VasprunSection[] | undefined;
  /** Keep the projections of these bands only: from the first index up to, not including, the second. */
  readonly bandWindow?: readonly [from: number, to: number] | undefined;
  /** Keep the projections only of the bands that enter this range, in eV from `energyZero`. */
  readonly energyWindow?: readonly [lowest: number, highest: number] | undefined;
  /** In eV; the Fermi energy by default. */
  readonly energyZero?: number | undefined;
}

/** Checks the options, and returns the sections to read. */
export function sectionsToRead({
  include = SECTIONS,
  bandWindow,
  energyWindow,
}: VasprunOptions): ReadonlySet<VasprunSection> {
  checkArgument(typeof include === "object", "include must be a list of sections");
  for (const section of include) checkChoice("a section", section, SECTIONS);
  checkArgument(
    !bandWindow ||
      (Array.isArray(bandWindow) &&
        bandWindow.every(Number.isInteger) &&
        bandWindow[0] >= 0 &&
        bandWindow[0] < bandWindow[1]),
    "bandWindow must be two rising band indices, from 0",
  );
  checkArgument(
    !energyWindow || energyWindow[0] <= energyWindow[1],
    "energyWindow must be two rising energies",
  );
  const sections = new Set(include);
  if (sections.has("projections")) sections.add("bands");
  if (sections.has("partialDos")) sections.add("dos");
  return sections;
}
