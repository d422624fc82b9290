import { checkArgument } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { suggest } from "../core/suggest.ts";
import {
  canonicalName,
  commonComponent,
  isMagnetic,
  type ComponentName,
  type GridKind,
} from "../grid/components.ts";
import { VolumetricGrid, checkGrid, checkSameGrid } from "../grid/volumetric-grid.ts";
import { kindOfResult, linearForm, type LinearForm } from "./analysis.ts";
import { STRETCH_LENGTH, evaluateOver, type Stretches } from "./evaluate.ts";
import { formulaError, parseFormula, variablesOf, type Variable } from "./syntax.ts";

export interface GridExpressionOptions extends TaskOptions {
  /** What the result is. By default that follows from its unit, and is `field` if no kind has it. */
  readonly kind?: GridKind | undefined;
}

const COORDINATES = ["x", "y", "z"];

/** The sets of spin components from which all the others follow. */
const LAYOUTS: readonly (readonly ComponentName[])[] = [
  ["total", "mx", "my", "mz"],
  ["total", "m"],
  ["up", "down"],
];

/**
 * Works out a formula at every point of grids of one cell and shape. A name stands for a grid's
 * total, `name.m` for a component, and `x`, `y`, `z` for the point's position in Å. A linear formula
 * keeps the spin components that its grids share. The atoms are those of its first grid.
 * @param scope - Grids and numbers by name.
 * @example evaluateGridExpression("ab - a - b", { ab, a, b })
 */
export function evaluateGridExpression(
  formula: string,
  scope: Readonly<Record<string, VolumetricGrid | number>>,
  options: GridExpressionOptions = {},
): VolumetricGrid {
  const { constants, grids } = sortScope(scope);
  const expression = parseFormula(formula, constants);
  const variables = variablesOf(expression);
  for (const { name, part } of variables) {
    if (grids.has(name) || (COORDINATES.includes(name) && part === undefined)) continue;
    const known = [...grids.keys(), ...COORDINATES, ...constants.keys()];
    throw formulaError(formula, `"${name}" is no grid. ${suggest(name, known)}`);
  }
  const used = [...new Set(variables.flatMap(({ name }) => grids.get(name) ?? []))];
  const model = used.at(0) ?? [...grids.values()].at(0);
  checkArgument(model !== undefined, "a grid expression needs at least one grid");
  for (const grid of used) checkSameGrid(model, grid);

  const linear = linearForm(expression);
  const isElf = linear !== undefined && used.length > 0 && used.every(({ kind }) => kind === "elf");
  const kindOf = ({ name }: Variable) => grids.get(name)?.kind ?? "field";
  const inferred = kindOfResult(expression, kindOf) ?? (isElf ? "elf" : "field");
  const { kind = inferred } = options;

  const stretchesOf = ({ name, part = "total" }: Variable): Stretches => {
    const values = grids.get(name)?.component(part as ComponentName).values;
    return values ? (from, to) => values.subarray(from, to) : coordinate(model, name);
  };
  const total = evaluateOver(expression, model.pointCount, stretchesOf, options);

  const whole = variables.flatMap(({ name, part }) => (part ? [] : (grids.get(name) ?? [])));
  const keepsSpin = whole.length === variables.length && whole.every((grid) => grid.kind === kind);
  const spin = linear && keepsSpin ? spinComponents(linear, grids) : undefined;
  const undefinedCount = total.reduce((count, value) => count + Number(!Number.isFinite(value)), 0);
  const warnings = [
    ...new Set(used.flatMap((grid) => grid.warnings)),
    !spin &&
      whole.some(({ components }) => components.length > 1) &&
      "the result has no spin components: only a linear formula keeps those that all its grids have",
    undefinedCount > 0 && `the result is NaN or infinite at ${undefinedCount} of its points`,
  ].filter((warning) => warning !== false);
  const { structure, shape } = model;
  const values = spin?.up ? spin : { total, ...spin };
  // Grids of other kinds, such as a mask, do not change what the result is a component of.
  const alike = variables.filter((variable) => kindOf(variable) === kind);
  const componentName =
    linear || kind !== "field"
      ? commonComponent(alike.flatMap((variable) => componentOf(variable, grids) ?? []))
      : undefined;
  return new VolumetricGrid({ structure, shape, kind, componentName, values, warnings });
}

function componentOf({ name, part }: Variable, grids: ReadonlyMap<string, VolumetricGrid>) {
  const grid = grids.get(name);
  if (part === undefined || grid?.componentName !== "total") return grid?.componentName;
  const named = canonicalName(part as ComponentName);
  return named === "mz" && grid.components.includes("m") ? "m" : named;
}

function sortScope(scope: Readonly<Record<string, VolumetricGrid | number>>) {
  checkArgument(Object(scope) === scope, "give the grids by name, as in { a, b }");
  const constants = new Map([["pi", Math.PI]]);
  const grids = new Map<string, VolumetricGrid>();
  for (const [name, value] of Object.entries(scope)) {
    if (typeof value === "number") constants.set(name, value);
    else {
      checkGrid(value);
      constants.delete(name);
      grids.set(name, value);
    }
  }
  return { constants, grids };
}

function coordinate({ structure, shape }: VolumetricGrid, name: string): Stretches {
  const [nx, ny] = shape;
  const axis = COORDINATES.indexOf(name);
  const [a, b, c] = structure.lattice.matrix.map((vector, n) => vector[axis] / shape[n]);
  const out = new Float64Array(STRETCH_LENGTH);
  return (from, to) => {
    for (let point = from; point < to; point++) {
      const row = Math.floor(point / nx);
      out[point - from] = (point % nx) * a + (row % ny) * b + Math.floor(row / ny) * c;
    }
    return out;
  };
}

/** The components beside the total. A constant shifts both spins, and so leaves their difference. */
function spinComponents(
  { terms, offset }: LinearForm,
  grids: ReadonlyMap<string, VolumetricGrid>,
): Partial<Record<ComponentName, Float64Array>> | undefined {
  const parts = terms.flatMap(([factor, { name }]) => {
    const grid = grids.get(name);
    return grid ? [{ factor, grid }] : [];
  });
  const layout = LAYOUTS.find((names) =>
    parts.every(({ grid }) => names.every((name) => grid.components.includes(name))),
  );
  if (!layout || parts.length === 0) return undefined;
  const sumOf = (name: ComponentName) => {
    const sum = new Float64Array(parts[0].grid.pointCount).fill(isMagnetic(name) ? 0 : offset);
    for (const { factor, grid } of parts) {
      const { values } = grid.component(name);
      for (let i = 0; i < sum.length; i++) sum[i] += factor * values[i];
    }
    return sum;
  };
  const names = layout.filter((name) => name !== "total");
  return Object.fromEntries(names.map((name) => [name, sumOf(name)]));
}
