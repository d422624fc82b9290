import { Command, Option } from "commander";
import {
  buildSpinBasis,
  distanceBetween,
  fitSpinModel,
  writeSpinBasis,
  writeSpinModel,
  type SpinBasis,
  type SpinErrors,
} from "../../index.ts";
import { numberOption, refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { facts, fixed, table } from "../table.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";
import {
  inMilli,
  lossOf,
  readTerms,
  readTraining,
  trainingOptions,
  type TrainingOptions,
} from "./inputs.ts";

interface XmlOptions extends JsonOption {
  readonly output?: string;
}

interface FitOptions extends XmlOptions, TrainingOptions {
  readonly folds?: number;
}

const BASIS_HELP = `
Examples:
  bravais spin basis input.toml
  bravais spin basis input.toml -o basis.xml`;

const FIT_HELP = `
Examples:
  bravais spin fit input.toml EMBSET -o model.xml
  bravais spin fit input.toml EMBSET --torque-weight 0.5 --ridge gcv --folds 5
  bravais spin fit basis.xml EMBSET --json`;

const xmlOption = (what: string) =>
  new Option("-o, --output <file>", `write ${what} as Magesty's XML`);

export function basisCommand(): Command {
  return new Command("basis")
    .description("list the symmetry-adapted functions of a spin model")
    .argument("<input>", "an input.toml, or a basis or model as .xml")
    .addOption(xmlOption("the basis"))
    .addHelpText("after", BASIS_HELP)
    .action(showBasis);
}

export function fitCommand(): Command {
  const command = new Command("fit")
    .description("fit a spin model to energies and torques")
    .argument("<input>", "an input.toml, or a basis or model as .xml")
    .argument("[embset]", "the training set; by default the input's regression.datafile")
    .addOption(xmlOption("the model"));
  for (const option of trainingOptions()) command.addOption(option);
  return command
    .addOption(numberOption("--folds <count>", "cross-validate, leaving out each of so many parts"))
    .addHelpText("after", FIT_HELP)
    .action(fit);
}

/** Writes the XML if it is wanted, and then the report, unless the XML has taken its place. */
function show(
  { output, json }: XmlOptions,
  xml: () => string,
  report: object,
  lines: readonly string[],
) {
  if (json && output === STANDARD_OUTPUT) refuse("--json and -o - cannot share standard output");
  if (output !== undefined) writeOutput(output, xml());
  if (json) printJson(report);
  else if (output !== STANDARD_OUTPUT) printLines(lines);
}

/** Each function by its first term, with atoms counted from 1. */
function describeFunctions({ structure, functions }: SpinBasis) {
  return functions.map(({ angularMomentum, terms: [{ atoms, degrees, multiplicity }] }) => ({
    atoms: atoms.map((atom) => atom + 1),
    species: atoms.map((atom) => structure.species[atom]),
    degrees,
    angularMomentum,
    extent: Math.max(...atoms.flatMap((a) => atoms.map((b) => distanceBetween(structure, a, b)))),
    multiplicity,
  }));
}

async function showBasis(input: string, options: XmlOptions): Promise<void> {
  const terms = readTerms(input);
  const basis =
    "functions" in terms
      ? terms
      : await withProgress("basis", (onProgress) => buildSpinBasis(terms, { onProgress }));
  const functions = describeFunctions(basis);
  const rows = functions.map(
    ({ atoms, species, degrees, angularMomentum, extent, multiplicity }, n) => [
      String(n + 1),
      atoms.map((atom, k) => `${species[k]}${atom}`).join(" "),
      degrees.join(" "),
      String(angularMomentum),
      fixed(extent, 4),
      String(multiplicity),
    ],
  );
  const translations = basis.translations.length;
  show(options, () => writeSpinBasis(basis), { translations, functions }, [
    ...facts([
      ["Supercell", `${basis.structure.formula}, ${translations} times its primitive cell`],
      ["Functions", String(functions.length)],
    ]),
    "",
    ...table([["#", "Atoms", "l", "Lf", "Extent (Å)", "Multiplicity"], ...rows], 3),
  ]);
}

const digits = (value: number) => (Number.isFinite(value) ? fixed(value, 6) : "undefined");

async function fit(input: string, embset: string | undefined, options: FitOptions): Promise<void> {
  const { terms, configurations } = await readTraining(input, embset, options);
  const { model, ...result } = await withProgress("fit", (onProgress) =>
    fitSpinModel(terms, configurations, { ...lossOf(options), folds: options.folds, onProgress }),
  );
  const { referenceEnergy, coefficients, basis } = model;
  const errorOf = (key: keyof SpinErrors, per: string) =>
    `${inMilli(result[key])} per ${per}${result.crossValidation ? `; ${inMilli(result.crossValidation[key])} when left out` : ""}`;
  const report = {
    configurations: configurations.length,
    referenceEnergy,
    coefficients,
    ...result,
  };
  show(
    options,
    () => writeSpinModel(model),
    report,
    facts([
      ["Data", `${configurations.length} configurations of ${basis.structure.formula}`],
      ["Functions", `${coefficients.length}, of rank ${result.rank}`],
      ["Torque weight", String(result.torqueWeight)],
      ["Ridge", String(Number(result.ridge.toPrecision(4)))],
      ["j0", `${fixed(referenceEnergy, 6)} eV`],
      ["Energy RMSE", errorOf("energyRmse", "supercell")],
      ["Torque RMSE", errorOf("torqueRmse", "component")],
      ["Energy slope", digits(result.energySlope)],
      ["GCV R²", digits(result.gcvR2)],
    ]),
  );
  if (!options.json) printWarnings(result.warnings);
}
