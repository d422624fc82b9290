import { checkArgument } from "../core/errors.ts";
import { evaluateSeries } from "../numeric/fourier-series.ts";
import { wrapCoordinate, type Axis } from "../structure/lattice.ts";
import {
  AXIS_NAMES,
  checkKnown,
  checkPotential,
  spread,
  toleranceOf,
  vacuumGap,
} from "./plateau.ts";
import { macroscopicSeries, planarAverage } from "./profile.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface VacuumOptions {
  /** By default, the axis with the widest gap between atoms. */
  readonly axis?: Axis | undefined;
  /** The averaging window in Å; 1 by default. */
  readonly window?: number | undefined;
  /** How much the potential may vary over a plateau, in eV; 0.05 by default. */
  readonly tolerance?: number | undefined;
}

/** A slab's two faces. The top one looks along the axis, and the bottom one against it. */
export interface Faces<T> {
  readonly top: T;
  readonly bottom: T;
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
  /** Only if the vacuum holds two plateaus with a step between them, as a dipole correction leaves. */
  readonly faces: Faces<FaceLevel> | undefined;
  readonly warnings: readonly string[];
}

export interface WorkFunction extends VacuumLevel {
  /** The vacuum level minus the Fermi energy, in eV. */
  readonly energy: number;
  readonly fermiEnergy: number;
  readonly faces: Faces<FaceLevel & { readonly energy: number }> | undefined;
}

/** Within this many Å of a surface's atoms the electrostatic potential is still rising. */
export const SURFACE_REACH = 4;

/** The flat part must be at least this wide, in Å, to count as a plateau. */
const MIN_PLATEAU_WIDTH = 1;

/** A smaller step in the vacuum, in eV, is noise. */
const MIN_STEP = 1e-3;

/**
 * The macroscopic average of a potential in the middle of the widest atom-free interval.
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
  const reach = Math.max(width / 2 - SURFACE_REACH, MIN_PLATEAU_WIDTH / 2);
  const steps = Math.ceil((reach / profile.height) * profile.values.length);
  const levels = Array.from({ length: 2 * steps + 1 }, (_, n) => levelAt(reach * (n / steps - 1)));
  const variation = spread(levels);
  checkKnown(variation, "vacuum level");

  const spacing = reach / steps;
  const faceOver = (from: number, to: number): FaceLevel => {
    const offset = (spacing * (from + to)) / 2 - reach;
    return {
      vacuumLevel: levelAt(offset),
      position: wrapCoordinate(middle + offset / profile.height),
      slope: (levels[to] - levels[from]) / (spacing * (to - from)),
      variation: spread(levels.slice(from, to + 1)),
    };
  };
  const [before, after] = steepestStretch(levels);
  const sides = { top: faceOver(0, before), bottom: faceOver(after, 2 * steps) };
  const hasRoom = Math.min(before, 2 * steps - after) * spacing >= MIN_PLATEAU_WIDTH;
  const faces = hasRoom && areTwoPlateaus(sides, tolerance) ? sides : undefined;

  const doubt = plateauDoubt(width, variation, tolerance, faces);
  return {
    vacuumLevel: levelAt(0),
    axis: AXIS_NAMES[axis],
    position: middle,
    vacuumWidth: width,
    slope: (levelAt(reach) - levelAt(-reach)) / (2 * reach),
    variation,
    plateau: doubt === undefined,
    faces,
    warnings: doubt === undefined ? potential.warnings : [...potential.warnings, doubt],
  };
}

/**
 * The energy that takes an electron from the Fermi level into the vacuum. Check `plateau`; with a
 * dipole correction, read `faces`.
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
  return { energy: vacuum.vacuumLevel - fermiEnergy, fermiEnergy, ...vacuum, faces };
}

export function mapFaces<T, U>(
  faces: Faces<T> | undefined,
  change: (face: T) => U,
): Faces<U> | undefined {
  return faces && { top: change(faces.top), bottom: change(faces.bottom) };
}

/** The first and last sample of the steepest rise or fall, out to a twentieth of its slope. */
function steepestStretch(levels: readonly number[]): [number, number] {
  const rises = levels.slice(1).map((level, n) => level - levels[n]);
  const steepest = rises.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  let first = rises.indexOf(steepest);
  let last = first;
  while (first > 0 && rises[first - 1] / steepest > 0.05) first--;
  while (last < rises.length && rises[last] / steepest > 0.05) last++;
  return [first, last];
}

function areTwoPlateaus({ top, bottom }: Faces<FaceLevel>, tolerance: number): boolean {
  const step = Math.abs(top.vacuumLevel - bottom.vacuumLevel);
  const variation = Math.max(top.variation, bottom.variation);
  return variation <= tolerance && step > Math.max(2 * variation, MIN_STEP);
}

function plateauDoubt(
  width: number,
  variation: number,
  tolerance: number,
  faces: Faces<FaceLevel> | undefined,
): string | undefined {
  if (width < 2 * SURFACE_REACH + MIN_PLATEAU_WIDTH) {
    return `no plateau: the widest gap between atoms is ${width.toFixed(1)} Å, too little vacuum`;
  }
  if (variation <= tolerance) return undefined;
  if (faces) {
    const step = Math.abs(faces.top.vacuumLevel - faces.bottom.vacuumLevel).toFixed(3);
    return `two plateaus ${step} eV apart, as with a dipole correction: each face has its own vacuum level`;
  }
  return (
    `no plateau: the potential varies by ${variation.toFixed(3)} eV in the vacuum. A polar slab ` +
    "has a slope there, LVTOT a slow tail, and a dipole correction needs more room beside its step"
  );
}
