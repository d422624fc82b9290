// Alignments that rest on a planar average: of a slab, and of an interface.

import {
  BravaisError,
  bandOffset,
  ionisationPotential,
  planarAverage,
  potentialStep,
  rollingOffset,
  type FaceLevel,
  type IonisationEnergies,
  type PotentialStep,
  type ProfileStep,
} from "../../index.ts";
import { Context, type ContextOptions } from "../context.ts";
import type { GridInputOptions } from "../files.ts";
import type { Findings } from "../findings.ts";
import { Folder } from "../folder.ts";
import { refuse } from "../options.ts";
import {
  energyText,
  levelsOf,
  vacuumFacts,
  vacuumLevelFacts,
  vacuumReport,
} from "../reports/vacuum.ts";
import { fixed, type Fact } from "../table.ts";
import { edgesFact, edgesJson, loadEdges, loadPotential } from "./sources.ts";

interface PlanarOptions extends GridInputOptions {
  readonly axis?: "a" | "b" | "c";
  readonly tolerance?: number;
  readonly window?: number[];
}

interface SlabOptions extends PlanarOptions {
  readonly bulk: string;
  readonly bulkAverage?: number;
  readonly at?: number;
}

interface OffsetOptions extends PlanarOptions {
  readonly at: [number, number];
  readonly bulk?: string[];
  readonly bulkAverage?: [number, number];
  readonly rolling?: number[];
  readonly interface?: number;
  readonly smoothness?: number;
}

export async function workFunctionFindings(
  path: string,
  options: PlanarOptions & ContextOptions,
): Promise<Findings> {
  const { file, folder, potential } = await loadPotential(path, options);
  const context = new Context(new Folder(folder), options);
  const settings = { axis: options.axis, tolerance: options.tolerance };
  const report = await vacuumReport(potential, context, settings);
  if (!report) {
    throw new BravaisError(
      "missing-data",
      `${file}: a work function needs a potential without NaN, and atoms with vacuum between them`,
    );
  }
  const { fermiEnergy, axis, slope, vacuumWidth } = report;
  if (fermiEnergy === undefined) {
    const reasons = [...context.warnings, "give the Fermi energy with --fermi"];
    throw new BravaisError("missing-data", `${file}: ${reasons.join("; ")}`);
  }
  const { positions, values } = planarAverage(potential, axis);
  const field = report.faces ? "" : `, with a slope of ${fixed(slope, 4)} eV/Å`;
  return {
    json: { file, ...report },
    warnings: [...report.warnings, ...context.warnings],
    facts: [["Vacuum", `${fixed(vacuumWidth, 2)} Å${field}`], ...vacuumFacts(report)],
    columns: [
      { heading: "Position (Å)", cells: positions },
      { heading: "Planar (eV)", cells: values },
    ],
    draw: (plot, frame) => plot.plotWorkFunction(potential, fermiEnergy, { ...frame, ...settings }),
  };
}

export async function ionisationFindings(path: string, options: SlabOptions): Promise<Findings> {
  const { axis, tolerance, window: windows, at: position, bulkAverage } = options;
  const { file, potential } = await loadPotential(path, options);
  const bulk = await loadEdges(options.bulk);
  const result = ionisationPotential(potential, bulk, {
    axis,
    tolerance,
    windows,
    position,
    bulkAverage,
  });
  const trusted = levelsOf<FaceLevel>(result.vacuum).map(({ level }) => level.plateau);
  return stepFindings(result, { file, bulk: edgesJson(bulk) }, [
    windowFact(result, options),
    levelFact("Inside the slab", result, 0),
    ...vacuumLevelFacts(result.vacuum),
    edgesFact("Bulk edges", bulk),
    ...levelsOf<IonisationEnergies>(result).flatMap(({ suffix, level }, n): Fact[] => [
      [`Ionisation potential${suffix}`, energyText(level.ionisationPotential, trusted[n])],
      [`Electron affinity${suffix}`, energyText(level.electronAffinity, trusted[n])],
    ]),
  ]);
}

export async function offsetFindings(path: string, options: OffsetOptions): Promise<Findings> {
  const { axis, tolerance, window: windows, at, bulk, bulkAverage: bulkAverages } = options;
  if (bulk && bulk.length !== 2)
    refuse("give --bulk twice: for the first material, then the second");
  if (bulkAverages && !bulk) refuse("--bulk-average goes with --bulk");
  if (options.rolling) return rollingFindings(path, options.rolling, options);
  if ((options.interface ?? options.smoothness) !== undefined)
    refuse("--interface and --smoothness go with --rolling");

  const { file, potential } = await loadPotential(path, options);
  const settings = { axis, tolerance, windows, bulkAverages };
  const levelFacts = (step: PotentialStep): Fact[] => [
    windowFact(step, options),
    levelFact("First level", step, 0),
    levelFact("Second level", step, 1),
    ["Potential step", energyText(step.step)],
  ];
  if (!bulk) {
    const step = potentialStep(potential, at, settings);
    return stepFindings(step, { file }, levelFacts(step));
  }
  const bulks = [await loadEdges(bulk[0]), await loadEdges(bulk[1])] as const;
  const offset = bandOffset(potential, at, bulks, settings);
  return stepFindings(offset, { file, bulks: bulks.map(edgesJson) }, [
    ...levelFacts(offset),
    edgesFact("First edges", bulks[0]),
    edgesFact("Second edges", bulks[1]),
    ["Valence offset", `${energyText(offset.valence)} (second minus first)`],
    ["Conduction offset", energyText(offset.conduction)],
  ]);
}

async function rollingFindings(
  path: string,
  periods: number[],
  options: OffsetOptions,
): Promise<Findings> {
  if (periods.length > 2) refuse("--rolling takes one period or two");
  const { file, potential } = await loadPotential(path, options);
  const result = rollingOffset(planarAverage(potential, options.axis), periods[0], {
    periodRight: periods.at(1),
    interface: options.interface,
    smoothness: options.smoothness,
    positions: options.at,
  });
  return stepFindings({ ...result, warnings: potential.warnings }, { file }, [
    ["First level", energyText(result.levels[0])],
    ["Second level", energyText(result.levels[1])],
    ["Potential step", energyText(result.step)],
  ]);
}

function stepFindings(result: ProfileStep, about: object, facts: Fact[]): Findings {
  const { planar, macroscopic, ...numbers } = result;
  return {
    json: { ...about, ...numbers },
    warnings: result.warnings,
    facts,
    columns: [
      { heading: "Position (Å)", cells: planar.positions },
      { heading: "Planar (eV)", cells: planar.values },
      { heading: "Macroscopic (eV)", cells: macroscopic.values },
    ],
    draw: (plot, frame) => plot.plotPotentialStep(result, frame),
  };
}

function windowFact({ windows }: PotentialStep, { window }: PlanarOptions): Fact {
  const lengths = windows.map((width) => fixed(width, 4)).join(" and ");
  return ["Window", `${lengths} Å${window ? "" : " (found from the profile)"}`];
}

function levelFact(label: string, step: PotentialStep, n: number): Fact {
  const { levels, axis, positions, variations } = step;
  return [
    label,
    `${energyText(levels[n])} at ${axis} = ${fixed(positions[n], 3)} (flat to ${fixed(variations[n], 3)} eV)`,
  ];
}
