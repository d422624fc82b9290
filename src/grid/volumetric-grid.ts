import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import { product } from "../core/strided.ts";
import { linearCombination, sum } from "../numeric/sum.ts";
import type { Structure } from "../structure/structure.ts";
import {
  COMPONENT_NAMES,
  GRID_KINDS,
  canonicalName,
  commonComponent,
  recipeFor,
  type ComponentAlias,
  type ComponentName,
  type GridKind,
} from "./components.ts";
import { quantityOf, type Quantity } from "./quantity.ts";
import { checkRestart, type BlockRestartData } from "./restart.ts";

/** Points along a, b and c. */
export type GridShape = readonly [number, number, number];

/** What a {@link VolumetricGrid} is made from. The arrays are taken over, not copied. */
export interface VolumetricGridData {
  readonly structure: Structure;
  readonly shape: GridShape;
  readonly kind: GridKind;
  /** The values, or with spin the arrays by name: `{ up, down }`, `{ total, m }`, `{ total, mx, my, mz }`. */
  readonly values: Float64Array | Readonly<Partial<Record<ComponentName, Float64Array>>>;
  /** Which component of another grid the values are; `total` by default. */
  readonly componentName?: ComponentName | undefined;
  readonly warnings?: readonly string[] | undefined;
  readonly restart?: readonly BlockRestartData[] | undefined;
}

/**
 * A periodic function sampled over a cell. Point (i, j, k) lies at fractional (i/N₁, j/N₂, k/N₃)
 * and has the index i + N₁(j + N₂k). A grid never changes, so treat its arrays as read-only.
 * @example
 * const rho = parseChgcar(bytes);
 * rho.integrate(); // electrons
 * rho.component("m").integrate(); // μB
 */
export class VolumetricGrid {
  readonly structure: Structure;
  readonly shape: GridShape;
  readonly kind: GridKind;
  /** `total`, unless this is what {@link VolumetricGrid.component} took from a grid with spin. */
  readonly componentName: ComponentName;
  /** What is doubtful about the values. */
  readonly warnings: readonly string[];
  /** The arrays from which the other components follow, as the constructor takes them. */
  readonly storedComponents: Readonly<Partial<Record<ComponentName, Float64Array>>>;
  // Private, so that `{ ...grid, values }` does not hand the records to other values.
  readonly #restart: readonly BlockRestartData[] | undefined;
  #total: Float64Array | undefined;

  constructor(data: VolumetricGridData) {
    const {
      structure,
      shape,
      kind,
      values,
      componentName = "total",
      warnings = [],
      restart,
    } = data;
    checkChoice("the grid's kind", kind, GRID_KINDS);
    checkChoice("the component", componentName, COMPONENT_NAMES);
    checkArgument(
      (shape.length as number) === 3 && shape.every((n) => Number.isInteger(n) && n > 0),
      `a grid's shape is three positive whole numbers, not ${String(shape)}`,
    );
    this.structure = structure;
    this.shape = [...shape];
    this.kind = kind;
    this.componentName = componentName;
    this.warnings = warnings;
    checkArgument(!Array.isArray(values), "a grid's values must be a Float64Array");
    this.storedComponents = "length" in values ? { total: values } : { ...values };
    const entries = Object.entries(this.storedComponents);
    checkArgument(entries.length > 0, "a grid needs values");
    for (const [name, { length }] of entries) {
      checkChoice("the component", name, COMPONENT_NAMES);
      checkArgument(
        length === this.pointCount,
        `a ${shape.join("×")} grid needs ${this.pointCount} values, not ${length}`,
      );
    }
    if (restart) checkRestart(restart, entries.length, structure.atomCount);
    this.#restart = restart;
  }

  /**
   * For each block of the VASP file that was read, the augmentation records and numbers for each
   * atom, if it has any. They belong to these very values, so no grid made from this one has them.
   */
  get restart(): readonly BlockRestartData[] | undefined {
    return this.#restart;
  }

  get pointCount(): number {
    return product(this.shape);
  }

  /** The unit of {@link VolumetricGrid.values}; empty for the ELF and for a field. */
  get unit(): string {
    return this.quantity.unit;
  }

  /** The name and the unit of the values, such as Magnetisation and μB/Å³. */
  get quantity(): Quantity {
    return quantityOf(this.kind, this.componentName);
  }

  /** The total, first index fastest. For a potential or ELF with spin, the mean of up and down. */
  get values(): Float64Array {
    return (this.#total ??= this.#valuesOf("total"));
  }

  /** The components that {@link VolumetricGrid.component} can give. */
  get components(): ComponentName[] {
    return COMPONENT_NAMES.filter((name) => recipeFor(name, this.storedComponents, this.kind));
  }

  /**
   * One spin component as a grid of its own. Vector components are in the frame of SAXIS, and a
   * collinear `m` also answers to `mz`. For a potential, `m` is (up − down)/2.
   */
  component(name: ComponentName | ComponentAlias): VolumetricGrid {
    let wanted = canonicalName(name);
    if (wanted === "mz" && this.components.includes("m")) wanted = "m";
    if (wanted === "total" || wanted === this.componentName)
      return this.with({ values: this.values });
    return this.with({ values: this.#valuesOf(wanted), componentName: wanted });
  }

  /** A copy with some fields replaced, and without the restart data unless they are given. */
  with(changes: Partial<VolumetricGridData>): VolumetricGrid {
    const { structure, shape, kind, componentName, warnings, storedComponents: values } = this;
    return new VolumetricGrid({
      structure,
      shape,
      kind,
      componentName,
      warnings,
      values,
      ...changes,
    });
  }

  /** The sum, with this grid's atoms and the components that both grids have. */
  add(other: VolumetricGrid): VolumetricGrid {
    return this.#combine(other, 1);
  }

  /** The difference, with this grid's atoms and the components that both grids have. */
  subtract(other: VolumetricGrid): VolumetricGrid {
    return this.#combine(other, -1);
  }

  /** Every component times a factor. */
  scale(factor: number): VolumetricGrid {
    checkArgument(Number.isFinite(factor), `cannot scale a grid by ${factor}`);
    const scaled = Object.entries(this.storedComponents).map(
      ([name, values]) => [name, values.map((value) => factor * value)] as const,
    );
    return this.with({ values: Object.fromEntries(scaled) });
  }

  /** The integral of the values over the cell, in their unit times Å³: electrons for a density. */
  integrate(): number {
    return this.mean() * this.structure.lattice.volume;
  }

  /** The average of the values over the cell. */
  mean(): number {
    return sum(this.values) / this.pointCount;
  }

  #valuesOf(name: ComponentName): Float64Array {
    const recipe = recipeFor(name, this.storedComponents, this.kind);
    if (recipe) return recipe();
    const message = `this grid has no component "${name}"; it has ${this.components.join(", ")}`;
    throw new BravaisError("missing-data", message);
  }

  #combine(other: VolumetricGrid, sign: number): VolumetricGrid {
    checkGrid(other);
    checkSameGrid(this, other);
    if (this.kind !== other.kind) {
      throw new BravaisError(
        "incompatible",
        `the grids' kinds differ: ${this.kind} and ${other.kind}`,
      );
    }
    const shared = this.components.filter((name) => other.components.includes(name));
    if (shared.length === 0) {
      throw new BravaisError("incompatible", "the grids have no spin component in common");
    }
    // This grid's own arrays fix all the rest, if the other grid can match them.
    const own = COMPONENT_NAMES.filter((name) => name in this.storedComponents);
    const names = own.every((name) => shared.includes(name)) ? own : shared;
    const sums = names.map(
      (name) =>
        [name, linearCombination(1, this.#valuesOf(name), sign, other.#valuesOf(name))] as const,
    );
    return this.with({
      values: Object.fromEntries(sums),
      componentName: combinedName(this, other, sign),
      warnings: [...new Set([...this.warnings, ...other.warnings])],
    });
  }
}

/** Up less down is the magnetisation. */
function combinedName(first: VolumetricGrid, second: VolumetricGrid, sign: number): ComponentName {
  const names = [first.componentName, second.componentName];
  const isMoment = sign < 0 && first.kind === "density" && names.join() === "up,down";
  return isMoment ? "m" : commonComponent(names);
}

/** Guards against what JavaScript callers pass in place of a grid, such as its values. */
export function checkGrid(grid: VolumetricGrid): void {
  checkArgument(
    typeof (grid as Partial<VolumetricGrid> | null | undefined)?.component === "function",
    "expected a VolumetricGrid",
  );
}

/** Refuses two grids whose points do not coincide. */
export function checkSameGrid(first: VolumetricGrid, second: VolumetricGrid): void {
  const [shape, otherShape] = [first, second].map((grid) => grid.shape.join("×"));
  if (shape !== otherShape) {
    throw new BravaisError("incompatible", `the grids' shapes differ: ${shape} and ${otherShape}`);
  }
  if (!first.structure.lattice.equals(second.structure.lattice)) {
    throw new BravaisError("incompatible", "the grids' cells differ; are they from the same run?");
  }
}

/** For a message that says why a grid will not do. */
export function describeGrid({ kind, componentName }: VolumetricGrid): string {
  const part = componentName === "total" ? "" : `, and it is the component ${componentName}`;
  return `this grid's kind is ${kind}${part}`;
}
