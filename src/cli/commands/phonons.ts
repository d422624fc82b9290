import { Command } from "commander";
import { writeExtxyz, type GammaModes } from "../../index.ts";
import { saveFigure } from "../figures.ts";
import { showFindings } from "../findings.ts";
import { refuse } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable, writeOutput } from "../output.ts";
import { readPlan, readSource, writeDisplacements } from "../phonons/constants.ts";
import { phononOptions, wantedBy, type PhononOptions } from "../phonons/options.ts";
import { bandsReport, dosReport, modesReport, thermalReport } from "../phonons/reports.ts";
import { figureOf, resultsOf } from "../phonons/results.ts";
import { refuseGiven } from "../phonons/subject.ts";
import { potentialOptions } from "../potentials.ts";
import { threadsOption } from "../threads.ts";
import { checkMasses } from "../simulation/md-options.ts";
import { facts, type Fact } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";

const HELP = `
By default it lists the modes at Γ, and with a supercell the dispersion. The forces come from a
potential, from the hessian of a vasprun.xml (IBRION = 5 to 8), or from runs of displaced cells.

Examples:
  bravais phonons vasprun.xml -o modes.xyz
  bravais phonons cluster.xyz -p gupta --relax --mode 39 --plot mode.png
  bravais phonons POSCAR -p Si.sw --relax --bands --dos --plot phonons.png
  bravais phonons POSCAR -p Cu_u3.eam -T 0:1000:10 --csv thermal.csv
  bravais phonons POSCAR --supercell 3 --write-displacements moved
  bravais phonons POSCAR --supercell 3 --forces moved/* --plot bands.png`;

export function phononsCommand(): Command {
  const command = new Command("phonons")
    .description("normal modes, phonon dispersion, density of states and free energy")
    .argument("[path]", "a structure, a run with a hessian, or a folder", ".");
  for (const option of [...phononOptions(), threadsOption()]) command.addOption(option);
  return potentialOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, options: PhononOptions, command: Command): Promise<void> {
  if (options.writeDisplacements !== undefined)
    return prepare(path, options.writeDisplacements, command);
  const wanted = wantedBy(command);
  const { unit = "THz", output } = options;
  if (output === STANDARD_OUTPUT) refuse("the report takes standard output, so name a file");
  if (output !== undefined && !/\.(ext)?xyz(\.gz)?$/i.test(output))
    refuse(`the modes are written as extended XYZ, so name an .xyz file, not ${output}`);
  checkWritable([output, options.csv, ...(options.plot ?? [])]);
  const source = await readSource(path, command, !wanted.modes);
  const { constants } = source;
  checkMasses(options.mass, constants.structure);
  const results = await resultsOf(constants, wanted, options);
  const { gamma, bands, dos, thermal, mesh } = results;
  const reports = [
    gamma && modesReport(gamma),
    bands && bandsReport(bands, unit),
    dos && dosReport(dos, unit),
    thermal && thermalReport(thermal),
  ].filter((report) => report !== undefined);
  const warnings = [...new Set([source, results, ...reports].flatMap((part) => part.warnings))];
  await saveFigure(options, (plot, frame) => figureOf(plot, frame, results, options), warnings);
  if (gamma && output !== undefined) writeOutput(output, modesAsXyz(gamma));

  const { supercell, structure } = constants;
  const setup: Fact[] = [
    ...source.facts,
    supercell.atomCount > structure.atomCount
      ? ["Supercell", `${supercell.atomCount} atoms`]
      : undefined,
    mesh && ["Mesh", mesh.join("×")],
  ];
  const last = reports[reports.length - 1];
  const json = {
    file: source.file,
    forces: source.origin,
    formula: structure.formula,
    mesh,
  };
  const printsTables = !options.json && options.csv === undefined && !options.plot;
  for (const report of printsTables ? reports.slice(0, -1) : []) {
    await showFindings({ ...report, facts: [], warnings: [] }, options);
    printLines([""]);
  }
  await showFindings(
    {
      ...last,
      json: reports.reduce((all, report) => ({ ...all, ...report.json }), json),
      facts: [...setup, ...reports.flatMap((report) => report.facts ?? [])],
      warnings,
    },
    options,
  );
}

function modesAsXyz({ structure, modes }: GammaModes): string {
  return writeExtxyz(
    modes.map(({ kind, frequencyTHz, displacements }, n) => {
      const displacement = structure.species.map((_, atom) => [
        ...displacements.subarray(3 * atom, 3 * atom + 3),
      ]);
      const moving = structure.with({
        properties: { displacement },
        selectiveDynamics: undefined,
        velocities: undefined,
      });
      return { structure: moving, info: { mode: n + 1, kind, frequency_THz: frequencyTHz } };
    }),
  );
}

async function prepare(path: string, folder: string, command: Command): Promise<void> {
  const used = ["writeDisplacements", "supercell", "displacement", "periodic", "species", "json"];
  const others = command.options
    .map((option) => option.attributeName())
    .filter((name) => !used.includes(name));
  refuseGiven(command, others, "does not go with --write-displacements");
  const { file, plan, warnings } = await readPlan(path, command);
  const written = writeDisplacements(plan, folder);
  if (command.opts<PhononOptions>().json) {
    printJson({ file, written, displacements: plan.displacements, warnings });
    return;
  }
  printLines(
    facts([
      [
        "Written",
        `${written.length} cells of ${plan.supercell.formula}, ${written[0]} to ${written[written.length - 1]}`,
      ],
      ["Next", `run each with NSW = 0, and repeat this command with --forces ${folder}/*`],
    ]),
  );
  printWarnings(warnings);
}
