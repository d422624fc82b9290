import { Command, Option } from "commander";
import { vacancyEnergy, type VacancyOptions } from "../../index.ts";
import { showFindings } from "../findings.ts";
import { numberOption, refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import {
  cellOptions,
  countsFor,
  readSubject,
  relaxOption,
  supercellOption,
  type SubjectOptions,
} from "../phonons/subject.ts";
import { potentialOptions } from "../potentials.ts";
import { outputFormat, writeFrames } from "../structures.ts";
import { fixed } from "../table.ts";
import { withProgress } from "../terminal.ts";

interface Options
  extends
    SubjectOptions,
    JsonOption,
    Pick<VacancyOptions, "supercell" | "atom" | "chemicalPotential"> {
  readonly output?: string;
}

/** In Å. */
const SUPERCELL_HEIGHT = 14;

const HELP = `
Examples:
  bravais vacancy POSCAR -p Cu_u3.eam --relax
  bravais vacancy SiC.vasp -p SiC.tersoff --relax --atom 2 --chemical-potential -7.37 -o vacancy.vasp`;

export function vacancyCommand(): Command {
  const command = new Command("vacancy")
    .description("formation energy of a vacancy from an interatomic potential")
    .argument("[path]", "the perfect structure's file, or a folder", ".");
  const options = [
    relaxOption(),
    supercellOption(`by default ${SUPERCELL_HEIGHT} Å high`),
    numberOption("--atom <number>", "the one to take out, from 1; the first by default"),
    numberOption("--chemical-potential <eV>", "of that atom; a compound needs it"),
    ...cellOptions(),
    new Option("-o, --output <file>", "write the relaxed supercell with the vacancy"),
  ];
  for (const option of options) command.addOption(option);
  return potentialOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, options: Options): Promise<void> {
  const { atom = 1, chemicalPotential, output } = options;
  if (output === STANDARD_OUTPUT) refuse("the report takes standard output, so name a file");
  if (output !== undefined) outputFormat(output, undefined);
  const { file, structure, potential, description, facts, warnings } = await readSubject(
    path,
    options,
  );
  if (!(atom - 1 in structure.species))
    refuse(`there is no atom ${atom}; they run from 1 to ${structure.atomCount}`);
  const { supercell = countsFor(structure, SUPERCELL_HEIGHT) } = options;
  const { structure: defective, ...result } = await withProgress("relaxing", (onProgress) =>
    vacancyEnergy(structure, potential, {
      supercell,
      atom: atom - 1,
      chemicalPotential,
      onProgress,
    }),
  );
  if (output !== undefined)
    writeFrames(output, outputFormat(output, undefined), [{ structure: defective }]);
  await showFindings(
    {
      json: { file, potential: description, output, supercell, ...result },
      warnings: [...warnings, ...result.warnings],
      columns: [],
      facts: [
        ...facts,
        ["Vacancy", `of ${structure.species[atom - 1]}, among ${defective.atomCount + 1} sites`],
        ["Chemical potential", `${fixed(result.chemicalPotential, 6)} eV`],
        ["Unrelaxed", `${fixed(result.unrelaxedEnergy, 5)} eV`],
        ["Formation energy", `${fixed(result.energy, 5)} eV`],
      ],
    },
    options,
  );
}
