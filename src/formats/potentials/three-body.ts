// LAMMPS's .sw and .tersoff files: entries of three labels and a row of numbers, over any lines.

import { BravaisError } from "../../core/errors.ts";
import type { Potential } from "../../potentials/potential.ts";
import {
  COLUMNS,
  stillingerWeber,
  tersoff,
  type StillingerWeberParameters,
  type TersoffParameters,
} from "../../potentials/three-body.ts";
import { speciesOf, unexpectedWord, wordsOf, type PotentialText } from "./words.ts";

type Entry = StillingerWeberParameters & TersoffParameters;

export function readThreeBody(text: PotentialText, style: "sw" | "tersoff"): Potential {
  const { scanner, lines } = text;
  // The last column of .sw lets LAMMPS end the potential early, for speed. We keep its whole range.
  const columns = style === "sw" ? [...COLUMNS.stillingerWeber, "tol"] : COLUMNS.tersoff;
  const hint = `An entry of the style ${style} has three elements and ${columns.length} numbers.`;
  const words = lines.flatMap(wordsOf);
  const entries = new Map<string, Entry>();
  let at = 0;
  const take = (kind: "label" | "number", what: string) => {
    const word = words.at(at++);
    if (word && (kind === "label" ? /^[^-]+$/.test(word.text) : Number.isFinite(word.value)))
      return word;
    throw unexpectedWord(text, word, what, hint);
  };
  do {
    const labels = [0, 1, 2].map(() => take("label", "an element"));
    const key = labels.map((word) => word.text).join("-");
    if (entries.has(key)) throw scanner.error(`${key} has two entries`, { line: labels[0].line });
    const row = columns.map((name) => [name, take("number", `${name} of ${key}`).value] as const);
    entries.set(
      key,
      Object.fromEntries(row.filter(([name]) => name !== "tol")) as unknown as Entry,
    );
  } while (at < words.length);

  const labels = [...new Set([...entries.keys()].flatMap((key) => key.split("-")))];
  const species = speciesOf(text, labels);
  const renamed = (key: string) => key.replace(/[^-]+/g, (label) => species[labels.indexOf(label)]);
  const parameters = Object.fromEntries([...entries].map(([key, entry]) => [renamed(key), entry]));
  try {
    return style === "sw" ? stillingerWeber(parameters) : tersoff(parameters);
  } catch (error) {
    throw error instanceof BravaisError ? scanner.error(error.message, { line: 0 }) : error;
  }
}
