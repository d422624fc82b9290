import { Command, Option } from "commander";
import {
  dropWeightedKpoints,
  joinBands,
  projectBands,
  toNestedArray,
  valueAt,
  writeCsv,
  type BandWeights,
  type Bands,
  type CsvCell,
} from "../../index.ts";
import { figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { levelOptions, loadBands, loadDos, printChoices, type LevelOptions } from "../levels.ts";
import { numberOption, parseNumber, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { gapFacts, gapReport } from "../reports/run.ts";
import { facts, fixed } from "../table.ts";
import { describeError, printJson, printLines, printWarnings } from "../terminal.ts";

interface BandsOptions extends JsonOption, LevelOptions, FigureFileOptions {
  readonly style?: "fat" | "rgb";
  readonly zero?: "vbm" | "fermi" | number;
  readonly gap?: boolean;
  readonly interpolate?: number;
  readonly dos?: string | true;
}

const SPINS = ["up", "down"];

const HELP = `
Bands come from vasprun.xml, vaspout.h5, PROCAR, EIGENVAL or OUTCAR, and their labels from the KPOINTS
beside it. Several paths are joined into one. The weighted mesh of a hybrid run is left out.

Examples:
  bravais bands . --select "Si(s), Si(p)" --plot si.png
  bravais bands part1 part2 part3 --gap --range=-3,4 --plot bands.svg
  bravais bands bands --dos dos --select "Sr, Ti, O" --style rgb --plot sto.html`;

export function bandsCommand(): Command {
  const parseZero = (text: string) => (["vbm", "fermi"].includes(text) ? text : parseNumber(text));
  const command = new Command("bands")
    .description("band structure: the gap, a figure or a table")
    .argument("[paths...]", "files or calculations' folders, in the order of the path", ["."]);
  const options = [
    ...levelOptions(),
    new Option("--kpoints <file>", "the KPOINTS file with the labels"),
    numberOption("--fermi <eV>", "the Fermi energy, as of the run that made the density"),
    ...figureOptions("the bands"),
    new Option("--style <style>", "how weights are drawn").choices(["fat", "rgb"]),
    new Option("--zero <energy>", "the figure's zero: vbm, fermi or eV").argParser(parseZero),
    new Option("--gap", "mark the band gap"),
    numberOption("--interpolate <count>", "spline points for each step of the path"),
    new Option(
      "--dos [path]",
      "draw the density of states beside the bands, of this run or another",
    ),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(showBands);
}

async function showBands(paths: string[], options: BandsOptions): Promise<void> {
  const parts = [];
  for (const path of paths) parts.push(await loadBands(path, options));
  const bands = joinBands(parts.map(({ value }) => dropWeightedKpoints(value)));
  if (options.list) {
    printChoices(bands.projections, options.json);
    return;
  }
  const { select: selection, csv } = options;
  const weights = selection === undefined ? [] : projectBands(bands, selection);
  const dos =
    options.dos && (await loadDos(options.dos === true ? paths[0] : options.dos, options));
  const warnings = [...parts, ...(dos ? [dos] : [])].flatMap((part) => part.warnings);
  // The mesh of a hybrid run can hold a band edge that the path misses.
  const gaps = gapsOf(parts.length > 1 ? bands : parts[0].value, warnings);

  await saveFigure(
    options,
    (plot, frame) => {
      const { style, zero, range: energyRange, gap: markGap, interpolate } = options;
      const all = { ...frame, selection, style, zero, energyRange, markGap, interpolate };
      return dos ? plot.plotBandsAndDos(bands, dos.value, all) : plot.plotBands(bands, all);
    },
    warnings,
  );
  if (csv !== undefined) writeOutput(csv, writeCsv(bandTable(bands, weights)));
  printWarnings([...new Set(warnings)]);
  if (csv === STANDARD_OUTPUT) return;

  const files = parts.map(({ file }) => file);
  const { energies, kpoints, fermiEnergy } = bands;
  const [spinCount, kpointCount, bandCount] = energies.shape;
  if (options.json) {
    printJson({
      files,
      ...gaps,
      fermiEnergy,
      ticks: kpoints?.ticks,
      distances: kpoints?.distances,
      energies: toNestedArray(energies),
      weights: Object.fromEntries(weights.map((part) => [part.label, toNestedArray(part.weights)])),
      warnings,
    });
    return;
  }
  const names = kpoints?.ticks.map(({ label }) => label) ?? [];
  printLines(
    facts([
      ["From", files.join(", ")],
      ["Bands", `${bandCount} at ${kpointCount} k-points${spinCount > 1 ? ", two spins" : ""}`],
      names.some(Boolean) ? ["Path", names.map((name) => name || "?").join("-")] : undefined,
      fermiEnergy === undefined ? undefined : ["Fermi energy", `${fixed(fermiEnergy, 4)} eV`],
      ...(gaps.bandGap ? gapFacts(gaps.bandGap) : []),
      ...(gaps.spinGaps ?? []).map((gap, spin) => gapFacts(gap, `  Spin ${SPINS[spin]}`)[0]),
    ]),
  );
}

function gapsOf(bands: Bands, warnings: string[]) {
  try {
    const bandGap = gapReport(bands);
    warnings.push(...bandGap.warnings);
    const hasSpin = bands.energies.shape[0] > 1;
    return {
      bandGap,
      spinGaps: hasSpin ? [0, 1].map((spin) => gapReport(bands, spin)) : undefined,
    };
  } catch (error) {
    warnings.push(describeError(error));
    return {};
  }
}

/** A row for each level, band by band, so that each is one run of rows. */
function bandTable(bands: Bands, weights: readonly BandWeights[]): CsvCell[][] {
  const { energies, occupations, kpoints } = bands;
  const [spinCount, kpointCount, bandCount] = energies.shape;
  const labels = new Map(kpoints?.labels.map(({ index, label }) => [index, label]));
  const columns = [energies, occupations, ...weights.map((part) => part.weights)];
  const place = ["spin", "band", "kpoint", "k1", "k2", "k3", "label", "distance"];
  const rows: CsvCell[][] = [
    [...place, "energy", "occupation", ...weights.map(({ label }) => label)],
  ];
  for (let spin = 0; spin < spinCount; spin++) {
    for (let band = 0; band < bandCount; band++) {
      for (let k = 0; k < kpointCount; k++) {
        rows.push([
          spinCount > 1 ? SPINS[spin] : undefined,
          band + 1,
          k + 1,
          ...[0, 1, 2].map((axis) => kpoints?.points[3 * k + axis]),
          labels.get(k),
          kpoints?.distances[k],
          ...columns.map((array) => array && valueAt(array, spin, k, band)),
        ]);
      }
    }
  }
  return rows;
}
