import { Command, Option } from "commander";
import { frameAverages, thermalExpansion, type ExpansionFit } from "../../index.ts";
import { FrameFile, type FrameInputOptions } from "../analysis/frames.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { framesOption, numberOption, parseNumbers, refuse } from "../options.ts";
import { fixed, type Fact } from "../table.ts";

interface Options extends FrameInputOptions, FindingsOptions {
  readonly temperatures: number[];
  readonly reference?: number;
  readonly blocks?: number;
}

const HELP = `
Example:
  bravais expansion 300K 450K 600K -T 300,450,600 --frames 2000: --plot expansion.png`;

export function expansionCommand(): Command {
  const command = new Command("expansion")
    .description("thermal expansion from runs at constant pressure")
    .argument("<paths...>", "a file with frames, or a folder, for each temperature");
  const options = [
    new Option("-T, --temperatures <K>", "one for each run, in their order")
      .argParser(parseNumbers)
      .makeOptionMandatory(),
    numberOption("--reference <K>", "where the coefficients hold; the lowest by default"),
    framesOption(),
    numberOption("--blocks <count>", "for the errors; 10 by default"),
    ...findingsOptions("the mean volumes", "the volumes and the fit"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(run);
}

async function run(paths: string[], options: Options): Promise<void> {
  checkOutputs(options);
  const { temperatures, blocks, reference } = options;
  if (temperatures.length !== paths.length)
    refuse(`${paths.length} runs need as many temperatures, not ${temperatures.length}`);
  const inputs = paths.map((path) => new FrameFile(path, options));
  const points = [];
  for (const [n, input] of inputs.entries()) {
    const averages = await input.analyse((frames, range) =>
      frameAverages(frames, { ...range, blocks }),
    );
    points.push({ ...averages, temperature: temperatures[n] });
  }
  const result = thermalExpansion(points, { referenceTemperature: reference });
  const factOf = (name: string, { coefficient, error }: ExpansionFit): Fact => [
    name,
    `${coefficient.toExponential(3)}${error === undefined ? "" : ` ± ${error.toExponential(1)}`} /K`,
  ];
  const format = (volume: number) => fixed(volume, 4);
  await showFindings(
    {
      json: { files: inputs.map(({ file }) => file), ...result },
      warnings: [
        ...inputs.flatMap(({ file, warnings }) => [...warnings].map((text) => `${file}: ${text}`)),
        ...result.warnings,
      ],
      caption: "Mean volumes",
      columns: [
        { heading: "T (K)", cells: temperatures },
        { heading: "volume (Å³)", cells: result.volumes, format },
        { heading: "error (Å³)", cells: result.volumeErrors, format },
      ],
      facts: [
        ["Referred to", `${result.referenceTemperature} K`],
        factOf("Volumetric", result.volumetric),
        factOf("Linear", result.linear),
        ...(result.axes ?? []).map((fit, axis) => factOf(`Along ${"abc"[axis]}`, fit)),
      ],
      draw: (plot, frame) => plot.plotThermalExpansion(result, frame),
    },
    options,
  );
}
