import { parseStream, parseWhole } from "../text/drive.ts";
import { iterateFrames, type FrameIteratorOptions } from "../text/frames.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import type { Scanner } from "../text/scanner.ts";
import type { VasprunOptions } from "./options.ts";
import { scanVasprun } from "./scan.ts";
import type { IonicStep, Vasprun } from "./vasprun.ts";

/**
 * Reads a vasprun.xml of VASP 4.6 to 6. A file that is cut off gives all that is complete.
 * @example parseVasprun(readFileSync("vasprun.xml"), { include: ["steps", "bands"] })
 */
export function parseVasprun(content: FileContent, options: VasprunOptions = {}): Vasprun {
  return parseWhole((scanner) => scanVasprun(scanner, options), content, {
    ...options,
    acceptsCutOff: true,
  });
}

/**
 * {@link parseVasprun} for a stream, in little more memory than the result takes.
 * @example await readVasprun(createReadStream("vasprun.xml"), { energyWindow: [-3, 3] })
 */
export function readVasprun(stream: FileStream, options: VasprunOptions = {}): Promise<Vasprun> {
  return parseStream((scanner) => scanVasprun(scanner, options), stream, {
    ...options,
    acceptsCutOff: true,
  });
}

/**
 * The ionic steps one by one, in constant memory. Leaving the loop closes the stream.
 * @example for await (const step of readVasprunSteps(stream)) console.log(step.energy);
 */
export function readVasprunSteps(
  stream: FileStream,
  options: FrameIteratorOptions = {},
): AsyncGenerator<IonicStep, void, undefined> {
  function* parser(scanner: Scanner, emit: (step: IonicStep) => void) {
    return (yield* scanVasprun(scanner, { ...options, include: ["steps"] }, emit)).warnings;
  }
  return iterateFrames(parser, stream, options);
}
