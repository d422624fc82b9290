// What a checkpoint holds. These fields, and those of the settings and of `Carried`, are a file
// format: add, but never change.

import { checkArgument, checkChoice } from "../../core/errors.ts";
import { Random } from "../../core/random.ts";
import { Lattice } from "../../structure/lattice.ts";
import { Structure } from "../../structure/structure.ts";
import { checkCount, checkNotNegative } from "../checks.ts";
import { strainsOf } from "./barostats.ts";
import { restingBaths } from "./baths.ts";
import { checkFrame, completeFrame, type FrameCore } from "./frame.ts";
import { checkPlan } from "./settings.ts";
import type { DynamicsFrame } from "./types.ts";

export interface StoredFrame extends FrameCore {
  /** Cartesian. A stored structure keeps fractional coordinates, which round differently. */
  readonly positions: Float64Array;
}

export function toStoredFrame(frame: DynamicsFrame): StoredFrame {
  checkFrame(frame);
  const { step, structure, energy, forces, stress, kineticEnergy, settings, warnings, carried } =
    frame;
  const positions = structure.cartesian;
  return {
    step,
    energy,
    kineticEnergy,
    stress,
    warnings,
    settings,
    structure,
    positions,
    forces,
    carried,
  };
}

function checkNumbers(name: string, list: unknown, length: number): void {
  const isList = Array.isArray(list) || list instanceof Float64Array;
  checkArgument(
    isList && list.length === length && list.every(Number.isFinite),
    `${name} must be ${length} finite numbers`,
  );
}

/** The frame again, from data that may have been tampered with. */
export function fromStoredFrame(data: unknown): DynamicsFrame {
  const stored = Object(data) as StoredFrame;
  const { structure, settings, carried, warnings } = stored;
  checkArgument(structure instanceof Structure, "it holds no structure");
  for (const part of ["settings", "carried"]) checkArgument(part in stored, `it lacks ${part}`);
  const { baths, watch, listing, firstCell } = carried;
  const size = 3 * structure.atomCount;
  checkCount("the step", stored.step, 0);
  checkNumbers("the positions", stored.positions, size);
  checkNumbers("the velocities", structure.velocities, size);
  checkNumbers("the forces", stored.forces, size);
  checkNumbers("the energies", [stored.energy, baths.taken, watch.conserved, watch.peakKinetic], 4);
  checkNotNegative("the kinetic energy", stored.kineticEnergy);
  checkArgument(stored.stress.length === 6, "the stress must be 6 numbers");
  checkArgument(
    warnings.every((warning) => typeof warning === "string"),
    "the warnings must be text",
  );

  checkChoice("the ensemble", settings.ensemble, ["nve", "nvt", "npt", "nph"]);
  checkPlan(structure, settings);
  checkNumbers("the masses", settings.masses, structure.atomCount);
  checkArgument(
    settings.masses.every((mass) => mass > 0),
    "the masses must be above 0",
  );
  checkCount("the degrees of freedom", settings.degreesOfFreedom, 1);

  const strains = strainsOf(new Lattice(firstCell).matrix, structure.periodic, settings.barostat);
  const resting = restingBaths(settings, strains.length, 0);
  for (const key of ["chain", "cellChain", "strainRates"] as const)
    checkNumbers(`the baths' ${key}`, baths[key], resting[key].length);
  checkNotNegative("the baths' temperature", baths.temperature);
  Random.fromState(carried.random);
  if (listing) {
    checkCount("the interval", listing.interval, 1);
    checkCount("the last step", listing.lastStep, stored.step);
    checkNotNegative("the skin", listing.skin ?? 0);
  }
  if (listing?.anchor) {
    checkNumbers("the neighbours' positions", listing.anchor.positions, size);
    new Lattice(listing.anchor.cell);
  }
  return completeFrame({ ...stored, structure: structure.with({ cartesian: stored.positions }) });
}
