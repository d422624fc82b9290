import { BravaisError, checkArgument } from "../core/errors.ts";
import { cross, vectorAt } from "../core/vector.ts";

/** One constrained-moment calculation: an entry of an EMBSET. */
export interface SpinConfiguration {
  /** Of the whole cell, in eV. */
  readonly energy: number;
  /** Flat (3N), Cartesian, in μB. */
  readonly moments: Float64Array;
  /** The constraining fields: flat (3N), Cartesian, in eV/μB. */
  readonly fields: Float64Array;
  /** Where it came from, such as the name of an OSZICAR. */
  readonly source?: string | undefined;
}

/** In μB. A moment no longer than this has no direction. */
export const LEAST_MOMENT = 1e-10;

/**
 * The torque τ = −m × B on each atom: flat (3N), in eV.
 * @example observedTorques(parseEmbset(bytes)[0])
 */
export function observedTorques({
  moments,
  fields,
}: Pick<SpinConfiguration, "moments" | "fields">): Float64Array {
  checkArgument(moments.length === fields.length, "each moment needs its field");
  const torques = new Float64Array(moments.length);
  for (let atom = 0; 3 * atom < torques.length; atom++) {
    torques.set(cross(vectorAt(fields, atom), vectorAt(moments, atom)), 3 * atom);
  }
  return torques;
}

/** Refuses an empty list, numbers that are not finite, and any other count of atoms than one. */
export function checkConfigurations(
  configurations: readonly SpinConfiguration[],
  expectedAtoms?: number,
): void {
  checkArgument(
    configurations.length > 0 && typeof configurations[0].moments === "object",
    "expected a list of one spin configuration or more",
  );
  const atomCount = expectedAtoms ?? Math.ceil(configurations[0].moments.length / 3);
  configurations.forEach(({ energy, moments, fields }, index) => {
    const name = `configuration ${index + 1}`;
    checkArgument(moments.length === fields.length, `in ${name}, each moment needs its field`);
    if (moments.length !== 3 * atomCount) {
      const message = `${name} has ${moments.length / 3} atoms, where ${atomCount} are needed`;
      throw new BravaisError("incompatible", message);
    }
    checkArgument(
      Number.isFinite(energy) && moments.every(Number.isFinite) && fields.every(Number.isFinite),
      `${name} has an energy, a moment or a field that is not a finite number`,
    );
  });
}
