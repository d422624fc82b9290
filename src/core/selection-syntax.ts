// The grammar of py4vasp's selections. Commas or blanks part curves, "+" and "-" combine parts into
// one curve, and brackets narrow what stands before them.

import { BravaisError } from "./errors.ts";

/** Names that all narrow one another, such as Ti, d and up. */
export interface Term {
  readonly sign: number;
  readonly names: readonly string[];
}

/** One curve: a sum of terms. */
export interface Choice {
  readonly label: string;
  readonly terms: readonly Term[];
}

const MAX_DEPTH = 16;
const MAX_TERMS = 4096;

/** Orbitals with a minus in their names come first, so that it is not taken for a subtraction. */
const TOKEN = /d?x2-y2\b|f-[1-3]\b|\d+\s*:\s*\d+|[\w.]+|\S/g;

export function parseSelection(text: string): Choice[] {
  const tokens = [...text.matchAll(TOKEN)].map(([token]) => token.replace(/\s/g, ""));
  let position = 0;
  const peek = () => tokens.at(position);
  const fail = (problem: string): never => {
    throw new BravaisError(
      "invalid-argument",
      `in the selection ${JSON.stringify(text.slice(0, 80))}, ${problem}`,
    );
  };
  const bounded = (choices: Choice[]) => {
    if (choices.reduce((count, { terms }) => count + terms.length, 0) <= MAX_TERMS) return choices;
    throw new BravaisError("too-large", `a selection may have at most ${MAX_TERMS} terms`);
  };
  const pairs = (left: Choice[], right: Choice[], combine: (a: Choice, b: Choice) => Choice) =>
    left.reduce<Choice[]>((all, a) => bounded([...all, ...right.map((b) => combine(a, b))]), []);

  function list(depth: number): Choice[] {
    if (depth > MAX_DEPTH) fail(`brackets are nested over ${MAX_DEPTH} deep`);
    let choices = sum(depth);
    while (peek() !== undefined && peek() !== ")") {
      if (peek() === ",") position++;
      choices = bounded([...choices, ...sum(depth)]);
    }
    return choices;
  }

  function sum(depth: number): Choice[] {
    let choices = part(depth);
    for (let operator = peek(); operator === "+" || operator === "-"; operator = peek()) {
      position++;
      const [symbol, sign] = [operator, operator === "+" ? 1 : -1];
      choices = pairs(choices, part(depth), (a, b) => ({
        label: `${a.label} ${symbol} ${b.label}`,
        terms: [...a.terms, ...b.terms.map((term) => ({ ...term, sign: sign * term.sign }))],
      }));
    }
    return choices;
  }

  function part(depth: number): Choice[] {
    const name =
      peek() === "(" ? "" : (tokens.at(position++) ?? fail("a name is missing at the end"));
    if (name !== "" && !/\w/.test(name)) fail(`a name is missing before "${name}"`);
    const names = name === "" ? [] : [name];
    if (peek() !== "(") return [{ label: name, terms: [{ sign: 1, names }] }];
    position++;
    const inner = list(depth + 1);
    if (tokens.at(position++) !== ")") fail("a bracket is not closed");
    return inner.map(({ label, terms }) => ({
      label: name === "" && terms.length === 1 ? label : `${name}(${label})`,
      terms: terms.map((term) => ({ ...term, names: [...names, ...term.names] })),
    }));
  }

  const choices = list(0);
  if (position < tokens.length) fail("a bracket is closed that was not opened");
  return choices;
}
