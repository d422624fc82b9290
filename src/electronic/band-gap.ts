import { BravaisError, checkArgument } from "../core/errors.ts";
import { indices, type StridedArray } from "../core/strided.ts";
import { checkBands, type Bands } from "./bands.ts";

export interface BandGapOptions {
  /** Count the levels up to this energy (eV) as occupied, in place of reading the occupations. */
  readonly fermiEnergy?: number | undefined;
  /** The gap within one spin channel: 0 for up, 1 for down. By default over both. */
  readonly spin?: number | undefined;
}

/** One level, by its indices from 0. */
export interface BandIndex {
  readonly spin: number;
  readonly kpoint: number;
  readonly band: number;
}

export interface Insulator {
  readonly metal: false;
  /** In eV. */
  readonly energy: number;
  /** Whether some one k-point attains the gap. */
  readonly direct: boolean;
  /** The smallest gap at one k-point, in eV. */
  readonly directEnergy: number;
  /** The highest occupied level in eV, not shifted by the Fermi energy. */
  readonly vbm: number;
  /** The lowest empty level, likewise. */
  readonly cbm: number;
  readonly vbmIndex: BandIndex;
  readonly cbmIndex: BandIndex;
  readonly warnings: readonly string[];
}

export interface Metal {
  readonly metal: true;
  readonly energy: 0;
  readonly direct: false;
  readonly vbm?: undefined;
  readonly cbm?: undefined;
  readonly warnings: readonly string[];
}

export type BandGap = Insulator | Metal;

/** Half of the last digit that VASP prints, in eV. */
const SAME_ENERGY = 0.5e-4;

/** A metal's coarse mesh can leave its occupied and empty levels a little apart, but not by this (eV). */
const SUSPICIOUS_SEPARATION = 0.5;

interface Level extends BandIndex {
  readonly energy: number;
}

/** The edges at one k-point, over both spins. */
interface Edges {
  readonly occupied: Level;
  readonly empty: Level;
  /** Occupied levels in each spin channel. */
  readonly counts: readonly number[];
}

/**
 * The gap over both spins and all k-points, those of weight zero too. A level is occupied if it is
 * more than half full. If the number of occupied levels differs between k-points, a band crosses
 * the Fermi level and the result is a metal, however far apart the sampled levels lie.
 * @example bandGap(parseVasprun(bytes).bands) // { energy: 0.5726, direct: false, vbm, cbm, … }
 */
export function bandGap(levels: Bands | undefined, options: BandGapOptions = {}): BandGap {
  const bands = checkBands(levels);
  const { edges, vbm, cbm } = bandEdges(bands, options);
  const energy = cbm.energy - vbm.energy;
  const crosses = edges.some(({ counts }) => counts.some((n, spin) => n !== edges[0].counts[spin]));
  if (crosses || energy <= 0) {
    const doubt =
      `the number of occupied levels differs between k-points, as in a metal, yet occupied and ` +
      `empty levels are ${energy.toFixed(3)} eV apart: the mesh is coarse or the bands are not converged`;
    return {
      metal: true,
      energy: 0,
      direct: false,
      warnings: energy > SUSPICIOUS_SEPARATION ? [doubt] : [],
    };
  }

  const gapAt = ({ occupied, empty }: Edges) => empty.energy - occupied.energy;
  const narrowest = edges.reduce((a, b) => (gapAt(b) < gapAt(a) ? b : a));
  const direct = gapAt(narrowest) - energy <= SAME_ENERGY;
  const indexOf = ({ spin, kpoint, band }: Level) => ({ spin, kpoint, band });
  return {
    metal: false,
    energy,
    direct,
    directEnergy: gapAt(narrowest),
    vbm: vbm.energy,
    cbm: cbm.energy,
    vbmIndex: indexOf(direct ? narrowest.occupied : vbm),
    cbmIndex: indexOf(direct ? narrowest.empty : cbm),
    warnings: partialFillingWarnings(bands, vbm, cbm),
  };
}

/**
 * The Fermi energy that the occupations imply, in eV: the top of the valence band if there is a gap,
 * and otherwise where the occupation passes a half. It serves when a file's own is missing, or is
 * that of a line-mode run.
 */
export function fermiEnergyFromOccupations(bands: Bands): number {
  const { occupations } = checkBands(bands);
  if (occupations === undefined)
    throw new BravaisError("missing-data", "these bands have no occupations");
  const { vbm, cbm } = bandEdges(bands, {});
  if (!bandGap(bands).metal) return vbm.energy;
  const [above, below] = [valueOf(occupations, vbm), valueOf(occupations, cbm)];
  return vbm.energy + ((cbm.energy - vbm.energy) * (above - 0.5)) / (above - below);
}

/** The edges at each k-point, and the highest occupied and lowest empty level of all. */
export function bandEdges(bands: Bands, options: BandGapOptions) {
  const isOccupied = occupationRule(bands, options);
  const [spinCount, kpointCount] = bands.energies.shape;
  const spins = options.spin === undefined ? indices(spinCount) : [options.spin];
  checkArgument(
    spins[0] in indices(spinCount),
    `there is no spin channel ${spins[0]}; these bands have ${spinCount}`,
  );
  const edges = indices(kpointCount).map((kpoint) =>
    edgesAt(bands.energies, spins, kpoint, isOccupied),
  );
  const { occupied: vbm } = edges.reduce((a, b) => (b.occupied.energy > a.occupied.energy ? b : a));
  const { empty: cbm } = edges.reduce((a, b) => (b.empty.energy < a.empty.energy ? b : a));
  if (cbm.energy - vbm.energy === Infinity) {
    const cause = cbm.band < 0 ? "every band is occupied; raise NBANDS" : "no band is occupied";
    throw new BravaisError("missing-data", `there is no gap to find: ${cause}`);
  }

  return { edges, vbm, cbm };
}

function valueOf({ data, stride }: StridedArray, { spin, kpoint, band }: BandIndex): number {
  const value = data[spin * stride[0] + kpoint * stride[1] + band * stride[2]];
  if (!Number.isNaN(value)) return value;
  throw new BravaisError(
    "missing-data",
    `band ${band + 1} at k-point ${kpoint + 1} is NaN, so the gap is unknown`,
  );
}

function occupationRule(
  { occupations, ...bands }: Bands,
  options: BandGapOptions,
): (level: Level) => boolean {
  if (occupations && options.fermiEnergy === undefined)
    return (level) => valueOf(occupations, level) > 0.5;
  const fermiEnergy = options.fermiEnergy ?? bands.fermiEnergy;
  if (fermiEnergy === undefined) {
    throw new BravaisError("missing-data", "these bands have no occupations; give a fermiEnergy");
  }
  checkArgument(Number.isFinite(fermiEnergy), `the Fermi energy is ${fermiEnergy}`);
  return ({ energy }) => energy <= fermiEnergy + SAME_ENERGY;
}

function edgesAt(
  energies: StridedArray,
  spins: readonly number[],
  kpoint: number,
  isOccupied: (level: Level) => boolean,
): Edges {
  const bandCount = energies.shape[2];
  let occupied: Level = { spin: -1, kpoint, band: -1, energy: -Infinity };
  let empty: Level = { ...occupied, energy: Infinity };
  const counts = new Array<number>(energies.shape[0]).fill(0);
  for (const spin of spins) {
    for (let band = 0; band < bandCount; band++) {
      const level = { spin, kpoint, band, energy: valueOf(energies, { spin, kpoint, band }) };
      if (isOccupied(level)) {
        counts[spin]++;
        if (level.energy >= occupied.energy) occupied = level;
      } else if (level.energy < empty.energy) {
        empty = level;
      }
    }
  }
  return { occupied, empty, counts };
}

/** With few k-points, a partly filled level has the same count everywhere and passes for an edge. */
function partialFillingWarnings({ occupations }: Bands, vbm: Level, cbm: Level): string[] {
  if (occupations === undefined) return [];
  const [top, bottom] = [valueOf(occupations, vbm), valueOf(occupations, cbm)];
  if (top > 0.9 && bottom < 0.1) return [];
  return [
    `the band edges are partly filled (occupations ${top.toFixed(2)} and ${bottom.toFixed(2)}): ` +
      "the system may be a metal, or the smearing too wide",
  ];
}
