import { bandEdges, bandGap } from "./band-gap.ts";
import { checkBands, type Bands } from "./bands.ts";

/** In eV, not shifted by the Fermi energy. */
export interface BandExtrema {
  /** The highest level that is more than half full. */
  readonly vbm: number;
  /** The lowest of the others. */
  readonly cbm: number;
  readonly warnings: readonly string[];
}

/**
 * The band edges over all k-points and spins, for aligning bands. They are those of `bandGap`,
 * except that a metal has them too, with a warning: the levels next to its Fermi energy.
 * @example bandExtrema(parseOutcar(bytes).bands) // { vbm: 2.8952, cbm: 4.411, warnings: [] }
 */
export function bandExtrema(bands: Bands | undefined): BandExtrema {
  const gap = bandGap(bands);
  if (!gap.metal) return { vbm: gap.vbm, cbm: gap.cbm, warnings: gap.warnings };

  const { vbm, cbm } = bandEdges(checkBands(bands), {});
  const doubt =
    "a band is partly filled, as in a metal: the edges are only the levels next to the Fermi energy";
  return { vbm: vbm.energy, cbm: cbm.energy, warnings: [doubt, ...gap.warnings] };
}
