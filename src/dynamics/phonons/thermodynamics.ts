import { checkArgument } from "../../core/errors.ts";
import { BOLTZMANN, TERAHERTZ } from "../../core/units.ts";
import { checkNotNegative } from "../checks.ts";
import { meshWeights, type PhononBands } from "./dispersion.ts";
import { ZERO_FREQUENCY } from "./frequency.ts";
import type { GammaModes } from "./modes.ts";
import { loneMolecule } from "./rigid.ts";

/** The vibrations' part, for the whole cell, at each temperature. */
export interface HarmonicThermodynamics {
  /** In K. */
  readonly temperatures: Float64Array;
  /** Helmholtz's, in eV, with the zero-point energy. */
  readonly freeEnergy: Float64Array;
  /** In eV, with the zero-point energy. */
  readonly internalEnergy: Float64Array;
  /** In eV/K. */
  readonly entropy: Float64Array;
  /** At constant volume, in eV/K. */
  readonly heatCapacity: Float64Array;
  /** In eV. */
  readonly zeroPointEnergy: number;
  readonly warnings: readonly string[];
}

/**
 * The thermodynamics of quantum harmonic oscillators: the phonons of a mesh, or the vibrations of a
 * molecule or an adsorbate. Imaginary modes and those under 0.01 THz are left out.
 * @param temperatures - In K.
 * @example harmonicThermodynamics(phononMesh(constants), [0, 300, 600]).freeEnergy
 */
export function harmonicThermodynamics(
  phonons: PhononBands | GammaModes,
  temperatures: ArrayLike<number>,
): HarmonicThermodynamics {
  checkArgument(temperatures.length > 0, "the temperatures must be a list, such as [300]");
  const kelvins = Float64Array.from(temperatures);
  for (const temperature of kelvins) checkNotNegative("a temperature", temperature);
  const { frequencies, weightOf, doubts } = oscillatorsOf(phonons);
  const [freeEnergy, internalEnergy, entropy, heatCapacity] = [0, 1, 2, 3].map(() =>
    kelvins.map(() => 0),
  );
  let [zeroPointEnergy, unstable] = [0, 0];
  frequencies.forEach((frequency, mode) => {
    const weight = weightOf(mode);
    if (frequency < -ZERO_FREQUENCY) unstable += weight;
    if (frequency < ZERO_FREQUENCY) return;
    const quantum = frequency * TERAHERTZ;
    zeroPointEnergy += (weight * quantum) / 2;
    for (let n = 0; n < kelvins.length; n++) {
      const x = quantum / (BOLTZMANN * kelvins[n]);
      const occupation = 1 / Math.expm1(x);
      if (!(occupation > 0)) continue;
      const logPartition = Math.log1p(occupation); // −ln(1 − exp(−x))
      freeEnergy[n] -= weight * BOLTZMANN * kelvins[n] * logPartition;
      internalEnergy[n] += weight * quantum * occupation;
      entropy[n] += weight * BOLTZMANN * (x * occupation + logPartition);
      heatCapacity[n] += weight * BOLTZMANN * x ** 2 * occupation * (occupation + 1);
    }
  });
  const omitted = `imaginary modes (${Number(unstable.toPrecision(2))} a cell) are left out of the thermodynamics`;
  return {
    temperatures: kelvins,
    freeEnergy: freeEnergy.map((thermal) => thermal + zeroPointEnergy),
    internalEnergy: internalEnergy.map((thermal) => thermal + zeroPointEnergy),
    entropy,
    heatCapacity,
    zeroPointEnergy,
    warnings: [...phonons.warnings, ...doubts, ...(unstable > 0 ? [omitted] : [])],
  };
}

function oscillatorsOf(phonons: PhononBands | GammaModes) {
  if (!("modes" in phonons)) {
    const weights = meshWeights(phonons);
    const { data, shape } = phonons.frequenciesTHz;
    const weightOf = (mode: number) => weights[Math.floor(mode / shape[1])];
    const { structure } = phonons;
    const isMolecule = structure.atomCount > 1 && loneMolecule(structure) !== undefined;
    const doubt = "on a mesh, a molecule's rotations count as vibrations; use its modes at Γ";
    return { frequencies: data, weightOf, doubts: isMolecule ? [doubt] : [] };
  }
  const { modes, structure } = phonons;
  const vibrations = modes.filter(({ kind }) => kind === "vibration");
  const has = (kind: string) => modes.some((mode) => mode.kind === kind);
  const isCrystal = structure.periodic.includes(true) && has("translation") && !has("rotation");
  return {
    frequencies: Float64Array.from(vibrations, ({ frequencyTHz }) => frequencyTHz),
    weightOf: () => 1,
    doubts: isCrystal ? ["only the modes at Γ are counted; a crystal needs a mesh"] : [],
  };
}
