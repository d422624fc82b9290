import { MAX_ATOMS } from "../../core/allocate.ts";
import { elementOfLabel } from "../../core/elements.ts";
import { determinant, matrixFromFlat } from "../../core/matrix.ts";
import { Lattice, spansVolume } from "../../structure/lattice.ts";
import { Structure, type AxisFlags, type StructureData } from "../../structure/structure.ts";
import { fromDirectVelocities } from "../poscar/velocities.ts";
import { numberTag } from "../vasprun/header.ts";
import type { AtomType } from "../vasprun/vasprun.ts";
import type { Context } from "./context.ts";
import type { Hdf5File } from "./file.ts";

export const INITIAL = "input/poscar";
export const FINAL = "results/positions";
export const STEPS = "intermediate/ion_dynamics";

/** What all the structures of a run share. */
export interface Atoms {
  readonly count: number;
  readonly atomTypes: readonly AtomType[];
  readonly shared: Pick<StructureData, "title" | "species" | "types" | "selectiveDynamics">;
}

/** Nothing, if none of the groups has positions. */
export function atomsOf(
  { file, incar, warnings }: Context,
  groups: readonly string[] = [FINAL, INITIAL, STEPS],
): Atoms | undefined {
  const count = groups
    .map((group) => file.shape(`${group}/position_ions`)?.at(-2))
    .find((length) => length !== undefined);
  if (count === undefined) return undefined;
  if (count > MAX_ATOMS)
    throw file.error(`the file declares ${count} atoms`, { code: "too-large" });
  const either = <T>(name: string, read: (path: string) => T | undefined) =>
    read(`${groups[0]}/${name}`) ?? read(`${INITIAL}/${name}`);

  const labels = either("ion_types", (path) => file.texts(path));
  const counts = [...(either("number_ion_types", (path) => file.numbers(path)) ?? [count])];
  const total = counts.reduce((sum, n) => sum + n, 0);
  if (total !== count || !counts.every((n) => Number.isInteger(n) && n >= 0)) {
    throw file.error(`number_ion_types does not add up to the ${count} positions`);
  }
  const isNamed = labels?.length === counts.length && !labels.includes("");
  if (!isNamed) warnings.add("the file does not tell each atom's element, so they are X1, X2, …");
  const masses = [incar.POMASS].flat();
  // The rest is known from the potential alone, which is licensed and so is never read.
  const atomTypes = counts.map((n, type) => ({
    symbol: isNamed ? (elementOfLabel(labels[type]) ?? labels[type]) : `X${type + 1}`,
    count: n,
    mass: masses.length === counts.length ? Number(masses[type]) : NaN,
    valence: NaN,
    potential: "",
  }));

  const types = counts.flatMap((n, type) => new Array<number>(n).fill(type));
  const isSelective = either("selective_dynamics", (path) => file.number(path)) !== 0;
  const flags = isSelective
    ? either("selective_dynamics_ions", (path) => file.array(path, [count, 3]))?.data
    : undefined;
  const shared = {
    title: typeof incar.SYSTEM === "string" ? incar.SYSTEM : file.text(`${INITIAL}/system`),
    species: Object.freeze(types.map((type) => atomTypes[type].symbol)),
    types: Object.freeze(types),
    selectiveDynamics: flags && Object.freeze(types.map((_, atom) => flagsAt(flags, 3 * atom))),
  };
  return { count, atomTypes, shared };
}

function flagsAt(flags: Float64Array, at: number): AxisFlags {
  return [flags[at] !== 0, flags[at + 1] !== 0, flags[at + 2] !== 0];
}

/** Nothing, if the nine numbers have overflowed or collapsed. */
export function latticeFrom(vectors: Float64Array): Lattice | undefined {
  const matrix = matrixFromFlat(vectors);
  return spansVolume(matrix) ? new Lattice(matrix) : undefined;
}

/** The cell of a group laid out like a POSCAR, with the scaling of its Cartesian positions. */
function cellOf(file: Hdf5File, group: string) {
  const vectors = file.array(`${group}/lattice_vectors`, [3, 3])?.data;
  if (vectors === undefined) return undefined;
  // As in a POSCAR: one factor, three for x, y and z, or the volume as a negative number.
  let factors = [...(file.numbers(`${group}/scale`) ?? [1])];
  if (factors[0] < 0) {
    factors = [Math.cbrt(-factors[0] / Math.abs(determinant(matrixFromFlat(vectors))))];
  }
  const scaled = (flat: Float64Array) =>
    flat.map((value, i) => value * factors[factors.length === 3 ? i % 3 : 0]);
  return { lattice: latticeFrom(scaled(vectors)), scaled };
}

/** A cell for the k-points of a file that has no atoms. */
export function bareLatticeOf(file: Hdf5File): Lattice | undefined {
  return cellOf(file, FINAL)?.lattice ?? cellOf(file, INITIAL)?.lattice;
}

/** The initial or the final structure. */
export function structureOf(context: Context, group: string, atoms: Atoms): Structure | undefined {
  const { file, warnings } = context;
  const positions = file.array(`${group}/position_ions`, [atoms.count, 3])?.data;
  if (positions === undefined) return undefined;
  const cell = cellOf(file, group);
  if (!cell?.lattice) {
    warnings.add(`${group} has no usable cell and was left out`);
    return undefined;
  }
  const isCartesian = file.number(`${group}/direct_coordinates`) === 0;
  return new Structure({
    ...atoms.shared,
    lattice: cell.lattice,
    ...(isCartesian ? { cartesian: cell.scaled(positions) } : { fractional: positions }),
    velocities: velocitiesOf(context, group, atoms, cell.lattice),
  });
}

/** In Å/fs. A run without dynamics stores zeros, which are left out as vasprun.xml does. */
function velocitiesOf({ file, incar }: Context, group: string, { count }: Atoms, lattice: Lattice) {
  const velocities = file.array(`${group}/ion_velocities`, [count, 3])?.data;
  if (!velocities?.some((value) => value !== 0)) return undefined;
  if (!file.number(`${group}/direct_coordinates_velocities`)) return velocities;
  const timeStep = numberTag(incar, "POTIM");
  return timeStep ? fromDirectVelocities(velocities, lattice, timeStep) : undefined;
}
