import type { Command } from "commander";
import { embsetCommand } from "./embset.ts";
import { histogramCommand } from "./histogram.ts";
import { energyParityCommand, torqueParityCommand } from "./parity.ts";
import { sampleCommand } from "./sample.ts";
import { tomlCommand } from "./toml.ts";

/** The commands that prepare and inspect training data, and need no model. */
export function spinToolCommands(): Command[] {
  return [
    sampleCommand(),
    embsetCommand(),
    tomlCommand(),
    histogramCommand(),
    energyParityCommand(),
    torqueParityCommand(),
  ];
}
