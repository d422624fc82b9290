import { endsInStump, hasNumbers, unexpected, words } from "../text/lines.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

/** Reads the rows of numbers in a KPOINTS file, and notes what is doubtful about them. */
export class Rows {
  readonly scanner: Scanner;
  readonly warnings: string[] = [];
  #previous: Line | undefined;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** The next filled line, which must begin with `count` numbers that pass the test. */
  *read(count: number, what: string, isValid?: (numbers: number[]) => boolean): Reading<Line> {
    const line = this.accept(yield* this.scanner.readFilledLine(), count, what);
    if (isValid?.(line.numbers.slice(0, count)) === false)
      throw unexpected(this.scanner, line, what);
    return line;
  }

  /** The same for a line that has been read. */
  accept(line: Line | undefined, count: number, what: string, hint?: string): Line {
    if (line && /^[^a-z!#]*\d\/\d/i.test(line.text)) {
      throw unexpected(this.scanner, line, what, "VASP reads no fractions: write 1/2 as 0.5.");
    }
    if (!line || !hasNumbers(line, count)) throw unexpected(this.scanner, line, what, hint);
    if (endsInStump(this.scanner) && this.#looksCut(line)) {
      this.warnings.push(`the file ends in line ${line.number} with a number that may be cut off`);
    }
    return (this.#previous = line);
  }

  /** Warns of the first point from `start` on, which VASP would not use either. */
  *noteUnread(reason: string, start?: Line): Reading<void> {
    let line = start ?? (yield* this.scanner.readFilledLine());
    while (line && !hasNumbers(line, 3)) line = yield* this.scanner.readFilledLine();
    if (line) this.warnings.push(`the rows from line ${line.number} on are left out: ${reason}`);
  }

  /** Whether the last number is shorter than both the one before it and the one above it. */
  #looksCut({ text, rest, numbers }: Line): boolean {
    if (rest !== "") return false;
    const column = numbers.length - 1;
    const widths = (row: string) => words(row).map((word) => word.replace("-", "").length);
    const above = this.#previous?.numbers.length === numbers.length ? this.#previous : undefined;
    const own = widths(text);
    const others = [own[column - 1], above && widths(above.text)[column]].filter(Boolean);
    return others.length > 0 && others.every((width = 0) => own[column] < width);
  }
}
