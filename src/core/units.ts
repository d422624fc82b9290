// CODATA 2018. The library works in Å, eV, fs, K, amu and μB.

/** One bohr, in Å. */
export const BOHR = 0.529177210903;

/** One hartree, in eV. */
export const HARTREE = 27.211386246;

/** One kilobar, in eV/Å³. */
export const KILOBAR = 1 / 1602.176634;

/** One gigapascal, in eV/Å³. */
export const GIGAPASCAL = 10 * KILOBAR;

/** Boltzmann's constant, in eV/K. */
export const BOLTZMANN = 8.617333262e-5;

/** One amu·Å²/fs², in eV: it turns m v² into an energy. */
export const AMU_VELOCITY_SQUARED = 103.64269653;

/** The energy of a quantum of 1 THz, in eV. */
export const TERAHERTZ = 4.135667696e-3;

/** The energy of a quantum of 1 cm⁻¹, in eV. */
export const WAVENUMBER = 1.239841984e-4;
