// The energies that close an ionic step, whose labels depend on the version of VASP.

import { KILOBAR } from "../../core/units.ts";
import type { DynamicsEnergies, IonicStep } from "./vasprun.ts";

type Energies = Pick<
  IonicStep,
  "energy" | "freeEnergy" | "energyWithoutEntropy" | "enthalpy" | "dynamics"
>;

/** Above this many eV, a total energy cannot be mistaken for an entropy term. */
const CLEARLY_TOTAL = 10;

/**
 * Before 6.1, `e_wo_entrp` holds E(σ→0) and `e_0_energy` holds −TS. Where the numbers leave no
 * doubt they decide, which covers patched builds and files that name no version.
 */
function hasShiftedLabels(
  version: string | undefined,
  freeEnergy: number,
  lastEntry: number,
): boolean {
  const looksShifted = Math.abs(lastEntry) < Math.abs(lastEntry - freeEnergy);
  const [major, minor] = /(\d+)\.(\d+)/
    .exec(version ?? "")
    ?.slice(1)
    .map(Number) ?? [NaN, NaN];
  const isClear =
    Math.abs(freeEnergy) > CLEARLY_TOTAL &&
    Math.min(Math.abs(lastEntry), Math.abs(lastEntry - freeEnergy)) < 0.1 * Math.abs(freeEnergy);
  if (isClear || Number.isNaN(major)) return looksShifted;
  return major < 6 || (major === 6 && minor < 1);
}

/**
 * @param entry - A number of the closing `<energy>` by its name, or `undefined`.
 * @param pressureKbar - PSTRESS. The file's energies include PV, unlike OUTCAR's, and it is taken out.
 */
export function closingEnergies(
  entry: (name: string) => number | undefined,
  version: string | undefined,
  pressureKbar: number,
  volume: number,
): Energies {
  const [free, second, third] = ["e_fr_energy", "e_wo_entrp", "e_0_energy"].map(
    (name) => entry(name) ?? NaN,
  );
  const shifted = hasShiftedLabels(version, free, third);
  const work = pressureKbar * KILOBAR * volume;
  return {
    energy: (shifted ? second : third) - work,
    freeEnergy: free - work,
    energyWithoutEntropy: (shifted ? free - third : second) - work,
    enthalpy: pressureKbar === 0 ? undefined : free,
    dynamics: dynamicsEnergies(entry),
  };
}

function dynamicsEnergies(
  entry: (name: string) => number | undefined,
): DynamicsEnergies | undefined {
  const kinetic = entry("kinetic");
  if (kinetic === undefined) return undefined;
  return {
    kinetic,
    latticeKinetic: entry("lattice kinetic") ?? 0,
    thermostatPotential: entry("nosepot") ?? 0,
    thermostatKinetic: entry("nosekinetic") ?? 0,
    total: entry("total") ?? NaN,
  };
}
