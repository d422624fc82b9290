// Made-up models in MAISE's format, and a look at a network's inputs.
import { calculatorFor } from "../../src/potentials/calculator.ts";
import { potentialOf } from "../../src/potentials/sum.ts";
import { SymmetryFunctions } from "../../src/potentials/symmetry-functions.ts";

const RULE = "-".repeat(40);
const head = (title, types) => [
  RULE,
  `| ${title} |`,
  `| number of species | ${types.length} |`,
  `| species types | ${types.join(" ")} |`,
];

export function madeUpNetwork(types) {
  const S = types.length;
  const inputs = 2 * S + S * (S + 1);
  const weights = S * (3 * inputs + 7);
  return [
    ...head("neural network", types),
    `| architecture | ${inputs} 3 1 |\n| number of weights | ${weights} |\nminimum maximum range`,
    ...new Array(S * inputs).fill("0 10 0.1"),
    "| neural network weights |",
    ...Array.from({ length: weights }, (_, n) => Math.sin(n * n).toFixed(6)),
    "B2A Scaling\n0.5 1\nN GN Rc Rs n1 n2 k z l",
    "1 2 0 0 0 0 0 0 0\n2 2 0 1 1 0 0 0 0\n3 4 0 0 0 0 0 0 0\n4 4 0 0 0 1 0 1 1",
    "Rc 1 10\nRs 2 0 4\nn1 2 0.01 0.1\nn2 2 0.001 0.01\nk 1 1\nz 2 1 4\nl 2 -1 1\n",
  ].join("\n");
}

export const classical = (title, values) =>
  [...head(title, [29]), "| parameters |", ...values.map((x) => `| a | ${x} |`), ""].join("\n");

/** The raw inputs of one atom. */
export function inputsOf(basis, structure, atom) {
  const functions = new SymmetryFunctions(basis);
  let centre;
  const kernel = {
    load(list, types) {
      centre = list.atoms.indexOf(atom);
      functions.load(list, types);
      return functions.memory;
    },
    run: () => (functions.describe(centre), []),
  };
  const { species, cutoff } = basis;
  const term = { model: {}, species, cutoff, list: "full", createKernel: () => kernel };
  const geometry = { positions: structure.cartesian, cell: structure.lattice.matrix };
  calculatorFor(potentialOf(term), structure).compute(geometry);
  return functions.inputs;
}

/** The rows of numbers in a text. */
export const numberRows = (text) =>
  text
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(parseFloat))
    .filter((row) => Number.isFinite(row[0]));

export const setupText = (flags) =>
  Object.entries(flags)
    .map(([flag, value]) => `${flag}  ${value}  a comment\n`)
    .join("");
