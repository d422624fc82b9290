import { checkArgument } from "../core/errors.ts";
import type { DynamicsFrame } from "../dynamics/md/types.ts";
import type { Relaxation } from "../dynamics/relax/types.ts";
import { INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark, Panel, PlotAxis } from "./model.ts";

/** The numbers of a frame that {@link plotDynamics} draws. A `DynamicsFrame` has them all. */
export type DynamicsSample = Pick<
  DynamicsFrame,
  "time" | "temperature" | "energy" | "pressureGPa" | "conservedEnergy" | "volume"
> & { readonly targetTemperature?: number | undefined };

type Chart = Pick<Panel, "x" | "y" | "marks">;

/** More points than a curve has room for; a longer one keeps the extremes of each stretch. */
const MOST_POINTS = 2000;

/** Up to so many steps are marked with dots. */
const MOST_DOTS = 60;

const VOLUME: FigureText = [
  { text: "Volume (Å" },
  { text: "3", style: "superscript" },
  { text: ")" },
];

function thinned(x: readonly number[], y: readonly number[]): { x: number[]; y: number[] } {
  const stretch = Math.ceil((2 * x.length) / MOST_POINTS);
  const kept = new Set([0, x.length - 1]);
  for (let from = 0; from < x.length; from += stretch) {
    let [low, high] = [from, from];
    for (let i = from; i < Math.min(from + stretch, x.length); i++) {
      if (y[i] < y[low]) low = i;
      if (y[i] > y[high]) high = i;
    }
    kept.add(low).add(high);
  }
  const order = [...kept].sort((a, b) => a - b);
  return { x: order.map((i) => x[i]), y: order.map((i) => y[i]) };
}

/** The charts in rows of two or three. The last fills its row. */
function gridOf(charts: readonly Chart[], options: FigureOptions): Panel[][] {
  const columns = charts.length === 3 || charts.length > 4 ? 3 : 2;
  const rows = Math.ceil(charts.length / columns);
  const { width, height, title } = frameOf(options, columns === 2 ? 460 : 620, 180 * rows);
  const panels = charts.map((chart, n) => ({
    ...chart,
    width: (width / columns) * (n === charts.length - 1 ? rows * columns - n : 1),
    height: height / rows,
    title: n === 0 ? title : undefined,
  }));
  return Array.from({ length: rows }, (_, row) => panels.slice(row * columns, (row + 1) * columns));
}

/** An axis of base-10 logarithms, from one power of ten to another. */
function decades(logarithms: readonly number[], label: FigureText): PlotAxis {
  const [least, most] = rangeOf(logarithms);
  const [low, high] = [Math.floor(least), Math.ceil(most)];
  const stride = Math.ceil((high - low) / 5);
  const powers = Array.from({ length: high - low + 1 }, (_, n) => low + n);
  const ticks = powers
    .filter((power) => power % stride === 0)
    .map((at) => ({
      at,
      label: [
        { text: "10" },
        { text: String(at).replace("-", "−"), style: "superscript" as const },
      ],
    }));
  return { range: [low, high], label, ticks };
}

/**
 * How a relaxation converged: the enthalpy above its lowest value, the largest force and, if the cell
 * was free, the largest stress and the volume.
 * @example plotRelaxation(relax(structure, potential, { cell: "full" }))
 */
export function plotRelaxation(
  relaxation: Pick<Relaxation, "history" | "warnings">,
  options: FigureOptions = {},
): Figure {
  const { history = [], warnings } = Object(relaxation) as Partial<Relaxation>;
  checkArgument(history.length > 0, "expected the result of relax");
  const steps = history.map(({ step }) => step);
  const last = Math.max(1, steps[steps.length - 1]);
  const ticks = last > 5 ? undefined : steps.map((at) => ({ at, label: String(at) }));
  const x: PlotAxis = { range: [-0.03 * last, 1.03 * last], label: "Step", ticks };
  const curve = (values: number[], y: PlotAxis, series: number): Chart => {
    const points = { ...thinned(steps, values), color: seriesColor(series) };
    const dots: Mark[] = steps.length > MOST_DOTS ? [] : [{ kind: "dots", ...points, radius: 1.6 }];
    return { x, y, marks: [{ kind: "line", ...points }, ...dots] };
  };
  const falling = (values: number[], label: FigureText, series: number) => {
    const logarithms = values.map((value) => (value > 0 ? Math.log10(value) : NaN));
    return curve(logarithms, decades(logarithms, label), series);
  };
  const column = (key: keyof (typeof history)[number]) => history.map((step) => step[key]);
  const lowest = column("enthalpy").reduce((a, b) => Math.min(a, b));
  const name = history.some(({ enthalpy, energy }) => enthalpy !== energy) ? "Enthalpy" : "Energy";
  const [volumes, stresses, forces] = [
    column("volume"),
    column("maxStressGPa"),
    column("maxForce"),
  ];
  const hasFreeCell = stresses.some(Boolean);
  const charts = [
    falling(
      column("enthalpy").map((value) => value - lowest),
      `${name} − lowest (eV)`,
      0,
    ),
    ...(forces.some(Boolean) || !hasFreeCell ? [falling(forces, "Largest force (eV/Å)", 1)] : []),
    ...(hasFreeCell ? [falling(stresses, "Largest stress (GPa)", 2)] : []),
    ...(varies(volumes)
      ? [curve(volumes, { range: rangeOf(volumes, 0.06), label: VOLUME }, 3)]
      : []),
  ];
  return createFigure(gridOf(charts, options), warnings);
}

function varies(volumes: readonly number[]): boolean {
  return volumes.some((volume) => Math.abs(volume / volumes[0] - 1) > 1e-12);
}

/**
 * The temperature, potential energy, pressure and drift of the conserved energy against time, and
 * the volume if it varies. A cluster has no pressure. The frames are read once and not kept.
 * @example plotDynamics(runDynamics(structure, potential, options))
 */
export function plotDynamics(
  frames: Iterable<DynamicsSample>,
  options: FigureOptions = {},
): Figure {
  checkArgument(Symbol.iterator in Object(frames), "expected the frames of runDynamics");
  let warnings: readonly string[] | undefined;
  const samples = Array.from(frames, (frame: DynamicsSample & Partial<DynamicsFrame>) => {
    const { time, temperature, targetTemperature, energy, conservedEnergy, volume } = frame;
    const isCluster = frame.structure?.periodic.includes(true) === false;
    warnings = frame.warnings;
    return {
      time,
      temperature,
      target: frame.settings && !frame.settings.thermostat ? NaN : (targetTemperature ?? NaN),
      energy,
      pressure: isCluster ? NaN : frame.pressureGPa,
      conservedEnergy,
      volume,
    };
  });
  checkArgument(samples.length > 1, "a figure of a run needs two frames or more");
  const column = (key: keyof (typeof samples)[number]) => samples.map((sample) => sample[key]);
  const times = column("time").map((time) => time / 1000);
  const x = { range: rangeOf(times), label: "Time (ps)" };
  const chart = (values: number[], label: FigureText, series: number, guide: number[] = []) => {
    const marks: Mark[] = [
      { kind: "line", ...thinned(times, values), color: seriesColor(series), width: 0.7 },
    ];
    if (guide.some(Number.isFinite))
      marks.push({ kind: "line", ...thinned(times, guide), color: INK, width: 0.7, dashed: true });
    return { x, y: { range: rangeOf([...values, ...guide], 0.06), label }, marks };
  };
  const drift = column("conservedEnergy").map(
    (value) => 1000 * (value - samples[0].conservedEnergy),
  );
  const [pressures, volumes] = [column("pressure"), column("volume")];
  const charts = [
    chart(column("temperature"), "Temperature (K)", 1, column("target")),
    chart(column("energy"), "Potential energy (eV)", 0),
    ...(pressures.some(Number.isFinite) ? [chart(pressures, "Pressure (GPa)", 2)] : []),
    ...(varies(volumes) ? [chart(volumes, VOLUME, 3)] : []),
    chart(drift, "Δ conserved energy (meV)", 6),
  ];
  return createFigure(gridOf(charts, options), warnings);
}
