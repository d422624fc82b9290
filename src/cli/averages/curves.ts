// The averages that run along a line.

import { dirname } from "node:path";
import {
  lineProfile,
  macroscopicAverage,
  planarAverage,
  planarMaximum,
  planarMinimum,
  repeatLength,
  travellingBox,
  wholePointAverage,
  type Curve,
  type Vector3,
} from "../../index.ts";
import { Context } from "../context.ts";
import type { Findings } from "../findings.ts";
import { Folder } from "../folder.ts";
import { refuse } from "../options.ts";
import { vacuumFacts, vacuumReport } from "../reports/vacuum.ts";
import { fixed } from "../table.ts";
import {
  positionColumn,
  valueColumn,
  varianceColumn,
  type AverageOptions,
  type Subject,
} from "./subject.ts";

const STATISTICS = {
  mean: ["Planar", planarAverage],
  min: ["Minimum", planarMinimum],
  max: ["Maximum", planarMaximum],
} as const;

export async function planarFindings(subject: Subject, options: AverageOptions): Promise<Findings> {
  const { grid, about } = subject;
  const { axis, statistic, window, wholePoints } = options;
  if (wholePoints && window?.length !== 1) refuse("--whole-points needs one --window");
  const [name, reduce] = STATISTICS[statistic];
  const planar = reduce(grid, axis);
  const repeat = window?.includes("auto") ? repeatLength(grid, { axis }) : undefined;
  const windows = window?.map((width) => (width === "auto" ? (repeat?.length ?? NaN) : width));
  const macroscopic =
    windows &&
    (wholePoints ? wholePointAverage(planar, windows[0]) : macroscopicAverage(planar, windows));

  const context = new Context(new Folder(dirname(about.file)), options);
  const workFunction = subject.hasVacuumLevel
    ? await vacuumReport(grid, context, { axis })
    : undefined;
  const warnings = [
    ...(workFunction ?? grid).warnings,
    ...(repeat?.warnings ?? []),
    ...context.warnings,
  ];
  if (options.fermi !== undefined && !workFunction) {
    warnings.push(`there is no work function: that needs a potential with vacuum along ${axis}`);
  }
  const { positions, values, height } = planar;
  return {
    json: {
      ...about,
      axis,
      statistic,
      height,
      windows,
      workFunction,
      positions,
      planar: values,
      macroscopic: macroscopic?.values,
    },
    warnings,
    caption: `${subject.caption} along ${axis}, period ${fixed(height, 5)} Å`,
    columns: [
      positionColumn(positions),
      valueColumn(subject, name, values),
      ...(macroscopic ? [valueColumn(subject, "Macroscopic", macroscopic.values)] : []),
    ],
    facts: [
      repeat && ["Repeat length", `${fixed(repeat.length, 4)} Å`],
      ...(workFunction ? vacuumFacts(workFunction) : []),
    ],
    draw: drawCurves(subject, macroscopic ? { [name]: planar, Macroscopic: macroscopic } : planar),
  };
}

export function lineFindings(subject: Subject, options: AverageOptions): Findings {
  const { to = refuse("a line needs --to"), points } = options;
  const from = startOf(options);
  const line = lineProfile(subject.grid, from, to, { points });
  const { positions, values } = line;
  return {
    json: { ...subject.about, from, to, positions, values },
    warnings: subject.grid.warnings,
    caption: `${subject.caption} from (${from.join(", ")}) to (${to.join(", ")})`,
    columns: [positionColumn(positions), valueColumn(subject, "Value", values)],
    draw: drawCurves(subject, line),
  };
}

export function travellingFindings(subject: Subject, options: AverageOptions): Findings {
  const { box: size = refuse("--step needs --box"), step, points: count, centred } = options;
  const origin = startOf(options);
  const boxes = travellingBox(subject.grid, origin, size, { step, count, centred });
  const { positions, values, variances, stepLength } = boxes;
  return {
    json: { ...subject.about, origin, size, step, stepLength, positions, values, variances },
    warnings: subject.grid.warnings,
    caption: `${subject.caption} in a ${size.join("×")} box, in steps of ${fixed(stepLength, 5)} Å`,
    columns: [
      positionColumn(positions),
      valueColumn(subject, "Mean", values),
      varianceColumn(subject, variances),
    ],
    draw: drawCurves(subject, boxes),
  };
}

function startOf({ at }: AverageOptions): Vector3 {
  return at?.length === 1 ? at[0] : refuse("give the start with one --at");
}

function drawCurves(
  { label }: Subject,
  curves: Curve | Record<string, Curve>,
): NonNullable<Findings["draw"]> {
  return (plot, frame) => plot.plotProfile(curves, { ...frame, label });
}
