import { BravaisError, checkArgument } from "../core/errors.ts";
import { suggest } from "../core/suggest.ts";
import { checkAtoms, type Structure } from "./structure.ts";

/** From the first number to the second, both included. */
export type Range = readonly [from: number, to: number];

/**
 * The atoms within every range that is given: fractional along a, b and c, in Å along x, y and z.
 * Positions count as they are stored, not wrapped into the cell.
 */
export type Region = Readonly<Partial<Record<"a" | "b" | "c" | "x" | "y" | "z", Range>>>;

/**
 * Some atoms: their indices from 0; text with symbols, numbers from 1 and ranges, such as
 * `"O, 1:4"`; a region, such as `{ c: [0, 0.3] }`; or a test on the index.
 */
export type AtomSelection = readonly number[] | string | Region | ((atom: number) => boolean);

/** Keeps an atom that lies on a range's end inside it, whatever the rounding. */
const EDGE = 1e-9;

/**
 * The indices, from 0, of the selected atoms.
 * @example findAtoms(slab, { c: [0, 0.3] })
 */
export function findAtoms(structure: Structure, selection: AtomSelection): number[] {
  const all = [...structure.species.keys()];
  if (typeof selection === "function") return all.filter((atom) => selection(atom));
  if (typeof selection === "string") {
    const words = selection
      .replace(/\s*:\s*/g, ":")
      .split(/[\s,]+/)
      .filter(Boolean);
    checkArgument(words.length > 0, 'the selection is empty; name atoms, as in "O, 1:4"');
    const chosen = new Set(
      words.flatMap(
        (word) =>
          atomsNamed(word, structure.species, structure.atomCount) ?? unknown(word, structure),
      ),
    );
    return all.filter((atom) => chosen.has(atom));
  }
  checkArgument(
    typeof selection === "object",
    "select atoms by a list of indices, text, a region or a function",
  );
  if ("length" in selection) {
    checkAtoms(structure, selection);
    return [...new Set(selection)];
  }
  const tests = Object.entries(selection).map(([axis, [from, to]]) => {
    checkArgument(
      /^[abcxyz]$/.test(axis) && from <= to,
      `a region needs rising ranges along a, b, c, x, y or z, not ${axis}`,
    );
    const positions = "abc".includes(axis) ? structure.fractional : structure.cartesian;
    const index = "abcxyz".indexOf(axis) % 3;
    return (atom: number) =>
      positions[3 * atom + index] >= from - EDGE && positions[3 * atom + index] <= to + EDGE;
  });
  return all.filter((atom) => tests.every((test) => test(atom)));
}

/** The atoms that one word of a selection names: a symbol, a number from 1 or a range of them. */
export function atomsNamed(
  word: string,
  species: readonly string[] | undefined,
  atomCount: number,
): number[] | undefined {
  const numbers = /^(\d+)(?::(\d+))?$/.exec(word);
  if (!numbers) {
    return species?.includes(word)
      ? [...species.keys()].filter((atom) => species[atom] === word)
      : undefined;
  }
  const [first, last] = [Number(numbers[1]), Number(numbers.at(2) ?? numbers[1])];
  checkArgument(
    first >= 1 && first <= last && last <= atomCount,
    `"${word}" is not within the atoms 1:${atomCount}`,
  );
  return Array.from({ length: last - first + 1 }, (_, n) => first - 1 + n);
}

function unknown(word: string, { species, atomCount }: Structure): never {
  throw new BravaisError(
    "invalid-argument",
    `"${word}" names no atom. ${suggest(word, [...new Set(species), `1:${atomCount}`])}`,
  );
}
