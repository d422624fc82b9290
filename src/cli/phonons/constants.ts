// Force constants from a potential, from a run's hessian, or from runs of displaced cells.

import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import {
  BravaisError,
  Vasprun,
  displacedStructure,
  forceConstants,
  forceConstantsFromForces,
  forceConstantsFromHessian,
  phononDisplacements,
  writePoscar,
  type DisplacementOptions,
  type DisplacementPlan,
  type ForceConstants,
  type Structure,
} from "../../index.ts";
import { formatOf } from "../files.ts";
import { fileIn } from "../folder.ts";
import { refuse } from "../options.ts";
import { writeOutput } from "../output.ts";
import { RUN_FILES, isRunFormat, readRun } from "../runs.ts";
import { forceSeconds } from "../simulation/cost.ts";
import { readFrames } from "../structures.ts";
import type { Fact } from "../table.ts";
import { withProgress } from "../terminal.ts";
import { poolOr, type ThreadsOption } from "../threads.ts";
import {
  POTENTIAL_OPTIONS,
  countsFor,
  readCell,
  readSubject,
  refuseGiven,
  type SubjectOptions,
} from "./subject.ts";

export interface SourceOptions extends SubjectOptions, DisplacementOptions, ThreadsOption {
  readonly mass?: [string, number][];
  readonly sumRule: boolean;
  readonly unitCell?: string;
  readonly forces?: string[];
}

export interface Source {
  readonly file: string;
  /** Where the forces came from. */
  readonly origin: string;
  readonly constants: ForceConstants;
  readonly facts: readonly Fact[];
  readonly warnings: readonly string[];
}

/** In Å: the least height of the supercell that a potential gets for a dispersion. */
const SUPERCELL_HEIGHT = 14;

/** @param needsSupercell - Whether wave vectors other than Γ are wanted. */
export async function readSource(
  path: string,
  command: Command,
  needsSupercell: boolean,
): Promise<Source> {
  const options = command.opts<SourceOptions>();
  const { displacement, sumRule, mass = [] } = options;
  const harmonic = { masses: Object.fromEntries(mass), sumRule };
  const runFile = options.potential || options.forces ? undefined : runFileIn(path);
  if (runFile !== undefined) {
    const ignored = [
      ...POTENTIAL_OPTIONS,
      "supercell",
      "displacement",
      "relax",
      "periodic",
      "species",
      "threads",
    ];
    refuseGiven(command, ignored, "is not for a run's own hessian; --potential computes another");
    const run = await readRun(runFile, ["hessian"]);
    if (!(run instanceof Vasprun && run.hessian)) {
      const message = `${runFile} has no hessian. Use the vasprun.xml of a finished run with IBRION = 5 to 8, or name a potential`;
      throw new BravaisError("missing-data", message);
    }
    const unitCell =
      options.unitCell === undefined ? undefined : (await readFrames(options.unitCell)).final;
    const constants = forceConstantsFromHessian(run, { ...harmonic, unitCell });
    const facts: Fact[] = [
      ["Structure", `${constants.structure.formula}, with the hessian of ${runFile}`],
    ];
    return { file: runFile, origin: "hessian", constants, facts, warnings: run.warnings };
  }

  refuseGiven(command, ["unitCell"], "goes with a run's hessian");
  if (options.forces) {
    const { file, plan, warnings } = await readPlan(path, command);
    const { forces, doubts } = await readForces(plan, options.forces);
    const constants = forceConstantsFromForces(plan, forces, harmonic);
    const facts: Fact[] = [
      ["Structure", `${plan.structure.formula} from ${file}`],
      ["Forces", `of ${forces.length} displaced cells`],
    ];
    return { file, origin: "forces", constants, facts, warnings: [...warnings, ...doubts] };
  }

  const { file, structure, potential, description, isLearnt, facts, warnings } = await readSubject(
    path,
    options,
  );
  const supercell =
    options.supercell ?? (needsSupercell ? countsFor(structure, SUPERCELL_HEIGHT) : undefined);
  const plan = phononDisplacements(structure, { supercell, displacement });
  const seconds = forceSeconds({ isLearnt }, plan.supercell.atomCount, plan.displacements.length);
  const tools = await poolOr({ forceConstants }, options, seconds);
  const constants = await withProgress("displacing", (onProgress) =>
    tools.forceConstants(structure, potential, {
      ...harmonic,
      supercell,
      displacement,
      onProgress,
    }),
  );
  return { file, origin: description, constants, facts, warnings };
}

function runFileIn(path: string): string | undefined {
  const file = fileIn(path, "vasprun.xml", "vaspout.h5", "CONTCAR", "POSCAR", "OUTCAR");
  return isRunFormat(formatOf(file).format) ? file : undefined;
}

export async function readPlan(path: string, command: Command) {
  refuseGiven(
    command,
    [...POTENTIAL_OPTIONS, "relax", "threads"],
    "is not for forces from elsewhere",
  );
  const options = command.opts<SourceOptions>();
  const { file, structure, warnings } = await readCell(path, options);
  const { supercell, displacement } = options;
  return { file, plan: phononDisplacements(structure, { supercell, displacement }), warnings };
}

/** Writes FOLDER/001/POSCAR and so on, and returns their paths. */
export function writeDisplacements(plan: DisplacementPlan, folder: string): string[] {
  // New cells would lie beside the results of the old ones, or among those of a longer list.
  const taken = existsSync(folder)
    ? readdirSync(folder).find((name) => /^\d{3,}$/.test(name))
    : undefined;
  if (taken) refuse(`${join(folder, taken)} exists; name another folder`);
  const digits = Math.max(3, String(plan.displacements.length).length);
  return plan.displacements.map((_, n) => {
    const own = join(folder, String(n + 1).padStart(digits, "0"));
    mkdirSync(own, { recursive: true });
    const path = join(own, "POSCAR");
    writeOutput(
      path,
      writePoscar(displacedStructure(plan, n).with({ selectiveDynamics: undefined })),
    );
    return path;
  });
}

/** Each frame is known by its positions, so neither the names nor the order of the files matter. */
async function readForces(plan: DisplacementPlan, paths: readonly string[]) {
  const found = new Map<number, ArrayLike<number>>();
  const doubts: string[] = [];
  for (const path of paths) {
    const { file, frames, warnings } = await readFrames(fileIn(path, ...RUN_FILES));
    doubts.push(...warnings.map((warning) => `${file}: ${warning}`));
    for (const { structure, forces } of frames) {
      const job = jobOf(plan, structure);
      const fault = !forces
        ? "has no forces"
        : job < 0
          ? "holds a structure that is none of the displaced cells; are --supercell and --displacement as before, and NSW = 0?"
          : found.has(job) && `repeats displacement ${job + 1}`;
      if (!forces || fault) throw new BravaisError("incompatible", `${file} ${fault || ""}`);
      found.set(job, forces);
    }
  }
  const forces = plan.displacements.map((_, job) => {
    const own = found.get(job);
    if (own) return own;
    const message = `the forces of displacement ${job + 1} are missing; ${found.size} of ${plan.displacements.length} were given`;
    throw new BravaisError("missing-data", message);
  });
  return { forces, doubts };
}

/** The share of a displacement by which a position may be off, as by the five decimals of an OUTCAR. */
const ROUNDING = 0.005;

function jobOf({ supercell, displacements }: DisplacementPlan, structure: Structure): number {
  const { lattice, species, fractional, atomCount } = supercell;
  if (structure.species.join() !== species.join() || !structure.lattice.equals(lattice)) return -1;
  const moves = Array.from({ length: atomCount }, (_, atom) => {
    const [a, b, c] = [0, 1, 2].map(
      (axis) => structure.fractional[3 * atom + axis] - fractional[3 * atom + axis],
    );
    return lattice.toCartesian([a - Math.round(a), b - Math.round(b), c - Math.round(c)]);
  });
  return displacements.findIndex(({ atom: moved, vector }) => {
    const slack = ROUNDING * Math.hypot(...vector);
    return moves.every((move, atom) =>
      move.every((x, axis) => Math.abs(x - (atom === moved ? vector[axis] : 0)) < slack),
    );
  });
}
