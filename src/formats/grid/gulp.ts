import { elementOfLabel } from "../../core/elements.ts";
import { checkChoice } from "../../core/errors.ts";
import { matrixFrom, transform, transformAll, type Matrix3 } from "../../core/matrix.ts";
import { product } from "../../core/strided.ts";
import { scale, vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { GridShape, VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream, ReadOptions } from "../text/input.ts";
import { firstVector, hasNumbers, numbersIn, readNumberLine, unexpected } from "../text/lines.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import { gridOfBox, type Box } from "./box.ts";
import { readVectors } from "./xsf-header.ts";

export interface GulpOptions extends ReadOptions {
  /**
   * GULP prints volts, for a positive charge. A `potential` is their negative, the energy of an
   * electron in eV as in LOCPOT. That is the default, with a warning. A `field` keeps the volts.
   */
  readonly kind?: "potential" | "field" | undefined;
}

/** Reads the electrostatic potential on a grid (`potgrid`) from GULP's output. */
export function parseGulpPotential(
  content: FileContent,
  options: GulpOptions = {},
): VolumetricGrid {
  return parseWhole((scanner) => scanGulp(scanner, options), content, options);
}

/** {@link parseGulpPotential} for a stream. */
export function readGulpPotential(
  stream: FileStream,
  options: GulpOptions = {},
): Promise<VolumetricGrid> {
  return parseStream((scanner) => scanGulp(scanner, options), stream, options);
}

const GRID = /^electrostatic\s+potential\s+on\s+a\s+grid/i;
const CELL = /^(final\s+)?cartesian\s+lattice\s+vectors/i;
const ATOMS =
  /^(fractional\s+coordinates\s+of\s+asym|final\s+(fractional|asymmetric\s+unit)\s+coord)/i;
const SITE_COUNT = /^total\s+number\s+atoms\/shells\s*=\s*(\d+)/i;

/** Coordinates are printed with four decimals. */
const SAME_COORDINATE = 2e-4;

interface Site {
  readonly symbol: string;
  readonly isShell: boolean;
  readonly fractional: readonly number[];
}

/** The last cell and atoms before the grid are those that it belongs to. */
function* scanGulp(scanner: Scanner, options: GulpOptions): Reading<VolumetricGrid> {
  const { kind = "potential" } = options;
  checkChoice("the kind of GULP's grid", kind, ["potential", "field"]);
  let cell: Matrix3 | undefined;
  let sites: Site[] = [];
  let siteCount = 0;
  let line = yield* scanner.readLine();
  for (; line && !GRID.test(line.text); line = yield* scanner.readLine()) {
    if (CELL.test(line.text)) cell = yield* readVectors(scanner, "the cell");
    else if (ATOMS.test(line.text)) sites = yield* readSites(scanner);
    else siteCount = Number(SITE_COUNT.exec(line.text)?.[1] ?? siteCount);
    if (/^\*\s+input\s+for\s+configuration\s*=\s*2\b/i.test(line.text)) {
      const hint = "Run the one that you need by itself.";
      throw scanner.error("the file has several configurations", { code: "unsupported", hint });
    }
  }
  if (!line) {
    const hint = "GULP prints one if its input has the option potgrid.";
    throw scanner.error("the file has no potential on a grid", { code: "missing-data", hint });
  }
  if (!cell) {
    const hint = "Only a system that is periodic in three dimensions can be read.";
    throw scanner.error("no lattice vectors come before the grid", { code: "unsupported", hint });
  }
  const box = yield* readBox(scanner, cell, kind === "potential" ? -1 : 1);

  const warnings = [
    options.kind === undefined &&
      "GULP's volts were negated, to give the energy of an electron in eV as LOCPOT does",
    sites.length < siteCount &&
      `the file lists only ${sites.length} of ${siteCount} sites, so the atoms are not those of the cell`,
    box.values.some(Number.isNaN) && "the grid has asterisks (an overflow) or NaN for some values",
  ].filter((warning) => warning !== false);
  const cores = sites.filter(({ isShell }) => !isShell);
  const species = cores.map(({ symbol }) => symbol);
  const fractional = cores.flatMap((site) => site.fractional);
  const cartesian = transformAll(fractional, cell);
  return gridOfBox({ species, cartesian, cell, periodic: [true, true, true] }, box, kind, warnings);
}

const isRule = (line: Line) => line.text.startsWith("-----");

/** A table's heading stands between two rules. */
function* skipHeading(scanner: Scanner): Reading<void> {
  for (let rules = 0; rules < 2;) {
    const line = yield* scanner.readFilledLine();
    if (!line) throw unexpected(scanner, line, "the rows of a table");
    if (isRule(line)) rules++;
  }
}

function* readSites(scanner: Scanner): Reading<Site[]> {
  yield* skipHeading(scanner);
  const sites = [];
  for (;;) {
    const line = yield* scanner.readFilledLine();
    if (line && isRule(line)) return sites;
    // Asterisks mark the coordinates that are free to move.
    const [, label, type, rest] = /^\d+\s+(\S+)\s+b?([cs])\s(.*)/i.exec(line?.text ?? "") ?? [];
    const fractional = numbersIn((rest as string | undefined)?.replace(/\s\*(?!\*)/g, " ") ?? "");
    if (fractional.length < 3 || !fractional.slice(0, 3).every(Number.isFinite)) {
      throw unexpected(scanner, line, "a site's number, label, type and position");
    }
    const symbol = elementOfLabel(label) ?? "X";
    sites.push({ symbol, isShell: /s/i.test(type), fractional: fractional.slice(0, 3) });
  }
}

function* readCounts(scanner: Scanner): Reading<GridShape> {
  let line = yield* scanner.readFilledLine();
  if (line && /^number/i.test(line.text)) line = yield* scanner.readFilledLine();
  const sizes = /^grid\s+size\s*=\s*(\d+)\s*X\s*(\d+)\s*X\s*(\d+)/i.exec(line?.text ?? "");
  const counts = vectorFrom((axis) => Number(sizes?.[axis + 1]));
  if (counts.every((count) => count > 1)) return counts;
  throw unexpected(scanner, line, "the size of the grid, at least 2 along each axis");
}

/** The rows have the third index fastest. Each tells its place, which is checked. */
function* readBox(scanner: Scanner, cell: Matrix3, sign: number): Reading<Box> {
  const counts = yield* readCounts(scanner);
  yield* skipHeading(scanner);
  const total = product(counts);
  const rows: number[] = [];
  const what = `a point of the ${counts.join("×")} grid with its potential`;
  let first: Line | undefined;
  while (rows.length < 4 * total) {
    const line = yield* readNumberLine(scanner, 3, what);
    if (line.numbers.length < 4) throw unexpected(scanner, line, what);
    rows.push(...firstVector(line), line.numbers[3]);
    first ??= line;
  }
  const end = yield* scanner.readFilledLine();
  if (!end || hasNumbers(end, 3)) throw unexpected(scanner, end, "the end of the grid's table");

  const start: Vector3 = vectorFrom((axis) => rows[axis]);
  const extent = vectorFrom((axis) => rows[rows.length - 4 + axis] - start[axis]);
  const [nx, ny, nz] = counts;
  const values = new Float64Array(total);
  for (let row = 0; row < total; row++) {
    const index = [Math.floor(row / (ny * nz)), Math.floor(row / nz) % ny, row % nz];
    const isInPlace = index.every((n, axis) => {
      const expected = start[axis] + (extent[axis] * n) / (counts[axis] - 1);
      return extent[axis] !== 0 && Math.abs(rows[4 * row + axis] - expected) < SAME_COORDINATE;
    });
    if (!isInPlace) {
      throw scanner.error(`row ${row + 1} of the table that begins here is not on a regular grid`, {
        line: first?.number,
      });
    }
    values[index[0] + nx * (index[1] + ny * index[2])] = sign * rows[4 * row + 3];
  }
  const spans = matrixFrom((axis) => scale(cell[axis], extent[axis]));
  return { origin: transform(start, cell), spans, counts, values };
}
