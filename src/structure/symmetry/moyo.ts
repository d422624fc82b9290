// The only module that calls moyo. It is reached from bravais/symmetry alone.

import { analyze_cell, initSync, space_group_type, type MoyoCell } from "@spglib/moyo-wasm";
import { BravaisError, checkArgument } from "../../core/errors.ts";
import {
  determinant,
  inverse,
  matrixFromFlat,
  multiply,
  transpose,
  type Matrix3,
} from "../../core/matrix.ts";
import { vectorAt, vectorFrom, type Vector3 } from "../../core/vector.ts";
import wasm from "../../kernels/generated/moyo.ts";
import { compileKernel } from "../../kernels/load.ts";
import { Lattice, wrapCoordinate } from "../lattice.ts";
import type { Structure } from "../structure.ts";
import { diagonal } from "./operations.ts";
import { findTiling, tiledOperations } from "./shrink.ts";
import type { CrystalSystem, SpaceGroup, SymmetryOptions } from "./space-group.ts";

/** What one search finds. The standard cells are symmetrised, and turned to lie along x, y and z. */
export interface Analysis {
  readonly group: SpaceGroup;
  readonly conventional: Matrix3;
  /** The conventional vectors in terms of the given ones. */
  readonly toConventional: Matrix3;
  readonly primitive: Matrix3;
  readonly primitivePositions: readonly Vector3[];
  /** For each given atom, its index in the primitive cell. */
  readonly primitiveAtoms: readonly number[];
}

let isLoaded = false;

export function analyze(structure: Structure, options: SymmetryOptions): Analysis {
  const { tolerance = 1e-3, distinguish = [] } = options;
  checkArgument(tolerance > 0 && tolerance < Infinity, "tolerance must be a positive length in Å");
  checkArgument(
    structure.atomCount > 0 && structure.fractional.every(Number.isFinite),
    "symmetry needs at least one atom, and finite positions",
  );
  // Reversing all three vectors makes a cell right-handed and leaves every atom where it is.
  const hand = Math.sign(determinant(structure.lattice.matrix));
  const wrapped = (vector: Vector3) => vectorFrom((axis) => wrapCoordinate(hand * vector[axis]));
  const lattice = new Lattice(multiply(diagonal(hand), structure.lattice.matrix));
  const positions = structure.species.map((_, atom) =>
    wrapped(vectorAt(structure.fractional, atom)),
  );
  const kinds = atomKinds(structure, distinguish);
  const tiling = findTiling({ lattice, positions, kinds }, tolerance);
  const toSmall = inverse(tiling.multiples);
  const firstAtoms = [...tiling.positions.keys()];
  const found = search(
    {
      lattice: { basis: multiply(toSmall, lattice.matrix).flat() },
      positions: [...tiling.positions.values()].map((position) => position.map(wrapCoordinate)),
      numbers: firstAtoms.map((atom) => kinds[atom]),
    },
    tolerance,
  );
  const places = new Map(firstAtoms.map((atom, place) => [atom, place]));
  const perAtom = <T>(list: readonly T[]) =>
    tiling.originals.map((atom) => list[places.get(atom) ?? 0]);
  // moyo lists its matrices column by column.
  const operations = found.operations.map(({ rotation, translation }) => ({
    rotation: transpose(matrixFromFlat(rotation)),
    translation,
  }));
  const type = space_group_type(found.number);
  const vectorsOf = (cell: MoyoCell) => matrixFromFlat(cell.lattice.basis);
  return {
    group: {
      number: found.number,
      symbol: found.hm_symbol.replaceAll(" ", ""),
      pointGroup: type.geometric_crystal_class,
      crystalSystem: type.crystal_system.toLowerCase() as CrystalSystem,
      bravaisLattice: type.bravais_class.replace("S", "C"),
      operations: tiledOperations(operations, tiling).map(({ rotation, translation }) => ({
        rotation,
        translation: wrapped(translation),
      })),
      equivalentAtoms: perAtom(found.orbits).map((place) => firstAtoms[place]),
      wyckoffLetters: perAtom(found.wyckoffs),
      siteSymmetries: perAtom(found.site_symmetry_symbols),
      warnings: warningsOf(structure, tolerance, found.symprec),
    },
    conventional: vectorsOf(found.std_cell),
    toConventional: multiply(matrixFromFlat(found.std_linear), multiply(toSmall, diagonal(hand))),
    primitive: vectorsOf(found.prim_std_cell),
    primitivePositions: found.prim_std_cell.positions,
    primitiveAtoms: perAtom(found.mapping_std_prim),
  };
}

function warningsOf(structure: Structure, tolerance: number, used: number): string[] {
  const warnings: string[] = [];
  if (structure.periodic.includes(false)) {
    warnings.push("the structure was taken to repeat along all three axes");
  }
  if (used !== tolerance) {
    warnings.push(
      `the operations within ${tolerance} Å form no group, so ${used.toPrecision(2)} Å was used`,
    );
  }
  return warnings;
}

function search(cell: object, tolerance: number) {
  if (!isLoaded) initSync({ module: compileKernel(wasm) });
  isLoaded = true;
  try {
    return analyze_cell(JSON.stringify(cell), tolerance, "Standard");
  } catch (error) {
    throw new BravaisError(
      "incompatible",
      `no space group fits within ${tolerance} Å (${String(error)}); ` +
        "look for atoms that overlap, or try another tolerance",
    );
  }
}

/** The same number for atoms that an operation may exchange. */
function atomKinds(structure: Structure, distinguish: readonly string[]): number[] {
  const { species, types, occupancies, properties } = structure;
  for (const name of distinguish) {
    if (Object.hasOwn(properties, name)) continue;
    throw new BravaisError("missing-data", `the structure has no property "${name}"`);
  }
  const kinds = new Map<string, number>();
  return species.map((symbol, atom) => {
    const shares = Object.entries(occupancies?.[atom] ?? {}).sort();
    const values = distinguish.map((name) => properties[name][atom]);
    const key = JSON.stringify([symbol, types?.[atom], shares, values]);
    const kind = kinds.get(key) ?? kinds.size;
    kinds.set(key, kind);
    return kind;
  });
}
