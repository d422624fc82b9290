import { MAX_ATOMS } from "../../core/allocate.ts";
import { element, elementOfLabel } from "../../core/elements.ts";
import { Structure, type AtomValue, type AxisFlags } from "../../structure/structure.ts";
import { readFrames, type RecoverOptions } from "../text/frames.ts";
import { endsInStump, numbersIn, unexpected } from "../text/lines.ts";
import { endsBefore } from "../text/rows.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { CellReader } from "./cell.ts";
import { ColumnReader, isNumeric, type Column } from "./columns.ts";
import {
  MOMENT_COLUMN,
  OLDER_MOMENT_COLUMN,
  OLDER_PROGRAM,
  SELECTIVE_COLUMN,
  VELOCITY_COLUMN,
  VOIGT_PLACES,
  type ExtxyzFrame,
} from "./frame.ts";
import { Header, isNumber } from "./header.ts";
import { unquote } from "./pairs.ts";

/** Emits the frames, and returns the warnings about the file as a whole. */
export function* scanExtxyz(
  scanner: Scanner,
  options: RecoverOptions,
  emit: (frame: ExtxyzFrame) => void,
): Reading<Set<string>> {
  const warnings = new Set<string>();
  const names = new SpeciesNames();
  const cells = new CellReader();
  let rows: ColumnReader | undefined;

  function* readFrame(): Reading<boolean> {
    const first = yield* scanner.readFilledLine();
    if (first === undefined && rows) return false;
    const count = first?.numbers.length === 1 ? first.numbers[0] : NaN;
    if (!(Number.isInteger(count) && count >= 0 && count <= MAX_ATOMS)) {
      const hint = rows && "Does the count of the frame before match its rows?";
      throw unexpected(scanner, first, `the number of atoms, up to ${MAX_ATOMS}`, hint);
    }
    const line = yield* scanner.readLine();
    if (!line || (count > 0 && endsInStump(scanner))) throw endsBefore(scanner, "the atoms");
    const header = new Header(scanner, line);
    const declared = header.takeText("properties");
    if (!rows || rows.declared !== declared) rows = new ColumnReader(scanner, declared, warnings);
    yield* rows.read(count);
    emit(frameOf(header, rows, names, cells));
    return true;
  }
  yield* readFrames(scanner, readFrame, options, warnings);
  return warnings;
}

/** Turns labels into symbols. Frames with the same labels share one list. */
class SpeciesNames {
  species: readonly string[] = [];
  /** Only if some say more than their symbols, as `O1` does. */
  labels: readonly string[] | undefined;
  #written: readonly AtomValue[] = [];

  update(written: readonly AtomValue[]): void {
    const before = this.#written;
    if (written.length === before.length && written.every((label, i) => label === before[i]))
      return;
    this.#written = written;
    const labels = written.map(String);
    const symbols = new Map([...new Set(labels)].map((label) => [label, symbolOf(label)]));
    this.species = Object.freeze(labels.map((label) => symbols.get(label) ?? label));
    const saysMore = [...symbols].some(
      ([label, symbol]) => /\D/.test(label) && label.toLowerCase() !== symbol.toLowerCase(),
    );
    this.labels = saysMore ? Object.freeze(labels) : undefined;
  }
}

const HEAVIEST_ELEMENT = 118;

function symbolOf(label: string): string {
  const number = /^\d+$/.test(label) ? Number(label) : 0;
  if (number >= 1 && number <= HEAVIEST_ELEMENT) return element(number).symbol;
  return elementOfLabel(label) ?? label;
}

function frameOf(
  header: Header,
  rows: ColumnReader,
  names: SpeciesNames,
  cells: CellReader,
): ExtxyzFrame {
  const used = new Set<Column | undefined>();
  const use = (width: number, numeric: boolean, ...spellings: string[]) => {
    const column = rows.find(...spellings);
    if (column?.width !== width || isNumeric(column) !== numeric) return undefined;
    used.add(column);
    return column;
  };
  const vectors = (...spellings: string[]) => {
    const column = use(3, true, ...spellings);
    return column && rows.vectors(column);
  };
  const symbols = use(1, false, "species", "symbols") ?? use(1, true, "z", "numbers");
  const positions = use(3, true, "pos", "positions");
  if (!symbols || !positions) throw header.error("Properties must have species:S:1 and pos:R:3");
  const cartesian = rows.vectors(positions, true); // the structure copies them
  names.update(rows.values(symbols));
  const forces = vectors("forces") ?? vectors("force");
  const velocities = vectors(VELOCITY_COLUMN);
  const selective =
    rows.find(SELECTIVE_COLUMN)?.type === "L" ? use(3, false, SELECTIVE_COLUMN) : undefined;
  const properties = rows.columns
    .filter((column) => !used.has(column))
    .map((column) => {
      const name = column.name === OLDER_MOMENT_COLUMN ? MOMENT_COLUMN : column.name;
      return [name, rows.values(column)] as const;
    });

  const warnings: string[] = [];
  const isMagesty = isMagestyHeader(header, warnings);
  const { lattice, periodic, isGiven } = cells.read(header, cartesian, warnings);
  const structure = new Structure({
    lattice,
    periodic,
    species: names.species,
    cartesian,
    velocities,
    selectiveDynamics: selective && (rows.values(selective) as unknown as AxisFlags[]),
    properties: { ...(names.labels && { label: names.labels }), ...Object.fromEntries(properties) },
    title: header.takeText("comment") ?? header.comment,
  });
  const energy = header.take(isMagesty ? "energy_zero" : "energy", isNumber, 1)?.[0];
  const freeEnergy = header.take(isMagesty ? "energy_free" : "free_energy", isNumber, 1)?.[0];
  // Without a true volume, a virial gives no stress, and stays among the other keys.
  const stress =
    voigt(header.take("stress", isNumber, 6, 9), isMagesty ? -1 : 1) ??
    (isGiven && periodic.includes(true)
      ? voigt(header.take("virial", isNumber, 6, 9), -1 / lattice.volume)
      : undefined);
  if ([cartesian, forces, stress, [energy]].some((list) => list?.includes(NaN))) {
    warnings.push("the frame has asterisks or NaN among its energy, positions, forces or stress");
  }
  return { structure, energy, freeEnergy, forces, stress, info: header.rest, warnings };
}

/**
 * Magesty has its own names for the energies, and keeps VASP's sign of the stress. Others use those
 * names too, as ASE's VASP calculator does, so every mark of its layout must be there.
 */
function isMagestyHeader(header: Header, warnings: string[]): boolean {
  const has = (key: string) => header.peek(key) !== undefined;
  if (!has("energy_free") || !has("energy_zero")) return false;
  const text = (key: string) => unquote(header.peek(key) ?? "");
  const isMagesty =
    (text("code") === "VASP" || OLDER_PROGRAM.test(text("comment"))) &&
    !["energy", "free_energy", "virial"].some(has) &&
    (!has("stress") || numbersIn(text("stress")).length === 6);
  if (!isMagesty && has("stress")) {
    warnings.push(
      "the frame has Magesty's energy keys but not its layout, so its stress was taken as tension positive",
    );
  }
  return isMagesty;
}

function voigt(tensor: readonly number[] | undefined, factor: number): Float64Array | undefined {
  if (tensor === undefined) return undefined;
  const six =
    tensor.length === 6 ? tensor : VOIGT_PLACES.map(([i, j]) => (tensor[i] + tensor[j]) / 2);
  return new Float64Array(six.map((value) => 0 + factor * value));
}
