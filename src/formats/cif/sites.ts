import { elementOfLabel, isElementSymbol } from "../../core/elements.ts";
import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { Lattice } from "../../structure/lattice.ts";
import { quote } from "../text/bytes.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";
import { isGiven, type Block, type Value } from "./blocks.ts";
import { formulaOf, numberOf } from "./values.ts";

/** One element on one row of the loop of atoms. */
export interface ListedAtom {
  readonly element: string;
  /** As printed, with any charge. */
  readonly type: string;
  readonly label: string;
  readonly position: Vector3;
  readonly occupancy: number;
  readonly multiplicity: number | undefined;
  /** Where it is in the file. */
  readonly at: Value;
}

export function hasAtoms(block: Block): boolean {
  return block.column("_atom_site_fract_x", "_atom_site_cartn_x").length > 0;
}

export function listedAtoms(block: Block, lattice: Lattice): ListedAtom[] {
  const system = block.item("_atom_site_fract_x") ? "fract" : "cartn";
  const coordinates = ["x", "y", "z"].map((axis) => block.values(`_atom_site_${system}_${axis}`));
  const count = coordinates[0].length;
  const column = (...names: string[]): (Value | undefined)[] => {
    const values = block.column(...names.map((name) => `_atom_site_${name}`));
    if (values.length > 0 && values.length !== count) {
      throw block.error(
        `${count} atoms have ${values.length} values of _atom_site_${names[0]}`,
        values[0],
      );
    }
    return values.map((value) => (isGiven(value) ? value : undefined));
  };
  if (coordinates.some(({ length }) => length !== count)) {
    throw block.error("the atoms do not have three coordinates each", coordinates[0][0]);
  }
  const [labels, types, occupancies, flags] = [
    "label",
    "type_symbol",
    "occupancy",
    "calc_flag",
  ].map((name) => column(name));
  const multiplicities = column("symmetry_multiplicity", "site_symmetry_multiplicity");
  checkLastNumber(block, coordinates.flat());
  checkLastNumber(block, occupancies.filter(isGiven));
  const formula = formulaOf(block);
  // Old ICSD files print 0 as a bare point, which shows where it stands beside a number.
  const pointIsZero = coordinates[0].some(
    (_, row) => new Set(coordinates.map((values) => values[row].text === ".")).size === 2,
  );
  const coordinateOf = (value: Value) =>
    pointIsZero && value.text === "." && !value.endsFile
      ? 0
      : numberOf(block, value, "a coordinate");

  return coordinates[0].flatMap((at, row) => {
    const [name, share] = [types[row] ?? labels[row], occupancies[row]];
    const occupancy = share ? numberOf(block, share, "an occupancy") : 1;
    if (flags[row]?.text.toLowerCase() === "dum" || occupancy === 0) return [];
    if (occupancy < 0) throw block.error(`the occupancy is ${occupancy}`, share);
    if (name === undefined) throw block.error("the atom has neither a label nor a type", at);
    const printed = vectorFrom((axis) => coordinateOf(coordinates[axis][row]));
    const common = {
      type: types[row]?.text ?? "",
      label: (labels[row] ?? name).text,
      position: system === "fract" ? printed : lattice.toFractional(printed),
      multiplicity: Number(multiplicities[row]?.text) || undefined,
      at,
    };
    return mixtureOf(name.text).map(([symbol, part]) => {
      // A type in an element's own spelling needs no guess.
      const element = isElementSymbol(common.type) ? common.type : elementOf(symbol, formula);
      if (element) return { ...common, element, occupancy: occupancy * part };
      throw block.error(`${quote(name.text)} names no element`, name);
    });
  });
}

/** A number in which the file ends was cut if all others of its kind have more decimals. */
function checkLastNumber(block: Block, values: readonly Value[]): void {
  const last = values.find(({ endsFile }) => endsFile);
  const decimals = ({ text }: Value) => /\.(\d*)/.exec(text)?.[1].length ?? 0;
  if (last === undefined || values.length < 2) return;
  if (values.every((value) => value === last || decimals(value) > Math.max(decimals(last), 2))) {
    throw block.error(`the file ends in the number ${quote(last.text)}`, last, CUT_OFF_HINT);
  }
}

/** The Pauling File writes a shared site as `0.8Nb + 0.2Zr`. */
function mixtureOf(name: string): [string, number][] {
  const text = name.replace(/<sup>.*?<\/sup>|\(\d+\)/g, "");
  if (!/^\d*\.\d+[A-Z]/.test(text)) return [[text, 1]];
  return [...text.matchAll(/(\d*\.\d+)([A-Z][a-z]?)/g)].map(([, part, symbol]) => [
    symbol,
    Number(part),
  ]);
}

/** `CA1` can be calcium or carbon, and `Ow` is the oxygen of water. The formula decides if it can. */
function elementOf(name: string, formula: ReadonlyMap<string, number>): string | undefined {
  const letters = /^[a-z]*/i.exec(name)?.[0] ?? "";
  if (/^wat/i.test(letters)) return "O";
  if (letters === "D") return "H";
  const readings = [2, 1].flatMap((length) => elementOfLabel(letters.slice(0, length)) ?? []);
  return readings.find((symbol) => formula.has(symbol)) ?? readings.at(0);
}
