import { Option } from "commander";
import type { BaderPartition, Direction } from "../../index.ts";
import { alongOption, figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { refuse } from "../options.ts";
import { planeOptions, slicerFor, type PlaneOptions } from "../slice-planes.ts";
import { indicesOf, parseRanges, type VolumeRequest } from "./volumes.ts";

export interface BasinFigureOptions
  extends FigureFileOptions, Pick<PlaneOptions, "cut" | "through" | "throughAtoms" | "margin"> {
  readonly show?: VolumeRequest["ranges"];
  readonly along?: Direction;
}

const PLANES = ["cut", "through", "throughAtoms"];

/** `--plot` first, and then those that need it. */
export function basinFigureOptions(): Option[] {
  return [
    ...figureOptions("the atoms' basins, in 3-D or on a plane,"),
    ...planeOptions().filter((option) => [...PLANES, "margin"].includes(option.attributeName())),
    new Option("--show <list>", "draw only these atoms' basins, as 1,3-5").argParser(parseRanges),
    alongOption().conflicts([...PLANES, "margin"]),
  ];
}

export function saveBasinFigure(
  partition: BaderPartition,
  options: BasinFigureOptions,
): Promise<void> {
  const { cut, through, throughAtoms, show, along } = options;
  const atoms = show && indicesOf(partition, { of: "atoms", ranges: show });
  if (options.margin !== undefined && !through && !throughAtoms)
    refuse("--margin needs --through or --through-atoms");
  return saveFigure(
    options,
    (plot, frame) => {
      const look = { ...frame, select: atoms && { atoms } };
      if (!(cut ?? through ?? throughAtoms)) return plot.plotBasins(partition, { ...look, along });
      // The charge, since interpolation rings at the cusps of an all-electron reference.
      const slice = slicerFor({ ...options, method: "cubic", component: "total" })(
        partition.density,
      );
      return plot.plotBasinSlice(partition, slice, look);
    },
    partition.warnings,
  );
}
