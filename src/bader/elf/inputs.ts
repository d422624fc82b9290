// Checks a density and an ELF, and brings them onto one grid with one set of atoms.

import { BravaisError, checkArgument } from "../../core/errors.ts";
import type { TaskOptions } from "../../core/progress.ts";
import { isMagnetic } from "../../grid/components.ts";
import { checkGrid, describeGrid, type VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { resampleBySpline } from "../../numeric/periodic-spline.ts";
import { sum } from "../../numeric/sum.ts";
import type { Structure } from "../../structure/structure.ts";
import type { Landscape } from "../landscape.ts";
import { SAME_POSITION, largestMove } from "../warnings.ts";
import { thresholdsWith, type ElfThresholds, type ThresholdChanges } from "./thresholds.ts";

export interface ElfOptions extends TaskOptions {
  /** Points whose density is at most this, in e/Å³, belong to nothing. Off by default; 1e-3 is usual. */
  readonly vacuum?: number | undefined;
  /** Gives the atoms' positions, since a grid file has only six decimals of them. */
  readonly structure?: Structure | undefined;
  /** Those that differ from `ELF_THRESHOLDS`. */
  readonly thresholds?: ThresholdChanges | undefined;
}

export interface ElfInputs {
  /** Both with one component, on the same grid and with the same atoms. */
  readonly density: VolumetricGrid;
  readonly elf: VolumetricGrid;
  readonly landscape: Landscape;
  /** The ELF as it was given, if it had fewer points. */
  readonly coarse: Landscape | undefined;
  readonly thresholds: ElfThresholds;
  readonly warnings: readonly string[];
}

/** A difference in the ELF that could change a label. */
const NOTICEABLE_ELF = 0.02;

export function prepareInputs(
  charge: VolumetricGrid,
  given: VolumetricGrid,
  options: ElfOptions,
): ElfInputs {
  checkPair(charge, given);
  const { vacuum = -Infinity } = options;
  checkArgument(
    typeof vacuum === "number" && vacuum < Infinity,
    "vacuum must be a density in e/Å³",
  );
  const thresholds = thresholdsWith(options.thresholds);
  if (!charge.values.some((value) => value > vacuum))
    throw new BravaisError("missing-data", `every point is vacuum: none has over ${vacuum} e/Å³`);

  const structure = positioned(charge.structure, options.structure).with({ periodic: true });
  const { shape } = charge;
  // Not by Fourier series: those ring around the ELF's sharp pits, which moves the radii.
  const isSame = shape.every((n, axis) => n === given.shape[axis]);
  const resampled = isSame ? given.values : resampleBySpline(given.values, given.shape, shape);
  // Resampling can overshoot, and the tree takes zero for its floor.
  const reference = resampled.map((value) => Math.min(Math.max(value, 0), 1));
  const mask = vacuum === -Infinity ? undefined : { values: charge.values, threshold: vacuum };
  return {
    density: charge.with({ structure, values: charge.values }),
    elf: given.with({ structure, shape, values: reference }),
    landscape: { lattice: structure.lattice, shape, reference, vacuum: mask },
    coarse:
      given.pointCount < charge.pointCount
        ? { lattice: structure.lattice, shape: given.shape, reference: given.values }
        : undefined,
    thresholds,
    warnings: [...charge.warnings, ...given.warnings, ...inputWarnings(charge, given, options)],
  };
}

export function checkPair(charge: VolumetricGrid, elf: VolumetricGrid): void {
  [charge, elf].forEach(checkGrid);
  const refuse = (message: string) => {
    throw new BravaisError("incompatible", message);
  };
  if (charge.kind !== "density" || isMagnetic(charge.componentName))
    refuse(`the first grid must be a charge density, but ${describeGrid(charge)}`);
  if (elf.kind !== "elf") refuse(`the second grid must be an ELF, but ${describeGrid(elf)}`);
  const spins = [charge.componentName, elf.componentName];
  if (spins.includes("up") && spins.includes("down"))
    refuse(`the density is of spin ${spins[0]}, but the ELF is of spin ${spins[1]}`);
  if (!charge.structure.lattice.equals(elf.structure.lattice))
    refuse("the cells of the density and the ELF differ; are they from the same run?");
  if (charge.structure.atomCount === 0)
    throw new BravaisError("missing-data", "the grid has no atoms");
  for (const grid of [charge, elf]) {
    if (Number.isFinite(sum(grid.values))) continue;
    const role = grid === elf ? "ELF" : "density";
    throw new BravaisError("missing-data", `the ${role} holds NaN or infinite values`);
  }
}

/** In Å; a grid file rounds its cell to six decimals, and some programs to fewer. */
const SAME_CELL = 1e-3;

function positioned(own: Structure, given: Structure | undefined): Structure {
  if (given === undefined) return own;
  checkArgument(
    (given as Partial<Structure> | null)?.lattice !== undefined,
    "structure must be a Structure",
  );
  const isNamed = own.hasElements && given.hasElements;
  if (
    own.atomCount !== given.atomCount ||
    (isNamed && own.species.join() !== given.species.join())
  ) {
    const message = `the structure's atoms (${given.formula}) are not the grid's (${own.formula}), in the grid's order`;
    throw new BravaisError("incompatible", message);
  }
  if (!own.lattice.equals(given.lattice, SAME_CELL)) {
    const message = "the structure's cell is not the grid's; after a relaxation, use the CONTCAR";
    throw new BravaisError("incompatible", message);
  }
  const { species } = given.hasElements ? given : own;
  return own.with({ species, fractional: given.fractional });
}

function inputWarnings(charge: VolumetricGrid, elf: VolumetricGrid, options: ElfOptions): string[] {
  const warnings: string[] = [];
  const [shape, elfShape] = [charge, elf].map((grid) => grid.shape.join("×"));
  if (shape !== elfShape) {
    warnings.push(
      `the ELF was resampled from ${elfShape} to the density's ${shape} points, which adds no ` +
        "detail. For final figures, run VASP with NGX = NGXF, and likewise along y and z",
    );
  }
  if (largestMove(charge.structure, elf.structure) > SAME_POSITION)
    warnings.push("the ELF's atoms are not where the density's are; are they from the same run?");
  const moved = options.structure ? largestMove(charge.structure, options.structure) : 0;
  if (moved > SAME_POSITION) {
    warnings.push(
      `the given atoms are up to ${moved.toFixed(3)} Å from the grid's. After a relaxation, use the CONTCAR`,
    );
  }
  if (elf.values.some((value) => value < -NOTICEABLE_ELF || value > 1 + NOTICEABLE_ELF))
    warnings.push("the ELF has values outside 0 to 1, which were cut off. Is it an ELF?");
  const { up, down } = elf.storedComponents;
  if (down && up?.some((value, point) => Math.abs(value - down[point]) > NOTICEABLE_ELF)) {
    warnings.push(
      "the ELFs of the two spins differ, and their mean was used. Analyse each spin on its own",
    );
  }
  if (charge.componentName === "total" && elf.componentName !== "total")
    warnings.push(`the total density was divided by the ELF of spin ${elf.componentName} alone`);
  return warnings;
}
