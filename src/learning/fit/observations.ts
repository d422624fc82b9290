import { BravaisError, checkArgument, checkChoice } from "../../core/errors.ts";
import type { Structure } from "../../structure/structure.ts";
import type { TrainingFrame } from "../frame.ts";

/** The three kinds of row. */
export const KINDS = ["energy", "force", "stress"] as const;
export type Kind = (typeof KINDS)[number];

export const byKind = <T>(valueOf: (kind: Kind) => T): Record<Kind, T> => ({
  energy: valueOf("energy"),
  force: valueOf("force"),
  stress: valueOf("stress"),
});

export interface TargetOptions {
  /**
   * Which energy counts where a frame has two: by default the `free` energy, whose derivatives the
   * forces are, or the one `extrapolated` to no smearing.
   */
  readonly energy?: "free" | "extrapolated" | undefined;
}

/** A checked frame: its energy (of the whole cell), 3N forces and 6 stresses, each if it has them. */
export interface Observation extends Readonly<Record<Kind, ArrayLike<number> | undefined>> {
  readonly structure: Structure;
  readonly group: string;
  /** From 0, for messages. */
  readonly index: number;
}

export const DEFAULT_GROUP = "default";

export function groupOf({ group, info }: TrainingFrame): string {
  const name = group ?? info?.config_type;
  return typeof name === "string" || typeof name === "number" ? String(name) : DEFAULT_GROUP;
}

export function observe(
  frame: TrainingFrame,
  index: number,
  options: TargetOptions = {},
): Observation {
  const { energy: which = "free" } = options;
  checkChoice("the energy", which, ["free", "extrapolated"]);
  const { structure } = frame;
  checkArgument(
    (structure as Partial<Structure> | undefined)?.lattice !== undefined && structure.atomCount > 0,
    `frame ${index + 1} has no structure with atoms; a frame is { structure, energy, forces, stress }`,
  );
  const checked = (values: ArrayLike<number> | undefined, length: number, what: string) => {
    if (values === undefined) return undefined;
    checkArgument(
      values.length === length,
      `frame ${index + 1} needs a flat list of ${length} numbers for its ${what}, not ${values.length}`,
    );
    for (let i = 0; i < length; i++) {
      if (Number.isFinite(values[i])) continue;
      throw new BravaisError("missing-data", `frame ${index + 1} has ${values[i]} in its ${what}`);
    }
    return values;
  };
  const energy =
    which === "free" ? (frame.freeEnergy ?? frame.energy) : (frame.energy ?? frame.freeEnergy);
  return {
    structure,
    group: groupOf(frame),
    index,
    energy: checked(energy === undefined ? undefined : [energy], 1, "energy"),
    force: checked(frame.forces, 3 * structure.atomCount, "forces"),
    // A molecule's cell is made up, and so is any stress that is divided by its volume.
    stress: structure.periodic.includes(true) ? checked(frame.stress, 6, "stress") : undefined,
  };
}

export function observeAll(
  frames: readonly TrainingFrame[],
  options: TargetOptions = {},
): Observation[] {
  checkArgument(
    Array.isArray(frames) && frames.length > 0,
    "a list of at least one frame is needed",
  );
  const observations = (frames as readonly TrainingFrame[]).map((frame, index) =>
    observe(frame, index, options),
  );
  if (observations.some(hasTargets)) return observations;
  throw new BravaisError("missing-data", "no frame has an energy, forces or a stress");
}

export const hasTargets = (observation: Observation) => KINDS.some((kind) => observation[kind]);

/** Runs work on one frame, and names the frame in any error about its structure. */
export function inFrame<T>({ index }: Observation, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BravaisError)) throw error;
    throw new BravaisError(error.code, `frame ${index + 1}: ${error.message}`);
  }
}

/** In the order of first appearance. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
