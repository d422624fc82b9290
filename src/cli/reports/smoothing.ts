import type { VolumetricGrid } from "../../index.ts";
import { facts, fixed, table } from "../table.ts";

/** The filter that was applied, and for a fitted one where it came from. */
export type FilterReport = (
  | { readonly kind: "gaussian"; readonly sigma: number; readonly l0?: number }
  | { readonly kind: "power-law"; readonly prefactor: number; readonly exponent: number }
  | { readonly kind: "low-pass"; readonly cutoff: number }
) & { readonly reference?: string; readonly shells?: number };

type SmoothingReport = ReturnType<typeof changeOf> & {
  readonly file: string;
  readonly output: string | undefined;
  readonly filter: FilterReport;
};

export function changeOf(before: VolumetricGrid, after: VolumetricGrid) {
  return { kind: before.kind, unit: before.unit, before: measure(before), after: measure(after) };
}

function measure(grid: VolumetricGrid) {
  const { values, kind } = grid;
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  return {
    electrons: kind === "density" ? grid.integrate() : undefined,
    mean: grid.mean(),
    min,
    max,
  };
}

export function smoothingLines(report: SmoothingReport): string[] {
  const { file, output, filter, unit, before, after } = report;
  const row = (label: string, key: keyof typeof before) => [
    label,
    ...[before, after].map((values) => fixed(values[key] ?? NaN, 6)),
  ];
  const inUnit = (label: string) => (unit ? `${label} (${unit})` : label);
  return [
    ...facts([
      ["Grid", file],
      ["Filter", describe(filter)],
      filter.reference === undefined
        ? undefined
        : ["Fitted to", `${filter.shells} shells of ${filter.reference}`],
      output === undefined ? undefined : ["Written to", output],
    ]),
    "",
    ...table(
      [
        ["", "Before", "After"],
        before.electrons === undefined
          ? row(inUnit("Mean"), "mean")
          : row("Electrons", "electrons"),
        row(inUnit("Minimum"), "min"),
        row(inUnit("Maximum"), "max"),
      ],
      1,
    ),
  ];
}

function describe(filter: FilterReport): string {
  if (filter.kind === "low-pass") return `low-pass, |G| ≤ ${filter.cutoff} 1/Å`;
  if (filter.kind === "power-law") {
    const { prefactor, exponent } = filter;
    return `power law, |c(G)/c(0)| ≤ ${prefactor.toPrecision(6)} |G|^${fixed(exponent, 5)}`;
  }
  const decay = filter.l0 === undefined ? "" : `, from l0 = ${fixed(filter.l0, 5)} Å`;
  return `Gaussian, σ = ${fixed(filter.sigma, 5)} Å${decay}`;
}
