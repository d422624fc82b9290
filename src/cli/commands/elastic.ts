import { Command, Option } from "commander";
import { elasticConstants, type ElasticModuli, type VoigtReussHill } from "../../index.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { numberOption } from "../options.ts";
import { readSubject, relaxOption, type SubjectOptions } from "../phonons/subject.ts";
import { potentialOptions } from "../potentials.ts";
import { speciesOption } from "../structures.ts";
import { fixed, type Fact } from "../table.ts";
import { withProgress } from "../terminal.ts";

interface Options extends SubjectOptions, FindingsOptions {
  readonly strain?: number;
  readonly clamped?: boolean;
}

const VOIGT_ORDER = ["xx", "yy", "zz", "yz", "xz", "xy"];

const HELP = `
The constants refer to the Cartesian axes of the file.

Examples:
  bravais elastic POSCAR -p Si.sw --relax
  bravais elastic POSCAR --relax --csv stiffness.csv --plot young.png`;

export function elasticCommand(): Command {
  const command = new Command("elastic")
    .description("elastic constants and moduli from an interatomic potential")
    .argument("[path]", "a structure file, or a folder", ".");
  const options = [
    relaxOption(),
    numberOption("--strain <size>", "0.001 by default"),
    new Option("--clamped", "do not relax the atoms at each strain"),
    speciesOption(),
    ...findingsOptions("the stiffness", "Young's modulus by direction"),
  ];
  for (const option of options) command.addOption(option);
  return potentialOptions(command).addHelpText("after", HELP).action(run);
}

async function run(path: string, options: Options): Promise<void> {
  checkOutputs(options);
  const { file, structure, potential, description, facts, warnings } = await readSubject(
    path,
    options,
  );
  const result = await withProgress("straining", (onProgress) =>
    elasticConstants(structure, potential, {
      strain: options.strain,
      relaxAtoms: !options.clamped,
      onProgress,
    }),
  );
  await showFindings(
    {
      json: { file, potential: description, ...result },
      warnings: [...warnings, ...result.warnings],
      caption: `Stiffness in GPa, with the atoms ${options.clamped ? "clamped" : "relaxed"}`,
      columns: VOIGT_ORDER.map((heading, j) => ({
        heading,
        cells: result.stiffnessGPa.map((row) => row[j]),
        format: (value) => fixed(value, 2),
      })),
      facts: [...facts, ...moduliFacts(result)],
      draw: (plot, frame) => plot.plotYoungsModulus(result, frame),
    },
    options,
  );
}

function moduliFacts(moduli: ElasticModuli): Fact[] {
  if (!moduli.stable) return [["Stable", "NO"]];
  const bounded = ({ voigt, reuss, hill }: VoigtReussHill) =>
    `${fixed(hill, 2)} GPa (Voigt ${fixed(voigt, 2)}, Reuss ${fixed(reuss, 2)})`;
  return [
    ["Stable", "yes"],
    ["Bulk modulus", bounded(moduli.bulkModulusGPa)],
    ["Shear modulus", bounded(moduli.shearModulusGPa)],
    ["Young's modulus", `${fixed(moduli.youngsModulusGPa, 2)} GPa`],
    ["Poisson's ratio", fixed(moduli.poissonRatio, 4)],
    ["Anisotropy", fixed(moduli.anisotropy, 4)],
  ];
}
