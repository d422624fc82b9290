import { dirname } from "node:path";
import { Command } from "commander";
import { Context, type ContextOptions } from "../context.ts";
import { Folder, fileIn } from "../folder.ts";
import { vacuumOption, valenceOption, type JsonOption } from "../options.ts";
import { allElectronFiles, baderLines, baderReport, readDensity } from "../reports/bader.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";

interface BaderOptions extends JsonOption, ContextOptions {
  readonly reference?: string[] | false;
}

const HELP = `
AECCAR0 and AECCAR2 beside the CHGCAR become the reference, and a run or POTCAR there gives ZVAL.

Examples:
  bravais bader CHGCAR
  bravais bader molecule --vacuum 0.001 --zval O=6,H=1
  bravais bader CHGCAR --reference CHGCAR_sum --json`;

export function baderCommand(): Command {
  const collect = (file: string, earlier?: string[] | false) => [...(earlier || []), file];
  return new Command("bader")
    .description("Bader charges and volumes by the weight method")
    .argument("[path]", "a CHGCAR or cube file, or a folder with a CHGCAR", ".")
    .option(
      "--reference <file>",
      "the density that makes the basins; repeat it to add several",
      collect,
    )
    .option("--no-reference", "make the basins from the charge itself")
    .addOption(vacuumOption())
    .addOption(valenceOption())
    .addHelpText("after", HELP)
    .action(bader);
}

async function bader(path: string, options: BaderOptions): Promise<void> {
  const file = fileIn(path, "CHGCAR");
  const charge = await readDensity(file);
  const context = new Context(new Folder(dirname(file)), options);
  const referenceFiles =
    options.reference === false ? [] : (options.reference ?? allElectronFiles(file, context));
  const report = await baderReport(charge, referenceFiles, context);
  const warnings = [...context.warnings, ...report.warnings];
  if (options.json) {
    printJson({ file, ...report, warnings });
    return;
  }
  printLines(baderLines(report));
  printWarnings(warnings);
}
