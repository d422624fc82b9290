import { allocate } from "../../core/allocate.ts";
import { BravaisError, checkArgument } from "../../core/errors.ts";
import { inverse, multiply, transform, transpose } from "../../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { indices, rowMajor, type StridedArray } from "../../core/strided.ts";
import { vectorAt, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { kpointMesh, meshDivisions } from "../../electronic/kpoint-mesh.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import { hermitianEigen } from "../../numeric/linear/eigen.ts";
import { modulo } from "../../numeric/whole-numbers.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkNoOthers } from "../checks.ts";
import { DynamicalMatrix } from "./dynamical-matrix.ts";
import { checkForceConstants, type ForceConstants } from "./force-constants.ts";
import { frequencyTHzOf, instabilityWarnings } from "./frequency.ts";

export interface PhononDispersionOptions extends TaskOptions {
  /** Whether to keep them; false by default. */
  readonly eigenvectors?: boolean | undefined;
}

/** Phonons along a path, on a mesh or at any wave vectors. */
export interface PhononBands {
  readonly structure: Structure;
  readonly qpoints: KPointPath;
  /** [q, branch], rising at each q. An imaginary frequency is given as a negative one. */
  readonly frequenciesTHz: StridedArray;
  /** Each symbol once, in order of first appearance. */
  readonly species: readonly string[];
  /** [q, branch, species]: each one's share of the kinetic energy. */
  readonly projections: StridedArray;
  /**
   * [q, branch, atom, axis, real and imaginary part], of length 1. The image of an atom at r moves
   * as e exp(iq·r)/√m.
   */
  readonly eigenvectors: StridedArray | undefined;
  readonly warnings: readonly string[];
}

/**
 * The phonons at the points of a path. Those that fit the supercell are exact, and the others are
 * interpolated. There is no correction for the dipoles of a polar crystal.
 * @example phononDispersion(constants, standardPath(constants.structure).kpoints)
 */
export function phononDispersion(
  constants: ForceConstants,
  qpoints: KPointPath,
  options: PhononDispersionOptions = {},
): PhononBands {
  checkNoOthers(options, ["eigenvectors", "onProgress", "signal"]);
  checkQpoints(constants, qpoints);
  const { structure, directions } = constants;
  const matrix = new DynamicalMatrix(constants);
  const [size, count] = [matrix.size, qpoints.count];
  const species = [...new Set(structure.species)];
  const kinds = directions.map(({ atom }) => species.indexOf(structure.species[atom]));
  const frequencies = allocate(count * size, "the frequencies");
  const projections = allocate(count * size * species.length, "the projections");
  const width = 6 * structure.atomCount;
  const kept = options.eigenvectors
    ? allocate(count * size * width, "the eigenvectors")
    : undefined;

  for (let q = 0; q < count; q++) {
    const { real, imaginary } = matrix.at(vectorAt(qpoints.points, q));
    const solved = hermitianEigen(real, imaginary, size);
    frequencies.set(solved.values.map(frequencyTHzOf), q * size);
    for (let n = 0; n < size ** 2; n++) {
      const mode = q * size + Math.floor(n / size);
      const [re, im] = [solved.real[n], solved.imaginary[n]];
      projections[mode * species.length + kinds[n % size]] += re ** 2 + im ** 2;
      if (!kept) continue;
      const { atom, direction } = directions[n % size];
      direction.forEach((x, axis) => {
        kept[mode * width + 6 * atom + 2 * axis] += x * re;
        kept[mode * width + 6 * atom + 2 * axis + 1] += x * im;
      });
    }
    checkpoint(options, q + 1, count);
  }
  return {
    structure,
    qpoints,
    frequenciesTHz: rowMajor(frequencies, [count, size]),
    species,
    projections: rowMajor(projections, [count, size, species.length]),
    eigenvectors: kept && rowMajor(kept, [count, size, structure.atomCount, 3, 2]),
    warnings: [
      ...constants.warnings,
      ...(allFit(qpoints, constants.supercell) ? [] : matrix.warnings),
      ...instabilityWarnings(frequencies),
    ],
  };
}

function checkQpoints(constants: ForceConstants, qpoints: KPointPath): void {
  checkForceConstants(constants);
  checkArgument(
    typeof qpoints === "object" && "points" in qpoints && qpoints.points.every(Number.isFinite),
    "the wave vectors must be a KPointPath of finite points",
  );
  const { lattice, periodic } = constants.structure;
  if (!periodic.includes(true))
    throw new BravaisError("incompatible", "a cluster has no wave vectors; use its modes at Γ");
  if (qpoints.lattice.equals(lattice)) return;
  const message = "the wave vectors belong to another lattice than the force constants' cell";
  throw new BravaisError("incompatible", message);
}

/** Whether every wave has the supercell's period. */
function allFit({ points, count, lattice }: KPointPath, supercell: Structure): boolean {
  const multiples = transpose(multiply(supercell.lattice.matrix, inverse(lattice.matrix)));
  const isWhole = (turns: number) => Math.abs(turns - Math.round(turns)) < 1e-6;
  return indices(count).every((q) => transform(vectorAt(points, q), multiples).every(isWhole));
}

export interface PhononMeshOptions extends PhononDispersionOptions {
  /** The divisions of the reciprocal vectors; by default, those for steps of at most 0.1/Å. */
  readonly mesh?: Vector3 | undefined;
}

const DEFAULT_SPACING = 0.1;

/**
 * The phonons on a Γ-centred mesh, for the density of states and the thermodynamics. Of q and −q,
 * which have the same frequencies, one is kept with twice the weight.
 * @example phononDos(phononMesh(constants, { mesh: [24, 24, 24] }))
 */
export function phononMesh(
  constants: ForceConstants,
  options: PhononMeshOptions = {},
): PhononBands {
  checkForceConstants(constants);
  const { lattice, periodic } = constants.structure;
  const usual = meshDivisions(lattice, DEFAULT_SPACING);
  const { mesh = vectorFrom((axis) => (periodic[axis] ? usual[axis] : 1)), ...others } = options;
  const whole = kpointMesh(lattice, mesh, { mode: "gamma" });
  const [points, weights]: number[][] = [[], []];
  const numberOf = (q: Vector3, sign: number) =>
    q.reduce(
      (n, x, axis) => n * mesh[axis] + modulo(Math.round(sign * x * mesh[axis]), mesh[axis]),
      0,
    );
  for (let n = 0; n < whole.count; n++) {
    const q = vectorAt(whole.points, n);
    const [own, opposite] = [numberOf(q, 1), numberOf(q, -1)];
    if (own > opposite) continue;
    points.push(...q);
    weights.push((own === opposite ? 1 : 2) / whole.count);
  }
  return phononDispersion(constants, whole.with({ points, weights, mode: "gamma", mesh }), others);
}

/** For each wave vector, its share of the zone. */
export function meshWeights(bands: PhononBands): Float64Array {
  checkArgument(
    typeof bands === "object" && "qpoints" in bands && bands.qpoints.mesh !== undefined,
    "expected phonons on a mesh, as from phononMesh(constants); a path does not sample the zone",
  );
  const { weights } = bands.qpoints;
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / total);
}
