import { Option } from "commander";
import type {
  AcePreset,
  Bounds,
  ChannelWeights,
  ClassWeightOptions,
  FitOptions,
  RowWeights,
  WeightBounds,
} from "../../index.ts";
import { figureOptions, type FigureFileOptions } from "../figures.ts";
import { listOf, numberOption, parseNumbers, refuse, type JsonOption } from "../options.ts";
import type { ThreadsOption } from "../threads.ts";
import { elementNumbers, named, parseBounds, refuseAny, rowWeights } from "./arguments.ts";
import type { SourceOptions } from "./sources.ts";

type Shared = Omit<ClassWeightOptions, "basis" | "channels" | "onProgress" | "signal">;

export interface FitCommandOptions
  extends Shared, SourceOptions, FigureFileOptions, JsonOption, ThreadsOption {
  readonly output?: string;
  readonly test?: string[];
  readonly testFraction?: number;
  readonly basis?: AcePreset;
  readonly degrees?: number[];
  readonly maxL?: number[];
  readonly secondChannel?: ChannelWeights;
  readonly thirdChannel?: ChannelWeights;
  readonly crossTerms?: boolean;
  readonly sharedCoefficients?: boolean;
  readonly classWeights?: Record<string, RowWeights>;
  readonly scan?: "regularization" | "energy-weight";
  readonly optimizeWeights?: boolean;
  readonly optimizeChemicalWeights?: boolean;
  readonly exclude?: string[];
  readonly chemicalBounds?: Bounds;
  readonly plotSearch?: string[];
}

const parsed = <T>(flags: string, description: string, parse: (text: string, earlier: T) => T) =>
  new Option(flags, description).argParser(parse);

const choice = (flags: string, description: string, choices: string) =>
  new Option(flags, description).choices(choices.split(" "));

const collect = (text: string, earlier: string[] = []) => [...earlier, text];
const names = listOf((name) => name.trim());
const channel = (text: string) =>
  /^auto(matic)?$/.test(text) ? "automatic" : elementNumbers(text);

export function modelOptions(): Option[] {
  return [
    new Option("-o, --output <file>", "write the potential as JSON, for --potential"),
    parsed("--test <data>", "frames to test on and not to fit; may be repeated", collect),
    numberOption("--test-fraction <share>", "keep this share of each class for testing"),
    choice(
      "--selection <which>",
      "the frames of a class that train (default: random)",
      "random first last start",
    ),
    numberOption("--seed <n>", "for the selection, the folds and a search (default: 0)"),
    choice(
      "--basis <name>",
      "the size of the basis (default: by the number of elements)",
      "small medium large binary",
    ),
    parsed(
      "--degrees <list>",
      "a custom basis: the highest degree of each order",
      parseNumbers,
    ).conflicts("basis"),
    parsed("--max-l <list>", "a custom basis: the highest l of each order", parseNumbers),
    numberOption("--cutoff <Å>", "the reach of the potential (default: 5.2)"),
    parsed(
      "--second-channel <weights>",
      "chemical weights: automatic, or as Nb=0.9,Mo=1.1",
      channel,
    ),
    parsed("--third-channel <weights>", "the same for a third channel", channel),
    new Option("--cross-terms", "also use products between channels"),
    new Option("--shared-coefficients", "with channels, one set of coefficients for all elements"),
    parsed("--invisible <elements>", "those that are neither neighbours nor centres", names),
    parsed(
      "--reference-energies <list>",
      "of isolated atoms in eV, as Si=-0.8 (default: fitted)",
      elementNumbers,
    ),
    choice("--energy <which>", "the energy to fit (default: free)", "free extrapolated"),
    choice(
      "--loss <name>",
      "default: standard, or milady-1 for a db_model.in",
      "standard vasp vasp-pooled milady-1 milady-2 milady-3",
    ),
    parsed(
      "--weights <e,f,s>",
      "of energies, forces and stresses (standard: 100,1,10)",
      rowWeights,
    ),
    parsed(
      "--class-weights <class=e,f,s>",
      "those of one class; may be repeated",
      named(rowWeights, "liquid=50,1,10"),
    ),
    numberOption("--regularization <λ>", "the penalty on the coefficients (default: 1e-6)"),
    choice("--regularizer <name>", "the penalty's form", "smooth ridge"),
    numberOption("--folds <n>", "cross-validate (default: 5 for a scan or a search)"),
    choice("--scan <what>", "choose this by cross-validation", "regularization energy-weight"),
    ...figureOptions("predicted against reference values"),
  ];
}

export function searchOptions(): Option[] {
  const [plot] = figureOptions("");
  return [
    new Option("--optimize-weights", "search genetically for the weights of the classes").conflicts(
      "scan",
    ),
    new Option(
      "--optimize-chemical-weights",
      "search for those of the elements in the channels",
    ).conflicts(["scan", "optimizeWeights"]),
    numberOption("--population <n>", "search: the members of a generation (default: 80)"),
    numberOption("--generations <n>", "search: how many follow the first (default: 40)"),
    numberOption("--mutation <factor>", "search: the size of a mutation (default: 0.8)"),
    numberOption("--crossover <chance>", "search: the share of mutated genes (default: 0.8)"),
    numberOption("--target <J>", "search: stop below this (default: 1e-4)"),
    parsed(
      "--factors <e,f,s>",
      "search or scan: of the MAEs in J, in eV/atom, eV/Å and eV/Å³ (search: 1,1,1)",
      rowWeights,
    ),
    choice(
      "--score <rows>",
      "search: where the MAEs are taken (default: validation)",
      "validation training",
    ),
    parsed("--exclude <classes>", "search: fit these, but do not score or reweight them", names),
    parsed(
      "--bounds <kind=min,max>",
      "search: the range of the energy, force or stress weights",
      named(parseBounds, "energy=10,1000"),
    ),
    choice(
      "--penalty <name>",
      "search: add the weights' sum, squares or both to J",
      "l1 l2 elastic",
    ),
    numberOption("--penalty-strength <λ>", "search: default is the regularization, searched too"),
    parsed("--regularization-bounds <min,max>", "search: vary the regularization too", parseBounds),
    parsed(
      "--chemical-bounds <min,max>",
      "search: the range of chemical weights (default: 0.2,1.5)",
      parseBounds,
    ),
    parsed(
      "--plot-search <file>",
      "search: draw the errors against the generation",
      (text, earlier) => plot.parseArg?.(text, earlier),
    ),
  ];
}

export function checkFitOptions(options: FitCommandOptions): void {
  const { optimizeWeights, optimizeChemicalWeights, secondChannel, scan } = options;
  if (!optimizeWeights)
    refuseAny(
      options,
      ["bounds", "penalty", "penaltyStrength", "regularizationBounds"],
      "goes with --optimize-weights",
    );
  if (!optimizeChemicalWeights) {
    refuseAny(options, ["chemicalBounds"], "goes with --optimize-chemical-weights");
    if (!secondChannel)
      refuseAny(
        options,
        ["thirdChannel", "crossTerms", "sharedCoefficients"],
        "goes with --second-channel",
      );
  }
  if (!optimizeWeights && !optimizeChemicalWeights) {
    const names = [
      "population",
      "generations",
      "mutation",
      "crossover",
      "target",
      "score",
      "exclude",
      "plotSearch",
    ] as const;
    refuseAny(
      options,
      scan ? names : [...names, "factors"],
      "goes with --optimize-weights or --optimize-chemical-weights",
    );
  }
  if (scan === "regularization")
    refuseAny(options, ["regularization"], "is what --scan would choose");
  if (!options.degrees !== !options.maxL) refuse("--degrees and --max-l go together");
  if (!options.plot && !options.plotSearch)
    refuseAny(options, ["title", "size"], "goes with --plot");
  if (options.json && options.output === "-")
    refuse("--json and -o - cannot share standard output");
}

/** What the matrices depend on, and what a refit can change. */
export function libraryOptions(
  options: FitCommandOptions,
  database:
    | { groupWeights: Record<string, RowWeights>; groupBounds: Record<string, WeightBounds> }
    | undefined,
) {
  const { degrees, maxL, cutoff, invisible, referenceEnergies, energy, folds, seed } = options;
  const { secondChannel: second, thirdChannel: third, crossTerms, sharedCoefficients } = options;
  const {
    loss = database ? "milady-1" : "standard",
    weights,
    regularization,
    regularizer,
  } = options;
  // The weights of a db_model.in multiply squares, and mean something else under another loss.
  const own = loss.startsWith("milady") && !weights ? database : undefined;
  const hasChannels = second !== undefined || options.optimizeChemicalWeights;
  const model = {
    basis: degrees && maxL ? { degrees, maxL } : options.basis,
    channels: hasChannels ? { second, third, crossTerms, sharedCoefficients } : undefined,
    ...{ cutoff, invisible, referenceEnergies, energy, folds, seed, loss },
  } satisfies FitOptions;
  const groupWeights = { ...own?.groupWeights, ...options.classWeights };
  const weighting = { weights, groupWeights, regularization, regularizer } satisfies FitOptions;
  const groupBounds = Object.entries(own?.groupBounds ?? {}).map(
    ([group, bounds]) => [group, { ...bounds, ...options.bounds }] as const,
  );
  return {
    model,
    weighting,
    groupBounds: Object.fromEntries(groupBounds),
    ignoresDatabase: database && !own,
  };
}
