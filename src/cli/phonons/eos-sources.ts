// The volumes and energies of an equation of state: computed, or read from runs, frames or a table.

import {
  BravaisError,
  ParseError,
  equationOfState,
  fitEquationOfState,
  parseNumberTable,
  type EquationOfState,
  type EquationOfStateOptions,
  type ExtxyzFrameData,
} from "../../index.ts";
import { parseFile, tryFormatOf } from "../files.ts";
import type { FindingsOptions } from "../findings.ts";
import { fileIn } from "../folder.ts";
import { refuse } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import type { PotentialChoice } from "../potentials.ts";
import { RUN_FILES, isRunFormat } from "../runs.ts";
import {
  outputFormat,
  readFrames,
  writeFrames,
  type Frames,
  type StructureInputOptions,
} from "../structures.ts";
import { fixed, type Fact } from "../table.ts";
import { withProgress } from "../terminal.ts";
import { readSubject } from "./subject.ts";

export interface EosOptions
  extends
    PotentialChoice,
    StructureInputOptions,
    FindingsOptions,
    Pick<EquationOfStateOptions, "form" | "points"> {
  readonly range?: [number, number];
  readonly free?: EquationOfStateOptions["relax"];
  readonly output?: string;
}

interface Fitted {
  readonly fit: EquationOfState;
  readonly origin: object;
  readonly facts: readonly Fact[];
  readonly warnings: readonly string[];
}

export const FITTERS = {
  potential: fromPotential,
  table: fromTable,
  runs: fromRuns,
  frames: fromFrames,
};

export async function sourceOf(
  paths: string[],
  { potential }: EosOptions,
): Promise<keyof typeof FITTERS> {
  if (paths.length > 1) return "runs";
  const file = fileIn(paths[0], "CONTCAR", "POSCAR", ...RUN_FILES);
  const format = tryFormatOf(file)?.format;
  if (format === undefined) return "table";
  if (potential) return "potential";
  if (isRunFormat(format))
    refuse(`${file} is one run; give one for each volume, or name a potential`);
  const frames = format === "extxyz" ? (await readFrames(file)).frames : [];
  return frames.length > 1 && frames[0].energy !== undefined ? "frames" : "potential";
}

async function fromPotential([path]: string[], options: EosOptions): Promise<Fitted> {
  const { form, points, range: volumeRange, free: relax, output } = options;
  if (output === STANDARD_OUTPUT) refuse("the report takes standard output, so name a file");
  if (output !== undefined) outputFormat(output, undefined);
  const { file, structure, potential, description, facts, warnings } = await readSubject(
    path,
    options,
  );
  const fit = await withProgress("volumes", (onProgress) =>
    equationOfState(structure, potential, { form, points, volumeRange, relax, onProgress }),
  );
  if (output !== undefined)
    writeFrames(output, outputFormat(output, undefined), [{ structure: fit.structure }]);
  const { lengths } = fit.structure.lattice;
  const cell: Fact = ["a, b, c", `${lengths.map((length) => fixed(length, 5)).join(", ")} Å`];
  return {
    fit,
    origin: { file, potential: description, output, lengths },
    facts: [...facts, cell],
    warnings,
  };
}

function fromTable([file]: string[], { form }: EosOptions): Fitted {
  const { data, shape, warnings } = parseFile(file, parseNumberTable);
  if (shape[1] !== 2)
    throw new ParseError(
      `expected rows of a volume and an energy, found ${shape[1]} numbers a row`,
      { source: file },
    );
  const [volumes, energies] = [0, 1].map((column) => data.filter((_, n) => n % 2 === column));
  return {
    fit: fitEquationOfState(volumes, energies, { form }),
    origin: { file },
    facts: [],
    warnings,
  };
}

async function fromRuns(paths: string[], options: EosOptions): Promise<Fitted> {
  const runs: Frames[] = [];
  for (const path of paths) runs.push(await readFrames(fileIn(path, ...RUN_FILES)));
  const points = runs.map(({ file, frames }) => ({ ...frames[frames.length - 1], name: file }));
  return {
    fit: fitPoints(points, options),
    origin: { files: runs.map(({ file }) => file) },
    facts: [],
    warnings: runs.flatMap(({ file, warnings }) => warnings.map((text) => `${file}: ${text}`)),
  };
}

async function fromFrames([path]: string[], options: EosOptions): Promise<Fitted> {
  const { file, frames, warnings } = await readFrames(path);
  const points = frames.map((frame, n) => ({ ...frame, name: `frame ${n + 1}` }));
  return { fit: fitPoints(points, options), origin: { file }, facts: [], warnings };
}

function fitPoints(points: (ExtxyzFrameData & { name: string })[], { form }: EosOptions) {
  const atomsOf = ({ structure }: ExtxyzFrameData) => structure.species.toSorted().join();
  const volumeOf = ({ structure }: ExtxyzFrameData) => structure.lattice.volume;
  const sorted = points.toSorted((a, b) => volumeOf(a) - volumeOf(b));
  const energies = sorted.map((point) => {
    if (atomsOf(point) !== atomsOf(points[0]))
      throw new BravaisError(
        "incompatible",
        `${point.name} has other atoms than ${points[0].name}`,
      );
    if (point.energy !== undefined) return point.energy;
    throw new BravaisError("missing-data", `${point.name} has no energy`);
  });
  return fitEquationOfState(sorted.map(volumeOf), energies, { form });
}
