// Options that name places in a grid.

import { Option } from "commander";
import type { Vector3 } from "../index.ts";
import { parseNumbers, parseVector } from "./options.ts";

export function axisOption(description: string): Option {
  return new Option("--axis <axis>", description).choices(["a", "b", "c"]);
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
