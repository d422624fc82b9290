// What stands between the blocks of a VASP grid file.

import { ParseError } from "../../core/errors.ts";
import type { GridShape } from "../../grid/volumetric-grid.ts";
import { endsInStump, unexpected, words } from "../text/lines.ts";
import { CUT_OFF_HINT, skipNumberBlock } from "../text/number-block.ts";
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

/**
 * Passes over a block's augmentation records and the numbers for each atom after them, checking
 * that they are whole: a magnetic file that is cut here would pass for one without spin.
 * @returns Whether another block follows, in which case its line of sizes has been read.
 */
export function* skipTrailer(
  scanner: Scanner,
  shape: GridShape,
  atomCount: number,
): Reading<boolean> {
  const hint = `Are there more values than the ${shape.join("×")} that the file declares?`;
  let records = 0;
  let numbers = 0;
  let unchecked = false;
  for (let line = yield* scanner.readFilledLine(); line; line = yield* scanner.readFilledLine()) {
    const count = recordLength(line);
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
    if (isShape) return true;
    if (count !== undefined) {
      if (!/imaginary/i.test(line.text)) records++;
      const name = `the augmentation record of atom ${records}`;
      yield* skipNumberBlock(scanner, { count, name, warnings: [] });
      continue;
    }
    // Other programs write the heading without a count, so that nothing after it can be checked.
    unchecked ||= /^augmentation occupancies$/i.test(line.text) && !endsInStump(scanner);
    if (unchecked) continue;
    numbers += line.numbers.length;
    if (line.rest !== "" || numbers > 3 * atomCount) {
      throw unexpected(scanner, line, "the next spin block or the end of the file", hint);
    }
  }
  if (numbers > 0 || (records > 0 && records < atomCount)) {
    const what =
      numbers > 0 ? "its next spin block" : `the augmentation record of atom ${records + 1}`;
    const remedy =
      numbers > 0 ? hint : `A density's total can still be read, with components: ["total"].`;
    throw unexpected(scanner, undefined, what, `${CUT_OFF_HINT} ${remedy}`);
  }
  return false;
}

/** For a reader that stops after one block: a line lost or doubled in it shows only in what follows. */
export function* checkTrailer(
  scanner: Scanner,
  shape: GridShape,
  atomCount: number,
  warnings: string[],
): Reading<void> {
  try {
    yield* skipTrailer(scanner, shape, atomCount);
  } catch (error) {
    if (!(error instanceof ParseError && error.code === "truncated")) throw error;
    warnings.push(
      "the file is cut off after its first block, or that has more values than declared",
    );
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
