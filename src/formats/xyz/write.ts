import { checkArgument } from "../../core/errors.ts";
import type { AtomValue, Structure } from "../../structure/structure.ts";
import { fixedFields, joinBlocks } from "../text/write.ts";
import type { TagValue } from "../xml/value.ts";
import { SELECTIVE_COLUMN, VELOCITY_COLUMN, VOIGT_PLACES, type ExtxyzFrameData } from "./frame.ts";
import { formatValue } from "./pairs.ts";

type Frame = Structure | ExtxyzFrameData;

/** A column's `name:type:count`, and its text for each atom. */
interface WrittenColumn {
  readonly declaration: string;
  readonly cells: readonly string[];
}

/**
 * Writes plain XYZ: symbols and Cartesian positions in Å, with no cell.
 * @param frames - A structure, or any list of them, such as a trajectory.
 */
export function writeXyz(frames: Structure | Iterable<Structure>): string {
  return writeFrames(frames, ({ structure }) => {
    const title = structure.title.replace(/\p{Cc}+/gu, " ").trim() || structure.formula;
    return block(structure, title, atomColumns(structure));
  });
}

/**
 * Writes extended XYZ, with the cell, the results, `info` and each structure's properties.
 * @param frames - One or a list of structures, ionic steps or frames.
 * @example writeFileSync("train.xyz", writeExtxyz(run.steps))
 */
export function writeExtxyz(
  frames: Structure | ExtxyzFrameData | Iterable<Structure | ExtxyzFrameData>,
): string {
  return writeFrames(frames, ({ structure, energy, freeEnergy, forces, stress, info = {} }) => {
    const { lattice, periodic, title, atomCount, velocities, selectiveDynamics } = structure;
    checkArgument(
      !forces || forces.length === 3 * atomCount,
      `${atomCount} atoms need ${3 * atomCount} force components`,
    );
    checkArgument(!stress || stress.length === 6, "a stress needs six numbers: xx yy zz yz xz xy");
    const columns = [
      ...atomColumns(structure),
      ...(forces ? [vectorColumn("forces", Float64Array.from(forces))] : []),
      ...(velocities ? [vectorColumn(VELOCITY_COLUMN, velocities, 12)] : []),
      ...(selectiveDynamics ? [propertyColumn(SELECTIVE_COLUMN, selectiveDynamics)] : []),
      ...Object.entries(structure.properties).map(([name, list]) => propertyColumn(name, list)),
    ];
    const names = columns.map(({ declaration }) => declaration.split(":")[0]);
    const twice = names.find((name, index) => names.indexOf(name) < index);
    checkArgument(
      twice === undefined,
      `the property ${twice ?? ""} has the name of another column`,
    );

    const own: Record<string, TagValue | undefined> = {
      Lattice: lattice.matrix.flat(),
      Properties: columns.map(({ declaration }) => declaration).join(":"),
      energy,
      free_energy: freeEnergy,
      stress: stress && fullTensor(stress),
      pbc: periodic,
      comment: title || undefined,
    };
    const pairs = [...Object.entries(own), ...Object.entries(info)].flatMap(([key, value]) =>
      value === undefined ? [] : [[key, value] as const],
    );
    const clash = pairs.find(([key], index) => pairs.findIndex(([other]) => other === key) < index);
    checkArgument(!clash, `info has the key ${clash?.[0] ?? ""}, which the frame writes itself`);
    const line = pairs.map(([key, value]) => `${formatValue(key)}=${formatValue(value)}`);
    return block(structure, line.join(" "), columns);
  });
}

function writeFrames(
  frames: Frame | Iterable<Frame>,
  write: (frame: ExtxyzFrameData) => string,
): string {
  const list = Symbol.iterator in frames ? frames : [frames];
  return joinBlocks(
    Array.from(list, (frame) => write("structure" in frame ? frame : { structure: frame })),
  );
}

function block({ species }: Structure, comment: string, columns: readonly WrittenColumn[]): string {
  const rows = species.map((_, atom) => `${columns.map(({ cells }) => cells[atom]).join("")}\n`);
  return `${species.length}\n${comment}\n${rows.join("")}`;
}

function atomColumns({ species, cartesian, occupancies }: Structure): WrittenColumn[] {
  checkArgument(
    occupancies === undefined,
    "XYZ cannot hold shared or partly empty sites; drop them with structure.with({ occupancies: undefined })",
  );
  checkArgument(cartesian.every(Number.isFinite), "XYZ needs finite positions");
  const cells = species.map((symbol) => word(symbol, "species").padEnd(2));
  return [{ declaration: "species:S:1", cells }, vectorColumn("pos", cartesian)];
}

function vectorColumn(name: string, flat: Float64Array, decimals = 8): WrittenColumn {
  const cells = Array.from({ length: flat.length / 3 }, (_, atom) =>
    fixedFields(flat.subarray(3 * atom, 3 * atom + 3), decimals + 9, decimals),
  );
  return { declaration: `${name}:R:3`, cells };
}

/** Numbers are written in full, since nothing is known of their scale. */
function propertyColumn(name: string, values: readonly AtomValue[]): WrittenColumn {
  checkArgument(/^[^\s:="]+$/.test(name), `${JSON.stringify(name)} cannot be a column's name`);
  const rows = values.map((value) => (typeof value === "object" ? [...value] : [value]));
  const [width, items] = [rows.at(0)?.length ?? 1, rows.flat()];
  const kind = typeof items[0];
  checkArgument(
    width > 0 &&
      rows.every((row) => row.length === width) &&
      items.every((item) => typeof item === kind),
    `the property ${name} must have the same kind and number of values for every atom`,
  );
  const isInteger = items.every(
    (item) => Number.isInteger(item) && Math.abs(Number(item)) < 2 ** 31,
  );
  const type = kind === "string" ? "S" : kind === "boolean" ? "L" : isInteger ? "I" : "R";
  const texts = items.map((item) =>
    typeof item === "string" ? word(item, name) : formatValue(item),
  );
  const longest = texts.reduce((most, text) => Math.max(most, text.length), 0);
  const padded = texts.map((text) => text.padStart(longest + 2));
  const cells = rows.map((_, atom) => padded.slice(atom * width, (atom + 1) * width).join(""));
  return { declaration: `${name}:${type}:${width}`, cells };
}

function word(text: string, column: string): string {
  checkArgument(/^\S+$/.test(text), `${JSON.stringify(text)} in ${column} must be one word`);
  return text;
}

function fullTensor(voigt: ArrayLike<number>): number[] {
  const nine = new Array<number>(9);
  VOIGT_PLACES.forEach(([i, j], component) => (nine[i] = nine[j] = voigt[component]));
  return nine;
}
