import type { VolumetricGrid } from "../../index.ts";
import { fixed, type Fact } from "../table.ts";

export type GridReport = ReturnType<typeof gridReport>;

export function gridReport(file: string, grid: VolumetricGrid) {
  const { kind, unit, shape, components, values } = grid;
  let [minimum, maximum] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < minimum) minimum = values[i];
    if (values[i] > maximum) maximum = values[i];
  }
  const moments = components.filter((name) => name.startsWith("m"));
  const isDensity = kind === "density";
  return {
    file,
    kind,
    unit,
    shape,
    components,
    minimum,
    maximum,
    mean: grid.mean(),
    electrons: isDensity ? grid.integrate() : undefined,
    magneticMoment:
      isDensity && moments.length > 0
        ? moments.map((name) => grid.component(name).integrate())
        : undefined,
  };
}

export function gridFacts(report: GridReport): Fact[] {
  const { file, kind, unit, shape, components, minimum, maximum, electrons, magneticMoment } =
    report;
  const range = `${minimum.toPrecision(4)} to ${maximum.toPrecision(4)} ${unit}`.trim();
  return [
    [file, `${kind}, ${shape.join("×")} points, ${range}`],
    components.length > 1 ? ["  Components", components.join(", ")] : undefined,
    electrons === undefined ? undefined : ["  Electrons", fixed(electrons, 4)],
    magneticMoment && [
      "  Moment",
      `${magneticMoment.map((moment) => fixed(moment, 4)).join(", ")} μB`,
    ],
  ];
}
