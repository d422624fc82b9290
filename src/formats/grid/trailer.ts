// What stands between the blocks of a VASP grid file.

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
  let records = 0;
  let numbers = 0;
  let unchecked = false;
  for (let line = yield* scanner.readFilledLine(); line; line = yield* scanner.readFilledLine()) {
    if (shapeOn(line)?.join() === shape.join()) return true;
    const count = recordLength(line);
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
      const hint = `Are there more values than the ${shape.join("×")} that the file declares?`;
      throw unexpected(scanner, line, "the next spin block or the end of the file", hint);
    }
  }
  if (numbers > 0 || (records > 0 && records < atomCount)) {
    const what =
      numbers > 0 ? "its next spin block" : `the augmentation record of atom ${records + 1}`;
    const hint = `${CUT_OFF_HINT} A density's total can still be read, with components: ["total"].`;
    throw unexpected(scanner, undefined, what, hint);
  }
  return false;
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
