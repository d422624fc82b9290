// The lists of observed and predicted values from which parity plots are drawn.

import { checkArgument } from "../../core/errors.ts";
import { vectorAt } from "../../core/vector.ts";
import { checkTorqueList, type EnergyList, type TorqueList } from "../../spin/parity.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { numbersIn, unexpected, words } from "../text/lines.ts";
import { checkLastRow } from "../text/rows.ts";
import { isBlank, type Line, type Reading, type Scanner } from "../text/scanner.ts";
import { joinBlocks, printExponential } from "../text/write.ts";

/**
 * Reads rows of `index observed predicted`, or of the last two alone, in eV.
 * @example energyParity([parseEnergyList(readFileSync("energy_list.txt"))])
 */
export function parseEnergyList(content: FileContent, options: ReadOptions = {}): EnergyList {
  let width: number | undefined;
  const rowOf = ({ numbers, text }: Line) => {
    width ??= numbers.length === 2 ? 2 : 3;
    const fits = numbers.length === width && words(text).length === width;
    return fits && numbers.every(Number.isFinite) ? numbers.slice(-2) : undefined;
  };
  const what = "an observed and a predicted energy, after an index in all rows or in none";
  const rows = parseWhole((scanner) => scanRows(scanner, what, rowOf), content, options);
  return {
    observed: Float64Array.from(rows, (row) => row[0]),
    predicted: Float64Array.from(rows, (row) => row[1]),
  };
}

/**
 * Reads rows of an atom's number, its element, and its observed and predicted torque in eV.
 * @example torqueParity(parseTorqueList(readFileSync("torque_list.txt")), { kind: "norm" })
 */
export function parseTorqueList(content: FileContent, options: ReadOptions = {}): TorqueList {
  const rowOf = ({ text }: Line) => {
    const [number, element, ...rest] = words(text);
    const values = numbersIn(rest.join(" "));
    const fits = /^0*[1-9]\d*$/.test(number) && rest.length === 6 && values.length === 6;
    return fits && values.every(Number.isFinite)
      ? { atom: Number(number) - 1, element, values }
      : undefined;
  };
  const what = "an atom's number, its element and two torques";
  const rows = parseWhole((scanner) => scanRows(scanner, what, rowOf), content, options);
  return {
    atoms: rows.map(({ atom }) => atom),
    elements: rows.map(({ element }) => element),
    observed: Float64Array.from(rows.flatMap(({ values }) => values.slice(0, 3))),
    predicted: Float64Array.from(rows.flatMap(({ values }) => values.slice(3))),
  };
}

/**
 * Writes rows of `index observed predicted`, in eV.
 * @example writeFileSync("energy_list.txt", writeEnergyList(compareSpins(model, data).energies))
 */
export function writeEnergyList({ observed, predicted }: EnergyList): string {
  checkArgument(observed.length === predicted.length, "each observed energy needs its prediction");
  const rows = Array.from(observed, (energy, n) => rowText(n, "", [energy, predicted[n]]));
  return joinBlocks(["# index, observed and predicted energy (eV)\n", ...rows]);
}

/**
 * Writes rows of an atom's number from 1, its element, and its observed and predicted torque in eV.
 * @example writeFileSync("torque_list.txt", writeTorqueList(compareSpins(model, data).torques))
 */
export function writeTorqueList(list: TorqueList): string {
  checkTorqueList(list);
  const { atoms, elements, observed, predicted } = list;
  let configuration = 0;
  const rows = atoms.map((atom, row) => {
    const heading = atom > atoms[row - 1] ? "" : `# configuration ${++configuration}\n`;
    const name = elements[row].replace(/[\s,#!]|^$/g, "_").padEnd(2);
    const torques = [...vectorAt(observed, row), ...vectorAt(predicted, row)];
    return heading + rowText(atom, ` ${name}`, torques);
  });
  return joinBlocks(["# atom, element, observed and predicted torque x y z (eV)\n", ...rows]);
}

function rowText(index: number, label: string, values: readonly number[]): string {
  checkArgument(values.every(Number.isFinite), "a list can hold only finite numbers");
  const numbers = values.map((value) => printExponential(value, 10).padStart(18));
  return `${String(index + 1).padStart(3)}${label} ${numbers.join(" ")}\n`;
}

function* scanRows<Row>(
  scanner: Scanner,
  what: string,
  rowOf: (line: Line) => Row | undefined,
): Reading<Row[]> {
  const rows: Row[] = [];
  for (let line; (line = yield* scanner.readLine());) {
    if (isBlank(line)) continue;
    const row = rowOf(line);
    if (row === undefined) throw unexpected(scanner, line, what);
    checkLastRow(scanner, new Set());
    rows.push(row);
  }
  if (rows.length === 0) throw unexpected(scanner, undefined, what);
  return rows;
}
