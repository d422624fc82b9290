import { Command, Option } from "commander";
import { equationOfStateAt } from "../../index.ts";
import { checkOutputs, findingsOptions, showFindings } from "../findings.ts";
import { numberOption, numbersOf } from "../options.ts";
import { FITTERS, sourceOf, type EosOptions } from "../phonons/eos-sources.ts";
import { POTENTIAL_OPTIONS, refuseGiven } from "../phonons/subject.ts";
import { potentialOptions } from "../potentials.ts";
import { speciesOption } from "../structures.ts";
import { fixed } from "../table.ts";

const HELP = `
One structure is scaled and evaluated with a potential. Of several runs, the last steps are fitted, and
of an extended XYZ file with energies, all frames. Any other text is read as rows of
a volume in Å³ and an energy in eV.

Examples:
  bravais eos POSCAR -p Cu_u3.eam --plot eos.png -o best.vasp
  bravais eos volume-*/vasprun.xml --form vinet
  bravais eos e-v.dat`;

export function eosCommand(): Command {
  const command = new Command("eos")
    .description("equation of state: equilibrium volume and bulk modulus")
    .argument("[paths...]", "a structure, a table, or a run for each volume", ["."]);
  const options = [
    new Option("--form <name>", "birch-murnaghan by default").choices([
      "birch-murnaghan",
      "vinet",
      "murnaghan",
      "poirier-tarantola",
      "stabilized-jellium",
    ]),
    new Option("--range <from,to>", "multiples of the volume; 0.94,1.06 by default").argParser(
      numbersOf(2),
    ),
    numberOption("--points <count>", "9 by default"),
    new Option(
      "--free <what>",
      "what relaxes at each volume; the atoms and the shape by default",
    ).choices(["none", "atoms", "shape"]),
    speciesOption(),
    new Option("-o, --output <file>", "write the structure at the fitted volume"),
    ...findingsOptions("the points", "the points and the fit"),
  ];
  for (const option of options) command.addOption(option);
  return potentialOptions(command).addHelpText("after", HELP).action(run);
}

async function run(paths: string[], options: EosOptions, command: Command): Promise<void> {
  checkOutputs(options);
  const source = await sourceOf(paths, options);
  if (source !== "potential")
    refuseGiven(
      command,
      [...POTENTIAL_OPTIONS, "range", "points", "free", "species", "output"],
      "is not for given energies",
    );
  const { fit, origin, facts, warnings } = await FITTERS[source](paths, options);
  const {
    form,
    volume,
    energy,
    bulkModulusGPa,
    bulkModulusDerivative,
    volumes,
    energies,
    rmsError,
  } = fit;
  const onCurve = Array.from(volumes, (at) => equationOfStateAt(fit, at));
  const column = (heading: string, cells: ArrayLike<number>, decimals: number) => ({
    heading,
    cells,
    format: (value: number) => fixed(value, decimals),
  });
  await showFindings(
    {
      json: { ...origin, ...fit, structure: undefined },
      warnings: [...warnings, ...fit.warnings],
      caption: `Equation of state (${form})`,
      columns: [
        column("volume (Å³)", volumes, 4),
        column("energy (eV)", energies, 6),
        column(
          "fit (eV)",
          onCurve.map((point) => point.energy),
          6,
        ),
        column(
          "pressure (GPa)",
          onCurve.map((point) => point.pressureGPa),
          3,
        ),
      ],
      facts: [
        ...facts,
        ["Volume", `${fixed(volume, 4)} Å³`],
        ["Energy", `${fixed(energy, 6)} eV`],
        ["Bulk modulus", `${fixed(bulkModulusGPa, 2)} GPa`],
        ["dB/dP", fixed(bulkModulusDerivative, 3)],
        ["Rms error", `${rmsError.toExponential(1)} eV`],
      ],
      draw: (plot, frame) => plot.plotEquationOfState(fit, frame),
    },
    options,
  );
}
