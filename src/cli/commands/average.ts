import { Command, Option } from "commander";
import { lineFindings, planarFindings, travellingFindings } from "../averages/curves.ts";
import {
  activeSpaceFindings,
  boxFindings,
  onSiteFindings,
  participationFindings,
  sphereFindings,
} from "../averages/regions.ts";
import { loadSubject, type AverageOptions, type Subject } from "../averages/subject.ts";
import { checkOutputs, findingsOptions, showFindings, type Findings } from "../findings.ts";
import { boxOption, centredOption, gridInputOptions, sitesOption } from "../grid-options.ts";
import {
  axisOption,
  fermiOption,
  listOf,
  numberOption,
  parseNumber,
  parseVector,
  refuse,
} from "../options.ts";

type OptionName = keyof AverageOptions;

interface Mode {
  readonly name: string;
  /** The first of them chooses the mode. */
  readonly options: readonly OptionName[];
  readonly find: (subject: Subject, options: AverageOptions) => Findings | Promise<Findings>;
}

const MODES: readonly Mode[] = [
  { name: "on-site averages", options: ["onSite", "sphere", "box", "plot"], find: onSiteFindings },
  {
    name: "the active space",
    options: ["activeSpace", "box", "maxVariance"],
    find: activeSpaceFindings,
  },
  { name: "the participation ratio", options: ["ipr"], find: participationFindings },
  { name: "a line", options: ["to", "at", "points", "plot"], find: lineFindings },
  {
    name: "a travelling box",
    options: ["step", "box", "at", "centred", "points", "plot"],
    find: travellingFindings,
  },
  { name: "a sphere", options: ["sphere", "at"], find: sphereFindings },
  { name: "a box", options: ["box", "at", "centred"], find: boxFindings },
];

const PLANAR: Mode = {
  name: "a planar average",
  options: ["axis", "statistic", "window", "wholePoints", "fermi", "plot"],
  find: planarFindings,
};

const HELP = `
The average is planar unless an option chooses another. Its positions run along the normal of the
planes, and a potential with vacuum along the axis also gives its vacuum level and work function.
Lines that are not numbers begin with #. With --csv or --plot the table is not printed.

Examples:
  bravais average LOCPOT --fermi 1.35
  bravais average LOCPOT --window 2.4,3.1 > profile.dat
  bravais average LOCPOT --window auto --plot profile.png
  bravais average CHGCAR --axis a --component m
  bravais average LOCPOT --at 0.5,0.5,0.5 --sphere 1
  bravais average LOCPOT --at 0,0,0 --box 2 --step 1,1,1 --csv boxes.csv
  bravais average CHGCAR --at 0,0,0 --to 0.5,0.5,0.5 --plot bond.svg
  bravais average LOCPOT --on-site O --plot oxygen.png`;

function averageOptions(): Option[] {
  const parts = ["x", "y", "z", "magnitude"];
  const parseWindow = (text: string) => (text === "auto" ? text : parseNumber(text));
  return [
    new Option("--component <name>", "total, up, down, m, mx, my or mz").default("total"),
    ...gridInputOptions(),
    new Option("--gradient <part>", "average the gradient").choices(parts).conflicts("field"),
    new Option("--field <part>", "average a potential's electric field").choices(parts),
    axisOption("the lattice vector to go along").default("c"),
    new Option("--statistic <name>", "what to take from each plane")
      .choices(["mean", "min", "max"])
      .default("mean"),
    new Option(
      "--window <Å>",
      "the window of the macroscopic average, two with a comma, or auto",
    ).argParser(listOf(parseWindow)),
    new Option("--whole-points", "round the window as MacroDensity does"),
    fermiOption(),
    sitesOption("where a box or sphere lies, or a line starts"),
    boxOption("average over a box of so many points"),
    centredOption(),
    new Option("--step <i,j,k>", "move the box along a line, by so many points").argParser(
      parseVector,
    ),
    new Option("--to <a,b,c>", "interpolate along a line to here").argParser(parseVector),
    numberOption("--points <count>", "how many points or boxes the line has"),
    numberOption("--sphere <Å>", "average over a sphere of this radius"),
    new Option("--on-site <species>", "average at each atom of a species, or all"),
    new Option("--active-space", "count the boxes in which the values are flat"),
    numberOption("--max-variance <value>", "the most that a flat box has; 1e-4 by default"),
    new Option("--ipr", "the inverse participation ratio"),
    ...findingsOptions("the table", "the curve or the histogram"),
  ];
}

export function averageCommand(): Command {
  const command = new Command("average")
    .description("averages of a grid over planes, boxes, spheres, lines and atoms")
    .argument("[path]", "a grid file, or a folder with a LOCPOT or CHGCAR", ".");
  for (const option of averageOptions()) command.addOption(option);
  return command.addHelpText("after", HELP).action(average);
}

async function average(path: string, options: AverageOptions, command: Command): Promise<void> {
  const mode = MODES.find(({ options: [chooser] }) => options[chooser] !== undefined) ?? PLANAR;
  if (mode === PLANAR && options.at) refuse("--at goes with --box, --sphere or --to");
  const ofSomeModes = [PLANAR, ...MODES].flatMap((other) => other.options);
  for (const option of command.options) {
    const name = option.attributeName() as OptionName;
    const isIgnored = ofSomeModes.includes(name) && !mode.options.includes(name);
    if (isIgnored && command.getOptionValueSource(name) === "cli") {
      refuse(`--${option.name()} does not apply to ${mode.name}; see bravais average --help`);
    }
  }
  checkOutputs(options);
  await showFindings(await mode.find(await loadSubject(path, options), options), options);
}
