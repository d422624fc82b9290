import { checkChoice } from "../../core/errors.ts";
import { matrixFrom } from "../../core/matrix.ts";
import { product } from "../../core/strided.ts";
import { BOHR } from "../../core/units.ts";
import { scale, subtract, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { GRID_KINDS, type GridKind } from "../../grid/components.ts";
import { VolumetricGrid, type GridShape } from "../../grid/volumetric-grid.ts";
import { spansVolume } from "../../structure/lattice.ts";
import { Structure } from "../../structure/structure.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream, ReadOptions } from "../text/input.ts";
import { firstVector, readNumberLine, unexpected } from "../text/lines.ts";
import { readNumberBlock } from "../text/number-block.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import { checkDataset } from "./dataset.ts";
import { contentInComment, habitualUnits, unitOf, type GridUnits } from "./units.ts";
import { symbolOfNumber } from "./xsf-header.ts";

export interface CubeOptions extends ReadOptions {
  /**
   * What the values are, which only our own files tell. A `density` is converted from e/bohr³ and a
   * `potential` from hartree, with its sign as written. The default, `field`, converts nothing.
   */
  readonly kind?: GridKind | undefined;
  /**
   * Those of the values; `atomic` by default. With a warning, the default is `angstrom-ev` for a
   * density of FHI-aims and `rydberg` for a file of Quantum ESPRESSO.
   */
  readonly units?: GridUnits | undefined;
  /** Which to read, from 0, of a file with several values (orbitals) at each point. */
  readonly dataset?: number | undefined;
}

/**
 * Reads a cube file of Gaussian, FHI-aims, CP2K and others. The grid's origin becomes that of the cell, and the atoms move with it.
 * @example parseCube(readFileSync("density.cube"), { kind: "density" }).integrate() // electrons
 */
export function parseCube(content: FileContent, options: CubeOptions = {}): VolumetricGrid {
  return parseWhole((scanner) => scanCube(scanner, options), content, options);
}

/** {@link parseCube} for a stream. */
export function readCube(stream: FileStream, options: CubeOptions = {}): Promise<VolumetricGrid> {
  return parseStream((scanner) => scanCube(scanner, options), stream, options);
}

/** Where a cube file's first point is, in Å. {@link parseCube} subtracts it from the atoms' positions. */
export function parseCubeOrigin(content: FileContent, options: ReadOptions = {}): Vector3 {
  return parseWhole(readCubeHeader, content, { ...options, peeks: true }).origin;
}

/** {@link parseCubeOrigin} for a stream, of which it reads the header only. */
export async function readCubeOrigin(
  stream: FileStream,
  options: ReadOptions = {},
): Promise<Vector3> {
  return (await parseStream(readCubeHeader, stream, { ...options, peeks: true })).origin;
}

function* scanCube(scanner: Scanner, options: CubeOptions): Reading<VolumetricGrid> {
  const { structure, shape, datasets, comment } = yield* readCubeHeader(scanner);
  const told = contentInComment(comment, "atomic");
  const { kind = told?.kind ?? "field", dataset = 0 } = options;
  checkChoice("the kind", kind, GRID_KINDS);
  const warnings: string[] = [];
  // Our own files keep the title of the file that they were made from.
  const mark = told ? "" : structure.title;
  const unit = unitOf(kind, options.units ?? habitualUnits(mark, kind, warnings) ?? "atomic");
  checkDataset(dataset, datasets);
  if (datasets > 1 && options.dataset === undefined) {
    warnings.push(`the file has ${datasets} values at each point, and only the first was read`);
  }
  const name = `the ${shape.join("×")} grid`;
  const stored = yield* readNumberBlock(scanner, {
    count: product(shape) * datasets,
    name,
    warnings,
  });
  const surplus = yield* scanner.readFilledLine();
  if (surplus) throw unexpected(scanner, surplus, `the end of the file after ${name}`);

  const [si, sj, sk] = fileStrides(comment, shape).map((stride) => stride * datasets);
  const [nx, ny, nz] = shape;
  const values = new Float64Array(product(shape));
  for (let i = 0; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      for (let k = 0, from = dataset + i * si + j * sj; k < nz; k++, from += sk)
        values[i + nx * (j + ny * k)] = unit * stored[from];
    }
  }
  const componentName = told?.componentName;
  return new VolumetricGrid({ structure, shape, kind, componentName, values, warnings });
}

/** The third index is fastest, unless the comment gives another order of the loops. */
function fileStrides(comment: string, shape: GridShape): Vector3 {
  const loops = /OUTER\s+LOOP:\s*([XYZ]).*MIDDLE\s+LOOP:\s*([XYZ]).*INNER\s+LOOP:\s*([XYZ])/i;
  const named = loops.exec(comment.slice(0, 200))?.slice(1) ?? [];
  const axes = named.map((letter) => "XYZ".indexOf(letter.toUpperCase()));
  const order = new Set(axes).size === 3 ? axes : [0, 1, 2];
  const inner = (axis: number) => order.slice(order.indexOf(axis) + 1);
  return vectorFrom((axis) => product(inner(axis).map((other) => shape[other])));
}

interface CubeHeader {
  /** The second line. */
  readonly comment: string;
  readonly structure: Structure;
  readonly shape: GridShape;
  /** In Å. */
  readonly origin: Vector3;
  /** Values at each point. */
  readonly datasets: number;
}

export function* readCubeHeader(scanner: Scanner): Reading<CubeHeader> {
  const title = (yield* scanner.readLine())?.text;
  const comment = (yield* scanner.readLine())?.text ?? "";
  const first = yield* readCountLine(scanner, 4, "the number of atoms and the origin");
  const axes: Line[] = [];
  for (const name of "abc") {
    const what = `the number of points and the step along ${name}`;
    const line = yield* readCountLine(scanner, 4, what);
    if (line.numbers[0] === 0) throw unexpected(scanner, line, what);
    axes.push(line);
  }
  const unit = axes[0].numbers[0] < 0 ? 1 : BOHR; // a negative count means Å
  const shape = vectorFrom((axis) => Math.abs(axes[axis].numbers[0]));
  const lattice = matrixFrom((axis) => scale(firstVector(axes[axis], 1), shape[axis] * unit));
  if (!spansVolume(lattice))
    throw scanner.error("the three steps lie in one plane", { line: axes[2].number });

  const species: string[] = [];
  const cartesian: Vector3[] = [];
  while (species.length < Math.abs(first.numbers[0])) {
    const line = yield* readCountLine(
      scanner,
      5,
      `atom ${species.length + 1}: its atomic number, charge and position`,
    );
    species.push(symbolOfNumber(line.numbers[0]));
    cartesian.push(scale(subtract(firstVector(line, 2), firstVector(first, 1)), unit));
  }
  const datasets =
    first.numbers[0] < 0 ? yield* readOrbitalCount(scanner) : (first.numbers.at(4) ?? 1);
  if (!Number.isInteger(datasets) || datasets < 1) {
    throw scanner.error(`the file declares ${datasets} values at each point`, {
      line: first.number,
    });
  }
  const structure = new Structure({ title, lattice, species, cartesian });
  return { structure, shape, origin: scale(firstVector(first, 1), unit), datasets, comment };
}

/** A line of `count` numbers, of which the first is whole. */
function* readCountLine(scanner: Scanner, count: number, what: string): Reading<Line> {
  const line = yield* readNumberLine(scanner, count, what);
  if (!Number.isInteger(line.numbers[0])) throw unexpected(scanner, line, what);
  return line;
}

/** The count is followed by the orbitals' numbers, which can wrap. */
function* readOrbitalCount(scanner: Scanner): Reading<number> {
  const { numbers } = yield* readCountLine(scanner, 1, "the list of orbitals");
  for (let listed = numbers.length - 1; listed < numbers[0];) {
    listed += (yield* readCountLine(scanner, 1, "the rest of the list of orbitals")).numbers.length;
  }
  return numbers[0];
}
