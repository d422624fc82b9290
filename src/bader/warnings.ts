import type { BaderAtom, BaderRegion } from "./bader.ts";

interface Findings {
  readonly atoms: readonly BaderAtom[];
  readonly total: BaderRegion;
  readonly valences: readonly number[] | undefined;
  readonly hasReference: boolean;
  /** Electrons in basins whose maxima are far from every atom. */
  readonly strayElectrons: number;
}

/** Fewer electrons than this are within the method's own error on a usual grid. */
const NOTICEABLE_ELECTRONS = 0.01;

/** What could make Bader charges wrong although they look plausible. */
export function baderWarnings({
  atoms,
  total,
  valences,
  hasReference,
  strayElectrons,
}: Findings): string[] {
  const warnings: string[] = [];
  if (!hasReference) {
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
