import { BravaisError } from "../../core/errors.ts";
import { isPerVolume, type ComponentName } from "../../grid/components.ts";
import type { BlockRestartData } from "../../grid/restart.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { writeGridHeader } from "../poscar/write.ts";
import { encodeText } from "../text/bytes.ts";
import { formatFields, type FieldFormat } from "../text/fortran-fields.ts";
import { blockNames } from "./blocks.ts";

export const VALUE_FIELDS: FieldFormat = { width: 18, digits: 11, perLine: 5 };
const AUGMENTATION_FIELDS: FieldFormat = { width: 15, digits: 7, perLine: 5 };
const ATOM_FIELDS: FieldFormat = { width: 20, digits: 12, perLine: 5 };

/** Whole lines of about a megabyte. */
const CHUNK_VALUES = 60_000;

/** The blocks of the fullest of VASP's layouts that the grid can fill. */
export function blocksToWrite({ kind, components }: VolumetricGrid): readonly ComponentName[] {
  const names = (kind === "field" ? [1] : [4, 2, 1])
    .map((count) => blockNames(kind, count))
    .find((layout) => layout?.every((name) => components.includes(name)));
  if (names) return names;
  throw new BravaisError(
    "missing-data",
    `this grid has no total; write one of its components: ${components.join(", ")}`,
  );
}

export function* vaspGridChunks(grid: VolumetricGrid): Generator<Uint8Array> {
  const { structure, shape, kind } = grid;
  const names = blocksToWrite(grid);
  const factor = isPerVolume(kind) ? structure.lattice.volume : 1;
  yield encodeText(`${writeGridHeader(structure)} \n`);
  for (const [block, name] of names.entries()) {
    yield encodeText(`${shape.map((count) => ` ${String(count).padStart(4)}`).join("")}\n`);
    const { values } = grid.component(name);
    for (let from = 0; from < values.length; from += CHUNK_VALUES) {
      yield formatFields(values.subarray(from, from + CHUNK_VALUES), VALUE_FIELDS, factor);
    }
    if (grid.restart?.length === names.length) yield* trailerChunks(grid.restart[block]);
  }
}

function* trailerChunks({ augmentation, atomValues }: BlockRestartData): Generator<Uint8Array> {
  const integer = (value: number) => (value > 9999 ? "****" : String(value).padStart(4));
  for (const { atom, imaginary, values } of augmentation) {
    const part = imaginary ? " (imaginary part)" : "";
    yield encodeText(
      `augmentation occupancies${part}${integer(atom + 1)}${integer(values.length)}\n`,
    );
    yield formatFields(values, AUGMENTATION_FIELDS);
  }
  yield formatFields(atomValues, ATOM_FIELDS);
}
