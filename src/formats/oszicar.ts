import type { Vector3 } from "../core/vector.ts";
import { parseStream, parseWhole } from "./text/drive.ts";
import type { FileContent, FileStream, ReadOptions } from "./text/input.ts";
import { endsInStump, numbersAfter, numbersIn, unexpected } from "./text/lines.ts";
import type { Line, Reading, Scanner } from "./text/scanner.ts";
import type { DynamicsEnergies, IonicStep } from "./vasprun/vasprun.ts";

/** What an OSZICAR knows of an {@link IonicStep}. Under PSTRESS its energies include PV. */
export interface OszicarStep extends Pick<
  IonicStep,
  "energy" | "freeEnergy" | "electronicEnergies"
> {
  /** The cell's moment in μB: a number with collinear spin, a vector with non-collinear. */
  readonly magnetization: number | Vector3 | undefined;
  /** In K, for molecular dynamics. */
  readonly temperature: number | undefined;
  readonly dynamics: Omit<DynamicsEnergies, "latticeKinetic"> | undefined;
}

/** The content of an OSZICAR. */
export interface Oszicar {
  readonly steps: readonly OszicarStep[];
  /** F in eV after each electronic iteration since the last complete step. */
  readonly unfinishedEnergies: readonly number[];
  readonly warnings: readonly string[];
}

/** `DAV:`, `RMM:`, `CG :` and the like, or the `trl` of a trial step, with the iteration's number. */
const ITERATION = /^(?:[a-z]{2,5}\s*:|trl)\s*(\d+|\*+)(?=[\s-])/i;
const IONIC_STEP = /^(\d+|\*+)\s+[FT]\s*=/i;

/**
 * Reads an OSZICAR, or VASP's standard output, also of a job that is still running.
 * @example parseOszicar(readFileSync("OSZICAR")).steps.map((step) => step.energy)
 */
export function parseOszicar(content: FileContent, options: ReadOptions = {}): Oszicar {
  return parseWhole(scanOszicar, content, options);
}

/** {@link parseOszicar} for a stream. */
export function readOszicar(stream: FileStream, options: ReadOptions = {}): Promise<Oszicar> {
  return parseStream(scanOszicar, stream, options);
}

/** One moment or three, as VASP prints them. */
export function magnetizationOf(numbers: readonly number[]): number | Vector3 | undefined {
  return numbers.length === 3 ? [numbers[0], numbers[1], numbers[2]] : numbers.at(0);
}

function* scanOszicar(scanner: Scanner): Reading<Oszicar> {
  const steps: OszicarStep[] = [];
  const warnings = new Set<string>();
  let electronicEnergies: number[] = [];
  let previous: string | undefined;
  const first = yield* scanner.readFilledLine();
  for (let line = first; line; line = yield* scanner.readFilledLine()) {
    const { text } = line;
    const isStep = IONIC_STEP.test(text);
    const iteration = isStep ? [] : numbersAfter(text, ITERATION);
    if (endsInStump(scanner) && (isStep ? !isWhole(text, previous) : iteration.length < 2)) {
      warnings.add("the file ends inside a line, which was left out");
    } else if (isStep) {
      steps.push(stepOf(scanner, line, electronicEnergies));
      if (/\*|nan/i.test(text.replace(IONIC_STEP, "")))
        warnings.add("asterisks or NaN in an ionic step were read as NaN");
      [electronicEnergies, previous] = [[], text];
    } else if (iteration.length > 1) electronicEnergies.push(iteration[0]);
  }
  if (electronicEnergies.length > 0) warnings.add(`ionic step ${steps.length + 1} is unfinished`);
  else if (steps.length === 0 && !/^N\s+E\s+dE/i.test(first?.text ?? "")) {
    throw scanner.error("there is no electronic iteration and no ionic step", {
      hint: "Is this an OSZICAR?",
    });
  }
  return { steps, unfinishedEnergies: electronicEnergies, warnings: [...warnings] };
}

/** Whether a row with no line break ends as the row before did, or else as VASP ends one. */
function isWhole(text: string, previous: string | undefined): boolean {
  const ending = (row: string) => [
    row.split("=").length,
    row.slice(row.lastIndexOf("=")).split(".").length,
    row.length - row.lastIndexOf("."),
  ];
  if (previous !== undefined) return ending(text).join() === ending(previous).join();
  return /((d\s*E|SK)\s*=\s*\S+E[-+]\d\d|mag\s*=(\s*-?\d*\.\d{4}|(\s*-?\d*\.\d{4}){3}))$/i.test(
    text,
  );
}

function stepOf(scanner: Scanner, line: Line, electronicEnergies: number[]): OszicarStep {
  const parts = line.text.split(/(d\s*E|[a-z]{1,3}0?)\s*=/i);
  const fields = new Map<string, number[]>();
  for (let at = 1; at < parts.length; at += 2) {
    fields.set(parts[at].toUpperCase(), numbersIn(parts[at + 1]));
  }
  const field = (name: string) => {
    const value = fields.get(name)?.at(0);
    if (value === undefined) throw unexpected(scanner, line, `a number for ${name}`);
    return value;
  };
  const isDynamics = fields.has("T");
  return {
    energy: field("E0"),
    freeEnergy: field("F"),
    electronicEnergies,
    magnetization: magnetizationOf(fields.get("MAG") ?? []),
    temperature: isDynamics ? field("T") : undefined,
    dynamics: isDynamics
      ? {
          kinetic: field("EK"),
          thermostatPotential: fields.has("SP") ? field("SP") : 0,
          thermostatKinetic: fields.has("SK") ? field("SK") : 0,
          total: field("E"),
        }
      : undefined,
  };
}
