import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Argument, Command } from "commander";
import {
  incarMoments,
  parseIncar,
  sampleSpins,
  writeConstrainedIncar,
  type Tags,
} from "../../index.ts";
import { parseFile } from "../files.ts";
import { showFindings } from "../findings.ts";
import { numberOption, refuse, type JsonOption } from "../options.ts";
import { checkWritable, writeOutput } from "../output.ts";
import { fixed } from "../table.ts";
import { indexListOption, withSpellings } from "./spellings.ts";

interface SampleOptions extends JsonOption {
  readonly start?: number;
  readonly end?: number;
  readonly step?: number;
  readonly numPoints?: number;
  readonly numSamples?: number;
  readonly fix?: number[];
  readonly uniformAtoms?: number[];
  readonly randomize?: boolean;
  readonly seed?: number;
  readonly outdir?: string;
}

const MAX_POINTS = 100_000;

const HELP = `
Writes sample-1.INCAR and so on, with MAGMOM and M_CONSTR set. The same seed gives the same files.

Examples:
  bravais spin sample INCAR tau --start 0.1 --end 1 --step 0.1 --num-samples 5 --outdir samples
  bravais spin sample INCAR m --start 0.2 --end 0.9 --num-points 8 --fix 1-4 --randomize`;

export function sampleCommand(): Command {
  const command = new Command("sample")
    .description("INCARs with thermal spin directions, drawn in mean field")
    .argument("<incar>", "with the ordered state in MAGMOM or M_CONSTR")
    .addArgument(new Argument("<variable>", "T/Tc or the magnetisation").choices(["tau", "m"]))
    .addOption(numberOption("-s, --start <value>", "the first value"))
    .addOption(numberOption("-e, --end <value>", "the last value; also --stop"))
    .addOption(numberOption("-w, --step <value>", "from one value to the next"))
    .addOption(numberOption("--num-points <n>", "the number of values").conflicts("step"))
    .addOption(numberOption("-n, --num-samples <n>", "samples for each value (default: 1)"))
    .addOption(indexListOption("--fix <atoms>", "atoms that keep their moments"))
    .addOption(indexListOption("--uniform-atoms <atoms>", "atoms that point anywhere"))
    .option("-r, --randomize", "turn each sample as a whole at random")
    .addOption(numberOption("--seed <n>", "of the random numbers (default: 1)"))
    .option("--outdir <folder>", "where to write; the current folder by default")
    .addHelpText("after", HELP)
    .action(sample);
  return withSpellings(command, { "--stop": "--end" });
}

function sweepOf({ start, end = start, step, numPoints }: SampleOptions): number[] {
  if (start === undefined || end === undefined) refuse("give the first value with --start");
  const span = end - start;
  if (step === 0 || span * (step ?? 0) < 0)
    refuse(`steps of ${step} do not lead from ${start} to ${end}`);
  if (span !== 0 && (step ?? numPoints) === undefined) refuse("give --step or --num-points");
  const count = numPoints ?? Math.floor(span / (step ?? 1) + 1e-9) + 1;
  if (!(Number.isInteger(count) && count >= 1 && count <= MAX_POINTS))
    refuse(`the sweep from ${start} to ${end} must have 1 to ${MAX_POINTS} values`);
  const stride = step ?? span / Math.max(1, count - 1);
  return Array.from({ length: count }, (_, n) => Number((start + n * stride).toFixed(12)));
}

function doubtsAbout(tags: Tags, moments: Float64Array): string[] {
  const targets = tags.M_CONSTR === undefined ? moments : [tags.M_CONSTR].flat();
  const isZero = (flat: ArrayLike<unknown>, at: number) =>
    [0, 1, 2].every((k) => flat[at + k] === 0);
  const hasFree = moments.some(
    (_, at) => at % 3 === 0 && isZero(targets, at) && !isZero(moments, at),
  );
  return [
    tags.LNONCOLLINEAR !== true &&
      tags.LSORBIT !== true &&
      "the INCAR sets neither LNONCOLLINEAR nor LSORBIT; its moments were read as vectors",
    !tags.I_CONSTRAINED_M && "the INCAR does not set I_CONSTRAINED_M, so VASP will ignore M_CONSTR",
    hasFree &&
      "atoms that M_CONSTR left free are constrained in the samples, as MAGMOM is not zero",
  ].filter((doubt) => doubt !== false);
}

/** Samples of an earlier run would be taken up by the same `sample-*`. */
function leftoversIn(folder: string, files: readonly string[]): string[] {
  const written = new Set(files);
  const others = readdirSync(folder).filter(
    (name) => /^sample-\d+\.INCAR$/.test(name) && !written.has(join(folder, name)),
  );
  if (others.length === 0) return [];
  return [`${folder} also holds ${others.length} earlier samples, such as ${others[0]}`];
}

async function sample(path: string, variable: "tau" | "m", options: SampleOptions): Promise<void> {
  const { numSamples: count = 1, outdir = ".", fix, uniformAtoms, randomize, seed } = options;
  const values = sweepOf(options);
  if (variable === "m" && values.some((m) => m < 0 || m > 1))
    refuse("m is the relative magnetisation, from 0 to 1");
  const points = values.map((value) =>
    variable === "m" ? { magnetization: value } : { tau: value },
  );
  const tags = parseFile(path, parseIncar);
  const moments = incarMoments(tags);
  const samples = sampleSpins(moments, points, {
    count,
    fixedAtoms: fix,
    uniformAtoms,
    randomAxis: randomize,
    seed,
  });
  const width = String(samples.length).length;
  const files = samples.map((_, n) =>
    join(outdir, `sample-${String(n + 1).padStart(width, "0")}.INCAR`),
  );
  checkWritable(files, outdir);
  mkdirSync(outdir, { recursive: true });
  samples.forEach((drawn, n) => {
    writeOutput(files[n], writeConstrainedIncar(tags, drawn.moments));
  });

  const rows = samples.map(({ tau, magnetization }, n) => ({ file: files[n], tau, magnetization }));
  const firsts = rows.filter((_, n) => n % count === 0);
  const format = (value: number) => fixed(value, 6);
  await showFindings(
    {
      json: { samples: rows },
      warnings: [...doubtsAbout(tags, moments), ...leftoversIn(outdir, files)],
      caption: `${samples.length} samples of ${moments.length / 3} atoms`,
      columns: [
        { heading: "T/Tc", cells: firsts.map(({ tau }) => tau), format },
        { heading: "m", cells: firsts.map(({ magnetization }) => magnetization), format },
        { heading: "First file", cells: firsts.map(({ file }) => file) },
      ],
    },
    options,
  );
}
