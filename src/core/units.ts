// CODATA 2018. The library works in Å, eV, fs, K, amu and μB.

/** One bohr, in Å. */
export const BOHR = 0.529177210903;

/** One hartree, in eV. */
export const HARTREE = 27.211386246;

/** One kilobar, in eV/Å³. */
export const KILOBAR = 1 / 1602.176634;
