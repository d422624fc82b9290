import {
  GIGAPASCAL,
  type ChemicalWeightSearch,
  type ClassWeightSearch,
  type FitErrors,
  type QuantityErrors,
  type Scan,
  type WeightTrial,
} from "../../index.ts";
import { indent, table } from "../table.ts";

const KINDS = ["energy", "force", "stress"] as const;
const SHOWN_UNITS = { energy: 1e-3, force: 1, stress: GIGAPASCAL };
const HEADINGS = ["Energy (meV/atom)", "Force (eV/Å)", "Stress (GPa)"];

/** Without exponents for usual sizes, and with no zeros after the last digit that counts. */
export const rounded = (value: number, digits = 3) => String(Number(value.toPrecision(digits)));

const shown = (kind: (typeof KINDS)[number], value: number | undefined) =>
  value === undefined ? "–" : rounded(value / SHOWN_UNITS[kind]);

function errorCells(errors: QuantityErrors): string[] {
  return KINDS.map((kind) => {
    const own = errors[kind];
    return own ? `${shown(kind, own.mae)} (${shown(kind, own.rmse)})` : "–";
  });
}

/** @param sets - Errors by their heading. Classes are listed if there are several. */
export function errorLines(sets: Readonly<Record<string, FitErrors | undefined>>): string[] {
  const rows = Object.entries(sets).flatMap(([name, errors]) => {
    if (errors === undefined) return [];
    const groups = errors.groups.length > 1 ? errors.groups : [];
    return [
      [name, ...errorCells(errors)],
      ...groups.map((own) => [`  ${own.group}`, ...errorCells(own)]),
    ];
  });
  return table([["MAE (RMSE)", ...HEADINGS], ...rows], 1);
}

export function scanLines(name: string, { points, best }: Scan): string[] {
  const rows = points.map(({ value, errors }) => [
    rounded(value) + (value === best.value ? " (chosen)" : ""),
    ...errorCells(errors),
  ]);
  return ["Validation errors in the scan", ...indent(table([[name, ...HEADINGS], ...rows], 1))];
}

export function searchLines(
  search: ClassWeightSearch | ChemicalWeightSearch,
  score: string,
): string[] {
  const { initial, best, trials, history, stoppedBy } = search;
  const row = (name: string, trial: WeightTrial) => [
    name,
    rounded(trial.objective, 5),
    ...KINDS.map((kind) => shown(kind, trial[kind])),
  ];
  const early = {
    generations: "",
    target: "; J is below the target",
    tolerance: "; all members score alike",
  };
  return [
    `Search: ${trials.length} fits in ${history.length} generations${early[stoppedBy]}`,
    ...indent(
      table([[`MAE, ${score}`, "J", ...HEADINGS], row("Initial", initial), row("Best", best)], 1),
    ),
    "",
    ...indent("channels" in search ? channelLines(search) : weightLines(search)),
  ];
}

function weightLines({ groupWeights, regularization }: ClassWeightSearch): string[] {
  const rows = Object.entries(groupWeights).map(([group, weights]) => [
    group,
    ...KINDS.map((kind) => rounded(weights[kind] ?? 0, 4)),
  ]);
  return [
    ...table([["Best weights", "Energy", "Force", "Stress"], ...rows], 1),
    `Regularization ${rounded(regularization, 4)}`,
  ];
}

function channelLines({ channels: { second, third } }: ChemicalWeightSearch): string[] {
  const symbols = Object.keys(second);
  const row = (name: string, own: typeof second) => [
    name,
    ...symbols.map((symbol) => rounded(own[symbol], 4)),
  ];
  const rows = [row("Second channel", second), ...(third ? [row("Third channel", third)] : [])];
  return table([["Best weights", ...symbols], ...rows], 1);
}
