// The tables of MAISE's dynamics.

import type { PairCorrelation } from "../../index.ts";
import type { Row } from "../simulation/log.ts";
import { columns, padded, textOf } from "./setup.ts";

interface Sample {
  readonly enthalpyPerAtom: number;
  readonly temperature: number;
  readonly pressureGPa: number;
  /** The length of the first cell vector. */
  readonly a: number;
  /** Of enthalpy and kinetic energy, since the first sample. */
  readonly changePerAtom: number;
}

/** The means at one temperature. */
export interface Stage extends Sample {
  readonly targetTemperature: number;
  readonly lindemannIndex: number;
  readonly steps: number;
  readonly cpuSeconds: number;
}

const KEYS = ["enthalpyPerAtom", "temperature", "pressureGPa", "a", "changePerAtom"] as const;

function samplesOf(rows: readonly Row[], atomCount: number): Sample[] {
  const total = (row: Row) => row.enthalpy + row.kineticEnergy;
  return rows.map((row) => ({
    ...row,
    enthalpyPerAtom: row.enthalpy / atomCount,
    changePerAtom: (total(row) - total(rows[0])) / atomCount,
  }));
}

export function stageOf(rows: readonly Row[], atomCount: number): Sample {
  const samples = samplesOf(rows, atomCount);
  const mean = (key: keyof Sample) => samples.reduce((sum, s) => sum + s[key], 0) / rows.length;
  return Object.fromEntries(KEYS.map((key) => [key, mean(key)])) as Record<keyof Sample, number>;
}

const valuesOf = (sample: Sample) => KEYS.map((key) => sample[key]);

/** @param lindemann - The index up to each row. */
export function temperatureFile(
  rows: readonly Row[],
  atomCount: number,
  lindemann: ArrayLike<number>,
): string {
  const line = (sample: Sample, n: number) =>
    padded(rows[n].step, 8) +
    columns([...valuesOf(sample), n < lindemann.length ? lindemann[n] : NaN], 14, 6);
  return textOf(samplesOf(rows, atomCount).map(line));
}

const HEADINGS = [
  ["Target_T", "(K)"],
  ["Potential_E", "(eV/atom)"],
  ["Kinetic_E", "(K)"],
  ["Intern_P", "(GPa)"],
  ["Lattice_V", "(A)"],
  ["E_change", "(eV/atom)"],
  ["Lindemann", ""],
  ["Steps", ""],
  ["CPU_time", "(s)"],
];

/** The rows begin on the twelfth line, as in MAISE. */
export function averagesFile(ensemble: string, stages: readonly Stage[]): string {
  const rule = "=".repeat(71);
  const boxed = (text: string) => `|${text.padStart((69 + text.length) / 2).padEnd(69)}|`;
  const line = (stage: Stage) =>
    columns([stage.targetTemperature], 15, 4) +
    columns([...valuesOf(stage), stage.lindemannIndex], 15, 6) +
    padded(stage.steps, 15) +
    columns([stage.cpuSeconds], 15, 2);
  return textOf([
    ...[rule, ...["", "bravais", ""].map(boxed), rule],
    ...[boxed(`${ensemble.toUpperCase()} Molecular dynamics`), rule, ""],
    ...[0, 1].map((n) => HEADINGS.map((heading) => heading[n].padStart(15)).join("")),
    "",
    ...stages.map(line),
  ]);
}

export function rdfFile({ distances, total, partials }: PairCorrelation): string {
  const names = ["total", ...partials.map(({ species }) => species.join("-"))];
  const curves = [distances, total.values, ...partials.map(({ values }) => values)];
  const line = (bin: number) => curves.map((curve) => curve[bin]);
  return textOf([
    `#${"R".padStart(10)}${names.map((name) => name.padStart(11)).join("")}`,
    ...Array.from(distances, (_, bin) => columns(line(bin), 11, 6)),
  ]);
}
