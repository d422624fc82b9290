// The tables, weights and basis of a MAISE network.

import type { NetworkModel } from "../../potentials/network.ts";
import { inputCountOf } from "../../potentials/symmetry-functions.ts";
import { unexpectedWord, wordsOf, type PotentialText } from "./words.ts";

/** @param sizes - Of the layers, from the inputs to the one output. */
export function readNetwork(
  text: PotentialText,
  species: readonly string[],
  sizes: readonly number[],
  weightCount: number,
): NetworkModel {
  const { scanner, lines } = text;
  function check(holds: boolean, message: string): void {
    if (!holds) throw scanner.error(message, { line: 0 });
  }
  const start = lines.findIndex((line) => /^\s*minimum\s+maximum\s+range/i.test(line.text));
  if (start < 0) throw unexpectedWord(text, undefined, "the ranges of the inputs");
  const words = lines
    .slice(start + 1)
    .filter((line) => !/^\s*(\||---)/.test(line.text))
    .flatMap(wordsOf);
  let at = 0;
  function numbers(count: number, what: string): number[] {
    const values: number[] = [];
    for (; values.length < count; at++) {
      const word = words.at(at);
      if (!word || !Number.isFinite(word.value)) throw unexpectedWord(text, word, what);
      values.push(word.value);
    }
    return values;
  }
  function heading(names: string): void {
    for (const name of names.split(" ")) {
      const word = words.at(at++);
      if (word?.text.toLowerCase() !== name.toLowerCase()) throw unexpectedWord(text, word, name);
    }
  }

  check(sizes.length > 1 && sizes.at(-1) === 1, "the architecture must end in one output");
  const ranges = species.map(() => numbers(3 * sizes[0], "the range of an input"));
  const firstWeight = at;
  const networks = ranges.map((range) => {
    const column = (n: number) => Float64Array.from(range.filter((_, i) => i % 3 === n));
    const layers = sizes
      .slice(1)
      .map((size) => Float64Array.from(numbers(size, "a bias")))
      .map((biases, n) => ({
        biases,
        weights: Float64Array.from(numbers(biases.length * sizes[n], "a weight")),
      }));
    return { minimum: column(0), maximum: column(1), multiplier: column(2), layers };
  });
  check(at - firstWeight === weightCount, "the number of weights does not fit the architecture");

  heading("B2A Scaling");
  const unit = numbers(2, "the unit of length").reduce((a, b) => a * b);
  heading("N GN Rc Rs n1 n2 k z l");
  const rows: number[][] = [];
  while (words.at(at)?.text === "") rows.push(numbers(9, "an index of a symmetry function"));
  const lists = ["Rc", "Rs", "n1", "n2", "k", "z", "l"].map((name) => {
    heading(name);
    return numbers(numbers(1, `the count of ${name}`)[0], `a value of ${name}`);
  });
  if (lists[0].length !== 1 || words.slice(at).some((word) => /^B2A$/i.test(word.text))) {
    const message = "only networks with one basis and one cutoff are read";
    throw scanner.error(message, { code: "unsupported", line: 0 });
  }
  const pick = (row: number[], list: number) => {
    check(row[list + 2] in lists[list], `symmetry function ${row[0]} has an index out of range`);
    return lists[list][row[list + 2]];
  };
  const radial = rows
    .filter((row) => row[1] === 2)
    .map((row) => ({ eta: pick(row, 2) / unit ** 2, centre: pick(row, 1) * unit }));
  const angular = rows
    .slice(radial.length)
    .filter((row) => row[1] === 4)
    .map((row) => ({ eta: pick(row, 3) / unit ** 2, zeta: pick(row, 5), lambda: pick(row, 6) }));
  check(radial.length + angular.length === rows.length, "GN must be 2 in the first rows, then 4");
  check(
    angular.every((f) => f.zeta % 1 === 0 && f.zeta > 0 && f.zeta <= 256 && f.lambda ** 2 === 1),
    "z must be an integer from 1 to 256, and l must be 1 or -1",
  );
  const basis = { species, cutoff: lists[0][0] * unit, radial, angular };
  const inputs = inputCountOf(basis);
  check(inputs === sizes[0], `the basis gives ${inputs} inputs, but the network takes ${sizes[0]}`);
  check(basis.cutoff > 0, "the cutoff must be positive");
  return { kind: "network", ...basis, networks };
}
