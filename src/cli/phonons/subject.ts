// The structure and the potential whose properties are wanted.

import { Option, type Command } from "commander";
import {
  BravaisError,
  relax,
  type AxisFlags,
  type Potential,
  type Structure,
} from "../../index.ts";
import { readStart, startOptions } from "../simulation/start.ts";
import { parseSize } from "../edits.ts";
import { refuse } from "../options.ts";
import { loadPotential, type PotentialChoice } from "../potentials.ts";
import type { StructureInputOptions } from "../structures.ts";
import { fixed, type Fact } from "../table.ts";
import { withProgress } from "../terminal.ts";

export interface SubjectOptions extends PotentialChoice, StructureInputOptions {
  readonly periodic?: AxisFlags;
  readonly relax?: boolean;
}

export interface Subject {
  readonly file: string;
  readonly structure: Structure;
  readonly potential: Potential;
  readonly description: string;
  readonly isLearnt: boolean | undefined;
  readonly facts: readonly Fact[];
  readonly warnings: readonly string[];
}

export const relaxOption = () => new Option("--relax", "relax the atoms and the cell first");

export const cellOptions = () => startOptions().filter(({ long }) => long !== "--supercell");

export function supercellOption(description: string): Option {
  return new Option(
    "--supercell <counts>",
    `4, 3,3,1 or a matrix's nine numbers; ${description}`,
  ).argParser((text) => parseSize(/^\d+$/.test(text) ? `${text},${text},${text}` : text));
}

/** The structure of a file, never repeated: here `--supercell` belongs to the method. */
export const readCell = (path: string, { periodic, species }: SubjectOptions) =>
  readStart(path, { ...(periodic && { periodic }), ...(species && { species }) });

export async function readSubject(path: string, options: SubjectOptions): Promise<Subject> {
  const { file, structure: given, warnings } = await readCell(path, options);
  const { potential, description, isLearnt } = await loadPotential(options, given);
  const facts: Fact[] = [
    ["Structure", `${given.formula} from ${file}`],
    ["Potential", description],
  ];
  if (!options.relax)
    return { file, structure: given, potential, description, isLearnt, facts, warnings };
  const cell = given.periodic.includes(true) ? "full" : "fixed";
  const relaxed = await withProgress("relaxing", (onProgress) =>
    relax(given, potential, { cell, onProgress }),
  );
  if (!relaxed.converged) throw new BravaisError("incompatible", relaxed.warnings[0]);
  const { structure, energy } = relaxed;
  const lengths = structure.lattice.lengths.map((length) => fixed(length, 5)).join(", ");
  facts.push([
    "Relaxed to",
    `${fixed(energy / structure.atomCount, 6)} eV/atom${cell === "full" ? `, with a, b, c = ${lengths} Å` : ""}`,
  ]);
  return {
    file,
    structure,
    potential,
    description,
    isLearnt,
    facts,
    warnings: [...warnings, ...relaxed.warnings],
  };
}

/** The counts that make a cell at least so high, in Å, along each periodic axis. */
export function countsFor(
  { lattice, periodic }: Structure,
  height: number,
): [number, number, number] {
  const [a, b, c] = lattice.heights.map((own, axis) =>
    periodic[axis] ? Math.ceil(height / own) : 1,
  );
  return [a, b, c];
}

/** Refuses those of the named options that were given, since they would be ignored. */
export function refuseGiven(command: Command, names: readonly string[], reason: string): void {
  const given = command.options.find(
    (option) =>
      names.includes(option.attributeName()) &&
      command.getOptionValueSource(option.attributeName()) === "cli",
  );
  if (given) refuse(`${given.long ?? given.flags} ${reason}`);
}

export const POTENTIAL_OPTIONS = [
  "potential",
  "potentialStyle",
  "potentialLabels",
  "potentialCutoff",
];
