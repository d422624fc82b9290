import { matrixFrom } from "../../core/matrix.ts";
import type { Vector3 } from "../../core/vector.ts";
import type { KPointLabel } from "../../electronic/path-labels.ts";
import { isCount } from "../../numeric/whole-numbers.ts";
import { spansVolume } from "../../structure/lattice.ts";
import { isCartesian } from "../poscar/header.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { firstVector, unexpected, words } from "../text/lines.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import type { Kpoints, KpointsFile, KpointsLines, KpointsList, Tetrahedra } from "./kpoints.ts";
import { Rows } from "./rows.ts";

/**
 * Reads a KPOINTS, KPOINTS_OPT or IBZKPT file in any of its modes.
 * @example kpointsToPath(parseKpoints(readFileSync("KPOINTS")), structure.lattice).ticks
 */
export function parseKpoints(content: FileContent, options: ReadOptions = {}): KpointsFile {
  return parseWhole(readKpoints, content, options);
}

const coordinatesOf = (line: Line) => (isCartesian(line) ? "cartesian" : "fractional");

function* readKpoints(scanner: Scanner): Reading<KpointsFile> {
  let title = (yield* scanner.readLine())?.text ?? "";
  let line = yield* scanner.readFilledLine();
  if (title === "" && line?.numbers.length === 0) {
    title = line.text; // blank lines stood above the title
    line = yield* scanner.readFilledLine();
  }
  const count = line?.numbers.at(0);
  if (count === undefined || !Number.isInteger(count)) {
    const hint = line && "The file must begin with one title line and then that number.";
    throw unexpected(scanner, line, "the number of k-points, or 0 for a mesh", hint);
  }
  const rows = new Rows(scanner);
  const mode = yield* readWord(scanner, "the mode, such as Gamma, Line-mode or Reciprocal");
  let kpoints: Kpoints;
  if (count <= 0) kpoints = yield* readMesh(rows, mode);
  else if (/^l/i.test(mode.text)) kpoints = yield* readLines(rows, count);
  else kpoints = yield* readList(rows, mode, count);
  yield* scanner.skipRest();
  return { ...kpoints, title, warnings: rows.warnings };
}

function* readWord(scanner: Scanner, what: string): Reading<Line> {
  const line = yield* scanner.readFilledLine();
  if (line === undefined || !/^[a-z]/i.test(line.text)) throw unexpected(scanner, line, what);
  return line;
}

function* readMesh(rows: Rows, mode: Line): Reading<Kpoints> {
  const letter = mode.text[0].toLowerCase();
  if (letter === "a") {
    const row = yield* rows.read(1, "a positive length", ([length]) => length > 0);
    return { mode: "automatic", length: row.numbers[0] };
  }
  if (letter === "g" || letter === "m") {
    const row = yield* rows.read(3, "three positive whole numbers", (all) => all.every(isCount));
    const shift = yield* readShift(rows);
    return { mode: letter === "g" ? "gamma" : "monkhorst-pack", mesh: firstVector(row), shift };
  }
  const vectors: Line[] = [];
  for (const n of [1, 2, 3]) vectors.push(yield* rows.read(3, `generating vector ${n}`));
  const basis = matrixFrom((axis) => firstVector(vectors[axis]));
  if (!spansVolume(basis)) {
    throw rows.scanner.error("the generating vectors lie in one plane", {
      line: vectors[2].number,
    });
  }
  return { mode: "basis", coordinates: coordinatesOf(mode), basis, shift: yield* readShift(rows) };
}

function* readShift(rows: Rows): Reading<Vector3> {
  const line = yield* rows.scanner.readFilledLine();
  if (line === undefined || !looksNumeric(line)) return [0, 0, 0];
  return firstVector(rows.accept(line, 3, "three numbers for the shift"));
}

function looksNumeric({ text }: Line): boolean {
  return /^[-+]?\.?\d|^[-+.]$/.test(text);
}

/** The first word after the numbers, with or without `!`. pymatgen writes `None` for no label. */
function labelsOf(lines: readonly Line[]): KPointLabel[] {
  return lines.flatMap(({ rest }, index) => {
    const label = words(rest.replace(/^[\s!#]+/, "")).at(0);
    return label === undefined || label === "None" ? [] : [{ index, label }];
  });
}

const pointsOf = (lines: readonly Line[]) =>
  Float64Array.from(lines.flatMap((line) => firstVector(line)));

function* readLines(rows: Rows, pointsPerSegment: number): Reading<KpointsLines> {
  const { scanner } = rows;
  const coordinates = coordinatesOf(yield* readWord(scanner, '"Reciprocal" or "Cartesian"'));
  const ends: Line[] = [];
  let line = yield* scanner.readFilledLine();
  for (
    ;
    line && (ends.length === 0 || looksNumeric(line));
    line = yield* scanner.readFilledLine()
  ) {
    ends.push(rows.accept(line, 3, "the three coordinates of a k-point"));
  }
  if (ends.length === 0 || ends.length % 2 === 1) {
    const what = `the end of segment ${Math.floor(ends.length / 2) + 1}`;
    throw unexpected(scanner, line, what, "Line mode needs two rows for each segment.");
  }
  yield* rows.noteUnread("line mode ends at the text above");
  return {
    mode: "line",
    coordinates,
    pointsPerSegment,
    points: pointsOf(ends),
    labels: labelsOf(ends),
  };
}

function* readList(rows: Rows, mode: Line, count: number): Reading<KpointsList> {
  const lines: Line[] = [];
  while (lines.length < count) {
    const what = `the coordinates and weight of k-point ${lines.length + 1} of ${count}`;
    const hint = /^[gma]/i.test(mode.text) ? "For a mesh, the second line must be 0." : undefined;
    lines.push(rows.accept(yield* rows.scanner.readFilledLine(), 4, what, hint));
  }
  const next = yield* rows.scanner.readFilledLine();
  const hasTetrahedra = next !== undefined && /^t/i.test(next.text);
  const tetrahedra = hasTetrahedra ? yield* readTetrahedra(rows, count) : undefined;
  yield* rows.noteUnread(`the file declares only ${count} k-points`, next);
  return {
    mode: "explicit",
    coordinates: coordinatesOf(mode),
    points: pointsOf(lines),
    weights: Float64Array.from(lines, ({ numbers }) => numbers[3]),
    labels: labelsOf(lines),
    ...(tetrahedra && { tetrahedra }),
  };
}

function* readTetrahedra(rows: Rows, pointCount: number): Reading<Tetrahedra> {
  const header = yield* rows.read(2, "the count and volume of the tetrahedra", ([n]) => isCount(n));
  const [count, volume] = header.numbers;
  const lines: Line[] = [];
  const namesPoints = (numbers: readonly number[]) =>
    numbers.slice(1).every((corner) => isCount(corner) && corner <= pointCount);
  while (lines.length < count) {
    const what = `the weight and four k-points of tetrahedron ${lines.length + 1} of ${count}`;
    lines.push(yield* rows.read(5, what, namesPoints));
  }
  return {
    volume,
    weights: Float64Array.from(lines, ({ numbers }) => numbers[0]),
    corners: Int32Array.from(lines.flatMap(({ numbers }) => numbers.slice(1, 5).map((k) => k - 1))),
  };
}
