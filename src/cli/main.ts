#!/usr/bin/env node
import { Command } from "commander";
import { version } from "../../package.json";
import { alignCommand } from "./commands/align.ts";
import { averageCommand } from "./commands/average.ts";
import { baderCommand } from "./commands/bader.ts";
import { bandsCommand } from "./commands/bands.ts";
import { batchCommand } from "./commands/batch.ts";
import { convertCommand } from "./commands/convert.ts";
import { dosCommand } from "./commands/dos.ts";
import { gridCommand } from "./commands/grid.ts";
import { infoCommand } from "./commands/info.ts";
import { isosurfaceCommand } from "./commands/isosurface.ts";
import { kpathCommand } from "./commands/kpath.ts";
import { sliceCommand } from "./commands/slice.ts";
import { smoothCommand } from "./commands/smooth.ts";
import { structureCommand } from "./commands/structure.ts";
import { summaryCommand } from "./commands/summary.ts";

import { commands as bader } from "./commands-bader.ts";
import { commands as elf } from "./commands-elf.ts";
import { commands as potentials } from "./commands-potentials.ts";
import { commands as maise } from "./commands-maise.ts";
import { commands as dynamics } from "./commands-dynamics.ts";
import { commands as phonons } from "./commands-phonons.ts";
import { commands as ace } from "./commands-ace.ts";
import { commands as data } from "./commands-data.ts";
import { commands as active } from "./commands-active.ts";
import { commands as spinfiles } from "./commands-spinfiles.ts";
import { commands as spinmodel } from "./commands-spinmodel.ts";
import { commands as viewer } from "./commands-viewer.ts";
import { printError } from "./terminal.ts";

const EXAMPLES = `
Examples:
  bravais info .                        all that a calculation's folder tells
  bravais kpath POSCAR -o KPOINTS       the standard band path
  bravais bands . --plot bands.png      a band structure, with the labels of KPOINTS
  bravais average LOCPOT --window 2.33  planar and macroscopic average, work function
  bravais bader CHGCAR --json           Bader charges, for a script

Every file may be gzipped. "bravais COMMAND --help" lists a command's options.`;

// A reader such as head closes the pipe once it has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") printError(error);
  process.exit();
});

const commands = (): Command[] => [
  infoCommand(),
  summaryCommand(),
  convertCommand(),
  structureCommand(),
  kpathCommand(),
  bandsCommand(),
  dosCommand(),
  averageCommand(),
  alignCommand(),
  gridCommand(),
  smoothCommand(),
  sliceCommand(),
  isosurfaceCommand(),

  baderCommand(),
  ...viewer(),
  ...spinmodel(),
  ...spinfiles(),
  ...active(),
  ...data(),
  ...ace(),
  ...phonons(),
  ...dynamics(),
  ...maise(),
  ...potentials(),
  ...elf(),
  ...bader(),
  batchCommand(createProgram),
];

/** Commands keep what they have parsed, so each calculation of a batch needs a new program. */
function createProgram(): Command {
  const program = new Command("bravais")
    .description("Read and analyse what VASP writes.")
    .version(version)
    .addHelpText("after", EXAMPLES);
  for (const command of commands()) {
    program.addCommand(command.option("--json", "print JSON in place of tables"));
  }
  return program;
}

createProgram().parseAsync().catch(printError);
