import { checkChoice } from "../../core/errors.ts";
import { product } from "../../core/strided.ts";
import { GRID_KINDS, type GridKind } from "../../grid/components.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { Structure } from "../../structure/structure.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream, ReadOptions } from "../text/input.ts";
import { firstVector, readNumberLine, unexpected } from "../text/lines.ts";
import { readNumberBlock } from "../text/number-block.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { gridOfBox, type Box } from "./box.ts";
import { checkDataset } from "./dataset.ts";
import { habitualUnits, unitOf, type GridUnits } from "./units.ts";
import { beginGrid, readVectors, readXsfHeader } from "./xsf-header.ts";

export interface XsfOptions extends ReadOptions {
  /** What the values are, which only our own files tell. The default, `field`, converts nothing. */
  readonly kind?: GridKind | undefined;
  /** Those of the values; `angstrom-ev` by default, but `rydberg`, with a warning, for Quantum ESPRESSO. */
  readonly units?: GridUnits | undefined;
  /** Which to read, from 0, of a file with several grids. */
  readonly dataset?: number | undefined;
}

/**
 * Reads a 3-D grid of an XSF file. One that is closed, with the cell as its box and each last plane
 * repeating the first, loses those planes. Any other keeps all its points, in a cell of its own.
 * The grid's origin becomes that of the cell, and the atoms move with it.
 */
export function parseXsf(content: FileContent, options: XsfOptions = {}): VolumetricGrid {
  return parseWhole((scanner) => scanXsf(scanner, options), content, options);
}

/** {@link parseXsf} for a stream. */
export function readXsf(stream: FileStream, options: XsfOptions = {}): Promise<VolumetricGrid> {
  return parseStream((scanner) => scanXsf(scanner, options), stream, options);
}

/** The atoms of an XSF file in the cell of PRIMVEC, whatever box its grid covers, if it has one. */
export function parseXsfStructure(content: FileContent, options: ReadOptions = {}): Structure {
  return parseWhole(scanStructure, content, options);
}

function* scanStructure(scanner: Scanner): Reading<Structure> {
  const { cell, species, cartesian, periodic } = yield* readXsfHeader(scanner);
  if (cell) return new Structure({ lattice: cell, species, cartesian, periodic });
  throw scanner.error("the file has no cell (PRIMVEC)", { code: "missing-data" });
}

function* scanXsf(scanner: Scanner, options: XsfOptions): Reading<VolumetricGrid> {
  const { dataset = 0 } = options;
  checkChoice("the kind", options.kind ?? "field", GRID_KINDS);
  const header = yield* readXsfHeader(scanner);
  if (header.block === undefined) {
    throw scanner.error("the file has no 3-D grid (DATAGRID_3D)", { code: "missing-data" });
  }
  const warnings: string[] = [];
  const kind = options.kind ?? header.content?.kind ?? "field";
  const units = options.units ?? habitualUnits(header.block, kind, warnings) ?? "angstrom-ev";
  const unit = unitOf(kind, units);
  const chosen: Box[] = [];
  let count = 0;
  do {
    const box = yield* readBox(scanner, count === dataset ? warnings : []);
    if (count++ === dataset) chosen.push(box);
  } while (yield* findGrid(scanner));
  checkDataset(dataset, count);
  if (count > 1 && options.dataset === undefined) {
    warnings.push(`the file has ${count} grids, and only the first was read`);
  }
  const grid = gridOfBox(header, chosen[0], kind, warnings);
  const componentName = header.content?.componentName;
  return (unit === 1 ? grid : grid.scale(unit)).with({ componentName });
}

function* findGrid(scanner: Scanner): Reading<boolean> {
  for (let line = yield* scanner.readLine(); line; line = yield* scanner.readLine()) {
    if ((yield* beginGrid(scanner, line)) !== undefined) return true;
  }
  return false;
}

function* readBox(scanner: Scanner, warnings: string[]): Reading<Box> {
  const what = "the three sizes of the grid, each at least 2";
  const sizes = yield* readNumberLine(scanner, 3, what);
  const counts = firstVector(sizes);
  if (!counts.every((n) => Number.isInteger(n) && n > 1)) throw unexpected(scanner, sizes, what);
  const origin = firstVector(yield* readNumberLine(scanner, 3, "the origin of the grid"));
  const spans = yield* readVectors(scanner, "the grid's box");
  const name = `the ${counts.join("×")} grid`;
  const values = yield* readNumberBlock(scanner, { count: product(counts), name, warnings });
  const end = yield* scanner.readFilledLine();
  if (!end || !/^END_DATAGRID/i.test(end.text)) {
    throw unexpected(scanner, end, `END_DATAGRID_3D after ${name}`);
  }
  return { origin, spans, counts, values };
}
