import { Command, Option } from "commander";
import { micromagnetics, parseSpinModel, type Matrix3, type Vector3 } from "../../index.ts";
import { parseFile } from "../files.ts";
import { refuse, type JsonOption } from "../options.ts";
import { facts, fixed, indent, table } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";
import { cutoffOption, oneOf } from "./inputs.ts";

interface MicromagneticsOptions extends JsonOption {
  readonly inputXml?: string;
  readonly input_xml?: string;
  readonly cutoff?: number;
}

const HELP = `
A and S are per primitive cell, with Magesty's signs: A is negative for a ferromagnet. JSON has them in eV.

Examples:
  bravais spin micromagnetics model.xml
  bravais spin micromagnetics -x model.xml --cutoff 5 --json`;

export function micromagneticsCommand(): Command {
  return new Command("micromagnetics")
    .description("exchange stiffness, spiralization and the period of the spiral")
    .argument("[model]", "the model's XML")
    .option("-x, --input-xml <file>", "the same as the argument")
    .addOption(new Option("--input_xml <file>").conflicts("inputXml").hideHelp())
    .addOption(cutoffOption())
    .addHelpText("after", HELP)
    .action(show);
}

function matrixLines(heading: string, matrix: Matrix3, factor = 1): string[] {
  const rows = matrix.map((row) => row.map((value) => fixed(factor * value, 4).padStart(10)));
  return [heading, ...indent(table(rows))];
}

function show(argument: string | undefined, options: MicromagneticsOptions): void {
  const path =
    oneOf(argument, options.inputXml ?? options.input_xml, "--input-xml") ??
    refuse("name a model's XML");
  const result = micromagnetics(parseFile(path, parseSpinModel), options);
  if (options.json) {
    printJson(result);
    return;
  }
  const { spiral, helixPeriods, primitiveVolume } = result;
  const length = (period: number) => (Number.isFinite(period) ? `${fixed(period, 1)} Å` : "none");
  const direction = (v: Vector3) => `(${v.map((x) => fixed(x / Math.hypot(...v), 3)).join(", ")})`;
  printLines([
    ...matrixLines("Stiffness A (meV·Å²)", result.stiffness, 1000),
    ...matrixLines("Stiffness −A/V (pJ/m)", result.stiffnessPicojoulesPerMetre),
    ...matrixLines("Spiralization S (meV·Å)", result.spiralization, 1000),
    ...matrixLines("Spiralization S/V (mJ/m²)", result.spiralizationMillijoulesPerSquareMetre),
    ...facts([
      ["Primitive volume V", `${fixed(primitiveVolume, 4)} Å³`],
      ["Helix along x, y, z", helixPeriods.map(length).join(", ")],
      [
        "Lowest spiral",
        spiral
          ? `${length(spiral.period)} along ${direction(spiral.waveVector)}, turning about ${direction(spiral.axis)}`
          : "none",
      ],
    ]),
  ]);
  printWarnings(result.warnings);
}
