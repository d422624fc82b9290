import { Command } from "commander";
import { createSpinSystem, parsePoscar, writeSpinSystem } from "../../index.ts";
import { parseFile } from "../files.ts";
import { outputOption } from "../options.ts";
import { writeOutput } from "../output.ts";
import { printJson } from "../terminal.ts";
import { destination, type OutputOptions } from "./file-names.ts";

export function tomlCommand(): Command {
  return new Command("toml")
    .description("an input.toml for a POSCAR: the Heisenberg model with every pair")
    .argument("<poscar>", "the supercell")
    .option("--regression", "add the section [regression] of older files")
    .addOption(outputOption())
    .addHelpText("after", "\nExample:\n  bravais spin toml POSCAR -o input.toml")
    .action((path: string, options: OutputOptions & { regression?: boolean }) => {
      const output = destination(options, ".toml");
      const structure = parseFile(path, parsePoscar);
      const regression = options.regression ? {} : undefined;
      const toml = writeSpinSystem(createSpinSystem(structure, { regression }));
      if (output) writeOutput(output, toml);
      if (options.json) printJson({ output, toml });
    });
}
