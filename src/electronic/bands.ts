import { BravaisError, checkArgument } from "../core/errors.ts";
import type { StridedArray } from "../core/strided.ts";
import type { KPointPath } from "./kpoint-path.ts";

/**
 * What the first index of a projection or a density of states stands for: `total` without spin,
 * `up` and `down` with collinear spin, and `total`, `mx`, `my`, `mz` with non-collinear spin.
 */
export type SpinComponent = "total" | "up" | "down" | "mx" | "my" | "mz";

/** Values whose first index is a spin component, and whose last two are an atom and an orbital. */
export interface OrbitalArray extends StridedArray {
  readonly components: readonly SpinComponent[];
  readonly orbitals: readonly string[];
  /** One symbol for each atom, if the file names them. */
  readonly species?: readonly string[] | undefined;
}

/** The weight of each state on each atom's orbitals: [component, k, band, atom, orbital]. */
export interface Projections extends OrbitalArray {
  /** The band that has index 0 here. It is above 0 only if a window was asked for. */
  readonly firstBand: number;
}

/** Kohn-Sham levels. */
export interface Bands {
  /** [spin, k, band], in eV, not shifted by the Fermi energy and not always sorted. */
  readonly energies: StridedArray;
  /** [spin, k, band]. Full is 1, also without spin; some smearings stray outside 0 to 1. */
  readonly occupations?: StridedArray | undefined;
  readonly projections?: Projections | undefined;
  readonly kpoints?: KPointPath | undefined;
  /** In eV. */
  readonly fermiEnergy?: number | undefined;
}

/** The density of states on each atom's orbitals: [component, energy, atom, orbital], in states/eV. */
export type PartialDos = OrbitalArray;

/** The density of states of the cell. Without spin it counts both spins; spin down is positive. */
export interface Dos {
  /** In eV, not shifted by the Fermi energy. */
  readonly energies: Float64Array;
  /** [component, energy], in states/eV. */
  readonly total: StridedArray;
  /** [component, energy]: the states below each energy. */
  readonly integrated: StridedArray;
  readonly components: readonly SpinComponent[];
  readonly partial?: PartialDos | undefined;
  /** In eV. */
  readonly fermiEnergy?: number | undefined;
}

/** Takes `run.bands` as it is, and says so if the run has none. */
export function checkBands(bands: Bands | undefined): Bands {
  if (bands === undefined) throw new BravaisError("missing-data", "there are no eigenvalues");
  checkArgument(
    (bands as { energies?: Partial<StridedArray> } | null)?.energies?.shape?.length === 3,
    "expected bands, such as run.bands",
  );
  return bands;
}

/** The k-points of bands, for work that cannot do without them. */
export function kpointsOfBands({ kpoints }: Bands): KPointPath {
  if (kpoints) return kpoints;
  throw new BravaisError(
    "missing-data",
    "these bands have no k-points in a cell; read them with the option structure",
  );
}

/** The names of 1, 2 or 4 sets of values. */
export function spinComponents(count: number): SpinComponent[] | undefined {
  if (count === 1) return ["total"];
  if (count === 2) return ["up", "down"];
  return count === 4 ? ["total", "mx", "my", "mz"] : undefined;
}

export const SHELLS = ["s", "p", "d", "f"];

/** In VASP's order and spelling, for the files that do not name their columns. */
// prettier-ignore
export const ORBITALS = [
  "s", "py", "pz", "px", "dxy", "dyz", "dz2", "dxz", "dx2", "f-3", "f-2", "f-1", "f0", "f1", "f2", "f3",
];

const F_ORBITALS = ["fy3x2", "fxyz", "fyz2", "fz3", "fxz2", "fzx2", "fx3"];

/** One name for each orbital, whichever way a version of VASP spells it. */
export function orbitalName(label: string): string {
  if (label === "dx2" || label === "x2-y2") return "dx2-y2";
  const m = /^f(-?[0-3])$/.exec(label)?.[1];
  return m === undefined ? label : F_ORBITALS[Number(m) + 3];
}
