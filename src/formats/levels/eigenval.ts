import { allocate } from "../../core/allocate.ts";
import { rowMajor } from "../../core/strided.ts";
import { isCount } from "../../numeric/whole-numbers.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import { peekNumbers, readNumberLine, skipBlankLines, unexpected } from "../text/lines.ts";
import { RowReader } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import {
  MAX_SINGLE_OCCUPATION,
  checkAtomCount,
  expectEnd,
  kpointPathOf,
  readPreamble,
  type BandFile,
  type BandFileOptions,
} from "./common.ts";

/** The content of an EIGENVAL. Files from before VASP 5.4 have no occupations. */
export interface Eigenval extends BandFile {
  readonly electronCount: number;
}

/**
 * Reads an EIGENVAL.
 * @example bandGap(parseEigenval(readFileSync("EIGENVAL"), { structure }).bands)
 */
export function parseEigenval(content: FileContent, options: BandFileOptions = {}): Eigenval {
  return parseWhole((scanner) => scanEigenval(scanner, options), content, options);
}

/** {@link parseEigenval} for a stream. */
export function readEigenval(stream: FileStream, options: BandFileOptions = {}): Promise<Eigenval> {
  return parseStream((scanner) => scanEigenval(scanner, options), stream, options);
}

const hasSizes = ({ numbers, rest }: Line) =>
  numbers.length === 3 && rest === "" && numbers.slice(1).every(isCount);

function* scanEigenval(scanner: Scanner, options: BandFileOptions): Reading<Eigenval> {
  const [first, sizes] = yield* readPreamble(
    scanner,
    hasSizes,
    "the numbers of electrons, k-points and bands",
  );
  const [electronCount, kpointCount, bandCount] = sizes.numbers;
  const spins = first.numbers[first.numbers.length - 1];
  if (spins !== 1 && spins !== 2)
    throw unexpected(scanner, first, "ISPIN, 1 or 2, as the last number");
  if (first.numbers.length === 4) checkAtomCount(options, first.numbers.slice(0, 2));

  const readKpoint = (k: number) =>
    readNumberLine(scanner, 4, `k-point ${k + 1} of ${kpointCount} and its weight`);
  let line = yield* readKpoint(0);
  yield* skipBlankLines(scanner);
  const columns = peekNumbers(scanner).length > 1 + spins ? 2 * spins : spins;
  const warnings = new Set<string>();
  const name = `a band's index and ${columns} numbers`;
  const rows = new RowReader(scanner, { columns, name, labelled: true }, warnings);
  const levels = spins * kpointCount * bandCount;
  const values = allocate((levels * columns) / spins, "the eigenvalues");
  const table = new Float64Array(bandCount * columns);
  const fractionalKpoints = allocate(3 * kpointCount, "the k-points");
  const weights = new Float64Array(kpointCount);
  for (let k = 0; k < kpointCount; k++) {
    if (k > 0) line = yield* readKpoint(k);
    if (line.numbers.length > 4) throw unexpected(scanner, line, `k-point ${k + 1} and its weight`);
    fractionalKpoints.set(line.numbers.slice(0, 3), 3 * k);
    weights[k] = line.numbers[3];
    yield* rows.read(table);
    for (let column = 0; column < columns; column++) {
      const start = (column * kpointCount + k) * bandCount;
      for (let band = 0; band < bandCount; band++)
        values[start + band] = table[band * columns + column];
    }
  }
  yield* expectEnd(scanner, `${kpointCount} k-points`);

  const shape = [spins, kpointCount, bandCount];
  const printed = values.subarray(levels);
  const full = printed.some((value) => value > MAX_SINGLE_OCCUPATION) && spins === 1 ? 2 : 1;
  const bands = {
    energies: rowMajor(values.slice(0, levels), shape),
    occupations:
      columns > spins
        ? rowMajor(
            printed.map((value) => value / full),
            shape,
          )
        : undefined,
    kpoints:
      options.structure && kpointPathOf(options.structure.lattice, fractionalKpoints, weights),
  };
  return { bands, fractionalKpoints, weights, electronCount, warnings: [...warnings] };
}
