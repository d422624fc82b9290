import { checkArgument } from "../core/errors.ts";
import { suggest } from "../core/suggest.ts";
import {
  BATCH_LENGTH,
  pairFunctionKernel,
  type PairFunction,
} from "../potentials/pair-function.ts";
import { checkNames, type SpeciesTable } from "../potentials/parameters.ts";
import type { Potential } from "../potentials/potential.ts";
import {
  longestCutoff,
  rangedTable,
  type PairRangeOptions,
  type Range,
} from "../potentials/range.ts";
import { potentialOf } from "../potentials/sum.ts";
import type { Term } from "../potentials/term.ts";
import { derivativeOf } from "./derivative.ts";
import { formulaError, parseFormula, variablesOf, type Call, type Expression } from "./syntax.ts";

/** For {@link pairPotential}. */
export interface PairPotentialOptions extends PairRangeOptions {
  /** In Å. Pairs at this distance and beyond count for nothing. */
  readonly cutoff: number;
  /** Numbers that the formulas use by name. `pi` and `e` are known. */
  readonly constants?: Readonly<Record<string, number>> | undefined;
}

type FormulaEntry = PairRangeOptions & { readonly formula: string };

export interface FormulaModel extends SpeciesTable<FormulaEntry & Range> {
  readonly kind: "formula";
  readonly constants: ReadonlyMap<string, number>;
}

/**
 * A pair potential from its formula, in eV as a function of `r` in Å. The forces come from the
 * symbolic derivative, so nothing is tabulated.
 * @param formula - One for all atoms, or one for each pair of species, under keys such as `"Mg-O"`.
 * @example pairPotential("A * exp(-r / rho) - C / r^6", { cutoff: 8, constants: { A: 9547, rho: 0.22, C: 32 } })
 */
export function pairPotential(
  formula: string | Readonly<Record<string, string>>,
  options: PairPotentialOptions,
): Potential {
  checkArgument(Object(options) === options, "a pair potential needs a cutoff, as { cutoff: 8 }");
  checkNames(options, ["cutoff", "taperFrom", "shift", "constants"]);
  const { constants: given = {}, ...range } = options;
  for (const [name, value] of Object.entries(given)) {
    checkArgument(name !== "r", "r is the distance, and cannot be a constant");
    checkArgument(Number.isFinite(value), `the constant ${name} must be a number, not ${value}`);
  }
  const constants = new Map(Object.entries({ pi: Math.PI, e: Math.E, ...given }));
  const entries =
    typeof formula === "string"
      ? { formula }
      : Object.fromEntries(Object.entries(formula).map(([key, text]) => [key, { formula: text }]));
  const table = rangedTable<FormulaEntry>(entries, range, ["formula", "shift"]);
  return potentialOf(formulaTerm({ ...table, kind: "formula", constants }));
}

export function formulaTerm(model: FormulaModel): Term {
  const { species, gaps, entries, constants } = model;
  const parsed = entries.map((entry) => entry && ([parseRadial(entry, constants), entry] as const));
  return {
    model,
    species,
    gaps,
    cutoff: longestCutoff(model),
    list: "half",
    refusesOverlap: true,
    createKernel: () =>
      pairFunctionKernel(parsed.map((pair) => pair && [compile(pair[0]), pair[1]])),
  };
}

function parseRadial(
  { formula, cutoff }: FormulaEntry & Range,
  constants: FormulaModel["constants"],
) {
  const expression = parseFormula(formula, constants);
  const unknown = variablesOf(expression).find(({ name, part }) => name !== "r" || part);
  if (unknown !== undefined) {
    const name = [unknown.name, unknown.part].filter(Boolean).join(".");
    throw formulaError(
      formula,
      `"${name}" is not known. ${suggest(name, ["r", ...constants.keys()])}`,
    );
  }
  const [[value]] = compile(expression)(Float64Array.of(cutoff * (1 - 1e-9)), 1);
  if (Number.isFinite(value)) return expression;
  throw formulaError(formula, `the energy near the cutoff is ${value}`);
}

/** Lists the operations of φ and φ′ in order, those that they share once. */
function compile(expression: Expression): PairFunction {
  const r = new Float64Array(BATCH_LENGTH);
  const columns = new Map<Expression, Float64Array>();
  const steps: ((count: number) => void)[] = [];
  const columnOf = (part: Expression): Float64Array => {
    if (typeof part === "object" && "name" in part) return r;
    const known = columns.get(part);
    if (known) return known;
    const out = new Float64Array(BATCH_LENGTH);
    if (typeof part === "number") out.fill(part);
    else steps.push(stepOf(part, part.operands.map(columnOf), out));
    columns.set(part, out);
    return out;
  };
  const results = [columnOf(expression), columnOf(derivativeOf(expression))] as const;
  return (distances, count) => {
    r.set(distances);
    for (const step of steps) step(count);
    return results;
  };
}

/** The commonest operations have loops of their own, several times as fast as a call for each value. */
function stepOf({ callee, operation, operands }: Call, inputs: Float64Array[], out: Float64Array) {
  const [x, y = x, z = x] = inputs;
  const exponent = callee === "pow" ? operands[1] : undefined;
  return (count: number) => {
    if (callee === "add") for (let i = 0; i < count; i++) out[i] = x[i] + y[i];
    else if (callee === "subtract") for (let i = 0; i < count; i++) out[i] = x[i] - y[i];
    else if (callee === "multiply") for (let i = 0; i < count; i++) out[i] = x[i] * y[i];
    else if (callee === "divide") for (let i = 0; i < count; i++) out[i] = x[i] / y[i];
    else if (callee === "exp") for (let i = 0; i < count; i++) out[i] = Math.exp(x[i]);
    else if (isSmallCount(exponent)) for (let i = 0; i < count; i++) out[i] = power(x[i], exponent);
    else for (let i = 0; i < count; i++) out[i] = operation.apply(x[i], y[i], z[i]);
  };
}

const isSmallCount = (value: Expression | undefined): value is number =>
  typeof value === "number" && Number.isInteger(value) && value > 0 && value <= 32;

function power(base: number, exponent: number): number {
  let result = 1;
  for (let bits = exponent; bits; bits >>= 1, base *= base) if (bits & 1) result *= base;
  return result;
}
