// The upper envelope of a density's spectrum: the strongest wave in each shell of equal |G|.

import type { Spectrum } from "../numeric/fft.ts";
import { rowStart, shareOf } from "../numeric/spectrum.ts";
import type { Lattice } from "../structure/lattice.ts";
import { squaredWaveNumber } from "./waves.ts";

/** The strongest wave of each shell, by rising |G|. */
export interface SpectrumShells {
  /** |G| in 1/Å. */
  readonly waveNumbers: Float64Array;
  /** |c(G)|/c(0). */
  readonly amplitudes: Float64Array;
}

/** Waves weaker than this share of c(0) count as noise. */
const WEAKEST = 1e-4;

/**
 * @param abscissa - What shells are told apart by, from |G|². Waves for which it is not finite are
 * left out.
 * @param tolerance - A gap of this much in the abscissa starts a new shell.
 */
export function findShells(
  spectrum: Spectrum,
  lattice: Lattice,
  abscissa: (gSquared: number) => number,
  tolerance: number,
): SpectrumShells {
  const forEach = (visit: (x: number, gSquared: number, amplitude: number) => void) => {
    forEachStrongWave(spectrum, lattice, (gSquared, amplitude) => {
      const x = abscissa(gSquared);
      if (Number.isFinite(x)) visit(x, gSquared, amplitude);
    });
  };
  // There may be millions of waves, so only one number of each is held.
  let count = 0;
  forEach(() => count++);
  const sorted = new Float64Array(count);
  forEach((x) => (sorted[--count] = x));
  const starts = sorted.sort().filter((x, i) => i === 0 || x - sorted[i - 1] >= tolerance);

  const waveNumbers = new Float64Array(starts.length);
  const amplitudes = new Float64Array(starts.length);
  forEach((x, gSquared, amplitude) => {
    const shell = lastAtOrBelow(starts, x);
    if (amplitude <= amplitudes[shell]) return;
    amplitudes[shell] = amplitude;
    waveNumbers[shell] = Math.sqrt(gSquared);
  });
  return { waveNumbers, amplitudes };
}

/** Visits the waves with m₁ ≥ 0; the others have the same |G| and amplitude. */
function forEachStrongWave(
  { shape, data }: Spectrum,
  lattice: Lattice,
  visit: (gSquared: number, amplitude: number) => void,
): void {
  const gSquared = squaredWaveNumber(lattice);
  const [top1, top2, top3] = shape.map((count) => Math.floor(count / 2));
  const leastPower = (WEAKEST * data[0]) ** 2;
  for (let m3 = -top3; m3 <= top3; m3++) {
    for (let m2 = -top2; m2 <= top2; m2++) {
      const share = shareOf(m2, shape[1]) * shareOf(m3, shape[2]);
      for (let m1 = 0, at = rowStart(shape, m2, m3); m1 <= top1; m1++, at += 2) {
        const power = data[at] * data[at] + data[at + 1] * data[at + 1];
        if (power < leastPower) continue;
        const amplitude = (share * shareOf(m1, shape[0]) * Math.sqrt(power)) / data[0];
        if (amplitude >= WEAKEST) visit(gSquared(m1, m2, m3), amplitude);
      }
    }
  }
}

function lastAtOrBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
