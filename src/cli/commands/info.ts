import { statSync } from "node:fs";
import { dirname } from "node:path";
import { Command } from "commander";
import { BravaisError, type GridKind } from "../../index.ts";
import { Context, type ContextOptions } from "../context.ts";
import { tryFormatOf } from "../files.ts";
import { Folder, findCalculations } from "../folder.ts";
import {
  fermiOption,
  kindOption,
  vacuumOption,
  valenceOption,
  type JsonOption,
} from "../options.ts";
import {
  CalculationReporter,
  calculationLines,
  type CalculationReport,
} from "../reports/calculation.ts";
import { printError, printJson, printLines, printWarnings } from "../terminal.ts";
import { threadsOption } from "../threads.ts";

interface InfoOptions extends JsonOption, ContextOptions {
  readonly kind?: GridKind;
}

const HELP = `
A folder gives the band gap (vasprun.xml), the work function (LOCPOT) and Bader charges (CHGCAR).
If it is no calculation itself, the calculations below it are listed.

Examples:
  bravais info vasprun.xml.gz
  bravais info slab --fermi 1.35
  bravais info runs --json`;

export function infoCommand(): Command {
  return new Command("info")
    .description("summarise files or calculations, finding each format from name and content")
    .argument("[paths...]", "files or folders", ["."])
    .addOption(fermiOption())
    .addOption(valenceOption())
    .addOption(threadsOption())
    .addOption(vacuumOption())
    .addOption(kindOption())
    .addHelpText("after", HELP)
    .action(info);
}

async function info(paths: string[], options: InfoOptions): Promise<void> {
  const calculations: CalculationReport[] = [];
  for (const path of paths) {
    try {
      for await (const report of reportsOf(path, options)) {
        if (!options.json) printReport(report, calculations.length > 0);
        report.errors.forEach(printError);
        calculations.push(report);
      }
    } catch (error) {
      printError(error);
    }
  }
  if (options.json) printJson({ calculations });
}

function printReport(report: CalculationReport, afterAnother: boolean): void {
  const lines = calculationLines(report);
  printLines(afterAnother && lines.length > 0 ? ["", ...lines] : lines);
  printWarnings(report.warnings.map((warning) => `${report.path}: ${warning}`));
}

async function* reportsOf(path: string, options: InfoOptions): AsyncGenerator<CalculationReport> {
  const ofFile = (file: string) =>
    new CalculationReporter(file, new Context(new Folder(dirname(file)), options)).ofFile(
      options.kind,
    );
  if (!statSync(path).isDirectory()) {
    yield await ofFile(path);
    return;
  }
  const folder = new Folder(path);
  const calculations = findCalculations(folder);
  for (const calculation of calculations) {
    yield await new CalculationReporter(
      calculation.path,
      new Context(calculation, options),
    ).ofFolder();
  }
  if (calculations.length > 0) return;
  const files = folder.files.filter(isReadable);
  if (files.length === 0)
    throw new BravaisError("missing-data", `${path}: no VASP files are in or below this folder`);
  for (const file of files) yield await ofFile(file);
}

function isReadable(path: string): boolean {
  try {
    return tryFormatOf(path) !== undefined;
  } catch {
    return false;
  }
}
