import { checkArgument } from "../core/errors.ts";
import { GIGAPASCAL } from "../core/units.ts";
import { FAINT, INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { countAxis, curve, logAxis, logPlace } from "./histories.ts";
import type { Figure, FigureOptions, Mark } from "./model.ts";

interface Entry {
  readonly step: number | undefined;
}

interface Estimate extends Entry {
  readonly value: number;
  readonly threshold: number;
}

/** The course of on-the-fly learning, in the library's units. An `MlLogfile` is one. */
export interface ErrorHistory {
  /** The RMSE on the training set after each refit. */
  readonly errors: readonly (Entry & Readonly<Record<"energy" | "force" | "stress", number>>)[];
  /** The largest predicted force error. */
  readonly predictedErrors: readonly Estimate[];
  readonly spillingFactors?: readonly Estimate[] | undefined;
  /** What `learnOnTheFly` has in place of the spilling factor. */
  readonly extrapolations?: readonly Estimate[] | undefined;
  readonly steps?: readonly { readonly step: number; readonly calculated: boolean }[] | undefined;
}

/**
 * Errors against the step on logarithmic axes: of the force, predicted and on the training set, with
 * the threshold and the steps that were calculated; of the energy and stress; and the spilling factor.
 * @example plotErrorHistory(parseMlLogfile(readFileSync("ML_LOGFILE")))
 */
export function plotErrorHistory(history: ErrorHistory, options: FigureOptions = {}): Figure {
  const {
    errors,
    predictedErrors,
    spillingFactors = [],
    extrapolations = [],
    steps = [],
  } = history;
  const lists = [errors, predictedErrors, spillingFactors, extrapolations];
  const longest = Math.max(...lists.map(({ length }) => length));
  // Without step numbers, lists end together: training errors begin only after the first fit.
  const along = <T extends Entry>(list: readonly T[], valueOf: (entry: T) => number) => ({
    x: list.map(({ step }, n) => step ?? longest - list.length + n + 1),
    y: list.map((entry) => logPlace(valueOf(entry))),
  });
  const estimates = (list: readonly Estimate[], label: string): Mark[] => [
    curve({ ...along(list, ({ value }) => value), color: seriesColor(0), width: 0.6, label }),
    curve({
      ...along(list, ({ threshold }) => threshold),
      color: FAINT,
      dashed: true,
      label: "Threshold",
    }),
  ];
  const training = (kind: "energy" | "force" | "stress", unit: number) =>
    curve({
      ...along(errors, (entry) => entry[kind] / unit),
      color: seriesColor(1),
      label: "Training RMSE",
    });
  const calculated = new Set(steps.flatMap(({ step, calculated }) => (calculated ? step : [])));
  const sampled = predictedErrors.filter(({ step = NaN }) => calculated.has(step));

  const contents = Object.entries({
    "Force error (eV/Å)": [
      ...estimates(predictedErrors, "Predicted"),
      training("force", 1),
      {
        kind: "dots",
        ...along(sampled, ({ value }) => value),
        radius: 1.1,
        color: INK,
        label: "Calculated",
      } as const,
    ],
    "Energy error (meV/atom)": [training("energy", 1e-3)],
    "Stress error (GPa)": [training("stress", GIGAPASCAL)],
    "Spilling factor": estimates(spillingFactors, "Largest"),
    Extrapolation: estimates(extrapolations, "Largest"),
  })
    .map(([label, marks]) => ({ label, marks: marks.filter(({ y }) => y.some(Number.isFinite)) }))
    .filter(({ marks }) => marks.length > 0);
  checkArgument(contents.length > 0, "the history holds no error to draw");

  const hasSteps = lists.some((list) => list.at(0)?.step !== undefined);
  const x = countAxis(
    contents.flatMap(({ marks }) => marks.flatMap((mark) => mark.x)),
    hasSteps ? "Step" : "Entry in the log",
  );
  const columns = contents.length === 4 ? 2 : contents.length;
  const rowCount = contents.length / columns;
  const { width, height, title } = frameOf(options, 250 * columns, 200 * rowCount);
  const panels = contents.map(({ label, marks }, n) => ({
    width: width / columns,
    height: height / rowCount,
    title: n === 0 ? title : undefined,
    x,
    y: logAxis(marks, label),
    marks,
  }));
  return createFigure([panels.slice(0, columns), panels.slice(columns)].slice(0, rowCount));
}
