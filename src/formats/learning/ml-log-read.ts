import { KILOBAR } from "../../core/units.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream, ReadOptions } from "../text/input.ts";
import { endsInStump, numbersIn, unexpected } from "../text/lines.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import {
  historiesOf,
  isFitted,
  type MlLogErrors,
  type MlLogEstimate,
  type MlLogfile,
} from "./ml-log.ts";

/**
 * Reads the error histories of an ML_LOGFILE, in the layout of VASP 6.3 and later or in the one
 * before, also of a job that is still running.
 * @example parseMlLogfile(readFileSync("ML_LOGFILE")).errors.at(-1).force // eV/Å
 */
export function parseMlLogfile(content: FileContent, options: ReadOptions = {}): MlLogfile {
  return parseWhole(scanMlLogfile, content, options);
}

/** {@link parseMlLogfile} for a stream. */
export function readMlLogfile(stream: FileStream, options: ReadOptions = {}): Promise<MlLogfile> {
  return parseStream(scanMlLogfile, stream, options);
}

const DATA = /^([A-Z][A-Z0-9_]*)\s+(\d+(\s.*)?)$/;
/** The glossary has such a line too, with dots after `nstep`. */
const COLUMN_NAMES = /^#\s*([A-Z][A-Z0-9_]*)\s+(nstep\s+[^.\s].*)$/;
const SETTING = /:\s*([^:\s][^:]{0,200}?)\s+(?:\(I\)\s+)?(ML_\w+)$/;
const SECTION = /^\* ([A-Z][^*]*?) \*{3}/;
const OLD_LINE =
  /^(error\s+in\s+(?:energy|force|stress)|bayesian\s+error|spilling\s+factor)\s*\([^:]*:(.*)/i;

type Cell = number | string;

function* scanMlLogfile(scanner: Scanner): Reading<MlLogfile> {
  const settings = new Map<string, Cell>();
  const columns = new Map<string, string[]>();
  const rows = new Map<string, Cell[][]>();
  const old = new OldLayout(scanner);
  const warnings = new Set<string>();
  let section: string | undefined;
  for (let line, match; (line = yield* scanner.readLine());) {
    const { text } = line;
    if ((match = DATA.exec(text)) && (section ?? "MAIN LOOP") === "MAIN LOOP") {
      const key = match[1];
      const earlier = rows.get(key) ?? [];
      const cells = cellsOf(match[2]);
      if (endsInStump(scanner) && !isWhole(text, cells, earlier.at(-1))) warnings.add(CUT_WARNING);
      else {
        if (cells.some(Number.isNaN)) warnings.add(`asterisks or NaN in ${key} were read as NaN`);
        checkRow(scanner, line, key, cells);
        earlier.push(cells);
        rows.set(key, earlier);
      }
    } else if ((match = COLUMN_NAMES.exec(text))) columns.set(match[1], match[2].split(/\s+/));
    else if ((match = SECTION.exec(text))) section = match[1].trim();
    else if ((match = OLD_LINE.exec(text))) {
      if (endsInStump(scanner) && !/\.\d{6}$/.test(text)) warnings.add(CUT_WARNING);
      else old.add(line, match[1], numbersIn(match[2]));
    } else if (/ML_\w+$/.test(text) && (match = SETTING.exec(text))) {
      const cells = cellsOf(match[1]);
      settings.set(match[2], cells.length === 1 ? cells[0] : match[1]);
    }
  }

  const tables = Object.fromEntries(
    [...rows].map(([key, own]) => [key, { columns: columns.get(key) ?? [], rows: own }]),
  );
  const histories = { ...historiesOf(tables), ...old.histories() };
  const { steps, errors, predictedErrors, spillingFactors } = histories;
  if (rows.has("SFF") && spillingFactors.length === 0)
    warnings.add(
      "the header does not name the columns of SFF, so its lines are only in the tables",
    );
  if (steps.length + errors.length + predictedErrors.length + spillingFactors.length === 0) {
    const hint = "Before VASP 6.3, errors are logged only with ML_FF_NWRITE = 2.";
    if (section === undefined && columns.size + settings.size === 0)
      throw scanner.error("there is no line of an ML_LOGFILE", { hint });
    warnings.add("the log holds no step yet");
  }
  return { settings: Object.fromEntries(settings), ...histories, tables, warnings: [...warnings] };
}

const CUT_WARNING = "the file ends inside a line, which was left out";

function cellsOf(text: string): Cell[] {
  return text.split(/\s+/).flatMap((word): Cell[] => {
    if (/^\d+(\.\d+E[-+]\d+)?$/.test(word)) return [Number(word)];
    const numbers = /^([-+.\d*]|nan$|inf)/i.test(word) ? numbersIn(word) : [];
    return numbers.length > 0 ? numbers : [word];
  });
}

/** The least number of cells, with the step, in the lines that are interpreted. */
const leastCells = (key: string) =>
  ["STATUS", "ERR", "STDAB"].includes(key) ? 4 : ["BEEF", "THRUPD"].includes(key) ? 5 : 0;

function checkRow(scanner: Scanner, line: Line, key: string, cells: readonly Cell[]): void {
  const least = leastCells(key);
  const isNumeric =
    key === "STATUS" || cells.slice(0, least).every((cell) => typeof cell === "number");
  if (cells.length < least || !isNumeric)
    throw unexpected(scanner, line, `${least} or more values for ${key}`);
}

/** Whether a last line with no line break is as long as the one before, and ends in a whole exponent. */
function isWhole(
  text: string,
  cells: readonly Cell[],
  previous: readonly Cell[] | undefined,
): boolean {
  const least = previous?.length ?? (leastCells(text.split(/\s/, 1)[0]) || Infinity);
  return cells.length >= least && /E[-+]\d\d$/i.test(text);
}

/** Blocks of `label (unit): values`, with no step numbers. */
class OldLayout {
  readonly #scanner: Scanner;
  readonly #errors: MlLogErrors[] = [];
  readonly #predictedErrors: MlLogEstimate[] = [];
  readonly #spillingFactors: MlLogEstimate[] = [];
  #pending: { energy?: number; force?: number } = {};

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  add(line: Line, label: string, numbers: readonly number[]): void {
    const kind = label.toLowerCase().split(/\s+/).at(-1);
    const count = kind === "error" || kind === "factor" ? 2 : 1;
    if (numbers.length < count) throw unexpected(this.#scanner, line, `${count} numbers`);
    const [value, threshold] = numbers;
    const { energy = NaN, force = NaN } = this.#pending;
    if (kind === "energy") this.#pending = { energy: value };
    else if (kind === "force") this.#pending.force = value;
    else if (kind === "stress") {
      this.#errors.push({ step: undefined, energy, force, stress: value * KILOBAR });
      this.#pending = {};
    } else {
      const list = kind === "error" ? this.#predictedErrors : this.#spillingFactors;
      list.push({ step: undefined, value, threshold });
    }
  }

  /** Nothing if the file has the other layout. */
  histories() {
    const [predictedErrors, spillingFactors] = [this.#predictedErrors, this.#spillingFactors];
    if (this.#errors.length + predictedErrors.length + spillingFactors.length === 0)
      return undefined;
    return { errors: this.#errors.filter(isFitted), predictedErrors, spillingFactors };
  }
}
