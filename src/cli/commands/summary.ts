import { statSync } from "node:fs";
import { Command } from "commander";
import { BravaisError, writeCsv } from "../../index.ts";
import { Folder, findCalculations } from "../folder.ts";
import { outputOption, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { SUMMARY_COLUMNS, summaryRow, type SummaryRow } from "../reports/summary.ts";
import { describeError, jsonText, printError } from "../terminal.ts";

interface SummaryOptions extends JsonOption {
  readonly output?: string;
}

const HELP = `
Folders are searched for calculations. One that cannot be read keeps its row, with the cause under
"error". Units are Å, degrees, eV, eV/Å and μB.

Examples:
  bravais summary runs > runs.csv
  bravais summary encut-* -o convergence.json`;

export function summaryCommand(): Command {
  return new Command("summary")
    .description("one row for each calculation, as CSV or JSON")
    .argument("[paths...]", "folders with calculations in or below them, or runs' files", ["."])
    .addOption(outputOption())
    .addHelpText("after", HELP)
    .action(summary);
}

function calculationsAt(path: string): (Folder | string)[] {
  if (!statSync(path).isDirectory()) return [path];
  const folders = findCalculations(new Folder(path));
  if (folders.length > 0) return folders;
  throw new BravaisError("missing-data", `${path}: no calculation is in or below this folder`);
}

async function summary(paths: string[], options: SummaryOptions): Promise<void> {
  const { output = STANDARD_OUTPUT } = options;
  const rows: SummaryRow[] = [];
  for (const path of paths) {
    try {
      for (const calculation of calculationsAt(path)) rows.push(await summaryRow(calculation));
    } catch (error) {
      rows.push({ path, error: describeError(error) });
    }
  }
  const asJson = options.json ?? /\.json(\.gz)?$/i.test(output);
  const cells = rows.map((row) => SUMMARY_COLUMNS.map((column) => row[column]));
  writeOutput(
    output,
    asJson ? jsonText({ calculations: rows }) : writeCsv([SUMMARY_COLUMNS, ...cells]),
  );
  for (const { error } of rows) if (error !== undefined) printError(error);
}
