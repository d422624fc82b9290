#!/usr/bin/env node
import { Command } from "commander";
import { version } from "../../package.json";
import { alignCommand } from "./commands/align.ts";
import { averageCommand } from "./commands/average.ts";
import { badelfCommand } from "./commands/badelf.ts";
import { baderCommand } from "./commands/bader.ts";
import { bandsCommand } from "./commands/bands.ts";
import { batchCommand } from "./commands/batch.ts";
import { convertCommand } from "./commands/convert.ts";
import { dosCommand } from "./commands/dos.ts";
import { elasticCommand } from "./commands/elastic.ts";
import { eosCommand } from "./commands/eos.ts";
import { expansionCommand } from "./commands/expansion.ts";
import { fitCommand } from "./commands/fit.ts";
import { gridCommand } from "./commands/grid.ts";
import { infoCommand } from "./commands/info.ts";
import { isosurfaceCommand } from "./commands/isosurface.ts";
import { kpathCommand } from "./commands/kpath.ts";
import { learnCommand } from "./commands/learn.ts";
import { maiseCommand } from "./commands/maise.ts";
import { mdCommand } from "./commands/md.ts";
import { mlffCommand } from "./commands/mlff.ts";
import { msdCommand } from "./commands/msd.ts";
import { phononsCommand } from "./commands/phonons.ts";
import { rdfCommand } from "./commands/rdf.ts";
import { relaxCommand } from "./commands/relax.ts";
import { sliceCommand } from "./commands/slice.ts";
import { smoothCommand } from "./commands/smooth.ts";
import { structureCommand } from "./commands/structure.ts";
import { summaryCommand } from "./commands/summary.ts";
import { trajectoryCommand } from "./commands/trajectory.ts";
import { vacancyCommand } from "./commands/vacancy.ts";
import { viewCommand } from "./commands/view.ts";
import { extxyzCommand } from "./spin/extxyz.ts";
import { spinCommand } from "./spin/spin.ts";
import { printError } from "./terminal.ts";

const EXAMPLES = `
Examples:
  bravais info .                        all that a calculation's folder tells
  bravais kpath POSCAR -o KPOINTS       the standard band path
  bravais bands . --plot bands.png      a band structure, with the labels of KPOINTS
  bravais average LOCPOT --window 2.33  planar and macroscopic average, work function
  bravais bader CHGCAR --json           Bader charges, for a script
  bravais md POSCAR -T 300 -o run       molecular dynamics with a built-in potential
  bravais view .                        the calculation in a browser

Every file may be gzipped. "bravais COMMAND --help" lists a command's options.`;

// A reader such as head closes the pipe once it has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") printError(error);
  process.exit();
});

/** In the order of the help. */
const COMMANDS: Readonly<Record<string, () => Command>> = {
  info: infoCommand,
  summary: summaryCommand,
  view: viewCommand,
  convert: convertCommand,
  structure: structureCommand,
  kpath: kpathCommand,
  bands: bandsCommand,
  dos: dosCommand,
  average: averageCommand,
  align: alignCommand,
  grid: gridCommand,
  smooth: smoothCommand,
  slice: sliceCommand,
  isosurface: isosurfaceCommand,
  bader: baderCommand,
  badelf: badelfCommand,
  relax: relaxCommand,
  md: mdCommand,
  maise: maiseCommand,
  rdf: rdfCommand,
  msd: msdCommand,
  trajectory: trajectoryCommand,
  expansion: expansionCommand,
  phonons: phononsCommand,
  eos: eosCommand,
  elastic: elasticCommand,
  vacancy: vacancyCommand,
  fit: fitCommand,
  learn: learnCommand,
  mlff: mlffCommand,
  extxyz: extxyzCommand,
  spin: spinCommand,
  batch: () => batchCommand(createProgram),
};

/** Commands keep what they have parsed, so each calculation of a batch needs a new program. */
function createProgram(names = Object.keys(COMMANDS)): Command {
  const program = new Command("bravais")
    .description("Read and analyse what VASP writes.")
    .version(version)
    .addHelpText("after", EXAMPLES);
  for (const name of names) {
    program.addCommand(COMMANDS[name]().option("--json", "print JSON in place of tables"));
  }
  return program;
}

// Setting up every command would add milliseconds to each start.
const asked = process.argv.slice(2, 3).filter((name) => Object.hasOwn(COMMANDS, name));
createProgram(asked.length > 0 ? asked : undefined)
  .parseAsync()
  .catch(printError);
