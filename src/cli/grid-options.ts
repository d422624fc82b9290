// Options that say how to read a grid, and that name places in it.

import { InvalidArgumentError, Option } from "commander";
import type { Vector3 } from "../index.ts";
import { kindOption, parseNumbers, parseVector } from "./options.ts";
import { speciesOption } from "./structures.ts";
import { threadsOption } from "./threads.ts";

/** Those that `readGrid` takes. */
export function gridInputOptions(): Option[] {
  const units = new Option("--units <units>", "those of a cube or XSF file's values");
  const dataset = new Option("--dataset <n>", "which grid of a cube or XSF file, from 1");
  return [
    kindOption(),
    units.choices(["atomic", "rydberg", "angstrom-ev"]),
    dataset.argParser(parseDataset),
    speciesOption(),
    threadsOption(),
  ];
}

function parseDataset(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text) - 1;
  throw new InvalidArgumentError("It must be a whole number from 1.");
}

export function sitesOption(description: string): Option {
  return new Option("--at <a,b,c>", `${description}, fractional; may be repeated`).argParser(
    (text, earlier: Vector3[] | undefined) => [...(earlier ?? []), parseVector(text)],
  );
}

export function boxOption(description: string): Option {
  return new Option("--box <n|n,n,n>", description).argParser((text) =>
    parseVector(parseNumbers(text).length === 1 ? [text, text, text].join() : text),
  );
}

export function centredOption(): Option {
  return new Option("--centred", "take --at as the box's middle, not its lowest corner");
}
