import { basename } from "node:path";
import {
  ParseError,
  Vasprun,
  type GridKind,
  type Structure,
  type VolumetricGrid,
} from "../../index.ts";
import type { Context } from "../context.ts";
import { formatOf, isGridFormat, readGrid, readGridSet } from "../files.ts";
import { RUN_FILES, isRunFormat, partOf, readRun } from "../runs.ts";
import { readFrames } from "../structures.ts";
import { facts, indent } from "../table.ts";
import { describeError } from "../terminal.ts";
import {
  allElectronFiles,
  baderLines,
  baderReport,
  readReference,
  type BaderReport,
} from "./bader.ts";
import { contentFacts, contentReport, type ContentReport } from "./content.ts";
import { gridFacts, gridReport, type GridReport } from "./grid.ts";
import { gapFacts, gapReport, runFacts, runReport, type GapReport, type RunReport } from "./run.ts";
import { structureFacts, structureReport, type StructureReport } from "./structure.ts";
import { vacuumFacts, vacuumReport, type VacuumReport } from "./vacuum.ts";

/** All that one file or one calculation's folder tells. */
export interface CalculationReport {
  readonly path: string;
  /** Of a single file. */
  format?: string;
  structure?: StructureReport;
  /** Of a file with several structures, how many. */
  frames?: number;
  /** Of a file with no structure, such as INCAR or DOSCAR. */
  content?: ContentReport;
  run?: RunReport;
  bandGap?: GapReport;
  kpointsOptBandGap?: GapReport;
  readonly grids: GridReport[];
  workFunction?: VacuumReport | undefined;
  bader?: BaderReport;
  readonly warnings: string[];
  readonly errors: string[];
}

/** Gathers a report file by file. A file that fails costs only its own part. */
export class CalculationReporter {
  readonly #report: CalculationReport;
  readonly #context: Context;

  constructor(path: string, context: Context) {
    this.#report = { path, grids: [], warnings: [], errors: [] };
    this.#context = context;
  }

  async ofFile(kind: GridKind | undefined): Promise<CalculationReport> {
    const { path } = this.#report;
    await this.#attempt(path, async () => {
      const { format } = formatOf(path);
      this.#report.format = format;
      if (format === "vaspout") await this.#addHdf5(path);
      else if (isRunFormat(format)) await this.#addRun(path);
      else if (format === "xsf") await this.#addXsf(path, kind);
      else if (isGridFormat(format)) await this.#addGrid(path, kind);
      else {
        const content = await contentReport(path, format, this.#report.warnings);
        if (content) this.#report.content = content;
        else await this.#addFrames(path);
      }
    });
    return this.#finish();
  }

  async ofFolder(): Promise<CalculationReport> {
    const context = this.#context;
    const { folder } = context;
    await this.#attempt(folder.find(...RUN_FILES), (path) => this.#addRun(path));
    await this.#attempt(folder.find("CHGCAR"), async (path) => {
      const density = await this.#addGrid(path);
      const reference = await readReference(allElectronFiles(path, context), context);
      this.#report.bader = await baderReport(density, reference, context);
    });
    for (const name of ["LOCPOT", "ELFCAR", "PARCHG"]) {
      await this.#attempt(folder.find(name), (path) => this.#addGrid(path));
    }
    await this.#attempt(
      this.#report.structure ? undefined : folder.find("CONTCAR", "POSCAR"),
      (path) => this.#addFrames(path),
    );
    return this.#finish();
  }

  async #attempt(path: string | undefined, add: (path: string) => unknown): Promise<void> {
    if (path === undefined) return;
    try {
      await add(path);
    } catch (error) {
      const message = describeError(error);
      this.#report.errors.push(
        message.startsWith(this.#context.folder.path) || message.startsWith(path)
          ? message
          : `${path}: ${message}`,
      );
    }
  }

  #addStructure(structure: Structure | undefined): void {
    if (structure) this.#report.structure ??= structureReport(structure);
  }

  async #addFrames(path: string): Promise<void> {
    const { frames, final, warnings } = await readFrames(path);
    this.#addStructure(final);
    if (frames.length > 1) this.#report.frames = frames.length;
    this.#report.warnings.push(...warnings);
  }

  async #addRun(path: string): Promise<void> {
    const run = await readRun(path, ["steps", "bands", "kpointsOpt"]);
    const optional = run instanceof Vasprun ? run.kpointsOpt?.bands : undefined;
    const report = this.#report;
    this.#context.runs.set(path, run);
    this.#addStructure(partOf(run, "structure"));
    report.run = runReport(run);
    report.warnings.push(...run.warnings);
    try {
      if (run.bands) report.bandGap = gapReport(run.bands);
      if (optional) report.kpointsOptBandGap = gapReport(optional);
    } catch (error) {
      report.warnings.push(describeError(error));
    }
  }

  /** A vaspwave.h5 has densities and no run. */
  async #addHdf5(path: string): Promise<void> {
    const grids = await readGridSet(path);
    if (!grids.charge && !grids.kinetic_energy) await this.#addRun(path);
    for (const [quantity, grid] of Object.entries(grids)) this.#listGrid(quantity, grid);
    // Exchange and correlation are noisy in the vacuum.
    const potential = grids.ionic && grids.hartree ? grids.ionic.add(grids.hartree) : grids.total;
    if (potential) this.#report.workFunction = await vacuumReport(potential, this.#context);
  }

  /** Many have only a structure. */
  async #addXsf(path: string, kind: GridKind | undefined): Promise<void> {
    await this.#addFrames(path);
    try {
      await this.#addGrid(path, kind);
    } catch (error) {
      if (!(error instanceof ParseError && error.code === "missing-data")) throw error;
    }
  }

  #listGrid(label: string, grid: VolumetricGrid): void {
    this.#addStructure(grid.structure);
    this.#report.grids.push(gridReport(label, grid));
    this.#report.warnings.push(...grid.warnings);
  }

  async #addGrid(path: string, kind?: GridKind) {
    const grid = await readGrid(path, { kind, threads: this.#context.threads });
    const report = this.#report;
    this.#listGrid(basename(path), grid);
    if (grid.kind === "field") report.warnings.push("say what the grid holds with --kind");
    report.workFunction ??= await vacuumReport(grid, this.#context);
    return grid;
  }

  #finish(): CalculationReport {
    const { warnings, errors, ...parts } = this.#report;
    const others = [
      parts.bandGap,
      parts.kpointsOptBandGap,
      parts.workFunction,
      parts.bader,
      this.#context,
    ];
    return {
      ...parts,
      warnings: [...new Set([...warnings, ...others.flatMap((part) => part?.warnings ?? [])])],
      errors,
    };
  }
}

export function calculationLines(report: CalculationReport): string[] {
  const { path, format, structure, run, bandGap, kpointsOptBandGap, grids, workFunction, bader } =
    report;
  if (!structure && !run && !report.content) return [];
  const lines = facts([
    ...(structure ? structureFacts(structure) : []),
    report.frames ? ["Frames", `${report.frames}; the last is shown`] : undefined,
    ...(report.content ? contentFacts(report.content) : []),
    ...(run ? runFacts(run) : []),
    ...(bandGap ? gapFacts(bandGap) : []),
    ...(kpointsOptBandGap ? gapFacts(kpointsOptBandGap, "Gap on KPOINTS_OPT") : []),
    ...grids.flatMap(gridFacts),
    ...(workFunction ? vacuumFacts(workFunction) : []),
  ]);
  return [
    format ? `${path} (${format})` : path,
    ...indent([...lines, ...(bader ? ["", ...baderLines(bader)] : [])]),
  ];
}
