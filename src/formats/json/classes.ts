// What is stored of each class. These names and fields are a file format: add, but never change.

import { KPointPath, type KPointPathData } from "../../electronic/kpoint-path.ts";
import { VolumetricGrid, type VolumetricGridData } from "../../grid/volumetric-grid.ts";
import { Lattice } from "../../structure/lattice.ts";
import { Structure, type StructureData } from "../../structure/structure.ts";
import { Trajectory, type TrajectoryData } from "../../structure/trajectory.ts";
import { Vasprun, type VasprunData } from "../vasprun/vasprun.ts";
import { checkArgument } from "../../core/errors.ts";
import type { Matrix3 } from "../../core/matrix.ts";

interface StoredClass {
  readonly name: string;
  /** The fields to store, if the value is of this class. */
  readonly fieldsOf: (value: object) => object | undefined;
  /** The constructors check what they are given. */
  readonly make: (fields: object) => object;
}

function stored<T extends object, Data extends object>(
  name: string,
  type: abstract new (...parameters: never[]) => T,
  fieldsOf: (value: T) => Data,
  make: (fields: Data) => T,
): StoredClass {
  return {
    name,
    fieldsOf: (value) => (value instanceof type ? fieldsOf(value) : undefined),
    make: (fields) => make(fields as Data),
  };
}

function pick<T extends object, Key extends keyof T>(value: T, ...keys: Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, value[key]])) as Pick<T, Key>;
}

export function storedClasses(): StoredClass[] {
  return [
    stored(
      "Lattice",
      Lattice,
      ({ matrix }): { matrix: Matrix3 } => ({ matrix }),
      ({ matrix }) => new Lattice(matrix),
    ),
    stored(
      "Structure",
      Structure,
      (value): StructureData =>
        pick(
          value,
          "title",
          "lattice",
          "periodic",
          "species",
          "fractional",
          "types",
          "selectiveDynamics",
          "velocities",
          "occupancies",
          "properties",
          "restart",
        ),
      (fields) => new Structure(fields),
    ),
    stored(
      "Trajectory",
      Trajectory,
      (value): TrajectoryData => ({
        ...pick(value, "title", "periodic", "species", "types", "warnings"),
        lattices: value.hasFixedCell ? value.lattices.slice(0, 1) : value.lattices,
        fractional: value.fractional.data,
      }),
      (fields) => new Trajectory(fields),
    ),
    stored(
      "KPointPath",
      KPointPath,
      (value): KPointPathData =>
        pick(
          value,
          "lattice",
          "mode",
          "pointsPerSegment",
          "mesh",
          "labels",
          "breaks",
          "points",
          "weights",
        ),
      (fields) => new KPointPath(fields),
    ),
    stored(
      "VolumetricGrid",
      VolumetricGrid,
      (value): VolumetricGridData => ({
        ...pick(value, "kind", "componentName", "shape", "structure", "warnings", "restart"),
        values: value.storedComponents,
      }),
      (fields) => new VolumetricGrid(fields),
    ),
    stored(
      "Vasprun",
      Vasprun,
      (value) => Object.fromEntries(Object.entries(value)) as VasprunData,
      makeVasprun,
    ),
  ];
}

function makeVasprun(fields: VasprunData): Vasprun {
  const lists: unknown[] = [fields.steps, fields.atomTypes, fields.warnings];
  checkArgument(lists.every(Array.isArray), "a Vasprun needs its steps, atomTypes and warnings");
  checkArgument(
    !["__proto__", "valences"].some((key) => Object.hasOwn(fields, key)),
    "a Vasprun has no such field",
  );
  return new Vasprun(fields);
}
