import { AMU_VELOCITY_SQUARED } from "../../core/units.ts";

/** In THz. Below this a frequency counts as zero, and below minus this as imaginary. */
export const ZERO_FREQUENCY = 0.01;

/** From an eigenvalue of the dynamical matrix, in eV/(Å² amu). An imaginary one is negative. */
export function frequencyTHzOf(eigenvalue: number): number {
  const radiansPerFs = Math.sqrt(Math.abs(eigenvalue) / AMU_VELOCITY_SQUARED);
  return (Math.sign(eigenvalue) * 1000 * radiansPerFs) / (2 * Math.PI);
}

export function instabilityWarnings(frequencies: Float64Array): string[] {
  const imaginary = frequencies.filter((frequency) => frequency < -ZERO_FREQUENCY);
  if (imaginary.length === 0) return [];
  const most = -imaginary.reduce((a, b) => Math.min(a, b));
  const some = imaginary.length === 1 ? "1 mode is" : `${imaginary.length} modes are`;
  return [
    `${some} imaginary, up to ${most.toPrecision(3)}i THz: the structure is not at a minimum`,
  ];
}
