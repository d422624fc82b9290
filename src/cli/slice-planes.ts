// The ways in which the command `slice` is told its plane.

import { InvalidArgumentError, Option } from "commander";
import {
  constantCurrentStm,
  constantHeightStm,
  displacementBetween,
  sliceGrid,
  sliceGridThrough,
  type ComponentName,
  type GridSlice,
  type InterpolationMethod,
  type LatticeSlice,
  type PlaneNormal,
  type StmImage,
  type Structure,
  type Vector3,
  type VolumetricGrid,
} from "../index.ts";
import {
  axisOption,
  numberOption,
  numbersOf,
  parseNumber,
  parseVector,
  refuse,
} from "./options.ts";

export interface PlaneOptions {
  readonly cut?: readonly ["a" | "b" | "c", number];
  readonly through?: readonly [Vector3, Vector3, Vector3];
  readonly throughAtoms?: Vector3;
  readonly stmHeight?: number;
  readonly stmCurrent?: number;
  readonly normal?: PlaneNormal;
  readonly cartesian?: boolean;
  readonly margin?: number;
  readonly step?: number;
  readonly method?: InterpolationMethod;
  readonly axis?: "a" | "b" | "c";
  readonly face?: "top" | "bottom";
  readonly component: ComponentName;
}

const THROUGH = ["through", "throughAtoms"];
const STM = ["stmHeight", "stmCurrent"];
const PLANES = ["cut", ...THROUGH, ...STM];

/** Makes an option an error with any kind of plane but these. */
export function onlyFor(planes: readonly string[], option: Option): Option {
  return option.conflicts(PLANES.filter((plane) => !planes.includes(plane)));
}

export function planeOptions(): Option[] {
  const planes = [
    new Option("--cut <axis=fraction>", "the nearest plane of grid points, as c=0.5").argParser(
      parseCut,
    ),
    new Option(
      "--through <points>",
      'the plane of three fractional points, as "0,0,0 1,1,0 0,0,1"',
    ).argParser(parsePoints),
    new Option("--through-atoms <i,j,k>", "the plane of three atoms, counted from 1").argParser(
      parseVector,
    ),
    numberOption("--stm-height <Å>", "an STM image this far above the outermost atom"),
    numberOption("--stm-current <e/Å³>", "an STM image: the tip's height at this partial density"),
  ];
  return [
    ...planes.map((option) => onlyFor([option.attributeName()], option)),
    onlyFor(
      ["cut"],
      new Option("--normal <axis>", "draw a cut facing this Cartesian axis").choices([
        "x",
        "y",
        "z",
        "auto",
      ]),
    ),
    onlyFor(["through"], new Option("--cartesian", "the three points are in Å")),
    onlyFor(
      THROUGH,
      numberOption("--margin <Å>", "the room around the three points; 2 by default"),
    ),
    onlyFor(
      THROUGH,
      numberOption("--step <Å>", "between samples; half the grid's step by default"),
    ),
    onlyFor(
      THROUGH,
      new Option("--method <method>", "of interpolation; cubic by default").choices([
        "linear",
        "cubic",
      ]),
    ),
    onlyFor(STM, axisOption("the vector across the vacuum; found by default")),
    onlyFor(
      STM,
      new Option("--face <face>", "the slab's face; top by default").choices(["top", "bottom"]),
    ),
  ];
}

function parseCut(text: string): [string, number] {
  const match = /^\s*([abc])\s*[=:](.+)$/i.exec(text);
  if (!match) throw new InvalidArgumentError("Write it as c=0.5.");
  return [match[1].toLowerCase(), parseNumber(match[2])];
}

function parsePoints(text: string): number[][] {
  const numbers = numbersOf(9)(text.replaceAll(";", " "));
  return [0, 3, 6].map((start) => numbers.slice(start, start + 3));
}

/** What makes the slice that the options ask for. It fails before a large file is read if they name none. */
export function slicerFor(
  options: PlaneOptions,
): (grid: VolumetricGrid) => GridSlice | LatticeSlice | StmImage {
  const { cut, through, throughAtoms, stmHeight, stmCurrent } = options;
  const coordinates = options.cartesian ? "cartesian" : "fractional";
  if (cut) return (grid) => sliceGrid(grid, ...cut, options);
  if (through) return (grid) => sliceGridThrough(grid, through, { ...options, coordinates });
  if (throughAtoms) {
    return (grid) =>
      sliceGridThrough(grid, placesOf(grid.structure, throughAtoms), {
        ...options,
        coordinates: "cartesian",
      });
  }
  if (stmHeight !== undefined) return (grid) => constantHeightStm(grid, stmHeight, options);
  if (stmCurrent !== undefined) return (grid) => constantCurrentStm(grid, stmCurrent, options);
  const message =
    "name a plane with --cut, --through, --through-atoms, --stm-height or --stm-current";
  refuse(message);
}

/** The first atom, and the images of the others that are nearest to it. */
function placesOf(structure: Structure, numbers: Vector3): [Vector3, Vector3, Vector3] {
  const { atomCount, cartesian } = structure;
  const wrong = numbers.find((n) => !(Number.isInteger(n) && n >= 1 && n <= atomCount));
  if (wrong !== undefined) {
    refuse(`there is no atom ${wrong}; they run from 1 to ${atomCount}`);
  }
  const first = numbers[0] - 1;
  const [x, y, z] = cartesian.subarray(3 * first);
  const placeOf = (number: number): Vector3 => {
    const [dx, dy, dz] = displacementBetween(structure, first, number - 1);
    return [x + dx, y + dy, z + dz];
  };
  return [[x, y, z], placeOf(numbers[1]), placeOf(numbers[2])];
}
