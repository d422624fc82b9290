import { Command, Option } from "commander";
import type { Direction } from "../../index.ts";
import { applyEdits, editOptions, withStep, type EditSettings, type EditStep } from "../edits.ts";
import { alongOption, figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import {
  axisOption,
  numberOption,
  outputOption,
  refuse,
  toleranceOption,
  type JsonOption,
} from "../options.ts";
import { STANDARD_OUTPUT, defaultOutput } from "../output.ts";
import { structureFacts, structureReport } from "../reports/structure.ts";
import {
  formatOption,
  outputFormat,
  readFrames,
  speciesOption,
  writeFrames,
  type StructureFormat,
  type StructureInputOptions,
} from "../structures.ts";
import { facts } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";

interface StructureOptions
  extends JsonOption, StructureInputOptions, EditSettings, FigureFileOptions {
  readonly output?: string;
  readonly to?: StructureFormat;
  readonly along?: Direction;
}

const HELP = `
Edits are made in the order given, and may be repeated. Atoms are named by symbol, by number from 1
(O,1:4) or by region (c=0:0.3 in fractions, z=2.5:8 in Å).

Examples:
  bravais structure POSCAR --supercell 2,2,2 --substitute 1=P --sort species -o POSCAR.doped
  bravais structure Cu.cif --slab 111 --vacuum 12 --layers 5 --fix c=0:0.45 -o slab.vasp
  bravais structure CONTCAR --conventional --plot cell.png`;

function settingOptions(): Option[] {
  return [
    numberOption("--layers <count>", "repeats of the bulk in a slab"),
    numberOption("--thickness <Å>", "the least thickness of a slab").conflicts("layers"),
    numberOption("--offset <fraction>", "where a slab is cut, within one repeat"),
    axisOption("for --vacuum and --join; c by default"),
    new Option("--side <side>", "where vacuum is added").choices(["top", "bottom", "both"]),
    numberOption("--gap <Å>", "the distance between joined structures"),
    numberOption("--max-strain <ε>", "the largest strain of a joined structure; 0.1 by default"),
    numberOption("--seed <integer>", "for --rattle; 0 by default"),
    numberOption("--wavelength <Å>", "makes --rattle smooth over this length"),
    toleranceOption(),
  ];
}

export function structureCommand(): Command {
  let steps: EditStep[] = [];
  const command = new Command("structure")
    .description("edit a structure: supercells, slabs, interfaces, defects and more")
    .argument("[input]", "any file with a structure, or a calculation's folder", ".")
    .addOption(outputOption())
    .addOption(formatOption())
    .addOption(speciesOption());
  for (const option of [...figureOptions("the result"), alongOption()]) command.addOption(option);

  command.optionsGroup("Edits:");
  for (const option of editOptions()) {
    const flag = new Option(option.flags, option.description);
    const add = (text = "") =>
      (steps = withStep(steps, { option, name: flag.name(), text, apply: option.parse(text) }));
    command.addOption(flag.required ? flag.argParser((text) => add(text)) : flag);
    if (!flag.required) command.on(`option:${flag.name()}`, () => add());
  }
  command.optionsGroup("Settings of the edits:");
  for (const option of settingOptions()) command.addOption(option);
  return command
    .optionsGroup("Options:")
    .addHelpText("after", HELP)
    .action((input: string, options: StructureOptions) => edit(input, steps, options));
}

/** A setting that is passed over in silence would give another structure than was meant. */
function checkSettingsAreUsed(steps: readonly EditStep[], options: StructureOptions): void {
  for (const setting of settingOptions()) {
    const key = setting.attributeName() as keyof EditSettings;
    if (options[key] === undefined || steps.some(({ option }) => option.settings.includes(key)))
      continue;
    const users = editOptions().filter(({ settings }) => settings.includes(key));
    const names = users.map(({ flags }) => flags.split(" ")[0]).join(" or ");
    refuse(`--${setting.name()} needs ${names}`);
  }
}

async function edit(input: string, steps: readonly EditStep[], options: StructureOptions) {
  checkSettingsAreUsed(steps, options);
  const output = options.output ?? defaultOutput(options);
  const format = outputFormat(output ?? STANDARD_OUTPUT, options.to);
  const { file, final, warnings } = await readFrames(input, options);
  const structure = await applyEdits(final, steps, options);
  if (output !== undefined) writeFrames(output, format, [{ structure }]);
  await saveFigure(options, (plot, frame) =>
    plot.plotStructure(structure, { ...frame, along: options.along }),
  );
  printWarnings(warnings);
  if (output === STANDARD_OUTPUT) return;
  const report = structureReport(structure);
  if (options.json) printJson({ file, output, structure: report, warnings });
  else printLines(facts(structureFacts(report)));
}
