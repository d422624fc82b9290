import { Command } from "commander";
import { observedTorques, parseSpinModel, predictSpins } from "../../index.ts";
import { parseFile } from "../files.ts";
import { checkOutputs, showFindings, type FindingsOptions } from "../findings.ts";
import { csvOption, refuse } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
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

const rms = (values: readonly number[]) =>
  Math.sqrt(values.reduce((sum, x) => sum + x * x, 0) / values.length);
const numbers = (values: Iterable<number>) =>
  Array.from(values, (x) => x.toExponential(10).padStart(18)).join(" ");

async function predict(path: string, embset: string, options: PredictOptions): Promise<void> {
  checkOutputs(options);
  const { energyList, torqueList } = options;
  if ([energyList, torqueList].includes(STANDARD_OUTPUT)) refuse("the lists must go to files");
  const model = parseFile(path, parseSpinModel);
  const configurations = await readConfigurations(embset, options.fieldScale);
  const predictions = await withProgress("prediction", (onProgress) =>
    predictSpins(model, configurations, { onProgress }),
  );
  const rows = predictions.map((predicted, n) => {
    const observed = {
      energy: configurations[n].energy,
      torques: observedTorques(configurations[n]),
    };
    const torqueRmse = rms(
      Array.from(observed.torques, (torque, k) => predicted.torques[k] - torque),
    );
    return { observed, predicted, energyError: predicted.energy - observed.energy, torqueRmse };
  });

  if (energyList !== undefined) {
    const lines = rows.map(
      ({ observed, predicted }, n) => `${n + 1} ${numbers([observed.energy, predicted.energy])}\n`,
    );
    writeOutput(energyList, `# index, observed and predicted energy (eV)\n${lines.join("")}`);
  }
  if (torqueList !== undefined) {
    const lines = rows.flatMap(({ observed, predicted }, n) => [
      `# configuration ${n + 1}\n`,
      ...model.basis.structure.species.map((name, atom) => {
        const both = [observed, predicted].map(({ torques }) =>
          numbers(torques.subarray(3 * atom, 3 * atom + 3)),
        );
        return `${atom + 1} ${name.replace(/\s/g, "_")} ${both.join(" ")}\n`;
      }),
    ]);
    writeOutput(
      torqueList,
      `# atom, element, observed and predicted torque x y z (eV)\n${lines.join("")}`,
    );
  }

  const [energyRmse, torqueRmse] = [
    rms(rows.map((row) => row.energyError)),
    rms(rows.map((row) => row.torqueRmse)),
  ];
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
