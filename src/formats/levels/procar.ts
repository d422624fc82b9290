import { MAX_ARRAY_LENGTH } from "../../core/allocate.ts";
import { rowMajor, type StridedArray } from "../../core/strided.ts";
import { orbitalName, spinComponents } from "../../electronic/bands.ts";
import { isCount } from "../../numeric/whole-numbers.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import { continuesWith, skipBlankLines, unexpected } from "../text/lines.ts";
import { listNumbers } from "../text/numbers.ts";
import { OVERFLOW_WARNING, badRow, endsBefore } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import {
  MAX_SINGLE_OCCUPATION,
  checkAtomCount,
  expectEnd,
  kpointPathOf,
  pointsAndWeights,
  speciesOf,
  type BandFile,
  type BandFileOptions,
} from "./common.ts";
import { NumberStore } from "../xml/number-store.ts";
import { BandReader } from "./procar-band.ts";

/** The complex projection of each state on each atom's orbitals: [spin, k, band, atom, orbital]. */
export interface Phases {
  readonly real: StridedArray;
  readonly imaginary: StridedArray;
}

/** The content of a PROCAR. The weights are in `bands.projections`. */
export interface Procar extends BandFile {
  /** Only if LORBIT asked for them. */
  readonly phases: Phases | undefined;
}

/**
 * Reads a PROCAR, with or without spin, non-collinear spin and phases.
 * @example parseProcar(readFileSync("PROCAR"), { structure }).bands.projections
 */
export function parseProcar(content: FileContent, options: BandFileOptions = {}): Procar {
  return parseWhole((scanner) => scanProcar(scanner, options), content, options);
}

/** {@link parseProcar} for a stream. */
export function readProcar(stream: FileStream, options: BandFileOptions = {}): Promise<Procar> {
  return parseStream((scanner) => scanProcar(scanner, options), stream, options);
}

type Sizes = readonly [kpoints: number, bands: number, atoms: number];

/** The arrays of the result, row-major, with room for a second spin where one can follow. */
class States {
  readonly energies = new NumberStore("the eigenvalues");
  readonly occupations = new NumberStore("the occupations");
  readonly weights = new NumberStore("the projections");
  readonly real = new NumberStore("the phases");
  readonly imaginary = new NumberStore("the phases");

  /** Adds one spin of `count` states, like that just read, each with `size` numbers in a table. */
  extend(band: BandReader, count: number, size: number): void {
    const tables = band.weights.length;
    const phases = band.phases ? size : 0;
    const stores = [this.energies, this.occupations, this.weights, this.real, this.imaginary];
    [1, 1, tables * size, phases, phases].forEach((perState, index) => {
      const [store, length] = [stores[index], count * perState];
      // Memory that is never written costs nothing, whereas joining the spins would hold them twice.
      const doubles = store.length === 0 && tables === 1 && 2 * length <= MAX_ARRAY_LENGTH;
      store.reserve(doubles ? 2 * length : length);
      store.length += length;
    });
  }
}

const SIZES = /^#\s*of\s+k-points:\s*(\S+?)\s*#\s*of\s+bands:\s*(\S+?)\s*#\s*of\s+ions:\s*(\S+)/i;

function* scanProcar(scanner: Scanner, options: BandFileOptions): Reading<Procar> {
  const what = 'the line "# of k-points: … # of bands: … # of ions: …"';
  const { line, promisesPhases } = yield* readHeading(scanner);
  const sizes = line && sizesOn(line);
  if (!sizes) throw unexpected(scanner, line, what);
  const [kpointCount, bandCount, atomCount] = sizes;
  checkAtomCount(options, [atomCount]);
  const warnings = new Set<string>();
  const band = new BandReader(scanner, atomCount, warnings);
  const states = new States();
  const kpoints = yield* readSpin(scanner, sizes, band, states);
  if (promisesPhases && !band.phases && kpointCount * bandCount === 1)
    throw endsBefore(scanner, "the phases");

  const again = (yield* readHeading(scanner)).line;
  if (again) {
    if (sizesOn(again)?.join() !== sizes.join() || band.weights.length > 1) {
      throw unexpected(scanner, again, "the end of the file, or spin down with the same sizes");
    }
    const down = yield* readSpin(scanner, sizes, band, states);
    if (kpoints.some((point, k) => point.some((value, i) => Math.abs(value - down[k][i]) > 0))) {
      throw scanner.error("spin down has other k-points than spin up", {
        line: again.number,
        hint: "Were two files joined? Read them one by one.",
      });
    }
    yield* expectEnd(scanner, "spin down");
  }

  const shape = [again ? 2 : 1, kpointCount, bandCount];
  const components = shape[0] * band.weights.length;
  const perState = [atomCount, band.orbitals.length];
  const [energies, printed] = [states.energies.take(), states.occupations.take()];
  if (energies.includes(NaN)) warnings.add(OVERFLOW_WARNING);
  const halves = components === 1 && countsBothSpins(printed, warnings);
  const [fractionalKpoints, weights] = pointsAndWeights(kpoints);
  const phase = (part: NumberStore) => rowMajor(part.take(), [...shape, ...perState]);
  return {
    bands: {
      energies: rowMajor(energies, shape),
      occupations: rowMajor(halves ? printed.map((value) => value / 2) : printed, shape),
      projections: {
        ...rowMajor(states.weights.take(), [components, kpointCount, bandCount, ...perState]),
        ...speciesOf(options),
        components: spinComponents(components) ?? [],
        orbitals: band.orbitals.map(orbitalName),
        firstBand: 0,
      },
      kpoints:
        options.structure && kpointPathOf(options.structure.lattice, fractionalKpoints, weights),
    },
    phases: band.phases && { real: phase(states.real), imaginary: phase(states.imaginary) },
    fractionalKpoints,
    weights,
    warnings: [...warnings],
  };
}

/** The next line that is neither blank nor the title. */
function* readHeading(
  scanner: Scanner,
): Reading<{ line: Line | undefined; promisesPhases: boolean }> {
  let promisesPhases = false;
  for (;;) {
    const line = yield* scanner.readLine();
    if (line === undefined || !/^(procar|$)/i.test(line.text)) return { line, promisesPhases };
    promisesPhases ||= /phase/i.test(line.text);
  }
}

function sizesOn({ text }: Line): Sizes | undefined {
  const sizes = SIZES.exec(text)?.slice(1).map(Number);
  return sizes?.every(isCount) ? [sizes[0], sizes[1], sizes[2]] : undefined;
}

/** Returns the k-points, each with its weight. */
function* readSpin(
  scanner: Scanner,
  sizes: Sizes,
  band: BandReader,
  states: States,
): Reading<number[][]> {
  const [kpointCount, bandCount, atomCount] = sizes;
  // The sizes are believed only once a band has been read, which also shows the rest of them.
  const kpoints = [yield* readKpoint(scanner, 0, kpointCount)];
  yield* band.read();
  const [first, count] = [states.energies.length, kpointCount * bandCount];
  const size = atomCount * band.orbitals.length;
  states.extend(band, count, size);
  for (let state = first; state < first + count; state++) {
    if (state > first) {
      if (state % bandCount === 0)
        kpoints.push(yield* readKpoint(scanner, kpoints.length, kpointCount));
      if (!band.readAlike()) yield* band.read();
    }
    states.energies.data[state] = band.level[0];
    states.occupations.data[state] = band.level[1];
    for (let component = 0; component < band.weights.length; component++) {
      band.copyWeights(component, states.weights.data, (component * count + state) * size);
    }
    band.copyPhases(0, states.real.data, state * size);
    band.copyPhases(1, states.imaginary.data, state * size);
  }
  return kpoints;
}

/** `k-point 1 : 0.25 0.25-0.5 weight = 0.1`, read without making a string. */
function* readKpoint(scanner: Scanner, index: number, count: number): Reading<number[]> {
  const what = () => `k-point ${index + 1} of ${count} and its weight`;
  if (!(yield* skipBlankLines(scanner))) throw endsBefore(scanner, what());
  const { bytes, position, lineEnd } = scanner;
  const isKpoint = continuesWith(scanner, "k-point");
  const numbers: number[] = [];
  for (const mark of ":=") {
    scanner.position = bytes.indexOf(mark.charCodeAt(0), position) + 1 || lineEnd;
    for (const number of listNumbers(scanner, lineEnd)) numbers.push(number);
  }
  if (!isKpoint || numbers.length !== 4) throw badRow(scanner, position, what());
  scanner.position = lineEnd;
  return numbers;
}

/** Without spin a full level holds 2. */
function countsBothSpins(printed: Float64Array, warnings: Set<string>): boolean {
  if (printed.some((value) => value > MAX_SINGLE_OCCUPATION)) return true;
  warnings.add(
    "there is one spin, yet no level holds two electrons, so 1 was taken for full: " +
      "is the file cut off before spin down?",
  );
  return false;
}
