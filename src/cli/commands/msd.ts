import { Command, Option } from "commander";
import {
  diffusionCoefficients,
  meanSquaredDisplacement,
  type Diffusion,
  type DiffusionFit,
  type MsdOptions,
} from "../../index.ts";
import { FrameFile, frameInput, type FrameInputOptions } from "../analysis/frames.ts";
import { knownInterval } from "../analysis/interval.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { numberOption, numbersOf, refuse } from "../options.ts";
import { fixed, type Fact } from "../table.ts";

interface Options
  extends
    FrameInputOptions,
    FindingsOptions,
    Pick<MsdOptions, "frameInterval" | "origins" | "maxLag" | "removeDrift" | "unwrap"> {
  readonly fit?: [number, number];
}

const HELP = `
The time between frames is known for a vasprun.xml and for a run of bravais md. VASP's XDATCAR needs
--frame-interval, which is POTIM × NBLOCK; without it there is no diffusion coefficient.

Examples:
  bravais msd XDATCAR --frame-interval 2 --frames 1000: --plot msd.png
  bravais msd vasprun.xml --fit 500,4000 --max-lag 4000 --csv msd.csv`;

export function msdCommand(): Command {
  const command = frameInput(new Command("msd")).description(
    "mean squared displacement and diffusion coefficients",
  );
  const options = [
    numberOption("--frame-interval <fs>", "the time from one frame of the file to the next"),
    new Option(
      "--fit <from,to>",
      "the lags to fit, in fs; by default 10 to 50 % of the run",
    ).argParser(numbersOf(2)),
    numberOption("--max-lag <frames>", "the longest lag, which bounds the memory"),
    new Option("--origins <which>", "the time origins; all by default").choices(["all", "first"]),
    new Option("--remove-drift", "take off the motion of the centre of mass"),
    new Option("--no-unwrap", "for coordinates that were never wrapped into the cell"),
    ...findingsOptions("the curves", "the curves and the fits"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(run);
}

async function run(path: string, options: Options): Promise<void> {
  checkOutputs(options);
  const { origins, maxLag, removeDrift, unwrap, fit: fitRange } = options;
  const input = new FrameFile(path, options);
  const known = await knownInterval(input.file);
  const { frameInterval = known?.interval } = options;
  if (known && Math.abs((frameInterval ?? 0) / known.interval - 1) > 1e-6)
    input.warnings.add(
      `by ${known.source} the frames are ${known.interval} fs apart, not ${options.frameInterval} fs`,
    );
  const msd = await input.analyse((frames, range) =>
    meanSquaredDisplacement(frames, {
      ...range,
      frameInterval,
      origins,
      maxLag,
      removeDrift,
      unwrap,
    }),
  );
  const { lags, times, total, frameCount } = msd;
  if (fitRange && !times) refuse("--fit needs --frame-interval");
  const diffusion = times && diffusionCoefficients(msd, { fitRange });
  const bySpecies = msd.bySpecies.map((curve) => ({ ...curve, subsets: undefined }));
  const curves = [{ ...total, species: "total" }, ...(bySpecies.length > 1 ? bySpecies : [])];
  await showFindings(
    {
      json: { file: input.file, ...msd, bySpecies, diffusion },
      warnings: [...new Set([...input.warnings, ...(diffusion?.warnings ?? [])])],
      caption: `Mean squared displacement in ${input.file}`,
      columns: [
        times
          ? { heading: "lag (fs)", cells: times, format: (time) => fixed(time, 2) }
          : { heading: "lag (frames)", cells: lags },
        ...curves.map(({ species, values }) => ({
          heading: `${species} (Å²)`,
          cells: values,
          format: (value: number) => fixed(value, 6),
        })),
      ],
      facts: [
        ["Frames", `${frameCount}${times ? `, ${Number(times[1].toPrecision(8))} fs apart` : ""}`],
        ...diffusionFacts(diffusion),
      ],
      draw: (plot, frame) => plot.plotMeanSquaredDisplacement(msd, { ...frame, diffusion }),
    },
    options,
  );
}

function diffusionFacts(diffusion: Diffusion | undefined): Fact[] {
  if (!diffusion) return [["Diffusion", "needs --frame-interval"]];
  const { fitRange, total, bySpecies } = diffusion;
  const factOf = (
    name: string,
    { coefficientCm2PerS: value, errorCm2PerS: error }: DiffusionFit,
  ): Fact => [
    `D, ${name}`,
    `${value.toExponential(3)}${error === undefined ? "" : ` ± ${error.toExponential(1)}`} cm²/s`,
  ];
  return [
    ["Fitted lags", `${fitRange.map((time) => Number(time.toPrecision(8))).join(" to ")} fs`],
    ...bySpecies.map((fit) => factOf(fit.species, fit)),
    bySpecies.length > 1 ? factOf("all", total) : undefined,
  ];
}
