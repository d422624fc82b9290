// What the commands `slice` and `isosurface` share.

import { Option, type Command } from "commander";
import { BravaisError, type ComponentName, type GridKind, type VolumetricGrid } from "../index.ts";
import { readGrid } from "./files.ts";
import { kindOption } from "./options.ts";

export interface GridChoice {
  readonly component: ComponentName;
  readonly kind?: GridKind;
}

export function gridChoiceOptions(): Option[] {
  return [
    new Option("--component <name>", "total, up, down, m, mx, my or mz").default("total"),
    kindOption(),
    new Option("--csv <file>", "write the table; - for standard output"),
  ];
}

/** Skips a file's magnetic blocks if they are not needed. */
export function readChosen(
  file: string,
  { component, kind }: GridChoice,
  needsAll = false,
): Promise<VolumetricGrid> {
  return readGrid(file, {
    kind,
    components: component === "total" && !needsAll ? ["total"] : undefined,
  });
}

/** Refuses those of some options that were given, for want of the one that they act on. */
export function refuseGiven(command: Command, options: readonly Option[], needed: string): void {
  const given = options.find(
    (option) => command.getOptionValueSource(option.attributeName()) === "cli",
  );
  if (given)
    throw new BravaisError("invalid-argument", `${given.flags.split(" ")[0]} needs ${needed}`);
}
