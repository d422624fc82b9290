import { element } from "../../core/elements.ts";
import { checkArgument, checkChoice } from "../../core/errors.ts";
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
import { atomicUnit } from "./units.ts";

export interface CubeOptions extends ReadOptions {
  /**
   * What the values are, which the file does not tell. A `density` is converted from e/bohr³ and a
   * `potential` from hartree, with its sign as written. The default, `field`, converts nothing.
   */
  readonly kind?: GridKind | undefined;
  /** Which to read, from 0, of a file with several values (orbitals) at each point. */
  readonly dataset?: number | undefined;
}

/**
 * Reads a Gaussian cube file. The grid's origin becomes that of the cell, and the atoms move with it.
 * @example parseCube(readFileSync("density.cube"), { kind: "density" }).integrate() // electrons
 */
export function parseCube(content: FileContent, options: CubeOptions = {}): VolumetricGrid {
  return parseWhole((scanner) => scanCube(scanner, options), content, options);
}

/** {@link parseCube} for a stream. */
export function readCube(stream: FileStream, options: CubeOptions = {}): Promise<VolumetricGrid> {
  return parseStream((scanner) => scanCube(scanner, options), stream, options);
}

function* scanCube(scanner: Scanner, options: CubeOptions): Reading<VolumetricGrid> {
  const { kind = "field", dataset = 0 } = options;
  checkChoice("the kind", kind, GRID_KINDS);
  const { structure, shape, datasets } = yield* readCubeHeader(scanner);
  checkArgument(
    Number.isInteger(dataset) && dataset >= 0 && dataset < datasets,
    `there is no dataset ${dataset}; the file has ${datasets}, counted from 0`,
  );
  const warnings: string[] = [];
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

  // The file has the third index fastest.
  const unit = atomicUnit(kind);
  const [nx, ny, nz] = shape;
  const values = new Float64Array(product(shape));
  for (let i = 0, from = dataset; i < nx; i++) {
    for (let j = 0; j < ny; j++) {
      for (let k = 0; k < nz; k++, from += datasets)
        values[i + nx * (j + ny * k)] = unit * stored[from];
    }
  }
  return new VolumetricGrid({ structure, shape, kind, values, warnings });
}

interface CubeHeader {
  readonly structure: Structure;
  readonly shape: GridShape;
  /** Values at each point. */
  readonly datasets: number;
}

export function* readCubeHeader(scanner: Scanner): Reading<CubeHeader> {
  const title = (yield* scanner.readLine())?.text;
  yield* scanner.readLine();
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
    const [atomicNumber] = line.numbers;
    species.push(atomicNumber >= 1 && atomicNumber <= 118 ? element(atomicNumber).symbol : "X");
    cartesian.push(scale(subtract(firstVector(line, 2), firstVector(first, 1)), unit));
  }
  const datasets =
    first.numbers[0] < 0 ? yield* readOrbitalCount(scanner) : (first.numbers.at(4) ?? 1);
  if (!Number.isInteger(datasets) || datasets < 1) {
    throw scanner.error(`the file declares ${datasets} values at each point`, {
      line: first.number,
    });
  }
  return { structure: new Structure({ title, lattice, species, cartesian }), shape, datasets };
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
