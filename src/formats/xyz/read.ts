import type { Structure } from "../../structure/structure.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import { iterateFrames, type FrameIteratorOptions, type RecoverOptions } from "../text/frames.ts";
import type { FileContent, FileStream, ReadOptions } from "../text/input.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import type { ExtxyzFrame } from "./frame.ts";
import { scanExtxyz } from "./scan.ts";

/**
 * Reads the frames of an extended or plain XYZ file, whose atoms may differ from frame to frame. An
 * incomplete last frame is left out, with a warning on the frame before it.
 * @example parseExtxyz(readFileSync("train.xyz")).map((frame) => frame.energy)
 */
export function parseExtxyz(content: FileContent, options: RecoverOptions = {}): ExtxyzFrame[] {
  const parser = (scanner: Scanner) => scanAll(scanner, options);
  return parseWhole(parser, content, { ...options, acceptsCutOff: true });
}

/** {@link parseExtxyz} for a stream. */
export function readExtxyz(
  stream: FileStream,
  options: RecoverOptions = {},
): Promise<ExtxyzFrame[]> {
  const parser = (scanner: Scanner) => scanAll(scanner, options);
  return parseStream(parser, stream, { ...options, acceptsCutOff: true });
}

/**
 * The frames of an XYZ file one by one, in constant memory. Leaving the loop closes the stream.
 * @example for await (const { energy } of readExtxyzFrames(stream)) console.log(energy);
 */
export function readExtxyzFrames(
  stream: FileStream,
  options: FrameIteratorOptions = {},
): AsyncGenerator<ExtxyzFrame, void, undefined> {
  return iterateFrames<ExtxyzFrame>(
    (scanner, emit) => scanExtxyz(scanner, options, emit),
    stream,
    options,
  );
}

/**
 * Reads only the structures of an XYZ file, and throws if it is cut off. One without a lattice is not
 * periodic and keeps its Cartesian positions, with a box 10 Å longer than its atoms extend.
 * @example const [molecule] = parseXyz(readFileSync("water.xyz"));
 */
export function parseXyz(content: FileContent, options: ReadOptions = {}): Structure[] {
  return parseExtxyz(content, { ...options, recover: false }).map(({ structure }) => structure);
}

function* scanAll(scanner: Scanner, options: RecoverOptions): Reading<ExtxyzFrame[]> {
  const frames: ExtxyzFrame[] = [];
  const warnings = yield* scanExtxyz(scanner, options, (frame) => frames.push(frame));
  const last = frames[frames.length - 1];
  return frames.with(-1, { ...last, warnings: [...last.warnings, ...warnings] });
}
