// The numbers of a run, a row for each frame: as CSV, and as means.

import { ParseError, writeCsv, type DynamicsFrame } from "../../index.ts";
import type { Column } from "../findings.ts";
import { fixed, table } from "../table.ts";

const HEADINGS = {
  step: "step",
  time: "time (fs)",
  targetTemperature: "target (K)",
  temperature: "temperature (K)",
  energy: "potential energy (eV)",
  kineticEnergy: "kinetic energy (eV)",
  enthalpy: "enthalpy (eV)",
  conservedEnergy: "conserved energy (eV)",
  pressureGPa: "pressure (GPa)",
  volume: "volume (Å³)",
  a: "a (Å)",
  b: "b (Å)",
  c: "c (Å)",
};

type Key = keyof typeof HEADINGS;

/** NaN where a quantity does not apply, as a cluster's pressure. */
export type Row = Readonly<Record<Key, number>>;

const keys = () => Object.keys(HEADINGS) as Key[];

export function rowOf(frame: DynamicsFrame): Row {
  const { step, time, temperature, energy, kineticEnergy, enthalpy, conservedEnergy } = frame;
  const { lattice, periodic } = frame.structure;
  const ofCell = (value: number) => (periodic.includes(true) ? value : NaN);
  const [a, b, c] = lattice.lengths.map((length, axis) => (periodic[axis] ? length : NaN));
  return {
    ...{ step, time },
    targetTemperature: frame.settings.thermostat ? (frame.targetTemperature ?? NaN) : NaN,
    ...{ temperature, energy, kineticEnergy, enthalpy, conservedEnergy },
    pressureGPa: ofCell(frame.pressureGPa),
    volume: ofCell(frame.volume),
    ...{ a, b, c },
  };
}

export const logHeader = () => writeCsv([Object.values(HEADINGS)]);

export const logLine = (row: Row) => writeCsv([keys().map((key) => row[key])]);

export function parseLog(text: string, source: string): Row[] {
  const names = keys();
  return text
    .split("\n")
    .slice(1, -1)
    .map((line, index) => {
      const cells = line.split(",").map((cell) => (cell === "" ? NaN : Number(cell)));
      if (cells.length !== names.length)
        throw new ParseError("the log has been changed", { source, line: index + 2 });
      return Object.fromEntries(names.map((key, n) => [key, cells[n]])) as Row;
    });
}

export function logColumns(rows: readonly Row[]): Column[] {
  return keys().map((key) => ({ heading: HEADINGS[key], cells: rows.map((row) => row[key]) }));
}

const AVERAGED = { temperature: 1, energy: 4, pressureGPa: 4, volume: 3, a: 4, b: 4, c: 4 };

/** For each temperature of the run, the means over the second half of its steps. */
export function meansOf(rows: readonly Row[], { step, settings }: DynamicsFrame) {
  const { steps, temperatures } = settings;
  const rungs =
    temperatures.length > 1 ? Math.min(temperatures.length, Math.ceil(step / steps)) : 1;
  return Array.from({ length: rungs }, (_, rung) => {
    const end = rung === rungs - 1 ? step : (rung + 1) * steps;
    const late = rows.filter((row) => row.step > (rung * steps + end) / 2 && row.step <= end);
    const mean = (key: Key) => late.reduce((sum, row) => sum + row[key], 0) / late.length;
    const means = (Object.keys(AVERAGED) as Key[]).map((key) => [key, mean(key)] as const);
    return {
      targetTemperature: temperatures.at(rung) ?? NaN,
      frames: late.length,
      ...(Object.fromEntries(means) as Record<keyof typeof AVERAGED, number>),
    };
  }).filter(({ frames }) => frames > 0);
}

export function meansLines(means: ReturnType<typeof meansOf>, hasFreeCell: boolean): string[] {
  if (means.length === 0) return [];
  const decimals = { targetTemperature: 1, ...AVERAGED };
  const shown = (Object.keys(decimals) as (keyof typeof decimals)[]).filter(
    (key) =>
      !Number.isNaN(means[0][key]) && (hasFreeCell || !["volume", "a", "b", "c"].includes(key)),
  );
  return [
    "",
    `Means over the second half of ${means.length > 1 ? "each temperature's steps" : "the run"}`,
    ...table([
      [...shown.map((key) => HEADINGS[key]), "frames"],
      ...means.map((row) => [
        ...shown.map((key) => fixed(row[key], decimals[key])),
        `${row.frames}`,
      ]),
    ]),
  ];
}
