import { norm, subtract, vectorAt } from "../core/vector.ts";
import { minimumImageOf } from "../structure/images.ts";
import type { Structure } from "../structure/structure.ts";
import type { BaderAtom, BaderRegion } from "./bader.ts";

interface Findings {
  readonly atoms: readonly BaderAtom[];
  readonly total: BaderRegion;
  readonly valences: readonly number[] | undefined;
  readonly structure: Structure;
  /** The atoms of each reference density. */
  readonly references: readonly Structure[];
  /** Electrons in basins whose maxima are far from every atom. */
  readonly strayElectrons: number;
}

/** Fewer electrons than this are within the method's own error on a usual grid. */
const NOTICEABLE_ELECTRONS = 0.01;

/** In Å; a tenth of a usual grid step. */
const SAME_POSITION = 0.005;

/** What could make Bader charges wrong although they look plausible. */
export function baderWarnings({
  atoms,
  total,
  valences,
  structure,
  references,
  strayElectrons,
}: Findings): string[] {
  const warnings: string[] = [];
  const moved = Math.max(0, ...references.map((other) => largestMove(structure, other)));
  if (moved > SAME_POSITION) {
    warnings.push(
      `the reference's atoms are ${moved === Infinity ? "not" : `up to ${moved.toFixed(2)} Å from`} those of the charge. ` +
        "In a relaxation VASP writes AECCAR0 for the first structure: use the files of a static run",
    );
  }
  if (references.length === 0) {
    warnings.push(
      "no all-electron reference: basins of a valence density can be misplaced. " +
        "Run VASP with LAECHG = .TRUE. and use AECCAR0 + AECCAR2",
    );
  }
  const empty = atoms.flatMap(({ symbol, volume }, atom) =>
    volume === 0 ? [`${atom + 1} (${symbol})`] : [],
  );
  if (empty.length > 0) {
    const list =
      empty.slice(0, 10).join(", ") + (empty.length > 10 ? ` and ${empty.length - 10} more` : "");
    warnings.push(
      `no basin for atom ${list}: the neighbours hold those electrons, so their charges are wrong too`,
    );
  }
  if (Math.abs(strayElectrons) > NOTICEABLE_ELECTRONS) {
    warnings.push(
      `${strayElectrons.toFixed(3)} electrons lie in basins whose maxima are far from every ` +
        "nucleus, and were given to the nearest atoms",
    );
  }
  const expected = valences?.reduce((all, valence) => all + valence, 0);
  if (expected !== undefined && Math.abs(expected - total.electrons) > NOTICEABLE_ELECTRONS) {
    warnings.push(
      `the density holds ${total.electrons.toFixed(3)} electrons but the valences add up to ` +
        `${expected}: the cell is charged, or a ZVAL is wrong`,
    );
  }
  return warnings;
}

export function largestMove(structure: Structure, other: Structure): number {
  if (other.atomCount !== structure.atomCount) return Infinity;
  const shortest = minimumImageOf(structure);
  const move = (atom: number) =>
    norm(shortest(subtract(vectorAt(other.cartesian, atom), vectorAt(structure.cartesian, atom))));
  return structure.species.reduce((largest, _, atom) => Math.max(largest, move(atom)), 0);
}
