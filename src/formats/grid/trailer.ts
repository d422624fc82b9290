// What stands between the blocks of a VASP grid file.

import { ParseError } from "../../core/errors.ts";
import type { AugmentationRecord, BlockRestartData } from "../../grid/restart.ts";
import type { GridShape } from "../../grid/volumetric-grid.ts";
import { endsInStump, unexpected, words } from "../text/lines.ts";
import { CUT_OFF_HINT, readLooseBlock } from "../text/number-block.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

/**
 * The shape on a line of exactly three integers. The numbers for each atom between two blocks have
 * decimal points, so they never pass for it, whatever their values.
 */
export function shapeOn({ text }: Line): GridShape | undefined {
  const tokens = words(text);
  if (tokens.length !== 3 || !tokens.every((token) => /^0*[1-9]\d*$/.test(token))) return undefined;
  return [Number(tokens[0]), Number(tokens[1]), Number(tokens[2])];
}

export interface Trailer extends BlockRestartData {
  /** Whether another block follows, in which case its line of sizes has been read. */
  readonly continues: boolean;
}

/**
 * Reads a block's augmentation records and the numbers for each atom after them, checking
 * that they are whole: a magnetic file that is cut here would pass for one without spin.
 */
export function* readTrailer(
  scanner: Scanner,
  shape: GridShape,
  atomCount: number,
): Reading<Trailer> {
  const hint = `Are there more values than the ${shape.join("×")} that the file declares?`;
  let records = 0;
  let imaginaryRecords = 0;
  let unchecked = false;
  const augmentation: AugmentationRecord[] = [];
  const atomValues: number[] = [];
  const trailer = (continues: boolean): Trailer => ({
    augmentation: unchecked || Math.max(records, imaginaryRecords) > atomCount ? [] : augmentation,
    atomValues: Float64Array.from(unchecked ? [] : atomValues),
    continues,
  });
  for (let line = yield* scanner.readFilledLine(); line; line = yield* scanner.readFilledLine()) {
    const count = recordLength(line);
    const numbers = atomValues.length;
    const isShape = shapeOn(line)?.join() === shape.join();
    if (
      (isShape && ![0, atomCount, 3 * atomCount].includes(numbers)) ||
      (count !== undefined && numbers > 0)
    ) {
      throw scanner.error(`${numbers} numbers too many stand before this line`, {
        line: line.number,
        hint,
      });
    }
    if (isShape) return trailer(true);
    if (count !== undefined) {
      const imaginary = /imaginary/i.test(line.text);
      const atom = imaginary ? imaginaryRecords++ : records++;
      const name = `the augmentation record of atom ${atom + 1}`;
      const values = yield* readLooseBlock(scanner, { count, name, warnings: [] });
      augmentation.push({ atom, imaginary, values });
      continue;
    }
    // Other programs write the heading without a count, so that nothing after it can be checked.
    unchecked ||= /^augmentation occupancies$/i.test(line.text) && !endsInStump(scanner);
    if (unchecked) continue;
    for (const value of line.numbers) atomValues.push(value);
    if (line.rest !== "" || atomValues.length > 3 * atomCount) {
      throw unexpected(scanner, line, "the next spin block or the end of the file", hint);
    }
  }
  const numbers = atomValues.length;
  if (numbers > 0 || (records > 0 && records < atomCount)) {
    const what =
      numbers > 0 ? "its next spin block" : `the augmentation record of atom ${records + 1}`;
    const remedy =
      numbers > 0 ? hint : `A density's total can still be read, with components: ["total"].`;
    throw unexpected(scanner, undefined, what, `${CUT_OFF_HINT} ${remedy}`);
  }
  return trailer(false);
}

/** For a reader that stops after one block: a line lost or doubled in it shows only in what follows. */
export function* readLastTrailer(
  scanner: Scanner,
  shape: GridShape,
  atomCount: number,
  warnings: string[],
): Reading<Trailer | undefined> {
  try {
    const { augmentation } = yield* readTrailer(scanner, shape, atomCount);
    // The numbers for each atom belong to the spin block, which is left out.
    return { augmentation, atomValues: new Float64Array(0), continues: false };
  } catch (error) {
    if (!(error instanceof ParseError && error.code === "truncated")) throw error;
    warnings.push(
      "the file is cut off after its first block, or that has more values than declared",
    );
    return undefined;
  }
}

/** From `augmentation occupancies <atom> <count>`, whose two integers of four columns can touch. */
function recordLength({ text }: Line): number | undefined {
  const digits = /^augmentation occupancies(?: \(imaginary part\))?\s*([\d*]+)(?:\s+(\d+))?$/i.exec(
    text,
  );
  if (!digits) return undefined;
  const count = digits.at(2) ?? (digits[1].length > 4 ? digits[1].slice(-4) : undefined);
  return count !== undefined && /^\d+$/.test(count) ? Number(count) : undefined;
}
