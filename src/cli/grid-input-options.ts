import { InvalidArgumentError, Option } from "commander";
import { kindOption } from "./options.ts";
import { speciesOption } from "./structures.ts";

/** The options that say what a grid file does not, for `readGrid`. */
export function gridInputOptions(): Option[] {
  return [
    kindOption(),
    new Option("--units <units>", "those of a cube file's values").choices([
      "atomic",
      "angstrom-ev",
    ]),
    new Option("--dataset <n>", "which grid of a cube or XSF file, from 1").argParser(parseDataset),
    speciesOption(),
  ];
}

function parseDataset(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text) - 1;
  throw new InvalidArgumentError("It must be a whole number from 1.");
}
