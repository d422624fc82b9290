// VASP's training set, ML_AB, as a value: made from frames, and merged.

import { element, elementOfLabel } from "../../core/elements.ts";
import { BravaisError, checkArgument } from "../../core/errors.ts";
import { indices } from "../../core/strided.ts";
import { givenEnergies, type ReferenceEnergies } from "../../learning/fit/constants.ts";
import {
  observeAll,
  type Observation,
  type TargetOptions,
} from "../../learning/fit/observations.ts";
import type { TrainingFrame } from "../../learning/frame.ts";
import type { Structure } from "../../structure/structure.ts";

/** One configuration. Its system name is the structure's `title`. */
export interface MlAbFrame {
  readonly structure: Structure;
  /** Of the whole cell, in eV. */
  readonly energy: number;
  /** Flat (3N), in eV/Å. */
  readonly forces: Float64Array;
  /** In eV/Å³, as xx yy zz yz xz xy, tension positive. Six zeros in the file mean that it is unknown. */
  readonly stress: Float64Array | undefined;
  /** CTIFOR, in eV/Å: the threshold when the frame was sampled. */
  readonly threshold: number | undefined;
  /** In e, one for each atom. */
  readonly charges: Float64Array | undefined;
}

export interface MlAbAtomType {
  readonly symbol: string;
  /** In eV. */
  readonly referenceEnergy: number;
  /** In amu, as the run used it. */
  readonly mass: number;
  /** The atoms whose surroundings are VASP's local reference configurations, counted from 0. */
  readonly basis: readonly { readonly frame: number; readonly atom: number }[];
}

/** The content of an ML_AB or ML_ABN. */
export interface MlAb {
  readonly atomTypes: readonly MlAbAtomType[];
  readonly frames: readonly MlAbFrame[];
  readonly warnings: readonly string[];
}

export interface MlAbOptions extends TargetOptions {
  /** By element, in eV; 0 by default. */
  readonly referenceEnergies?: ReferenceEnergies | undefined;
}

/** What VASP wants in place of references that it is to select itself. */
export const placeholderBasis = () => [{ frame: 0, atom: 0 }];

const SELECT_WARNING = "local reference configurations are missing: run VASP with ML_MODE = select";

/** In eV. Files print the same energy with different numbers of digits. */
const SAME_ENERGY = 1e-8;

/**
 * Makes an ML_AB of frames with energies and forces. The atoms of each are sorted by element.
 * @example writeMlAb(createMlAb(parseExtxyz(bytes)))
 */
export function createMlAb(frames: readonly TrainingFrame[], options: MlAbOptions = {}): MlAb {
  const observations = observeAll(frames, options);
  const symbols = [...new Set(observations.flatMap(({ structure }) => structure.species))];
  const energies = givenEnergies(symbols, options.referenceEnergies);
  const atomTypes = symbols.map((symbol, n) => ({
    symbol,
    referenceEnergy: energies[n] ?? 0,
    mass: massOf(symbol),
    basis: placeholderBasis(),
  }));
  const own = observations.map((observation) => sortedFrame(observation, symbols));
  const finite = own.filter(({ structure }) => structure.periodic.includes(false)).length;
  const warnings = [SELECT_WARNING, ...stressWarnings(own)];
  if (finite > 0)
    warnings.push(`${finite} frames are not periodic, but VASP will repeat their cells`);
  return { atomTypes, frames: own, warnings };
}

export const massOf = (label: string) => element(elementOfLabel(label) ?? label).mass;

function sortedFrame(observation: Observation, symbols: readonly string[]): MlAbFrame {
  const { structure, energy, force, stress, index } = observation;
  if (energy === undefined || force === undefined) {
    const message = `frame ${index + 1} has no ${energy ? "forces" : "energy"}, which an ML_AB needs`;
    throw new BravaisError("missing-data", message);
  }
  const rank = structure.species.map((symbol) => symbols.indexOf(symbol));
  const order = indices(structure.atomCount).sort((i, j) => rank[i] - rank[j]);
  return {
    structure: structure.select(order),
    energy: energy[0],
    forces: Float64Array.from(force, (_, k) => force[3 * order[Math.floor(k / 3)] + (k % 3)]),
    stress: stress && Float64Array.from(stress),
    threshold: undefined,
    charges: undefined,
  };
}

function stressWarnings(frames: readonly MlAbFrame[]): string[] {
  const count = frames.filter(({ stress }) => stress === undefined).length;
  if (count === 0) return [];
  return [
    `${count} of ${frames.length} frames have no stress, and VASP would fit the zeros in its place: set ML_WTSIF = 1E-10`,
  ];
}

/**
 * Joins training sets in this order, and renumbers their local reference configurations.
 * @throws `incompatible` if they give one element different reference energies.
 * @example writeMlAb(mergeMlAb([parseMlAb(bulk), parseMlAb(surface)]))
 */
export function mergeMlAb(sets: readonly MlAb[]): MlAb {
  checkArgument(sets.length > 0, "there is no ML_AB to merge");
  const warnings = new Set<string>();
  const types = new Map<string, MlAbAtomType>();
  let offset = 0;
  for (const { atomTypes, frames } of sets) {
    const isSelected = atomTypes.some(({ basis }) =>
      basis.some(({ frame, atom }) => frame + atom > 0),
    );
    if (!isSelected) warnings.add(SELECT_WARNING);
    for (const type of atomTypes) {
      const known = types.get(type.symbol) ?? { ...type, basis: [] };
      checkSameType(known, type, warnings);
      const moved = isSelected
        ? type.basis.map(({ frame, atom }) => ({ frame: frame + offset, atom }))
        : [];
      types.set(type.symbol, { ...known, basis: known.basis.concat(moved) });
    }
    offset += frames.length;
  }

  let frames = sets.flatMap((set) => set.frames);
  if (new Set(frames.map(({ threshold }) => threshold === undefined)).size > 1) {
    warnings.add("CTIFOR is left out, since only some frames have it");
    frames = frames.map((frame) => ({ ...frame, threshold: undefined }));
  }
  const repeated = frames.length - new Set(frames.map(fingerprint)).size;
  if (repeated > 0)
    warnings.add(
      `${repeated} frames occur twice. A continued run's ML_ABN already holds the ML_AB that it began with`,
    );
  const atomTypes = [...types.values()].map((type) =>
    type.basis.length > 0 ? type : { ...type, basis: placeholderBasis() },
  );
  return { atomTypes, frames, warnings: [...warnings, ...stressWarnings(frames)] };
}

const fingerprint = ({ energy, forces }: MlAbFrame) =>
  [energy, forces.length, forces[0], forces.at(-1)].join();

function checkSameType(known: MlAbAtomType, type: MlAbAtomType, warnings: Set<string>): void {
  const { symbol, referenceEnergy, mass } = known;
  if (Math.abs(referenceEnergy - type.referenceEnergy) > SAME_ENERGY) {
    const message = `the reference energy of ${symbol} is ${referenceEnergy} eV in one set and ${type.referenceEnergy} eV in another`;
    throw new BravaisError("incompatible", message);
  }
  if (Math.abs(type.mass / mass - 1) > 0.01)
    warnings.add(`${symbol} has the masses ${mass} and ${type.mass}; the first is kept`);
}
