import { BravaisError, checkArgument, checkChoice } from "../../core/errors.ts";
import { product } from "../../core/strided.ts";
import {
  COMPONENT_NAMES,
  GRID_KINDS,
  canonicalName,
  isPerVolume,
  type ComponentAlias,
  type ComponentName,
  type GridKind,
} from "../../grid/components.ts";
import type { BlockRestartData } from "../../grid/restart.ts";
import { VolumetricGrid, type GridShape } from "../../grid/volumetric-grid.ts";
import { readStructure, type SpeciesOptions } from "../poscar/header.ts";
import type { ReadOptions } from "../text/input.ts";
import { unexpected } from "../text/lines.ts";
import { CUT_OFF_HINT, readNumberBlock, skipNumberBlock } from "../text/number-block.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { blockNames, isNeeded } from "./blocks.ts";
import { readLastTrailer, readTrailer, shapeOn, type Trailer } from "./trailer.ts";

export interface GridOptions extends ReadOptions, SpeciesOptions {
  /** The spin components that are wanted; all by default. Blocks that they do not need take no memory. */
  readonly components?: readonly (ComponentName | ComponentAlias)[] | undefined;
}

const MAX_BLOCKS = 4;

/** The one parser of CHGCAR, CHG, AECCAR, PARCHG, LOCPOT and ELFCAR, which differ only in meaning. */
export function* scanVaspGrid(
  scanner: Scanner,
  kind: GridKind,
  options: GridOptions,
): Reading<VolumetricGrid> {
  checkChoice("the kind", kind, GRID_KINDS);
  checkArgument(
    typeof (options.components ?? []) === "object",
    "components must be a list of names",
  );
  const asked = options.components?.map(canonicalName);
  checkArgument(asked?.length !== 0, "components must name at least one component");
  const wanted = asked ?? COMPONENT_NAMES;
  const structure = yield* readStructure(scanner, options);
  const shape = yield* readShape(scanner);
  const warnings: string[] = [];
  const onlyFirst =
    kind === "field" || (isPerVolume(kind) && wanted.every((name) => name === "total"));

  const blocks: (Float64Array | undefined)[] = [];
  const trailers: Trailer[] = [];
  let trailer: Trailer | undefined;
  do {
    const index = blocks.length;
    if (index === MAX_BLOCKS) throw scanner.error(`the file has more than ${MAX_BLOCKS} blocks`);
    const name = `${index > 0 ? `block ${index + 1} of ` : ""}the ${shape.join("×")} grid`;
    const block = { count: product(shape), name, warnings };
    // How many blocks there are is known only at the end, so read what any count would need.
    const needed = [1, 2, 4].some((count) => isNeeded(index, count, kind, wanted));
    blocks.push(needed ? yield* readNumberBlock(scanner, block) : undefined);
    if (!needed) yield* skipNumberBlock(scanner, block);
    trailer = onlyFirst
      ? yield* readLastTrailer(scanner, shape, structure.atomCount, warnings)
      : yield* readTrailer(scanner, shape, structure.atomCount);
    if (trailer) trailers.push(trailer);
  } while (trailer?.continues);
  if (kind === "field") {
    warnings.push(
      "the kind of grid is unknown, so these are the numbers of its first block as they are stored",
    );
  }

  const names = blockNames(kind, blocks.length);
  if (names === undefined) {
    const cause = `the file has ${blocks.length} blocks, and VASP writes ${kind === "elf" ? "1 or 2" : "1, 2 or 4"}`;
    throw scanner.error(
      cause,
      blocks.length === 3 ? { code: "truncated", hint: CUT_OFF_HINT } : {},
    );
  }
  const values: Partial<Record<ComponentName, Float64Array>> = {};
  blocks.forEach((block, index) => {
    if (block === undefined || !isNeeded(index, blocks.length, kind, wanted)) return;
    values[names[index]] = isPerVolume(kind) ? divide(block, structure.lattice.volume) : block;
  });
  checkComponents(asked ?? [], blocks.length, kind);
  const { up, down } = values;
  if (!up || !down || !wanted.every((name) => name === "total")) {
    const restart =
      Object.keys(values).length === trailers.length ? restartOf(trailers) : undefined;
    return new VolumetricGrid({ structure, shape, kind, values, warnings, restart });
  }
  for (let i = 0; i < up.length; i++) up[i] = up[i] / 2 + down[i] / 2;
  return new VolumetricGrid({ structure, shape, kind, values: up, warnings });
}

function restartOf(trailers: readonly Trailer[]): BlockRestartData[] | undefined {
  const blocks = trailers.map(({ augmentation, atomValues }) => ({ augmentation, atomValues }));
  const isEmpty = blocks.every(
    (block) => block.augmentation.length + block.atomValues.length === 0,
  );
  return isEmpty ? undefined : blocks;
}

function* readShape(scanner: Scanner): Reading<GridShape> {
  const line = yield* scanner.readFilledLine();
  const shape = line && shapeOn(line);
  if (shape) return shape;
  const hint = line
    ? "Is this a POSCAR, or do the counts of the species not match the rows?"
    : "Is this a POSCAR, or is the file cut off?";
  throw unexpected(scanner, line, "the three sizes of the grid", hint);
}

function checkComponents(
  asked: readonly ComponentName[],
  blockCount: number,
  kind: GridKind,
): void {
  const collinear = kind === "elf" ? ["total", "up", "down"] : ["total", "up", "down", "m", "mz"];
  const present: readonly string[] =
    blockCount === 2 ? collinear : (blockNames(kind, blockCount) ?? []);
  const absent = asked.find((name) => !present.includes(name));
  if (absent === undefined) return;
  throw new BravaisError(
    "missing-data",
    `the file has no component "${absent}"; it has ${present.join(", ")}`,
  );
}

/** VASP stores a density times the cell's volume. */
function divide(values: Float64Array, volume: number): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] /= volume;
  return values;
}
