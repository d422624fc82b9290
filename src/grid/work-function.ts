import { checkArgument } from "../core/errors.ts";
import { evaluateSeries } from "../numeric/fourier-series.ts";
import { spread } from "../numeric/sum.ts";
import { wrapCoordinate, type Axis } from "../structure/lattice.ts";
import { AXIS_NAMES, checkKnown, checkPotential, toleranceOf, vacuumGap } from "./plateau.ts";
import { macroscopicSeries, planarAverage } from "./profile.ts";
import {
  MIN_PLATEAU_WIDTH,
  SURFACE_REACH,
  findFaces,
  levelsOver,
  mapFaces,
  type Faces,
  type Stretch,
  type Vacuum,
} from "./vacuum-faces.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface VacuumOptions {
  /** By default, the axis with the widest gap between atoms. */
  readonly axis?: Axis | undefined;
  /** The averaging window in Å; 1 by default. */
  readonly window?: number | undefined;
  /** How much the potential may vary over a plateau, in eV; 0.05 by default. */
  readonly tolerance?: number | undefined;
}

/** The plateau outside one face of a slab with a dipole correction. */
export interface FaceLevel {
  /** In eV, in the middle of the plateau. */
  readonly vacuumLevel: number;
  /** The fractional coordinate of that middle. */
  readonly position: number;
  /** Across the plateau, in eV/Å. */
  readonly slope: number;
  /** The highest minus the lowest potential on the plateau, in eV. */
  readonly variation: number;
  /** False if the vacuum is too thin or not flat there. */
  readonly plateau: boolean;
}

/** The potential in the middle of the vacuum, and whether it can be trusted. */
export interface VacuumLevel {
  /** In eV, on the scale of the potential. */
  readonly vacuumLevel: number;
  readonly axis: "a" | "b" | "c";
  /** The fractional coordinate of the middle of the vacuum. */
  readonly position: number;
  /** The widest distance between planes of atoms, in Å. */
  readonly vacuumWidth: number;
  /** Across the vacuum, in eV/Å. A polar slab without a dipole correction has a field there. */
  readonly slope: number;
  /** The highest minus the lowest potential in the vacuum, 4 Å or more from the atoms, in eV. */
  readonly variation: number;
  /** False if the vacuum is too thin or not flat. The level then means little; see `warnings`. */
  readonly plateau: boolean;
  /** Only if the vacuum holds a step, as a dipole correction leaves. */
  readonly faces: Faces<FaceLevel> | undefined;
  readonly warnings: readonly string[];
}

/** With a dipole correction, all that `faces.top` has is the top face's, and not the middle's. */
export interface WorkFunction extends VacuumLevel {
  /** The vacuum level minus the Fermi energy, in eV. */
  readonly energy: number;
  readonly fermiEnergy: number;
  readonly faces: Faces<FaceLevel & { readonly energy: number }> | undefined;
}

/** In Å. */
const ENOUGH_VACUUM = 2 * SURFACE_REACH + MIN_PLATEAU_WIDTH;

/**
 * The macroscopic average of a potential in the middle of the widest atom-free interval.
 * With a dipole correction that may be on its step: read `faces`.
 * Use the electrostatic potential (LVHAR): exchange and correlation are noisy in vacuum.
 */
export function vacuumLevel(potential: VolumetricGrid, options: VacuumOptions = {}): VacuumLevel {
  const { window = 1 } = options;
  checkPotential(potential, "a vacuum level");
  const tolerance = toleranceOf(options);
  const { axis, middle, width } = vacuumGap(potential.structure, options.axis);

  const profile = planarAverage(potential, axis);
  const series = macroscopicSeries(profile, window);
  const levelAt = (offset: number) => evaluateSeries(series, middle + offset / profile.height);
  const vacuum: Vacuum = { levelAt, width, spacing: profile.height / profile.values.length };
  const levelOver = ([from, to]: Stretch): FaceLevel => {
    const variation = spread(levelsOver(vacuum, [from, to]));
    checkKnown(variation, "vacuum level");
    return {
      vacuumLevel: levelAt((from + to) / 2),
      position: wrapCoordinate(middle + (from + to) / (2 * profile.height)),
      slope: (levelAt(to) - levelAt(from)) / (to - from),
      variation,
      plateau: width >= ENOUGH_VACUUM && variation <= tolerance,
    };
  };
  const reach = Math.max(width / 2 - SURFACE_REACH, MIN_PLATEAU_WIDTH / 2);
  const whole = levelOver([-reach, reach]);
  const faces = mapFaces(findFaces(vacuum, tolerance), levelOver);
  const doubt = plateauDoubt(width, whole, faces, tolerance);
  return {
    ...whole,
    axis: AXIS_NAMES[axis],
    vacuumWidth: width,
    plateau: doubt === undefined,
    faces,
    warnings: doubt === undefined ? potential.warnings : [...potential.warnings, doubt],
  };
}

/**
 * The energy that takes an electron from the Fermi level into the vacuum. Check `plateau`. With a
 * dipole correction it is that of the top face, and `faces` has both.
 * @param fermiEnergy - In eV, from the run that wrote the potential.
 * @example workFunction(parseLocpot(bytes), run.fermiEnergy).energy // eV
 */
export function workFunction(
  potential: VolumetricGrid,
  fermiEnergy: number | undefined,
  options: VacuumOptions = {},
): WorkFunction {
  checkArgument(
    fermiEnergy !== undefined && Number.isFinite(fermiEnergy),
    "a work function needs the Fermi energy in eV as its second argument",
  );
  const vacuum = vacuumLevel(potential, options);
  const energyOf = (face: FaceLevel) => ({ energy: face.vacuumLevel - fermiEnergy, ...face });
  const faces = mapFaces(vacuum.faces, energyOf);
  return { ...energyOf(vacuum), ...vacuum, ...faces?.top, fermiEnergy, faces };
}

function plateauDoubt(
  width: number,
  { variation, slope }: FaceLevel,
  faces: Faces<FaceLevel> | undefined,
  tolerance: number,
): string | undefined {
  if (width < ENOUGH_VACUUM) {
    return `no plateau: the widest gap between atoms is ${width.toFixed(1)} Å, too little vacuum`;
  }
  if (faces) return stepDoubt(faces, tolerance);
  if (variation > tolerance) {
    return (
      `no plateau: the potential varies by ${variation.toFixed(3)} eV in the vacuum. A polar slab ` +
      "has a slope there, LVTOT a slow tail, and a dipole correction needs more room beside its step"
    );
  }
  // In a thin vacuum the part that is clear of the atoms is too short to show much of a field.
  const drop = Math.abs(slope) * width;
  if (drop <= 2 * tolerance) return undefined;
  return (
    `no plateau: a slope of ${slope.toFixed(3)} eV/Å makes ${drop.toFixed(2)} eV across the ` +
    "vacuum. A polar slab needs a dipole correction"
  );
}

function stepDoubt({ top, bottom }: Faces<FaceLevel>, tolerance: number): string | undefined {
  const step = Math.abs(top.vacuumLevel - bottom.vacuumLevel);
  if (!top.plateau || !bottom.plateau) {
    return (
      `no plateau beside the step of a dipole correction: the potential varies by ` +
      `${top.variation.toFixed(3)} eV at the top face and ${bottom.variation.toFixed(3)} eV at the ` +
      "bottom one. The step is too near the slab, a field is applied, or this is LVTOT"
    );
  }
  if (step <= tolerance) return undefined;
  return `two plateaus ${step.toFixed(3)} eV apart, as with a dipole correction: each face has its own vacuum level`;
}
