// At the transition, Binder's cumulant does not depend on the lattice's size:
// K. Binder, Z. Phys. B 43, 119 (1981).

import { BOLTZMANN } from "../../core/units.ts";
import { meanOf } from "../../numeric/sum.ts";
import type { Samples } from "./sampler.ts";

/** Runs at one temperature on two lattices. */
export interface SamplePair {
  readonly large: Samples;
  readonly small: Samples;
}

/** How many times longer than the others the run at the crossing is. */
export const FINAL_LENGTH = 10;

const BLOCKS = 10;
/** For the long run at the crossing. An error from ten blocks is itself uncertain by a quarter. */
const JACKKNIFE_BLOCKS = 30;
const MAX_BISECTIONS = 12;
const MAX_FINAL_RUNS = 4;

export function varianceOf(values: Float64Array): number {
  const mean = meanOf(values);
  return meanOf(values.map((value) => (value - mean) ** 2));
}

/** The standard error of that variance, from blocks of samples that are long enough to be independent. */
export function varianceErrorOf(values: Float64Array): number {
  const mean = meanOf(values);
  const squares = values.map((value) => (value - mean) ** 2);
  const edge = (block: number) => Math.floor((block * values.length) / BLOCKS);
  const blocks = new Float64Array(BLOCKS).map((_, n) =>
    meanOf(squares.subarray(edge(n), edge(n + 1))),
  );
  return Math.sqrt(varianceOf(blocks) / (BLOCKS - 1));
}

/**
 * 1 − ⟨Q⁴⟩/3⟨Q²⟩², also at a nearby temperature and without one block of the samples.
 * @see Reweighting: A. M. Ferrenberg and R. H. Swendsen, Phys. Rev. Lett. 61, 2635 (1988)
 */
export function cumulantOf(
  samples: Samples,
  temperature = samples.temperature,
  without = -1,
): number {
  const { energies, orders } = samples;
  const change = (1 / temperature - 1 / samples.temperature) / BOLTZMANN;
  let [total, second, fourth] = [0, 0, 0];
  for (let n = 0; n < orders.length; n++) {
    if (Math.floor((JACKKNIFE_BLOCKS * n) / orders.length) === without) continue;
    const weight = Math.exp(-change * (energies[n] - energies[0]));
    total += weight;
    second += weight * orders[n];
    fourth += weight * orders[n] ** 2;
  }
  return 1 - (fourth * total) / (3 * second ** 2);
}

/** Positive below the transition. */
function gapOf({ large, small }: SamplePair, temperature?: number, without?: number): number {
  return cumulantOf(large, temperature, without) - cumulantOf(small, temperature, without);
}

/** In K: how far reweighting reaches, which is to where the energy has moved by its own spread. */
function reachOf({ temperature, energies }: Samples): number {
  return temperature * Math.min(0.1, (BOLTZMANN * temperature) / Math.sqrt(varianceOf(energies)));
}

/**
 * Far from the transition both cumulants are alike, and the sign of their gap is noise. There ⟨Q²⟩
 * decides: with order it is the same on both lattices, and without it falls as 1/N.
 */
function isOrdered(pair: SamplePair, spinRatio: number): boolean {
  const ratio = meanOf(pair.large.orders) / meanOf(pair.small.orders);
  return ratio > 0.95 || (ratio > Math.sqrt(spinRatio) && gapOf(pair) > 0);
}

/**
 * The temperature of the crossing and its standard error, in K; nothing if the scan has none.
 * @param scan - By rising temperature.
 * @param spinRatio - The small lattice's spins over the large one's.
 * @param run - Samples both at a further temperature, for a multiple of the usual length.
 */
export function findCrossing(
  scan: readonly SamplePair[],
  spinRatio: number,
  run: (temperature: number, length: number) => SamplePair,
): { temperature: number; error: number } | undefined {
  const last = scan.findLastIndex((pair) => isOrdered(pair, spinRatio));
  if (last < 0 || last === scan.length - 1) return undefined;
  let [below, above] = [scan[last].large, scan[last + 1].large];
  const middle = () => (below.temperature + above.temperature) / 2;
  const width = () => above.temperature - below.temperature;
  for (let n = 0; n < MAX_BISECTIONS && width() > 2 * reachOf(below); n++) {
    const pair = run(middle(), 1);
    if (isOrdered(pair, spinRatio)) below = pair.large;
    else above = pair.large;
  }

  let crossing;
  for (let n = 0, centre = middle(); n < MAX_FINAL_RUNS; n++) {
    const pair = run(centre, FINAL_LENGTH);
    const reach = reachOf(pair.large);
    const [low, high] = [centre - 1.5 * reach, centre + 1.5 * reach];
    if (gapOf(pair, low) > 0 && gapOf(pair, high) < 0) {
      crossing = crossingBetween(pair, low, high);
      if (Math.abs(crossing.temperature - centre) < reach) break;
      centre = crossing.temperature;
    } else centre = gapOf(pair) > 0 ? high : low;
  }
  return crossing;
}

function crossingBetween(pair: SamplePair, low: number, high: number) {
  const root = (without?: number) => {
    let temperature = (low + high) / 2;
    for (let step = (high - low) / 4; step > 1e-6 * temperature; step /= 2) {
      temperature += gapOf(pair, temperature, without) > 0 ? step : -step;
    }
    return temperature;
  };
  const jackknife = new Float64Array(JACKKNIFE_BLOCKS).map((_, block) => root(block));
  return { temperature: root(), error: Math.sqrt((JACKKNIFE_BLOCKS - 1) * varianceOf(jackknife)) };
}
