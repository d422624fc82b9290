import { allocate } from "../../core/allocate.ts";
import { checkChoice } from "../../core/errors.ts";
import { linearCombination, sum } from "../../numeric/sum.ts";
import { neighbourList } from "../../structure/neighbours.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkCount, checkPositive } from "../checks.ts";
import { atomsBySpecies } from "../species.ts";
import {
  analyseFrames,
  checkFrameCount,
  type Accumulator,
  type FrameOptions,
  type FrameResult,
  type FrameSource,
  type TrajectoryFrame,
} from "./frames.ts";

export interface PairCorrelationOptions extends FrameOptions {
  /** In Å. By default half the first cell's least height, but from 5 to 10 Å; for the wiki, 10 Å. */
  readonly cutoff?: number | undefined;
  /** 200 by default; for the wiki, 300. */
  readonly bins?: number | undefined;
  /**
   * `vasp-wiki` gives the numbers of the script in VASP's tutorials: bins centred on k·Δr, shells of
   * 4πr²Δr, the mean volume, no images of an atom itself, and a division by one frame too few.
   */
  readonly convention?: "standard" | "vasp-wiki" | undefined;
}

/** g(r) of all atoms, or of a pair of species. */
export interface PairCurve {
  readonly values: Float64Array;
  /** The mean number of neighbours up to the outer edge of each bin. */
  readonly coordination: Float64Array;
  /** The ordered pairs in all bins, summed over the frames. */
  readonly pairCount: number;
}

/** g(r) of the species A and B, which equals that of B and A. `coordination` counts B around A. */
export interface PartialPairCurve extends PairCurve {
  readonly species: readonly [string, string];
  /** The mean number of A around B. */
  readonly reverseCoordination: Float64Array;
}

export interface PairCorrelation {
  /** The middle of each bin, in Å. */
  readonly distances: Float64Array;
  /** In Å. */
  readonly binWidth: number;
  readonly total: PairCurve;
  /** Each pair of species once: AA, AB, …, BB, … */
  readonly partials: readonly PartialPairCurve[];
  readonly frameCount: number;
  readonly warnings: readonly string[];
}

/**
 * The pair correlation function, or radial distribution function: the mean over frames of
 * V n_AB / (N_A N_B · shell volume), with each frame's own volume V and all periodic images. It
 * holds one frame at a time.
 * @example
 * const { distances, total, partials } = pairCorrelation(trajectory, { cutoff: 6, from: 1000 });
 * await pairCorrelation(readXdatcarFrames(stream), { stride: 10 });
 */
export function pairCorrelation<Source extends FrameSource>(
  frames: Source,
  options: PairCorrelationOptions = {},
): FrameResult<Source, PairCorrelation> {
  const { convention = "standard" } = options;
  checkChoice("the convention", convention, ["standard", "vasp-wiki"]);
  const isWiki = convention === "vasp-wiki";
  const { bins = isWiki ? 300 : 200, cutoff } = options;
  checkCount("bins", bins, 1);
  checkPositive("the cutoff", cutoff ?? 1);
  return analyseFrames(
    frames,
    options,
    ["cutoff", "bins", "convention"],
    ({ structure: first }) => {
      const usual = isWiki ? 10 : Math.max(5, Math.min(10, Math.min(...first.lattice.heights) / 2));
      return new Histogram(first, cutoff ?? usual, bins, isWiki);
    },
  );
}

class Histogram implements Accumulator<PairCorrelation> {
  readonly #first: Structure;
  readonly #cutoff: number;
  readonly #bins: number;
  readonly #isWiki: boolean;
  readonly #groups: ReturnType<typeof atomsBySpecies>;
  readonly #kinds: Int32Array;
  /** [kind, kind, bin], with each pair under one order: its count, and the sum of the volumes. */
  readonly #counts: Float64Array;
  readonly #weighted: Float64Array;
  #frameCount = 0;
  #volumeSum = 0;
  #reachesImages = false;

  constructor(first: Structure, cutoff: number, bins: number, isWiki: boolean) {
    this.#first = first;
    this.#cutoff = cutoff;
    this.#bins = bins;
    this.#isWiki = isWiki;
    this.#groups = atomsBySpecies(first);
    const symbols = this.#groups.map(({ symbol }) => symbol);
    this.#kinds = Int32Array.from(first.species, (symbol) => symbols.indexOf(symbol));
    this.#counts = allocate(symbols.length ** 2 * bins, "the histogram");
    this.#weighted = allocate(this.#counts.length, "the histogram");
  }

  add({ structure }: TrajectoryFrame): void {
    const { starts, neighbours, distances } = neighbourList(structure, this.#cutoff, {
      half: true,
    });
    const [bins, kinds, counts, weighted] = [this.#bins, this.#kinds, this.#counts, this.#weighted];
    const { volume } = structure.lattice;
    const [perLength, offset] = [bins / this.#cutoff, this.#isWiki ? 0.5 : 0];
    const lastBin = this.#isWiki ? bins : bins - 1;
    for (let atom = 0; atom < kinds.length; atom++) {
      const row = kinds[atom] * this.#groups.length;
      for (let pair = starts[atom]; pair < starts[atom + 1]; pair++) {
        if (neighbours[pair] === atom) {
          if (this.#isWiki) continue;
          this.#reachesImages = true;
        }
        const bin = Math.min(lastBin, Math.floor(distances[pair] * perLength + offset));
        if (bin === bins) continue;
        const slot = (row + kinds[neighbours[pair]]) * bins + bin;
        counts[slot]++;
        weighted[slot] += volume;
      }
    }
    this.#frameCount++;
    this.#volumeSum += volume;
  }

  finish(): PairCorrelation {
    const [groups, frameCount, { atomCount }] = [this.#groups, this.#frameCount, this.#first];
    if (this.#isWiki) checkFrameCount(frameCount, 2, "the wiki's convention");
    const binWidth = this.#cutoff / this.#bins;
    const middle = this.#isWiki ? 0 : 0.5;
    const distances = new Float64Array(this.#bins).map((_, bin) => (bin + middle) * binWidth);
    const kinds = groups.map((_, kind) => kind);
    const partials = kinds.flatMap((a) =>
      kinds.slice(a).map((b) => ({
        species: [groups[a].symbol, groups[b].symbol] as const,
        ...this.#curve([[a, b]], groups[a].atoms.length, groups[b].atoms.length),
        reverseCoordination: this.#curve([[b, a]], groups[b].atoms.length, 1).coordination,
      })),
    );
    const everyPair = kinds.flatMap((a) => kinds.map((b) => [a, b]));
    const total = this.#curve(everyPair, atomCount, atomCount);
    return { distances, binWidth, total, partials, frameCount, warnings: this.#warnings() };
  }

  #curve(pairs: readonly number[][], centres: number, others: number): PairCurve {
    const [bins, frames, width] = [this.#bins, this.#frameCount, this.#cutoff / this.#bins];
    const ordered = (table: Float64Array) =>
      pairs
        .flatMap(([a, b]) => [a * this.#groups.length + b, b * this.#groups.length + a])
        .reduce<Float64Array>(
          (all, row) => linearCombination(1, all, 1, table.subarray(row * bins, (row + 1) * bins)),
          new Float64Array(bins),
        );
    const counts = ordered(this.#counts);
    const shell = (bin: number) =>
      4 * Math.PI * width ** 3 * (this.#isWiki ? bin ** 2 : ((bin + 1) ** 3 - bin ** 3) / 3);
    const meanWeighted = this.#isWiki
      ? counts.map((count) => (count * this.#volumeSum) / frames / (frames - 1))
      : ordered(this.#weighted).map((weighted) => weighted / frames);
    let within = 0;
    return {
      values: meanWeighted.map((n, bin) => shell(bin) && n / (centres * others * shell(bin))),
      coordination: counts.map((count) => (within += count) / (centres * frames)),
      pairCount: sum(counts),
    };
  }

  #warnings(): string[] {
    const warnings = [];
    if (this.#first.periodic.includes(false))
      warnings.push("an axis is open, so g(r) scales with the vacuum; the coordination does not");
    if (this.#reachesImages && this.#frameCount > 1)
      warnings.push("the cutoff reaches each atom's own images, which make peaks of their own");
    if (this.#first.occupancies)
      warnings.push("shared or partly empty sites count as full of their main element");
    return warnings;
  }
}
