// The files and options that the commands of a spin model share.

import { dirname, resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import {
  parseSpinBasis,
  parseSpinSystem,
  readEmbset,
  type SpinBasis,
  type SpinConfiguration,
  type SpinLossOptions,
  type SpinModel,
  type SpinSystem,
} from "../../index.ts";
import { parseFile, readFile } from "../files.ts";
import { numberOption, parseNumber, refuse } from "../options.ts";
import { fixed } from "../table.ts";

export interface TrainingOptions extends Pick<SpinLossOptions, "torqueWeight" | "ridge"> {
  readonly lambda?: SpinLossOptions["ridge"];
  readonly fieldScale?: number;
}

const MAX_RANGE = 10_000;

/** eV as meV. */
export const milli = (value: number, decimals = 4) => fixed(1000 * value, decimals);

/** To four digits, with the unit. */
export const inMilli = (value: number) => `${Number((1000 * value).toPrecision(4))} meV`;

export function fieldScaleOption(): Option {
  return numberOption("--field-scale <factor>", "multiply the EMBSET's fields by this");
}

export function trainingOptions(): Option[] {
  const parseRidge = (text: string) => (text.toLowerCase() === "gcv" ? "gcv" : parseNumber(text));
  return [
    numberOption(
      "-w, --torque-weight <w>",
      "from 0 (energies alone) to 1 (torques alone, the default)",
    ),
    new Option("--ridge <λ>", "the penalty on the coefficients, or gcv to choose it").argParser(
      parseRidge,
    ),
    new Option("--lambda <λ>", "the same as --ridge").argParser(parseRidge).conflicts("ridge"),
    fieldScaleOption(),
  ];
}

export function lossOf({ torqueWeight, ridge, lambda }: TrainingOptions): SpinLossOptions {
  return { torqueWeight, ridge: ridge ?? lambda };
}

export function cutoffOption(): Option {
  return numberOption("-c, --cutoff <Å>", "leave out longer bonds");
}

/** An input.toml, or by its name the XML of a basis or a model. */
export function readTerms(path: string): SpinSystem | SpinBasis {
  return /\.xml(\.gz)?$/i.test(path)
    ? parseFile(path, parseSpinBasis)
    : parseFile(path, parseSpinSystem);
}

export async function readConfigurations(
  path: string,
  fieldScale = 1,
): Promise<SpinConfiguration[]> {
  const configurations = await readFile(path, readEmbset);
  return configurations.map((item) => ({
    ...item,
    fields: item.fields.map((b) => fieldScale * b),
  }));
}

/** The EMBSET is the one named, or else that of the input's `[regression]`. */
export async function readTraining(
  input: string,
  embset: string | undefined,
  { fieldScale }: TrainingOptions,
) {
  const terms = readTerms(input);
  const stored = "regression" in terms ? terms.regression?.dataFile : undefined;
  const path = embset ?? (stored && resolve(dirname(input), stored));
  if (!path) refuse(`name an EMBSET; ${input} has no regression.datafile`);
  return { terms, configurations: await readConfigurations(path, fieldScale) };
}

/** A file that may be given by its place or by Magesty's option. */
export function oneOf(argument: string | undefined, option: string | undefined, flag: string) {
  if (argument !== undefined && option !== undefined)
    refuse(`give the file as an argument or with ${flag}, not both`);
  return argument ?? option;
}

/** The index of an atom that the user counts from 1. */
export function atomIndex({ basis }: SpinModel, atom: number): number {
  const { atomCount } = basis.structure;
  if (Number.isInteger(atom) && atom >= 1 && atom <= atomCount) return atom - 1;
  refuse(`there is no atom ${atom}; they count from 1 to ${atomCount}`);
}

/** Numbers and inclusive ranges `a:b` or `a:step:b`, with commas between them. */
export function parseRanges(text: string): number[] {
  return text.split(",").flatMap((item) => {
    const parts = item.split(":").map(parseNumber);
    const [first, last, step] = [
      parts[0],
      parts[parts.length - 1],
      parts.length === 3 ? parts[1] : 1,
    ];
    const count = Math.floor((last - first) / step + 1e-9) + 1;
    if (parts.length > 3 || !(count >= 1 && count <= MAX_RANGE)) {
      throw new InvalidArgumentError(
        `Write it as first:last or first:step:last, with 1 to ${MAX_RANGE} values.`,
      );
    }
    return Array.from({ length: count }, (_, n) => Number((first + n * step).toPrecision(12)));
  });
}
