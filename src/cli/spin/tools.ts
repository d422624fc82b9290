import type { Command } from "commander";
import { embsetCommand, tomlCommand } from "./convert.ts";
import { histogramCommand } from "./histogram.ts";
import { energyParityCommand, torqueParityCommand } from "./parity.ts";
import { sampleCommand } from "./sample.ts";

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
