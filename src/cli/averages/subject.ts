// The grid that `average` works on, and its options.

import { existsSync } from "node:fs";
import {
  electricField,
  gridGradient,
  type ComponentName,
  type GridKind,
  type Vector3,
  type VectorField,
  type VolumetricGrid,
} from "../../index.ts";
import type { ContextOptions } from "../context.ts";
import { readGrid, type GridInputOptions } from "../files.ts";
import type { Column, FindingsOptions } from "../findings.ts";
import { fileIn } from "../folder.ts";
import { fixed, withUnit } from "../table.ts";

export interface AverageOptions extends FindingsOptions, ContextOptions, GridInputOptions {
  readonly component: ComponentName;
  readonly gradient?: keyof VectorField;
  readonly field?: keyof VectorField;
  readonly axis: "a" | "b" | "c";
  readonly statistic: "mean" | "min" | "max";
  readonly window?: (number | "auto")[];
  readonly wholePoints?: boolean;
  readonly at?: Vector3[];
  readonly box?: Vector3;
  readonly centred?: boolean;
  readonly step?: Vector3;
  readonly to?: Vector3;
  readonly points?: number;
  readonly sphere?: number;
  readonly onSite?: string;
  readonly activeSpace?: boolean;
  readonly maxVariance?: number;
  readonly ipr?: boolean;
}

export interface Subject {
  readonly grid: VolumetricGrid;
  /** What every kind of average has in its JSON. */
  readonly about: {
    readonly file: string;
    readonly kind: GridKind;
    readonly component: ComponentName;
    readonly unit: string;
  };
  /** The file and what is taken from it. */
  readonly caption: string;
  /** For a figure's axis. */
  readonly label: string;
  /** False for a magnetic component, or a part of a potential such as xc. */
  readonly hasVacuumLevel: boolean;
}

/** The selections, of --component or of FILE:SELECTION, that have a vacuum level. */
const WHOLE_POTENTIAL = /^(total|(total)?(up|down)|ionic\+hartree|hartree\+ionic)$/i;

export async function loadSubject(path: string, options: AverageOptions): Promise<Subject> {
  const { component, gradient, field } = options;
  const file = fileIn(path, "LOCPOT", "CHGCAR");
  const source = (await readGrid(file, { ...options, components: [component] })).component(
    component,
  );
  const selection = existsSync(file) ? component : file.slice(file.lastIndexOf(":") + 1);
  let [grid, quantity, unit] = [source, source.quantity.name, source.unit];
  if (field) {
    [grid, quantity, unit] = [electricField(source)[field], `Field, ${field}`, "V/Å"];
  } else if (gradient) {
    const perLength = unit.endsWith("³") ? unit.replace("³", "⁴") : `${unit || "1"}/Å`;
    [grid, quantity, unit] = [gridGradient(source)[gradient], `Gradient, ${gradient}`, perLength];
  }
  const derived = grid === source ? "" : `, ${quantity.toLowerCase()}`;
  return {
    grid,
    about: { file, kind: grid.kind, component, unit },
    caption: `${file}: ${source.kind} (${selection}${derived})`,
    label: withUnit(quantity, unit),
    hasVacuumLevel: WHOLE_POTENTIAL.test(selection.replace(/[\s()_]/g, "")),
  };
}

export function valueColumn({ about }: Subject, name: string, cells: ArrayLike<number>): Column {
  const format = (value: number) =>
    about.kind === "potential" ? fixed(value, 6) : value.toExponential(6);
  return { heading: withUnit(name, about.unit), cells, format };
}

export function varianceColumn({ about: { unit } }: Subject, cells: ArrayLike<number>): Column {
  const squared = unit.includes("/") ? `(${unit})²` : unit && `${unit}²`;
  return {
    heading: withUnit("Variance", squared),
    cells,
    format: (value) => value.toExponential(3),
  };
}

export function positionColumn(cells: ArrayLike<number>, heading = "Position (Å)"): Column {
  return { heading, cells, format: (value) => fixed(value, 5) };
}

export function siteColumns(sites: readonly Vector3[]): Column[] {
  return ["a", "b", "c"].map((axis, d) =>
    positionColumn(
      sites.map((site) => site[d]),
      axis,
    ),
  );
}
