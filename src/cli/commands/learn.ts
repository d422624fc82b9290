import { statSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Command, Option } from "commander";
import {
  BravaisError,
  learnOnTheFly,
  type LearningReference,
  type LearningStep,
} from "../../index.ts";
import { checkOutputs, findingsOptions, showFindings, type Findings } from "../findings.ts";
import { calculate } from "../learn/external.ts";
import { doubtsAbout, findingsOf } from "../learn/report.ts";
import { planRun, reopen, type LearnOptions } from "../learn/settings.ts";
import { Store, checkNotOwn, withFolder } from "../learn/store.ts";
import { numberOption, refuse } from "../options.ts";
import { checkWritable } from "../output.ts";
import { loadPotential, potentialOptions } from "../potentials.ts";
import { DEFAULT_STEPS, setupOptions } from "../simulation/md-options.ts";
import { startOptions } from "../simulation/start.ts";
import { withProgress } from "../terminal.ts";

/** In ms, between checkpoints while the model moves the atoms. */
const SAVE_GAP = 2000;

const HELP = `
The reference is --potential, or --command, which is run in a new folder with a POSCAR and must leave
a vasprun.xml or an OUTCAR there. However a run is stopped, --resume loses no result of the reference.

Examples:
  bravais learn POSCAR --supercell 2 -p stillinger-weber -T 1000 --time-step 3 -o run --plot errors.png
  bravais learn POSCAR --command "mpirun vasp_std" --inputs static --data ML_AB -T 600 -o run
  bravais learn run --resume --steps 5000
  bravais learn POSCAR --predict --data run/training.extxyz -T 600 -o check`;

export function learnCommand(): Command {
  const command = new Command("learn")
    .description("molecular dynamics that fits a potential on the fly")
    .argument("[path]", "a structure file or a folder; with --resume, the folder of a run", ".");
  potentialOptions(command);
  const ofPotential = command.options.map((option) => option.attributeName());
  const namesOf = (options: Option[]) => options.map((option) => option.attributeName());
  const rules = [
    numberOption("--threshold <eV/Å>", "on the predicted force error; 0.002 at first by default"),
    new Option(
      "--threshold-rule <name>",
      "how it adapts, as ML_ICRITERIA 0, 1, 2; settled by default",
    ).choices(["fixed", "settled", "sliding"]),
    numberOption(
      "--threshold-margin <share>",
      "adapt it to so much above the errors; 0 by default",
    ),
    numberOption("--critical-factor <x>", "refit at once at so many thresholds; 2 by default"),
    numberOption("--sample-interval <steps>", "the least between other samples; 10 by default"),
    numberOption("--samples-per-fit <count>", "5 by default"),
  ];
  const ofNewRun = [
    new Option("-o, --output <folder>", "for the training set, the potential and the logs"),
    new Option("--data <path>", "frames to start from, as for fit; may be repeated").argParser(
      (path, earlier?: string[]) => [...(earlier ?? []), path],
    ),
    new Option("--predict", "call no reference, and only predict the errors").conflicts([
      ...["command", "inputs", ...ofPotential],
      ...namesOf(rules),
    ]),
    new Option("--basis <name>", "small by default, or binary for two elements").choices(
      "small medium large binary".split(" "),
    ),
    numberOption("--cutoff <Å>", "the reach of the learnt potential; 5.2 by default"),
    ...rules,
    ...setupOptions(),
    ...startOptions(),
    numberOption("--interval <steps>", "between the frames of the trajectory; 10 by default"),
  ];
  const options = [
    new Option("--command <line>", "the reference: a shell command").conflicts(ofPotential),
    new Option("--inputs <folder>", "files for each of its runs: INCAR, KPOINTS, POTCAR"),
    numberOption("--steps <count>", `at each temperature, in all; ${DEFAULT_STEPS} by default`),
    ...ofNewRun,
    new Option("--resume", "go on with the folder's run").conflicts([
      ...namesOf(ofNewRun),
      ...ofPotential,
    ]),
    ...findingsOptions("the decision of each step", "the errors against the step"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(learn);
}

async function learn(path: string, options: LearnOptions): Promise<void> {
  checkOutputs(options);
  const { inputs } = options;
  if (inputs !== undefined && !statSync(inputs).isDirectory()) refuse("--inputs names a folder");
  const outputs = [options.csv, ...(options.plot ?? [])];
  checkWritable(outputs, options.output);
  checkNotOwn(options.output ?? path, outputs);
  const plan = options.resume ? undefined : await planRun(path, options);
  const findings = await withFolder(plan?.folder ?? path, plan !== undefined, () =>
    run(plan ? Store.create(plan) : reopen(path, options), plan?.warnings),
  );
  await showFindings(findings, options);
}

async function run(store: Store, ofInputs: readonly string[] = []): Promise<Findings> {
  const { folder, start, frames, resume, settings } = store;
  const choice = settings.reference;
  const loaded = choice?.potential && (await loadPotential(choice, start));

  let last: LearningStep | undefined;
  const reference: LearningReference | undefined =
    choice &&
    (async (structure, { step }) => {
      // A resumed run then comes to this very structure, whatever its machine's rounding.
      if (last) store.save(last);
      if (loaded) return loaded.potential.evaluate(structure);
      const own = join(folder, "reference", String(step).padStart(6, "0"));
      return calculate(own, structure, choice).catch((error: unknown) => {
        if (!(error instanceof BravaisError)) throw error;
        const advice = `The earlier results are kept: mend the cause, and run bravais learn ${folder} --resume`;
        throw new BravaisError(error.code, `${error.message}. ${advice}`);
      });
    });
  const decisions = store.rewind();
  await withProgress("learning", async (onProgress) => {
    const onSample = store.addSample.bind(store);
    const all = { ...settings.options, frames, resume, onSample, onProgress };
    let nextSave = 0;
    for await (last of learnOnTheFly(start, reference, all)) {
      decisions.push(last.decision);
      store.addStep(last);
      if (performance.now() < nextSave) continue;
      store.save(last);
      nextSave = performance.now() + SAVE_GAP;
      // The lock's heartbeat is a timer, which promises alone would starve.
      await setImmediate();
    }
    if (last) store.save(last);
  });
  const warnings = [...ofInputs, ...((last ?? resume)?.frame.warnings ?? [])];
  warnings.push(...doubtsAbout(decisions, store.frames));
  const name = loaded?.description ?? choice?.command ?? "none";
  return findingsOf(decisions, folder, name, warnings);
}
