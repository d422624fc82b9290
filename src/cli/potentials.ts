// The options by which every simulation command is given its potential.

import { existsSync } from "node:fs";
import { InvalidArgumentError, Option, type Command } from "commander";
import {
  BravaisError,
  parsePotential,
  publishedPotential,
  publishedPotentials,
  sumPotentials,
  type Potential,
  type PotentialStyle,
  type PublishedSet,
  type Structure,
} from "../index.ts";
import { parseFile } from "./files.ts";
import { numberOption, refuse } from "./options.ts";
import { isNetwork } from "./simulation/cost.ts";

export interface PotentialChoice {
  readonly potential?: readonly string[] | undefined;
  readonly potentialStyle?: PotentialStyle | undefined;
  readonly potentialLabels?: Readonly<Record<string, string>> | undefined;
  readonly potentialCutoff?: number | undefined;
}

export interface LoadedPotential {
  readonly potential: Potential;
  /** For the report, which must show it: it is the only word that a default was chosen. */
  readonly description: string;
  /** Whether some part is machine-learned, and so costs far more. */
  readonly isLearnt?: boolean | undefined;
}

/** Adds `--potential` and the options that go with it. */
export function potentialOptions(command: Command): Command {
  const names = publishedPotentials().map(({ name }) => name);
  const description =
    `a file, a formula in r such as "1000*exp(-r/0.3)", or one of ${names.join(", ")}; ` +
    "repeat it for a sum (default: the first of these names that has the elements)";
  return command
    .addOption(
      new Option("-p, --potential <what>", description).argParser((text, earlier?: string[]) => [
        ...(earlier ?? []),
        text,
      ]),
    )
    .option(
      "--potential-style <style>",
      "the file's style, as eam/alloy, if its content does not tell",
    )
    .option("--potential-labels <list>", "the file's names for elements, as Si=Si(D)", parseLabels)
    .addOption(
      numberOption(
        "--potential-cutoff <Å>",
        "where a formula, shifted to zero there, or a built-in potential ends",
      ),
    );
}

function parseLabels(text: string): Record<string, string> {
  const pairs = text.split(",").map((pair) => pair.split("=").map((part) => part.trim()));
  if (pairs.some((pair) => pair.length !== 2 || pair.includes("")))
    throw new InvalidArgumentError("Write it as Si=Si(D),C=C1.");
  return Object.fromEntries(pairs.map(([symbol, label]) => [symbol, label]));
}

type Kind = "built-in" | "file" | "formula";

/** A name wins over a file of that name, which can be given as `./name`. */
function kindOf(text: string): Kind {
  if (builtIn(text)) return "built-in";
  if (existsSync(text)) return "file";
  // A path can hold "/", "-" and "." too, but seldom a lone r.
  if (/(?<![A-Za-z_.])r(?![\w.])/.test(text)) return "formula";
  const names = publishedPotentials().map(({ name }) => name);
  return refuse(`--potential ${text} is no file, no formula in r, and none of ${names.join(", ")}`);
}

const builtIn = (text: string) =>
  publishedPotentials().find(({ name }) => name === text.toLowerCase());

/** @param structure - Its elements choose the default, and the parameters of a built-in potential. */
export async function loadPotential(
  choice: PotentialChoice,
  structure: Pick<Structure, "species">,
): Promise<LoadedPotential> {
  const texts = choice.potential ?? [];
  const kinds = texts.map(kindOf);
  if (!kinds.includes("file") && (choice.potentialStyle ?? choice.potentialLabels))
    refuse("--potential-style and --potential-labels are for a potential from a file");
  const elements = [...new Set(structure.species)];
  if (texts.length === 0) {
    const { potential, description } = fromSet(defaultSet(elements), elements, choice);
    return { potential, description: `${description}, chosen by default` };
  }
  if (kinds.every((kind) => kind === "file") && choice.potentialCutoff !== undefined)
    refuse("--potential-cutoff is not for a file, which has its own");

  const parts: LoadedPotential[] = [];
  for (const [n, text] of texts.entries()) {
    const set = builtIn(text);
    if (set) parts.push(fromSet(set, elements, choice));
    else parts.push(kinds[n] === "file" ? fromFile(text, choice) : await fromFormula(text, choice));
  }
  if (parts.length === 1) return parts[0];
  return {
    potential: sumPotentials(parts.map(({ potential }) => potential)),
    description: parts.map(({ description }) => description).join(" plus "),
    isLearnt: parts.some(({ isLearnt }) => isLearnt),
  };
}

function defaultSet(elements: readonly string[]): PublishedSet {
  const set = publishedPotentials(elements).at(0);
  if (set) return set;
  const hint = elements.some((symbol) => /^X\d+$/.test(symbol))
    ? "The structure's file names no elements"
    : "Give a file or a formula with --potential";
  throw new BravaisError(
    "missing-data",
    `no built-in potential is for ${elements.join(" with ")}. ${hint}`,
  );
}

function fromSet({ name, citation }: PublishedSet, elements: string[], choice: PotentialChoice) {
  const cutoff = choice.potentialCutoff;
  const range = cutoff === undefined ? "" : ` to ${cutoff} Å`;
  const mixed = elements.length > 1 ? ", unlike pairs by mixing rules" : "";
  return {
    potential: publishedPotential(name, elements, { cutoff }),
    description: `built-in ${name} for ${elements.join(", ")}${range} [${citation}]${mixed}`,
  };
}

function fromFile(
  path: string,
  { potentialStyle: style, potentialLabels: labels }: PotentialChoice,
) {
  return parseFile(path, (bytes, common) => {
    const potential = parsePotential(bytes, { ...common, style, labels });
    return { potential, description: path, isLearnt: "model" in potential || isNetwork(bytes) };
  });
}

async function fromFormula(formula: string, { potentialCutoff: cutoff }: PotentialChoice) {
  if (cutoff === undefined) refuse("a formula needs --potential-cutoff, in Å");
  const { pairPotential } = await import("../formula.ts");
  return {
    potential: pairPotential(formula, { cutoff, shift: true }),
    description: `${formula}, shifted to zero at ${cutoff} Å`,
  };
}
