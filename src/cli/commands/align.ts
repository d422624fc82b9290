import { Command, Option } from "commander";
import { ionisationFindings, offsetFindings, workFunctionFindings } from "../align/planar.ts";
import {
  diagramFindings,
  edgesFindings,
  interstitialFindings,
  poreFindings,
} from "../align/sites.ts";
import { figureOptions } from "../figures.ts";
import {
  checkOutputs,
  findingsOptions,
  showFindings,
  type Findings,
  type FindingsOptions,
} from "../findings.ts";
import { boxOption, centredOption, gridInputOptions, sitesOption } from "../grid-options.ts";
import {
  axisOption,
  csvOption,
  fermiOption,
  listOf,
  numberOption,
  numbersOf,
  parseNumber,
} from "../options.ts";

const EXAMPLES = [
  "work-function slab --plot slab.png",
  "ionisation slab --bulk bulk",
  "offset interface --at 0.25,0.75 --bulk ZnO --bulk ZnS --plot step.png",
  "offset LOCPOT --rolling 1/32 --at 0.25,0.75",
  "pore LOCPOT --at 0.5,0.5,0.5 --box 15 --centred",
  "interstitial . --at 0.5,0.5,0.5 --at 0.25,0.25,0.25",
  "edges OUTCAR",
  "diagram ZnO=7.7,4.4 TiO2=7.8,4.8 --reference H+/H2=4.44 --plot bands.png",
];

const POTENTIAL = ["[path]", "a potential, or a folder with a LOCPOT", "."] as const;
const EDGES = "a run's file or folder, or VBM,CBM in eV";

const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

export function alignCommand(): Command {
  const align = new Command("align")
    .description("work function, ionisation potential, band offset and other band alignments")
    .addHelpText("after", examplesOf(""));
  const method = (name: string, description: string, options: readonly Option[]) => {
    const command = align.command(name).description(description);
    for (const option of options) command.addOption(option);
    return command
      .configureHelp({ showGlobalOptions: true })
      .addHelpText("after", examplesOf(name));
  };
  method("work-function", "of a slab; of both faces with a dipole correction", [
    fermiOption(),
    ...planarOptions(),
  ])
    .argument(...POTENTIAL)
    .action(show(workFunctionFindings));
  method("ionisation", "ionisation potential and affinity, from a slab", ionisationOptions())
    .alias("ionization")
    .argument(...POTENTIAL)
    .action(show(ionisationFindings));
  method("offset", "potential step and band offsets at an interface", offsetOptions())
    .argument(...POTENTIAL)
    .action(show(offsetFindings));
  method("pore", "ionisation potential and affinity, from a pore", siteOptions())
    .argument(...POTENTIAL)
    .action(show(poreFindings));
  method("interstitial", "band edges from the potential at interstitial sites", siteOptions())
    .argument(...POTENTIAL)
    .action(show(interstitialFindings));
  method("edges", "the band extrema of a run", [csvOption("the result")])
    .argument("[path]", "OUTCAR, vasprun.xml, vaspout.h5 or a folder", ".")
    .action(show(edgesFindings));
  method("diagram", "draw the band edges of several materials", diagramOptions())
    .argument("<materials...>", "each as NAME=IP,EA in eV")
    .action(show(diagramFindings));
  return align;
}

function show<Input, Options>(
  find: (input: Input, options: Options) => Findings | Promise<Findings>,
): (input: Input, options: Options, command: Command) => Promise<void> {
  return async (input, options, command) => {
    // --json belongs to align itself.
    const outputs = command.optsWithGlobals<FindingsOptions>();
    checkOutputs(outputs);
    await showFindings(await find(input, options), outputs);
  };
}

function examplesOf(name: string): string {
  const lines = EXAMPLES.filter((line) => line.startsWith(name));
  return `\nExamples:${lines.map((line) => `\n  bravais align ${line}`).join("")}`;
}

function planarOptions(defaultAxis = "the one with the most vacuum"): Option[] {
  return [
    axisOption(`the lattice vector to go along; by default ${defaultAxis}`),
    numberOption("--tolerance <eV>", "how much a plateau may vary; 0.05 by default"),
    ...gridInputOptions(),
    ...findingsOptions("the profile", "the profile"),
  ];
}

function windowOption(): Option {
  const description = "the repeat length, or two with a comma; by default found from the profile";
  return new Option("--window <Å>", description).argParser(listOf(parseNumber));
}

function ionisationOptions(): Option[] {
  return [
    new Option("--bulk <edges>", `the bulk's band edges: ${EDGES}`).makeOptionMandatory(),
    numberOption("--bulk-average <eV>", "the bulk's mean potential; 0 by default"),
    numberOption("--at <fraction>", "where the slab is like the bulk; its middle by default"),
    windowOption(),
    ...planarOptions(),
  ];
}

function offsetOptions(): Option[] {
  return [
    new Option("--at <first,second>", "the middle of each material, fractional")
      .argParser(numbersOf(2))
      .makeOptionMandatory(),
    new Option("--bulk <edges>", `once for each material: ${EDGES}`).argParser(repeated),
    new Option("--bulk-average <eV,eV>", "each bulk's mean potential; 0 by default").argParser(
      numbersOf(2),
    ),
    windowOption(),
    new Option(
      "--rolling <periods>",
      "pivotpy's step, for one or two periods as fractions of the cell",
    )
      .argParser(listOf(parseNumber))
      .conflicts(["window", "tolerance", "bulk"]),
    numberOption("--interface <fraction>", "with --rolling, where the two meet; 0.5 by default"),
    numberOption("--smoothness <passes>", "with --rolling; 2 by default"),
    ...planarOptions("c"),
  ];
}

function siteOptions(): Option[] {
  return [
    sitesOption("the site").makeOptionMandatory(),
    boxOption("the points to average over; 2 by default"),
    centredOption(),
    numberOption("--max-variance <eV²>", "the most that a flat box has; 1e-4 by default"),
    new Option("--edges <edges>", `${EDGES}; by default the run beside the potential`),
    ...gridInputOptions(),
    csvOption("the result"),
  ];
}

function diagramOptions(): Option[] {
  const [plot, ...frame] = figureOptions("the diagram");
  const description = "a line so far below the vacuum level; may be repeated";
  return [
    plot.makeOptionMandatory(),
    ...frame,
    new Option("--reference <name=eV>", description).argParser(repeated),
  ];
}
