import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { checkGrid, checkSameGrid, type VolumetricGrid } from "../grid/volumetric-grid.ts";
import { weightBasins } from "../kernels/weight.ts";
import { sum } from "../numeric/sum.ts";
import { nearestAtomSearch } from "../structure/nearest-atom.ts";
import { fluxProblem } from "./landscape.ts";
import { valencesByAtom, type Valences } from "./valences.ts";
import { baderWarnings } from "./warnings.ts";

export interface BaderOptions extends TaskOptions {
  /**
   * The density that makes the basins, or several to add up: with VASP, AECCAR0 and AECCAR2. By
   * default the charge itself.
   */
  readonly reference?: VolumetricGrid | readonly VolumetricGrid[] | undefined;
  readonly method?: "weight" | undefined;
  /** Points whose reference is at most this, in e/Å³, belong to no atom. Off by default; 1e-3 is usual. */
  readonly vacuum?: number | undefined;
  /** ZVAL, for net charges. It is never guessed. */
  readonly valences?: Valences | undefined;
}

/** A part of the cell. */
export interface BaderRegion {
  /** The charge density integrated over it. */
  readonly electrons: number;
  /** In Å³. */
  readonly volume: number;
}

export interface BaderAtom extends BaderRegion {
  readonly symbol: string;
  /** ZVAL − electrons, positive for a cation, if `valences` were given. */
  readonly charge: number | undefined;
}

export interface BaderResult {
  /** In the order of the structure. */
  readonly atoms: readonly BaderAtom[];
  readonly vacuum: BaderRegion;
  /** Atoms and vacuum together. */
  readonly total: BaderRegion;
  readonly warnings: readonly string[];
}

/** A maximum farther than this from every atom, in Å, is a non-nuclear attractor. */
const NUCLEAR_REACH = 1;

/**
 * Divides a density among the atoms by the zero-flux surfaces of the reference density. Each
 * maximum's basin goes to the nearest atom.
 * @see M. Yu and D. R. Trinkle, J. Chem. Phys. 134, 064111 (2011)
 * @example
 * baderAnalysis(chgcar, { reference: [aeccar0, aeccar2], valences: { Na: 7, Cl: 7 } }).atoms;
 */
export function baderAnalysis(charge: VolumetricGrid, options: BaderOptions = {}): BaderResult {
  const parts = options.reference === undefined ? [] : [options.reference].flat();
  [charge, ...parts].forEach(checkGrid);
  const reference = parts.length > 0 ? parts.reduce((total, part) => total.add(part)) : charge;
  const { method = "weight", vacuum = -Infinity } = options;
  const { structure, shape, pointCount } = charge;
  checkChoice("the method", method, ["weight"]);
  checkArgument(
    typeof vacuum === "number" && vacuum < Infinity,
    "vacuum must be a density in e/Å³",
  );
  checkGrids(charge, reference);
  const valences = options.valences && valencesByAtom(options.valences, structure);

  const voxel = structure.lattice.volume / pointCount;
  const nearestAtom = nearestAtomSearch(structure);
  const regions = structure.species.map(() => ({ electrons: 0, volume: 0 }));
  let strayElectrons = 0;
  const addBasin = (maximum: number, total: number, points: number) => {
    const [nx, ny, nz] = shape;
    const row = Math.floor(maximum / nx);
    const { atom, distance } = nearestAtom(
      structure.lattice.toCartesian([
        (maximum % nx) / nx,
        (row % ny) / ny,
        Math.floor(row / ny) / nz,
      ]),
    );
    regions[atom].electrons += total * voxel;
    regions[atom].volume += points * voxel;
    if (distance > NUCLEAR_REACH) strayElectrons += total * voxel;
  };
  const problem = fluxProblem({ lattice: structure.lattice, shape, reference: reference.values });
  const { maxima, sums, sizes } = weightBasins({ ...problem, vacuum }, [charge.values], options);
  maxima.forEach((maximum, basin) => {
    addBasin(maximum, sums[0][basin], sizes[basin]);
  });

  const atoms = regions.map((region, atom) => ({
    symbol: structure.species[atom],
    ...region,
    charge: valences && valences[atom] - region.electrons,
  }));
  const total = { electrons: charge.integrate(), volume: structure.lattice.volume };
  const references = parts.map((part) => part.structure);
  const doubts = baderWarnings({ atoms, total, valences, structure, references, strayElectrons });
  return {
    atoms,
    vacuum: vacuumRegion(charge.values, reference.values, vacuum, voxel),
    total,
    warnings: [...new Set([...charge.warnings, ...reference.warnings, ...doubts])],
  };
}

function checkGrids(charge: VolumetricGrid, reference: VolumetricGrid): void {
  if (charge.structure.atomCount === 0)
    throw new BravaisError("missing-data", "the grid has no atoms");
  for (const grid of new Set([charge, reference])) {
    const role = grid === charge ? "charge" : "reference";
    if (grid.kind !== "density") {
      const hint = grid.kind === "field" ? ' Read a cube file with { kind: "density" }.' : "";
      throw new BravaisError(
        "incompatible",
        `the ${role} must be a density, but its kind is ${grid.kind}.${hint}`,
      );
    }
    if (!Number.isFinite(sum(grid.values))) {
      throw new BravaisError("missing-data", `the ${role} density holds NaN or infinite values`);
    }
  }
  checkSameGrid(charge, reference);
}

function vacuumRegion(
  values: Float64Array,
  reference: Float64Array,
  threshold: number,
  voxel: number,
): BaderRegion {
  if (threshold === -Infinity) return { electrons: 0, volume: 0 };
  let [total, points] = [0, 0];
  for (let point = 0; point < values.length; point++) {
    if (reference[point] > threshold) continue;
    total += values[point];
    points++;
  }
  return { electrons: total * voxel, volume: points * voxel };
}
