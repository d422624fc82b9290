import type { DynamicsSettings } from "../../index.ts";
import { showFindings, type FindingsOptions } from "../findings.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import { structureReport } from "../reports/structure.ts";
import { printLines } from "../terminal.ts";
import type { Course, Outcome } from "./drive.ts";
import { systemFacts } from "./start.ts";
import { logColumns, meansLines, meansOf } from "./log.ts";

interface Run extends Course, Outcome {
  readonly description: string;
  readonly warnings: readonly string[];
}

function ensembleText({ ensemble, thermostat, barostat, degreesOfFreedom }: DynamicsSettings) {
  const parts = [
    ensemble.toUpperCase(),
    thermostat && `${thermostat.kind} (${thermostat.time} fs)`,
    barostat &&
      `${barostat.kind} at ${barostat.pressureGPa} GPa (${barostat.time} fs, ${barostat.cell})`,
    `${degreesOfFreedom} degrees of freedom`,
  ];
  return parts.filter(Boolean).join(", ");
}

export async function showRun(run: Run, options: FindingsOptions): Promise<void> {
  const { last, rows, folder, status, description } = run;
  const { step, time, settings, structure } = last;
  const means = meansOf(rows, last);
  const drift = (last.conservedEnergy - rows[0].conservedEnergy) / structure.atomCount;
  const report = structureReport(structure);
  const resumable = folder ? `; "bravais md ${folder.path} --resume" goes on` : "";
  const ending = {
    finished: "",
    interrupted: `, then INTERRUPTED${resumable}`,
    "blown-up": ", then BLOWN UP",
  }[status];
  const undrawn = options.plot && rows.length < 2 ? ["one frame makes no figure"] : [];
  const idle =
    last === run.resumed && status === "finished"
      ? ["the run had ended; --steps makes it longer"]
      : [];
  await showFindings(
    {
      json: {
        status,
        potential: description,
        output: folder?.path,
        structure: report,
        ...{ ...settings, masses: undefined },
        ...{ step, time, driftPerAtom: drift, means, log: rows },
      },
      warnings: [...run.warnings, ...last.warnings, ...undrawn, ...idle],
      columns: logColumns(rows),
      facts: [
        ["Potential", description],
        ...systemFacts(structure),
        ["Ensemble", ensembleText(settings)],
        ["Run", `${step} steps of ${settings.timeStep} fs${ending}`],
        ["Drift", `${drift.toExponential(1)} eV/atom in the conserved energy`],
        [
          "Written",
          folder
            ? `${folder.path}: ${folder.namesAt(last).join(", ")}`
            : "no trajectory; -o names a folder for it",
        ],
      ],
      ...(rows.length > 1 && { draw: (plot, frame) => plot.plotDynamics(rows, frame) }),
    },
    options,
  );
  if (!options.json && options.csv !== STANDARD_OUTPUT)
    printLines(meansLines(means, settings.barostat !== undefined));
}
