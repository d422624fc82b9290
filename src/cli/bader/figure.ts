import { Option } from "commander";
import type { BaderPartition } from "../../index.ts";
import { alongOption, figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import type { Direction } from "../../index.ts";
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
  const { cut, through, throughAtoms, margin, show, along } = options;
  const atoms = show && indicesOf(partition, { of: "atoms", ranges: show });
  const slicer =
    (cut ?? through ?? throughAtoms ?? margin) === undefined
      ? undefined
      : slicerFor({
          ...(cut && { cut }),
          ...(through && { through }),
          ...(throughAtoms && { throughAtoms }),
          ...(margin !== undefined && { margin }),
          component: "total",
        });
  return saveFigure(
    options,
    (plot, frame) => {
      const look = { ...frame, select: atoms && { atoms } };
      return slicer
        ? plot.plotBasinSlice(partition, slicer(partition.density), look)
        : plot.plotBasins(partition, { ...look, along });
    },
    partition.warnings,
  );
}
