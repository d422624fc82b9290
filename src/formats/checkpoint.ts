import { ParseError } from "../core/errors.ts";
import { fromStoredFrame, toStoredFrame } from "../dynamics/md/stored.ts";
import type { DynamicsFrame } from "../dynamics/md/types.ts";
import { parseDocument, writeDocument } from "./json/json.ts";
import type { FileContent, ReadOptions } from "./text/input.ts";

const FORMAT = "bravais checkpoint";
const FORMAT_VERSION = 1;

/**
 * A frame of molecular dynamics as versioned JSON, with the state of the thermostat, the barostat
 * and the random numbers, but without the potential.
 * @example writeFileSync("checkpoint.json", writeCheckpoint(frame))
 */
export function writeCheckpoint(frame: DynamicsFrame): string {
  return writeDocument(toStoredFrame(frame), FORMAT, FORMAT_VERSION);
}

/**
 * The frame that {@link writeCheckpoint} wrote, in this or any earlier release.
 * @example resumeDynamics(parseCheckpoint(readFileSync("checkpoint.json")), potential)
 */
export function parseCheckpoint(content: FileContent, options: ReadOptions = {}): DynamicsFrame {
  const stored = parseDocument(content, FORMAT, FORMAT_VERSION, options);
  try {
    return fromStoredFrame(stored);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw new ParseError(`the checkpoint is damaged: ${error.message}`, { source: options.name });
  }
}
