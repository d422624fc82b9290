import { dirname, join } from "node:path";
import { Command } from "commander";
import {
  fitPotential,
  optimizeChemicalWeights,
  optimizeWeights,
  potentialErrors,
  prepareFit,
  splitFrames,
  writeAcePotential,
  writeOptimizationChemical,
  writeOptimizationErrors,
  type ChemicalWeightSearch,
  type ClassWeightSearch,
  type PotentialFit,
  type Scan,
  type TaskOptions,
  type TrainingFrame,
} from "../../index.ts";
import { saveFigure } from "../figures.ts";
import { refuseAny } from "../training/arguments.ts";
import {
  checkFitOptions,
  libraryOptions,
  modelOptions,
  searchOptions,
  type FitCommandOptions,
} from "../training/fit-options.ts";
import { errorLines, scanLines, searchLines } from "../training/fit-report.ts";
import { readSources, sourceOptions } from "../training/sources.ts";
import { refuse } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable, writeOutput } from "../output.ts";
import { facts } from "../table.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";
import { poolOr, threadsOption } from "../threads.ts";

const HELP = `
Data are extended XYZ, ML_AB, vasprun.xml, vaspout.h5, OUTCAR, a folder of runs, or Milady's
db_model.in. A frame's class is its config_type, else the name of its file, or for a run that of the
folder above it; CLASS=PATH sets it. A search writes optimization_error.dat, and for chemical weights
optimization_chemical.info, beside the potential.

Examples:
  bravais fit train.extxyz --test test.extxyz -o si.json --plot parity.png
  bravais fit runs --every 10 --test-fraction 0.1 -o potential.json
  bravais fit bulk=ML_AB liquid=melt/vasprun.xml --loss vasp --scan energy-weight
  bravais fit train.extxyz --basis small --optimize-weights --factors 10,1,1 --plot-search j.png
  bravais fit db_model.in --optimize-weights --exclude 02 --score training`;

export function fitCommand(): Command {
  const command = new Command("fit")
    .description("fit a machine-learned force field to energies, forces and stresses")
    .argument("<data...>", "files or folders of training data")
    .addHelpText("after", HELP)
    .action(fit);
  for (const option of [...modelOptions(), ...sourceOptions(), ...searchOptions(), threadsOption()])
    command.addOption(option);
  return command;
}

interface Outcome {
  readonly fit: PotentialFit;
  readonly scan?: Scan;
  readonly search?: ClassWeightSearch | ChemicalWeightSearch;
}

async function fit(paths: string[], options: FitCommandOptions): Promise<void> {
  checkFitOptions(options);
  const { training, test, database, warnings } = await readData(paths, options);
  const settings = libraryOptions(options, database);
  if (settings.ignoresDatabase)
    warnings.push("the weights of db_model.in are not used with this --loss or --weights");
  printWarnings(options.json ? [] : warnings);
  checkWritable([options.output, ...(options.plot ?? []), ...(options.plotSearch ?? [])]);

  const { fit, scan, search } = await withProgress("fit", (onProgress) =>
    compute(training, settings, options, { onProgress }),
  );
  const { potential, errors, validation } = fit;
  const { output, energy } = options;
  if (output !== undefined) writeOutput(output, writeAcePotential(potential));
  const written = search ? writeSearch(search, dirname(output ?? ".")) : [];

  const testOf = (own: PotentialFit | undefined) =>
    own && test.length > 0 ? potentialErrors(own.potential, test, { energy }) : undefined;
  const [tested, testedBefore] = [testOf(fit), testOf(search?.initialFit)];
  const ofFit = [...(search ?? fit).warnings, ...(tested?.warnings ?? [])];
  await saveFigure(
    options,
    (plot, frame) =>
      plot.plotFit(potential, { Training: training, Test: test }, { ...frame, energy }),
    ofFit,
  );
  if (search)
    await saveFigure({ ...options, plot: options.plotSearch ?? [] }, (plot, frame) =>
      plot.plotSearch(search, frame),
    );

  const { basis, coefficients } = potential.model;
  if (options.json) {
    printJson({
      frames: { training: training.length, test: test.length },
      basis,
      coefficients: coefficients.length,
      errors: { training: errors, validation, test: tested, testBeforeSearch: testedBefore },
      scan,
      search: search && {
        ...search,
        fit: undefined,
        initialFit: undefined,
        trials: undefined,
        warnings: undefined,
      },
      output,
      warnings: [...warnings, ...ofFit],
    });
    return;
  }
  if (output !== STANDARD_OUTPUT) {
    printLines([
      ...facts([
        ["Frames", `${training.length} for training, ${test.length} for testing`],
        [
          "Basis",
          `${coefficients.length} coefficients for ${basis.species.join(", ")}, to ${basis.cutoff} Å`,
        ],
        ["Potential", output ?? "not saved: name a file with -o"],
        search && ["Search", written.join(", ")],
      ]),
      ...(scan ? ["", ...scanLines(options.scan ?? "", scan)] : []),
      ...(search ? ["", ...searchLines(search, options.score ?? "validation")] : []),
      "",
      ...errorLines({
        Training: errors,
        Validation: validation,
        "Test, before the search": testedBefore,
        Test: tested,
      }),
    ]);
  }
  printWarnings(ofFit);
}

async function readData(paths: readonly string[], options: FitCommandOptions) {
  const { test: testPaths = [], testFraction, selection, seed } = options;
  const sources = await readSources([...paths, ...testPaths], options);
  const [fitted, tested] = [sources.slice(0, paths.length), sources.slice(paths.length)];
  const databases = fitted.flatMap(({ milady }) => milady ?? []);
  const others = fitted.flatMap(({ milady, frames }) => (milady ? [] : frames));
  if (fitted.every(({ milady }) => milady))
    refuseAny(options, ["testFraction"], "is not for a db_model.in, which has its own counts");
  if (databases.length === 0 && testFraction === undefined)
    refuseAny(options, ["selection"], "goes with --test-fraction or a db_model.in");
  if (selection === "start" && testFraction !== undefined)
    refuse("--selection start is for a db_model.in");
  const split = splitFrames(others, {
    testFraction: testFraction ?? 0,
    selection: selection === "start" ? undefined : selection,
    seed,
  });

  const warnings = sources.flatMap((source) => source.warnings);
  const training = [...databases.flatMap((set) => set.training), ...split.training];
  if (training.length === 0) refuse(["no frame is left to train on", ...warnings].join("; "));
  const test = [
    ...sources.flatMap(({ milady }) => milady?.test ?? []),
    ...split.test,
    ...tested.flatMap(({ frames }) => frames),
  ];
  const merged = {
    groupWeights: Object.fromEntries(databases.flatMap((set) => Object.entries(set.groupWeights))),
    groupBounds: Object.fromEntries(databases.flatMap((set) => Object.entries(set.groupBounds))),
  };
  return { training, test, database: databases.length > 0 ? merged : undefined, warnings };
}

/** For an atom of the training set, roughly, by the basis. */
const SECONDS_AN_ATOM = { small: 3e-5, binary: 3e-4, medium: 3e-4, large: 2e-3 };

/** What one thread takes, to choose a count of threads by. */
function secondsFor(frames: readonly TrainingFrame[], options: FitCommandOptions): number {
  const { basis = "medium", degrees, population = 80, generations = 40 } = options;
  const atoms = frames.reduce((sum, { structure }) => sum + structure.atomCount, 0);
  const trials = population * (generations + 1);
  const fits = options.optimizeChemicalWeights
    ? trials
    : options.optimizeWeights
      ? 1 + trials / 30
      : 1;
  return SECONDS_AN_ATOM[degrees ? "small" : basis] * atoms * fits;
}

async function compute(
  frames: readonly TrainingFrame[],
  { model, weighting, groupBounds }: ReturnType<typeof libraryOptions>,
  options: FitCommandOptions,
  task: TaskOptions,
): Promise<Outcome> {
  const plain = { fitPotential, prepareFit, optimizeWeights, optimizeChemicalWeights };
  const tools = await poolOr(plain, options, secondsFor(frames, options));
  if (options.scan) {
    const prepared = await tools.prepareFit(frames, { ...model, ...task });
    const scanning = { ...weighting, factors: options.factors, ...task };
    const scan =
      options.scan === "regularization"
        ? prepared.scanRegularization(scanning)
        : prepared.scanEnergyWeight(scanning);
    return { scan, fit: prepared.fit(scan.best.options) };
  }
  if (!options.optimizeWeights && !options.optimizeChemicalWeights)
    return { fit: await tools.fitPotential(frames, { ...model, ...weighting, ...task }) };

  const excludedGroups = options.exclude?.flatMap((name) => classesNamed(name, frames));
  const common = { ...options, ...model, ...weighting, ...task, excludedGroups };
  const search = options.optimizeWeights
    ? await tools.optimizeWeights(frames, { ...common, groupBounds })
    : await tools.optimizeChemicalWeights(frames, { ...common, bounds: options.chemicalBounds });
  return { fit: search.fit, search };
}

/** Milady's class 02 stands for all its lines: 02_110, 02_120 and so on. */
function classesNamed(name: string, frames: readonly TrainingFrame[]): string[] {
  const groups = [...new Set(frames.map(({ group = "" }) => group))];
  const lines = groups.filter((group) => group.startsWith(`${name}_`));
  return lines.length > 0 && !groups.includes(name) ? lines : [name];
}

function writeSearch(search: ClassWeightSearch | ChemicalWeightSearch, folder: string): string[] {
  const files = [["optimization_error.dat", writeOptimizationErrors(search)]];
  if ("channels" in search)
    files.push(["optimization_chemical.info", writeOptimizationChemical(search)]);
  return files.map(([name, text]) => {
    writeOutput(join(folder, name), text);
    return join(folder, name);
  });
}
