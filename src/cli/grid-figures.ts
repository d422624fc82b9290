// What the commands `slice` and `isosurface` share.

import { Option, type Command } from "commander";
import type { ComponentName, VolumetricGrid } from "../index.ts";
import { readGrid, type GridInputOptions } from "./files.ts";
import { gridInputOptions } from "./grid-options.ts";
import { csvOption, refuse } from "./options.ts";

export interface GridChoice extends Omit<GridInputOptions, "select"> {
  readonly component: ComponentName;
}

export function gridChoiceOptions(): Option[] {
  return [
    new Option("--component <name>", "total, up, down, m, mx, my or mz").default("total"),
    ...gridInputOptions(),
    csvOption("the table"),
  ];
}

/** Skips a file's magnetic blocks if they are not needed. */
export function readChosen(
  file: string,
  { component, kind, units, dataset, species, threads }: GridChoice,
  needsAll = false,
): Promise<VolumetricGrid> {
  return readGrid(file, {
    kind,
    units,
    dataset,
    species,
    threads,
    components: component === "total" && !needsAll ? ["total"] : undefined,
  });
}

/** That of `--component`, or else what the file or `FILE:SELECTION` gave. */
export function chosenComponent(grid: VolumetricGrid, { component }: GridChoice): ComponentName {
  return component === "total" ? grid.componentName : component;
}

/** Refuses those of some options that were given, for want of the one that they act on. */
export function refuseGiven(command: Command, options: readonly Option[], needed: string): void {
  const given = options.find(
    (option) => command.getOptionValueSource(option.attributeName()) === "cli",
  );
  if (given) refuse(`${given.flags.split(" ")[0]} needs ${needed}`);
}
