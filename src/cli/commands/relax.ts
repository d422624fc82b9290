import { Command, Option } from "commander";
import { relax, type ExtxyzFrameData, type RelaxOptions } from "../../index.ts";
import { forceSeconds } from "../simulation/cost.ts";
import { readStart, startOptions, systemFacts, type StartOptions } from "../simulation/start.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { numberOption, refuse } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable } from "../output.ts";
import { loadPotential, potentialOptions, type PotentialChoice } from "../potentials.ts";
import { NOT_CONVERGED, relaxationColumns, relaxationFacts } from "../reports/relaxation.ts";
import { structureReport } from "../reports/structure.ts";
import {
  formatOption,
  holdsOneFrame,
  outputFormat,
  writeFrames,
  type StructureFormat,
} from "../structures.ts";
import { withProgress } from "../terminal.ts";
import { poolOr, threadsOption, type ThreadsOption } from "../threads.ts";

interface Options
  extends
    StartOptions,
    PotentialChoice,
    FindingsOptions,
    ThreadsOption,
    Pick<RelaxOptions, "method" | "cell" | "fixAtoms" | "maxSteps" | "minimumDistance">,
    Pick<RelaxOptions, "forceTolerance" | "enthalpyTolerance"> {
  readonly pressure?: number;
  readonly stressTolerance?: number;
  readonly output?: string;
  readonly to?: StructureFormat;
  readonly trajectory?: string;
}

/** Of a relaxation that is large enough for threads. */
const USUAL_STEPS = 100;

const HELP = `
Selective dynamics is honoured. If the relaxation does not converge or the structure collapses, the
last step is still written, and the exit status is ${NOT_CONVERGED}.

Examples:
  bravais relax POSCAR -o CONTCAR
  bravais relax POSCAR -p Cu_u3.eam --cell full --pressure 10 -o CONTCAR --plot relax.png
  bravais relax Ag13.xyz -p gupta --method fire -o relaxed.xyz`;

export function relaxCommand(): Command {
  const command = new Command("relax")
    .description("relax atoms and cell with an interatomic potential")
    .argument("[path]", "a structure file, or a folder", ".");
  const options = [
    new Option("--cell <what>", "what of the cell to relax; fixed by default").choices([
      "fixed",
      "volume",
      "shape",
      "full",
    ]),
    new Option("--fix-atoms", "keep the fractional coordinates, and relax the cell alone"),
    numberOption("--pressure <GPa>", "0 by default"),
    new Option("--method <name>", "bfgs by default").choices([
      "bfgs",
      "fletcher-reeves",
      "polak-ribiere",
      "steepest-descent",
      "fire",
    ]),
    numberOption(
      "--force-tolerance <eV/Å>",
      "the largest force to leave; 1e-4 by default",
    ).conflicts("fixAtoms"),
    numberOption("--stress-tolerance <GPa>", "the largest stress to leave; 1e-4 by default"),
    numberOption("--enthalpy-tolerance <eV>", "also stop once a step changes the enthalpy by less"),
    numberOption("--max-steps <count>", "1000 by default"),
    numberOption("--minimum-distance <Å>", "closer atoms have collapsed; half a bond by default"),
    ...startOptions(),
    new Option("-o, --output <file>", "write the relaxed structure"),
    formatOption(),
    new Option("--trajectory <file>", "write every step, as XDATCAR or .xyz with forces"),
    threadsOption(),
    ...findingsOptions("the steps", "the convergence"),
  ];
  potentialOptions(command);
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(run);
}

function checkOptions(options: Options): void {
  const { cell = "fixed", output, trajectory, to } = options;
  checkOutputs(options);
  if (cell === "fixed" && (options.fixAtoms ?? options.stressTolerance) !== undefined)
    refuse("--fix-atoms and --stress-tolerance need --cell volume, shape or full");
  if (options.pressure && (cell === "fixed" || cell === "shape"))
    refuse("--pressure needs --cell volume or full");
  if (output === undefined && to) refuse("--to needs -o");
  if (output === STANDARD_OUTPUT || trajectory === STANDARD_OUTPUT)
    refuse("the report takes standard output, so name a file");
  if (output !== undefined) outputFormat(output, to);
  if (trajectory !== undefined && holdsOneFrame(outputFormat(trajectory, undefined)))
    refuse(`${trajectory} would hold one structure; name an XDATCAR or an .xyz file`);
}

async function run(path: string, options: Options): Promise<void> {
  checkOptions(options);
  const { output, trajectory, method, cell, fixAtoms, maxSteps, minimumDistance } = options;
  const { file, structure, warnings } = await readStart(path, options);
  const { potential, description, isLearnt } = await loadPotential(options, structure);
  checkWritable([output, trajectory, options.csv, ...(options.plot ?? [])]);
  const frames: ExtxyzFrameData[] = [];
  const steps = Math.min(maxSteps ?? Infinity, USUAL_STEPS);
  const tools = await poolOr(
    { relax },
    options,
    forceSeconds({ isLearnt }, structure.atomCount, steps),
  );
  const result = await withProgress("relaxing", (onProgress) =>
    tools.relax(structure, potential, {
      ...{ method, cell, fixAtoms, maxSteps, minimumDistance, onProgress },
      pressureGPa: options.pressure,
      forceTolerance: options.forceTolerance,
      stressToleranceGPa: options.stressTolerance,
      enthalpyTolerance: options.enthalpyTolerance,
      onStep: trajectory === undefined ? undefined : (frame) => frames.push(frame),
    }),
  );
  if (output !== undefined) writeFrames(output, outputFormat(output, options.to), [result]);
  if (trajectory !== undefined)
    writeFrames(trajectory, outputFormat(trajectory, undefined), frames);

  const { lattice, species, fractional, periodic } = result.structure;
  const report = structureReport(result.structure);
  const hasFreeCell = (cell ?? "fixed") !== "fixed";
  await showFindings(
    {
      json: {
        file,
        potential: description,
        output,
        ...result,
        structure: { ...report, lattice: lattice.matrix, periodic, species, fractional },
      },
      warnings: [...warnings, ...result.warnings],
      caption: `Relaxation of ${file}`,
      columns: relaxationColumns(result.history, hasFreeCell),
      facts: [
        ["Potential", description],
        ...systemFacts(result.structure),
        ...relaxationFacts(result, hasFreeCell),
        ["Written", output ?? "nothing; -o names a file for the structure"],
      ],
      draw: (plot, frame) => plot.plotRelaxation(result, frame),
    },
    options,
  );
  if (!result.converged) process.exitCode = NOT_CONVERGED;
}
