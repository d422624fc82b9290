import { checkArgument } from "../core/errors.ts";
import { checkPair } from "./plateau.ts";

/** In eV, on the scale of their run's potential, as `bandExtrema` gives them. */
export interface BandEdges {
  readonly vbm: number;
  readonly cbm: number;
  /** Passed on to what is computed from the edges. */
  readonly warnings?: readonly string[] | undefined;
}

/** How far the band edges lie below a vacuum level, in eV. */
export interface IonisationEnergies {
  readonly ionisationPotential: number;
  readonly electronAffinity: number;
}

/**
 * The edges at another volume, each moved by α ln(Ω′/Ω): from strained cells to a natural offset.
 * @param deformationPotentials - α of the valence and of the conduction edge, in eV.
 * @param volumeRatio - Ω′/Ω, the wanted volume over that of the run.
 */
export function deformBandEdges(
  edges: BandEdges,
  deformationPotentials: readonly [number, number],
  volumeRatio: number,
): BandEdges {
  checkEdges(edges);
  checkPair(deformationPotentials, "the deformation potentials");
  checkArgument(
    volumeRatio > 0 && volumeRatio < Infinity,
    `the ratio of volumes cannot be ${volumeRatio}`,
  );
  const [valence, conduction] = deformationPotentials.map((alpha) => alpha * Math.log(volumeRatio));
  return { vbm: edges.vbm + valence, cbm: edges.cbm + conduction, warnings: edges.warnings };
}

export function energiesBelow(vacuumLevel: number, { vbm, cbm }: BandEdges): IonisationEnergies {
  return { ionisationPotential: vacuumLevel - vbm, electronAffinity: vacuumLevel - cbm };
}

export function checkEdges(edges: BandEdges): void {
  const { vbm, cbm } = (edges as Partial<BandEdges> | undefined) ?? {};
  checkArgument(
    Number.isFinite(vbm) && Number.isFinite(cbm),
    "band edges are { vbm, cbm } in eV, as bandExtrema gives them",
  );
}

/** The warnings of all, each once. */
export function warningsOf(...sources: readonly Pick<BandEdges, "warnings">[]): string[] {
  return [...new Set(sources.flatMap(({ warnings = [] }) => warnings))];
}
