import { element } from "../core/elements.ts";
import { indices } from "../core/strided.ts";
import { norm, subtract, vectorAt } from "../core/vector.ts";
import { minimumImageOf } from "../structure/images.ts";
import { nearestAtomSearch } from "../structure/nearest-atom.ts";
import type { Structure } from "../structure/structure.ts";
import type { BaderInputs } from "./inputs.ts";
import { gridPointAt } from "./landscape.ts";
import type { BaderAtom, BaderBasin } from "./result.ts";

interface Findings {
  readonly atoms: readonly BaderAtom[];
  readonly basins: readonly BaderBasin[];
  /** Electrons in basins whose maxima are far from every atom. */
  readonly strayElectrons: number;
}

/** Fewer electrons than this are within the method's own error on a usual grid. */
export const NOTICEABLE_ELECTRONS = 0.01;

/** In Å; a tenth of a usual grid step. */
export const SAME_POSITION = 0.005;

/** What could make Bader charges wrong although they look plausible. */
export function baderWarnings(inputs: BaderInputs, findings: Findings): string[] {
  const checks = [staleReference, missingCore, emptyAtoms, strayBasins, tiedBasins, hollowAtoms];
  return [...checks, wrongTotal].flatMap((check) => check(inputs, findings) ?? []);
}

function staleReference({ charge, parts }: BaderInputs): string | undefined {
  const moved = Math.max(0, ...parts.map((part) => largestMove(charge.structure, part.structure)));
  if (moved <= SAME_POSITION) return undefined;
  return (
    `the reference's atoms are ${moved === Infinity ? "not" : `up to ${moved.toFixed(2)} Å from`} those of the charge. ` +
    "In a relaxation VASP writes AECCAR0 for the first structure: use the files of a static run"
  );
}

/** In Å, over all atoms; infinite if their numbers differ. */
export function largestMove(structure: Structure, other: Structure): number {
  if (other.atomCount !== structure.atomCount) return Infinity;
  const shortest = minimumImageOf(structure);
  const move = (atom: number) =>
    norm(shortest(subtract(vectorAt(other.cartesian, atom), vectorAt(structure.cartesian, atom))));
  return structure.species.reduce((largest, _, atom) => Math.max(largest, move(atom)), 0);
}

function missingCore(inputs: BaderInputs): string | undefined {
  const { charge, reference, parts, referenceTotal, totals } = inputs;
  if (parts.length === 0) {
    return (
      "no all-electron reference: basins of a valence density can be misplaced. " +
      "Run VASP with LAECHG = .TRUE. and use AECCAR0 + AECCAR2"
    );
  }
  const { species, hasElements } = charge.structure;
  if (reference === charge || !hasElements) return undefined;
  // However badly a grid samples the cores, it does not lose nineteen twentieths of them.
  const core = species.reduce((all, symbol) => all + element(symbol).atomicNumber, -totals[0]);
  if (core < 1 || Math.abs(referenceTotal - totals[0]) > core / 20) return undefined;
  return (
    `the reference holds ${referenceTotal.toFixed(1)} electrons, much as the charge does, so it is ` +
    "no all-electron density. Use AECCAR0 + AECCAR2"
  );
}

/** As "2 (H), 3 (H)". */
export function atomList(atoms: readonly number[], species: readonly string[]): string {
  const names = atoms.slice(0, 10).map((atom) => `${atom + 1} (${species[atom]})`);
  return names.join(", ") + (atoms.length > 10 ? ` and ${atoms.length - 10} more` : "");
}

function emptyAtoms({ charge }: BaderInputs, { atoms }: Findings): string[] {
  return emptyAtomWarnings(atoms, charge.structure.species);
}

export function emptyAtomWarnings(
  atoms: readonly { readonly volume: number }[],
  species: readonly string[],
): string[] {
  const empty = indices(atoms.length).filter((atom) => atoms[atom].volume === 0);
  if (empty.length === 0) return [];
  return [
    `no basin for atom ${atomList(empty, species)}: the neighbours hold those electrons, so ` +
      "their charges are wrong too",
  ];
}

function strayBasins(_: BaderInputs, { strayElectrons }: Findings): string | undefined {
  if (Math.abs(strayElectrons) <= NOTICEABLE_ELECTRONS) return undefined;
  return (
    `${strayElectrons.toFixed(3)} electrons lie in basins whose maxima are far from every ` +
    "nucleus (non-nuclear attractors), and were given to the nearest atoms"
  );
}

/** A valence density peaks in the middle of a covalent bond, which makes equal atoms look like ions. */
function tiedBasins({ charge }: BaderInputs, { basins }: Findings): string | undefined {
  const nearestAtom = nearestAtomSearch(charge.structure);
  const isTied = ({ cartesian, atom, distance }: BaderBasin) =>
    nearestAtom(cartesian, atom).distance < distance + SAME_POSITION;
  const tied = basins.filter(({ electrons }) => Math.abs(electrons) > NOTICEABLE_ELECTRONS);
  const electrons = tied.reduce((all, basin) => all + (isTied(basin) ? basin.electrons : 0), 0);
  if (electrons === 0) return undefined;
  return (
    `${electrons.toFixed(3)} electrons lie in basins whose maxima are as near to one atom as to ` +
    "another, so which of them got each basin is arbitrary"
  );
}

function hollowAtoms({ landscape, charge }: BaderInputs): string | undefined {
  const { shape, vacuum } = landscape;
  if (!vacuum) return undefined;
  const { atomCount, fractional, species } = charge.structure;
  const hollow = indices(atomCount).filter(
    (atom) => vacuum.values[gridPointAt(vectorAt(fractional, atom), shape)] <= vacuum.threshold,
  );
  if (hollow.length === 0) return undefined;
  return `the density at the nucleus of atom ${atomList(hollow, species)} is so low that it was counted as vacuum`;
}

function wrongTotal({ charge, parts, valences, totals: [electrons] }: BaderInputs): string[] {
  if (valences) return valenceWarnings(electrons, valences);
  const isWhole = Math.abs(electrons - Math.round(electrons)) <= NOTICEABLE_ELECTRONS;
  if (isWhole || parts.length > 0 || charge.componentName !== "total") return [];
  return [
    `the density holds ${electrons.toFixed(3)} electrons, which is no whole number: if it has ` +
      "cores, the grid is too coarse to integrate them",
  ];
}

export function valenceWarnings(
  electrons: number,
  valences: readonly number[] | undefined,
): string[] {
  const expected = valences?.reduce((all, valence) => all + valence, 0);
  if (expected === undefined || Math.abs(expected - electrons) <= NOTICEABLE_ELECTRONS) return [];
  return [
    `the density holds ${electrons.toFixed(3)} electrons but the valences add up to ` +
      `${Number(expected.toFixed(6))}: the cell is charged, or a ZVAL is wrong`,
  ];
}
