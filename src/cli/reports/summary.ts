import { basename } from "node:path";
import { Vasprun, bandGap, readOszicar, type CsvCell, type Structure } from "../../index.ts";
import { readFile } from "../files.ts";
import type { Folder } from "../folder.ts";
import { RUN_FILES, partOf, readRun, type Run } from "../runs.ts";
import { readFrames } from "../structures.ts";
import { describeError } from "../terminal.ts";
import { runReport } from "./run.ts";

// prettier-ignore
export const SUMMARY_COLUMNS = [
  "path", "source", "formula", "atoms", "a", "b", "c", "alpha", "beta", "gamma", "volume",
  "energy", "energyPerAtom", "freeEnergy", "largestForce", "magnetization",
  "fermiEnergy", "bandGap", "directGap",
  "ionicSteps", "electronsConverged", "ionsConverged", "finished",
  "encut", "kpoints", "version", "warnings", "error",
] as const;

export type SummaryRow = Partial<Record<(typeof SUMMARY_COLUMNS)[number], CsvCell>>;

/** @param calculation - A folder, or the file of a run. */
export async function summaryRow(calculation: Folder | string): Promise<SummaryRow> {
  const [path, file, folder] =
    typeof calculation === "string"
      ? [calculation, calculation]
      : [calculation.path, calculation.find(...RUN_FILES), calculation];
  const row: SummaryRow = { path };
  try {
    if (file === undefined) {
      const start = folder?.find("CONTCAR", "POSCAR");
      if (start === undefined)
        return { path, warnings: `there is no ${RUN_FILES.join(", ")} or POSCAR` };
      return { path, source: basename(start), ...structureCells((await readFrames(start)).final) };
    }
    row.source = basename(file);
    const run = await readRun(file, ["steps", "bands"]);
    const structure = partOf(run, "structure");
    Object.assign(row, structure && structureCells(structure), runCells(run));
    // vasprun.xml does not hold the cell's moment.
    const oszicar = run instanceof Vasprun ? folder?.find("OSZICAR") : undefined;
    if (oszicar !== undefined) row.magnetization = await momentOf(oszicar, run);
  } catch (error) {
    row.error = describeError(error);
  }
  return row;
}

/** Drops the noise of the last digits. */
const tidy = (value: number | undefined) =>
  value === undefined ? undefined : Number(value.toPrecision(12));

const sizeOf = (moment: number | readonly number[] | undefined) =>
  typeof moment === "object" ? tidy(Math.hypot(...moment)) : moment;

function structureCells({ formula, atomCount, lattice }: Structure): SummaryRow {
  const [a, b, c] = lattice.lengths.map(tidy);
  const [alpha, beta, gamma] = lattice.anglesDegrees.map(tidy);
  return { formula, atoms: atomCount, a, b, c, alpha, beta, gamma, volume: tidy(lattice.volume) };
}

function runCells(run: Run): SummaryRow {
  const report = runReport(run);
  const { energy, freeEnergy, fermiEnergy, ionicSteps, converged, version } = report;
  const atomCount = run.steps.at(-1)?.structure.atomCount;
  const gap = run.bands?.occupations && bandGap(run.bands);
  const tags = run instanceof Vasprun ? { ...run.parameters, ...run.incar } : {};
  const cutoff = tags.ENCUT ?? tags.ENMAX;
  return {
    energy: tidy(energy),
    energyPerAtom: tidy(energy && atomCount && energy / atomCount),
    freeEnergy: tidy(freeEnergy),
    largestForce: tidy(report.largestForce),
    magnetization: sizeOf(report.magnetization),
    fermiEnergy,
    bandGap: tidy(gap?.energy),
    directGap: gap?.metal === false ? gap.direct : undefined,
    ionicSteps,
    electronsConverged: converged.electronic,
    ionsConverged: converged.ionic,
    finished: !run.truncated,
    encut: typeof cutoff === "number" ? cutoff : undefined,
    kpoints: report.kpoints?.count,
    version,
    warnings: [...run.warnings, ...(gap?.warnings ?? [])].join("; ") || undefined,
  };
}

/** In eV for each eV; OSZICAR prints eight digits. */
const SAME_ENERGY = 1e-6;

/** The last moment in an OSZICAR, if that step has the run's last energy. */
async function momentOf(oszicar: string, run: Run): Promise<number | undefined> {
  const last = (await readFile(oszicar, readOszicar).catch(() => undefined))?.steps.at(-1);
  const { enthalpy, freeEnergy = NaN } = run.steps.at(-1) ?? {};
  const isSameStep = last && Math.abs(last.freeEnergy / (enthalpy ?? freeEnergy) - 1) < SAME_ENERGY;
  return isSameStep ? sizeOf(last.magnetization) : undefined;
}
