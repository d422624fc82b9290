import { resolve } from "node:path";
import { Command } from "commander";
import {
  compareSpins,
  energyParity,
  parseSpinModel,
  torqueParity,
  writeEnergyList,
  writeTorqueList,
} from "../../index.ts";
import { parseFile } from "../files.ts";
import { checkOutputs, showFindings, type FindingsOptions } from "../findings.ts";
import { csvOption, refuse } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable, writeOutput } from "../output.ts";
import { fixed } from "../table.ts";
import { withProgress } from "../terminal.ts";
import { fieldScaleOption, inMilli, readConfigurations } from "./inputs.ts";

interface PredictOptions extends Pick<FindingsOptions, "json" | "csv"> {
  readonly energyList?: string;
  readonly torqueList?: string;
  readonly fieldScale?: number;
}

const HELP = `
The lists are in eV, in the layout that parity plots take.

Examples:
  bravais spin predict model.xml EMBSET
  bravais spin predict model.xml EMBSET --energy-list energy_list.txt --torque-list torque_list.txt`;

export function predictCommand(): Command {
  return new Command("predict")
    .description("a model's energies and torques, beside those of an EMBSET")
    .argument("<model>", "the model's XML")
    .argument("<embset>", "the configurations")
    .option("--energy-list <file>", "write the observed and predicted energies")
    .option("--torque-list <file>", "write the observed and predicted torques")
    .addOption(csvOption("the table"))
    .addOption(fieldScaleOption())
    .addHelpText("after", HELP)
    .action(predict);
}

async function predict(path: string, embset: string, options: PredictOptions): Promise<void> {
  checkOutputs(options);
  const { energyList, torqueList } = options;
  if ([energyList, torqueList].includes(STANDARD_OUTPUT)) refuse("the lists must go to files");
  if (energyList && torqueList && resolve(energyList) === resolve(torqueList))
    refuse("the two lists need a file each");
  const model = parseFile(path, parseSpinModel);
  const configurations = await readConfigurations(embset, options.fieldScale);
  checkWritable([energyList, torqueList]);
  const { energies, torques } = await withProgress("prediction", (onProgress) =>
    compareSpins(model, configurations, { onProgress }),
  );
  if (energyList !== undefined) writeOutput(energyList, writeEnergyList(energies));
  if (torqueList !== undefined) writeOutput(torqueList, writeTorqueList(torques));

  const [[{ rmse: energyRmse }], pooled] = [energyParity([energies]), torqueParity(torques)];
  const torqueRmse = pooled.rmse;
  const rows = configurations.map(({ moments: { length } }, n) => {
    const [observed, predicted] = (["observed", "predicted"] as const).map((side) => ({
      energy: energies[side][n],
      torques: pooled[side].subarray(n * length, (n + 1) * length),
    }));
    const squares = observed.torques.reduce(
      (sum, t, k) => sum + (predicted.torques[k] - t) ** 2,
      0,
    );
    const energyError = predicted.energy - observed.energy;
    return { observed, predicted, energyError, torqueRmse: Math.sqrt(squares / length) };
  });
  const column = (heading: string, cells: number[], decimals: number) => ({
    heading,
    cells,
    format: (value: number) => fixed(value, decimals),
  });
  await showFindings(
    {
      json: { energyRmse, torqueRmse, configurations: rows },
      warnings: [],
      ...((energyList ?? torqueList) === undefined && { caption: "Energies of the supercell" }),
      columns: [
        column(
          "Configuration",
          rows.map((_, n) => n + 1),
          0,
        ),
        column(
          "Observed (eV)",
          rows.map((row) => row.observed.energy),
          6,
        ),
        column(
          "Predicted (eV)",
          rows.map((row) => row.predicted.energy),
          6,
        ),
        column(
          "Error (meV)",
          rows.map((row) => 1000 * row.energyError),
          3,
        ),
        column(
          "Torque RMSE (meV)",
          rows.map((row) => 1000 * row.torqueRmse),
          4,
        ),
      ],
      facts: [
        ["Energy RMSE", `${inMilli(energyRmse)} per supercell`],
        ["Torque RMSE", `${inMilli(torqueRmse)} per component`],
      ],
    },
    options,
  );
}
