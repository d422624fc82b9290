import { allocate } from "../../core/allocate.ts";
import { rowMajor, type StridedArray } from "../../core/strided.ts";
import { orbitalName, spinComponents } from "../../electronic/bands.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import { numbersAfter, unexpected } from "../text/lines.ts";
import { OVERFLOW_WARNING, endsBefore } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import {
  MAX_SINGLE_OCCUPATION,
  checkAtomCount,
  expectEnd,
  isCount,
  kpointPathOf,
  type BandFile,
  type BandFileOptions,
} from "./common.ts";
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

/** All of one spin, row-major. */
interface Channel {
  /** Three coordinates and the weight for each. */
  readonly kpoints: readonly (readonly number[])[];
  readonly energies: Float64Array;
  readonly occupations: Float64Array;
  readonly weights: Float64Array;
  /** The real and the imaginary parts, or nothing. */
  readonly phases: readonly Float64Array[];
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
  const channels = [yield* readChannel(scanner, sizes, band)];
  if (promisesPhases && !band.phases && kpointCount * bandCount === 1)
    throw endsBefore(scanner, "the phases");

  const again = (yield* readHeading(scanner)).line;
  if (again) {
    if (sizesOn(again)?.join() !== sizes.join() || band.weights.length > 1) {
      throw unexpected(scanner, again, "the end of the file, or spin down with the same sizes");
    }
    channels.push(yield* readChannel(scanner, sizes, band));
    if (channels[0].kpoints.join() !== channels[1].kpoints.join()) {
      throw scanner.error("spin down has other k-points than spin up", {
        line: again.number,
        hint: "Were two files joined? Read them one by one.",
      });
    }
    yield* expectEnd(scanner, "spin down");
  }

  const shape = [channels.length, kpointCount, bandCount];
  const components = channels.length * band.weights.length;
  const perState = [atomCount, band.orbitals.length];
  const joined = (pick: (channel: Channel) => Float64Array) => concatenated(channels.map(pick));
  const energies = joined((channel) => channel.energies);
  const occupations = joined((channel) => channel.occupations);
  if (energies.includes(NaN)) warnings.add(OVERFLOW_WARNING);
  const full = components === 1 ? fullOccupation(occupations, warnings) : 1;
  const [{ kpoints }] = channels;
  const fractionalKpoints = new Float64Array(kpoints.flatMap((point) => point.slice(0, 3)));
  const weights = Float64Array.from(kpoints, (point) => point[3]);
  const phase = (part: number) =>
    rowMajor(
      joined(({ phases }) => phases[part]),
      [...shape, ...perState],
    );
  return {
    bands: {
      energies: rowMajor(energies, shape),
      occupations: rowMajor(
        occupations.map((value) => value / full),
        shape,
      ),
      projections: {
        ...rowMajor(
          joined((channel) => channel.weights),
          [components, kpointCount, bandCount, ...perState],
        ),
        components: spinComponents(components) ?? [],
        orbitals: band.orbitals.map(orbitalName),
        firstBand: 0,
      },
      kpoints:
        options.structure && kpointPathOf(options.structure.lattice, fractionalKpoints, weights),
    },
    phases: band.phases && { real: phase(0), imaginary: phase(1) },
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

function* readChannel(scanner: Scanner, sizes: Sizes, band: BandReader): Reading<Channel> {
  const [kpointCount, bandCount, atomCount] = sizes;
  // The sizes are believed only once a band has been read, which also shows the rest of them.
  const kpoints = [yield* readKpoint(scanner, 0, kpointCount)];
  yield* band.read();
  const states = kpointCount * bandCount;
  const size = atomCount * band.orbitals.length;
  const weights = allocate(band.weights.length * states * size, "the projections");
  const phases = band.phases ? [0, 1].map(() => allocate(states * size, "the phases")) : [];
  const [energies, occupations] = [new Float64Array(states), new Float64Array(states)];
  for (let state = 0; state < states; state++) {
    if (state > 0) {
      if (state % bandCount === 0)
        kpoints.push(yield* readKpoint(scanner, kpoints.length, kpointCount));
      yield* band.read();
    }
    energies[state] = band.level[0];
    occupations[state] = band.level[1];
    for (let component = 0; component < band.weights.length; component++) {
      band.copyWeights(component, weights, (component * states + state) * size);
    }
    for (let part = 0; part < phases.length; part++)
      band.copyPhases(part, phases[part], state * size);
  }
  return { kpoints, energies, occupations, weights, phases };
}

function* readKpoint(scanner: Scanner, index: number, count: number): Reading<number[]> {
  const line = yield* scanner.readFilledLine();
  const text = line?.text ?? "";
  const numbers = [...numbersAfter(text, /^k-point[^:]*:/i), ...numbersAfter(text, /weight\s*=/i)];
  if (numbers.length !== 4)
    throw unexpected(scanner, line, `k-point ${index + 1} of ${count} and its weight`);
  return numbers;
}

/** Without spin a full level holds 2. */
function fullOccupation(printed: Float64Array, warnings: Set<string>): number {
  if (printed.some((value) => value > MAX_SINGLE_OCCUPATION)) return 2;
  warnings.add(
    "there is one spin, yet no level holds two electrons, so 1 was taken for full: " +
      "is the file cut off before spin down?",
  );
  return 1;
}

function concatenated(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const whole = allocate(parts.length * parts[0].length, "both spins");
  parts.forEach((part, index) => {
    whole.set(part, index * part.length);
  });
  return whole;
}
