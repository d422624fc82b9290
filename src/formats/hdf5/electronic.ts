import { permuteAxes, type StridedArray } from "../../core/strided.ts";
import {
  ORBITALS,
  SHELLS,
  orbitalName,
  spinComponents,
  type Bands,
  type Dos,
  type SpinComponent,
} from "../../electronic/bands.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import type { Lattice } from "../../structure/lattice.ts";
import { bandRange, type BandWindows } from "../vasprun/band-range.ts";
import type { KpointsOptResults } from "../vasprun/vasprun.ts";
import type { Context } from "./context.ts";
import { kpointsOf, type KPointSet } from "./kpoints.ts";

/** What the results on a set of k-points depend on. */
export interface ElectronicPlan extends Context {
  readonly windows: BandWindows;
  readonly lattice: Lattice | undefined;
  readonly atomCount: number | undefined;
  readonly species: readonly string[] | undefined;
}

/** The results on one set of k-points. Those of KPOINTS_OPT always have their bands and DOS. */
export function electronicOf(plan: ElectronicPlan, set: KPointSet): KpointsOptResults {
  const { file, sections, lattice } = plan;
  const fermiEnergy = file.number(`results/electron_dos${set}/efermi`);
  const kpoints = lattice && kpointsOf(plan, set, lattice);
  return {
    kpoints,
    bands: set || sections.has("bands") ? bandsOf(plan, set, kpoints, fermiEnergy) : undefined,
    dos: set || sections.has("dos") ? dosOf(plan, set, fermiEnergy) : undefined,
    fermiEnergy,
  };
}

function bandsOf(
  plan: ElectronicPlan,
  set: KPointSet,
  kpoints: KPointPath | undefined,
  fermiEnergy: number | undefined,
): Bands | undefined {
  const { file, sections, warnings } = plan;
  const group = `results/electron_eigenvalues${set}`;
  const energies = file.array(`${group}/eigenvalues`, [undefined, undefined, undefined]);
  if (energies === undefined) return undefined;
  const hasKpoints = kpoints?.count === energies.shape[1];
  if (!hasKpoints) {
    warnings.add(`${group} has no k-points in a cell for its eigenvalues, so the bands have none`);
  }
  return {
    energies,
    occupations: file.array(`${group}/fermiweights`, energies.shape),
    projections: sections.has("projections")
      ? projectionsOf(plan, set, energies, fermiEnergy)
      : undefined,
    kpoints: hasKpoints ? kpoints : undefined,
    fermiEnergy,
  };
}

function projectionsOf(
  plan: ElectronicPlan,
  set: KPointSet,
  energies: StridedArray,
  fermiEnergy: number | undefined,
): Bands["projections"] {
  const { file, windows, warnings, atomCount } = plan;
  const path = `results/projectors${set}/par`;
  const range = file.shape(path) && bandRange(energies, fermiEnergy, windows, warnings, file.error);
  // Stored as [component, atom, orbital, k, band].
  const expected = [undefined, atomCount, undefined, ...energies.shape.slice(1)];
  const stored = range && file.array(path, expected, range);
  if (!range || !stored) return undefined;
  return {
    ...permuteAxes(stored, [0, 3, 4, 1, 2]),
    components: componentsOf(plan, path, stored),
    orbitals: orbitalsOf(plan, set, stored.shape[2]),
    species: plan.species,
    firstBand: range[0],
  };
}

function dosOf(
  plan: ElectronicPlan,
  set: KPointSet,
  fermiEnergy: number | undefined,
): Dos | undefined {
  const { file, sections, warnings, atomCount } = plan;
  const group = `results/electron_dos${set}`;
  const energies = file.array(`${group}/energies`, [undefined])?.data;
  const total = energies && file.array(`${group}/dos`, [undefined, energies.length]);
  if (!energies || !total) return undefined;
  const integrated = file.array(`${group}/dosi`, total.shape);
  if (!integrated) warnings.add(`${group} has no integrated DOS, so that is NaN`);
  // Stored as [component, atom, orbital, energy].
  const stored = sections.has("partialDos")
    ? file.array(`${group}/dospar`, [undefined, atomCount, undefined, energies.length])
    : undefined;
  return {
    energies,
    total,
    integrated: integrated ?? { ...total, data: total.data.map(() => NaN) },
    components: componentsOf(plan, `${group}/dos`, total),
    partial: stored && {
      ...permuteAxes(stored, [0, 3, 1, 2]),
      components: componentsOf(plan, `${group}/dospar`, stored),
      orbitals: orbitalsOf(plan, set, stored.shape[2]),
      species: plan.species,
    },
    fermiEnergy,
  };
}

function componentsOf({ file }: Context, path: string, { shape }: StridedArray): SpinComponent[] {
  const components = spinComponents(shape[0]);
  if (components) return components;
  throw file.error(`${path} has ${shape[0]} spin components, and VASP writes 1, 2 or 4`);
}

/** The file lists sixteen names even where it has fewer orbitals. */
function orbitalsOf({ file, incar }: Context, set: KPointSet, count: number): string[] {
  // Three columns cannot be single orbitals, and LORBIT = 10 asks for whole shells.
  const areShells = count === 3 || (count === 4 && incar.LORBIT === 10);
  const listed = () => file.texts(`results/projectors${set}/lchar`) ?? ORBITALS;
  const names = areShells ? SHELLS : listed();
  if (names.length >= count) return names.slice(0, count).map(orbitalName);
  throw file.error(`there are ${count} orbitals, but only ${names.length} names for them`);
}
