// MAISE's OUTCAR and OSZICAR, which share no more than their names with VASP's.

import { KILOBAR, type GammaMode, type MaiseSetup, type RelaxationFrame } from "../../index.ts";
import { columns, padded, textOf } from "./setup.ts";

export type Step = Omit<RelaxationFrame, "maxForce" | "maxStressGPa">;

const RULE = "-".repeat(106);

/** MAISE's order is xx yy zz xy yz zx. */
const VOIGT_ORDER = [0, 1, 2, 5, 3, 4];

const vectorOf = (flat: Float64Array, atom: number) => flat.subarray(3 * atom, 3 * atom + 3);

export function outcarHeader(setup: MaiseSetup, { speciesGroups, atomCount }: Step["structure"]) {
  const rows = {
    "optimizer type": setup.MINT ?? 0,
    "relaxation type": setup.RLXT ?? 0,
    "target pressure": `${(setup.PGPA ?? 0).toFixed(2)} GPa`,
    dimensionality: setup.NDIM,
    species: speciesGroups.map(({ symbol }) => symbol.padEnd(6)).join(""),
    "atoms of each species": speciesGroups.map(({ count }) => `${count}`.padEnd(6)).join(""),
    "total number of atoms": atomCount,
  };
  return textOf([
    ...[RULE, "    Cell optimization    with bravais", RULE],
    ...Object.entries(rows).map(([key, value]) => `   ${key.padEnd(24)}${value}`.trimEnd()),
    ...[RULE, ""],
  ]);
}

export function outcarStep(step: Step, withForces: boolean): string {
  const { structure, energy, enthalpy, volume } = step;
  const { atomCount, lattice } = structure;
  const [a, b, c] = lattice.matrix.map((vector) => `    ${columns(vector, 14, 6)}`);
  const perAtom = columns([energy, enthalpy / atomCount, energy / atomCount], 16, 8);
  return textOf([
    RULE,
    `${"LATTICE VECTORS".padStart(34)}${"VOLUME (Angst^3/atom)".padStart(70)}`,
    RULE,
    ...[`${a}${columns([volume / atomCount], 47, 6)} vol`, b, c],
    ...(withForces ? forceLines(step) : []),
    `  iter ${padded(step.step, 3)}   total enthalpy=${columns([enthalpy], 15, 8)}   energy=${perAtom}`,
    ...[RULE, ""],
  ]);
}

function forceLines({ structure, forces, stress, atomEnergies }: Step): string[] {
  const pressures = VOIGT_ORDER.map((i) => -stress[i]);
  const inKbar = pressures.map((value) => value / KILOBAR);
  const atomLine = (atom: number) =>
    `  ${columns(vectorOf(structure.cartesian, atom), 13, 6)}  ${columns(vectorOf(forces, atom), 13, 6)}` +
    columns([atomEnergies?.[atom] ?? NaN], 18, 12);
  return [
    RULE,
    `${"POSITION (Angst)".padStart(33)}${"TOTAL-FORCE (eV/Angst)".padStart(43)}${"ATOM ENERGY (eV)".padStart(27)}`,
    RULE,
    ...structure.species.map((_, atom) => atomLine(atom)),
    ...[RULE, `  Total  ${columns(pressures, 16, 8)}`, `  in kB  ${columns(inKbar, 16, 8)}`, RULE],
  ];
}

export function outcarModes(modes: readonly GammaMode[]): string {
  const modeLines = ({ wavenumberPerCm, eigenvector }: GammaMode, index: number) => [
    `eigenvalue ${padded(index, 3)}${columns([wavenumberPerCm], 25, 16)} (cm-1)`,
    ...Array.from(
      { length: eigenvector.length / 3 },
      (_, atom) => `${padded(atom, 3)} ${columns(vectorOf(eigenvector, atom), 24, 16)}`,
    ),
  ];
  const title = "                Eigenvalues and eigenvectors at the Gamma point";
  return textOf([RULE, title, RULE, ...modes.flatMap(modeLines), RULE]);
}

export function outcarFooter(): string {
  const { user, system } = process.cpuUsage();
  const [cpu, wall] = [(user + system) / 1e6, process.uptime()].map((s) => columns([s], 16, 8));
  return textOf([` Total CPU time used (sec):${cpu}     wall time (sec):${wall}`]);
}

export const oszicar = (steps: readonly Step[]) =>
  textOf(steps.map(({ enthalpy }) => columns([enthalpy], 39, 8)));
