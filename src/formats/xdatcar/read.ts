import type { Lattice } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";
import { Trajectory } from "../../structure/trajectory.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import { iterateFrames, type FrameIteratorOptions } from "../text/frames.ts";
import { toBytes, type FileContent, type FileStream } from "../text/input.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { NumberStore } from "../xml/number-store.ts";
import { scanXdatcar, type XdatcarOptions } from "./scan.ts";

/**
 * Reads an XDATCAR of a fixed or a varying cell. An incomplete last frame is left out, with a warning.
 * @example parseXdatcar(readFileSync("XDATCAR")).frame(-1)
 */
export function parseXdatcar(content: FileContent, options: XdatcarOptions = {}): Trajectory {
  const size = typeof content === "string" ? content.length : toBytes(content).length;
  const parser = (scanner: Scanner) => scanTrajectory(scanner, options, size);
  return parseWhole(parser, content, { ...options, acceptsCutOff: true });
}

/** {@link parseXdatcar} for a stream. */
export function readXdatcar(stream: FileStream, options: XdatcarOptions = {}): Promise<Trajectory> {
  const parser = (scanner: Scanner) => scanTrajectory(scanner, options);
  return parseStream(parser, stream, { ...options, acceptsCutOff: true });
}

/**
 * The frames of an XDATCAR one by one, in constant memory. Leaving the loop closes the stream.
 * @example for await (const frame of readXdatcarFrames(stream)) console.log(frame.lattice.volume);
 */
export function readXdatcarFrames(
  stream: FileStream,
  options: XdatcarOptions & FrameIteratorOptions = {},
): AsyncGenerator<Structure, void, undefined> {
  return iterateFrames<Structure>(
    (scanner, emit) =>
      scanXdatcar(scanner, options, (first, lattice, fractional) => {
        emit(first.with({ lattice, fractional }));
      }),
    stream,
    options,
  );
}

/** The width of a coordinate as VASP prints it. */
const FIELD_BYTES = 12;

/** @param size - The file's, in bytes. Room for its numbers spares copying them as they grow. */
function* scanTrajectory(scanner: Scanner, options: XdatcarOptions, size = 0): Reading<Trajectory> {
  const positions = new NumberStore("the trajectory");
  positions.reserve(Math.floor(size / FIELD_BYTES));
  const lattices: Lattice[] = [];
  const atoms: Structure[] = [];
  const warnings = yield* scanXdatcar(scanner, options, (first, lattice, fractional) => {
    atoms[0] = first;
    lattices.push(lattice);
    positions.reserve(fractional.length);
    positions.data.set(fractional, positions.length);
    positions.length += fractional.length;
  });
  const [{ species, types, title }] = atoms;
  const fractional = positions.take();
  return new Trajectory({ species, types, title, lattices, fractional, warnings: [...warnings] });
}
