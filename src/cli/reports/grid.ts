import type { VolumetricGrid } from "../../index.ts";
import { fixed, type Fact } from "../table.ts";

export type GridReport = ReturnType<typeof gridReport>;

export function gridReport(file: string, grid: VolumetricGrid) {
  const { kind, unit, shape, components, componentName, values } = grid;
  let [minimum, maximum] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < minimum) minimum = values[i];
    if (values[i] > maximum) maximum = values[i];
  }
  const moments = components.filter((name) => name.startsWith("m"));
  const isDensity = kind === "density";
  const isMoment = componentName.startsWith("m");
  const integrals = isMoment ? [grid] : moments.map((name) => grid.component(name));
  return {
    file,
    kind,
    unit,
    shape,
    component: componentName === "total" ? undefined : componentName,
    components,
    minimum,
    maximum,
    mean: grid.mean(),
    electrons: isDensity && !isMoment ? grid.integrate() : undefined,
    magneticMoment:
      isDensity && integrals.length > 0 ? integrals.map((moment) => moment.integrate()) : undefined,
  };
}

export function gridFacts(report: GridReport): Fact[] {
  const { file, kind, unit, shape, components, minimum, maximum, electrons, magneticMoment } =
    report;
  const range = `${minimum.toPrecision(4)} to ${maximum.toPrecision(4)} ${unit}`.trim();
  return [
    [file, `${kind}, ${shape.join("×")} points, ${range}`],
    report.component && ["  Component", report.component],
    components.length > 1 ? ["  Components", components.join(", ")] : undefined,
    electrons === undefined ? undefined : ["  Electrons", fixed(electrons, 4)],
    magneticMoment && [
      "  Moment",
      `${magneticMoment.map((moment) => fixed(moment, 4)).join(", ")} μB`,
    ],
  ];
}
