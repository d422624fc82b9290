// Bulk band edges placed by the macroscopic average of a slab's or an interface's potential.
// See C. G. Van de Walle and R. M. Martin, Phys. Rev. B 35, 8154 (1987).

import { checkArgument } from "../core/errors.ts";
import { wrapCoordinate, type Axis } from "../structure/lattice.ts";
import {
  checkEdges,
  energiesBelow,
  warningsOf,
  type BandEdges,
  type IonisationEnergies,
} from "./band-edges.ts";
import { checkPair, toleranceOf } from "./plateau.ts";
import {
  levelAt,
  potentialStep,
  type PotentialStep,
  type PotentialStepOptions,
} from "./potential-step.ts";
import { macroscopicAverage, planarAverage } from "./profile.ts";
import { findRepeat, requireRepeat } from "./repeat-length.ts";
import { mapFaces, type Faces } from "./vacuum-faces.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";
import { vacuumLevel, type VacuumLevel } from "./work-function.ts";

export interface IonisationOptions extends PotentialStepOptions {
  /** By default, the axis with the widest gap between atoms. */
  readonly axis?: Axis | undefined;
  /** The fractional coordinate at which the slab is like the bulk; its middle by default. */
  readonly position?: number | undefined;
  /** The mean potential of the bulk run in eV; by default 0, as for VASP's electrostatic one. */
  readonly bulkAverage?: number | undefined;
}

/** The step leads from inside the slab to the vacuum: with a dipole correction, the top face's. */
export interface IonisationPotential extends IonisationEnergies, PotentialStep {
  /** With a dipole correction. */
  readonly faces: Faces<IonisationEnergies> | undefined;
  readonly vacuum: VacuumLevel;
}

export interface BandOffsetOptions extends PotentialStepOptions {
  /** The mean potential of each bulk run in eV; by default 0, as for VASP's electrostatic one. */
  readonly bulkAverages?: readonly [number, number] | undefined;
}

export interface BandOffset extends PotentialStep {
  /** The second material's valence band maximum minus the first's, in eV. */
  readonly valence: number;
  /** Likewise for the conduction band minima. */
  readonly conduction: number;
}

/** In eV. A cell mean further from zero is not that of VASP's electrostatic potential. */
const ZERO_MEAN = 0.02;

/**
 * The ionisation potential and the electron affinity of a surface, free of its surface states:
 * (vacuum − average inside the slab) − (bulk edge − bulk average).
 * @param slab - The slab's potential.
 * @param bulk - The band edges of a bulk run with the slab's lattice constants and settings.
 * @example ionisationPotential(parseLocpot(bytes), bandExtrema(bulkRun.bands))
 */
export function ionisationPotential(
  slab: VolumetricGrid,
  bulk: BandEdges,
  options: IonisationOptions = {},
): IonisationPotential {
  const tolerance = toleranceOf(options);
  const vacuum = vacuumLevel(slab, { axis: options.axis, tolerance });
  const { position = wrapCoordinate(vacuum.position + 0.5), bulkAverage = 0 } = options;
  checkEdges(bulk);
  checkArgument(Number.isFinite(bulkAverage), `the bulk average cannot be ${bulkAverage}`);
  const planar = planarAverage(slab, vacuum.axis);
  const fromVacuum = 0.5 - Math.abs(wrapCoordinate(position - vacuum.position) - 0.5);
  const depth = fromVacuum * planar.height - vacuum.vacuumWidth / 2;
  checkArgument(
    Math.abs(position) <= 1 && depth > -1e-6,
    `the position ${position} is not a fractional coordinate inside the slab`,
  );

  const repeats =
    options.windows === undefined ? [requireRepeat(findRepeat(planar, position, depth))] : [];
  const windows = [options.windows ?? repeats[0].length].flat();
  const inside = levelAt(planar, windows, position, tolerance);
  const outside = vacuum.faces?.top ?? vacuum;
  const energiesAt = (face: { vacuumLevel: number }) =>
    energiesBelow(face.vacuumLevel - inside.level + bulkAverage, bulk);
  return {
    ...energiesAt(outside),
    faces: mapFaces(vacuum.faces, energiesAt),
    step: outside.vacuumLevel - inside.level,
    levels: [inside.level, outside.vacuumLevel],
    positions: [position, outside.position],
    axis: vacuum.axis,
    windows,
    slopes: [inside.slope, outside.slope],
    variations: [inside.variation, outside.variation],
    vacuum,
    warnings: warningsOf(vacuum, bulk, ...repeats, inside, meanDoubt(slab, options.bulkAverage)),
    planar,
    macroscopic: macroscopicAverage(planar, windows),
  };
}

/**
 * The band offsets of the second material against the first: (E₂ − V̄₂) − (E₁ − V̄₁) + ΔV.
 * @param potential - That of the cell with the interface.
 * @param positions - The fractional coordinate of the middle of each material.
 * @param bulks - The band edges of each material, from bulk runs with the interface's strain.
 * @example bandOffset(parseLocpot(bytes), [0.25, 0.75], [oxide, sulfide]).valence // eV
 */
export function bandOffset(
  potential: VolumetricGrid,
  positions: readonly [number, number],
  bulks: readonly [BandEdges, BandEdges],
  options: BandOffsetOptions = {},
): BandOffset {
  const { bulkAverages = [0, 0] } = options;
  checkArgument(
    (bulks as readonly BandEdges[] | undefined)?.length === 2,
    "a band offset needs the band edges of two materials",
  );
  bulks.forEach(checkEdges);
  checkPair(bulkAverages, "the bulk averages");
  const step = potentialStep(potential, positions, options);
  const [first, second] = bulks;
  const shift = step.step - (bulkAverages[1] - bulkAverages[0]);
  return {
    valence: second.vbm - first.vbm + shift,
    conduction: second.cbm - first.cbm + shift,
    ...step,
    warnings: warningsOf(step, ...bulks, meanDoubt(potential, options.bulkAverages)),
  };
}

function meanDoubt(potential: VolumetricGrid, given: unknown): { warnings: string[] } {
  const mean = given === undefined ? potential.mean() : 0;
  const doubt =
    `the potential's mean is ${mean.toFixed(3)} eV, as with exchange and correlation in it, yet ` +
    "the bulk's was taken as zero. Give the bulk average, or use the electrostatic potential (LVHAR)";
  return { warnings: Math.abs(mean) > ZERO_MEAN ? [doubt] : [] };
}
