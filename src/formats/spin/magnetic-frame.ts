import { BravaisError } from "../../core/errors.ts";
import { vectorAt } from "../../core/vector.ts";
import type { ConstrainedMoments } from "../../spin/constrained.ts";
import { Structure } from "../../structure/structure.ts";
import { printExponential } from "../text/write.ts";
import { numberTag } from "../vasprun/header.ts";
import type { IonicStep, Vasprun } from "../vasprun/vasprun.ts";
import { MOMENT_COLUMN, VOIGT_PLACES, type ExtxyzFrame } from "../xyz/frame.ts";

/** Magesty's factor (CODATA 2014). Ours differs by 10⁻⁸, which can change the last printed digit. */
const KBAR_PER_EV_PER_CUBIC_ANGSTROM = 1602.1766208;

/**
 * The last first-principles step of a run as a frame of magnetic training data. Its structure has
 * the properties `rwigs` (Å) if the INCAR set RWIGS, and with `moments` also `magmom_smoothed`,
 * `magmom_raw` (μB) and `constr_field` (eV/μB), all in the frame of SAXIS.
 * @example writeMagneticExtxyz(magneticFrame(parseVasprun(xml), parseConstrainedMoments(oszicar)))
 */
export function magneticFrame(run: Vasprun, moments?: ConstrainedMoments): ExtxyzFrame {
  const step = run.steps.findLast(({ machineLearned }) => !machineLearned);
  if (run.truncated) throw new BravaisError("truncated", "the run was cut off before its end");
  if (!step) throw new BravaisError("missing-data", "the run has no ionic step");
  const { structure, energy, freeEnergy, forces, stressKbar } = step;
  const { lattice, species, fractional } = structure;
  const stress =
    stressKbar &&
    Float64Array.from(
      VOIGT_PLACES,
      ([upper]) => -stressKbar.flat()[upper] / KBAR_PER_EV_PER_CUBIC_ANGSTROM,
    );
  if (![energy, freeEnergy, ...forces, ...(stress ?? [])].every(Number.isFinite))
    throw new BravaisError("missing-data", "the last step has asterisks or NaN among its results");

  const warnings = [...run.warnings, ...(moments ? checkedAgainst(step, moments) : [])];
  const isTested = (numberTag(run.parameters, "EDIFF") ?? 1) > 0;
  const converged = isTested ? step.converged : undefined;
  if (converged === false) warnings.push("the electronic loop reached NELM without converging");
  if (step.enthalpy !== undefined) warnings.push("the energies are without the PV of PSTRESS");

  const radii = [run.incar.RWIGS ?? []].flat().map(Number);
  const rwigs = species.map((_, atom) => radii[structure.types?.[atom] ?? NaN]);
  const hasRadii = rwigs.every(Number.isFinite);
  if (radii.length > 0 && !hasRadii) warnings.push("RWIGS does not fit the types, and is left out");
  const vectors = (flat: Float64Array) => species.map((_, atom) => vectorAt(flat, atom));
  const properties = {
    ...(hasRadii && { rwigs }),
    ...(moments && {
      [MOMENT_COLUMN]: vectors(moments.smoothedMoments),
      magmom_raw: vectors(moments.sphereMoments),
      constr_field: vectors(moments.fields),
    }),
  };
  const info = {
    code: "VASP",
    ...(run.version !== undefined && { version: run.version }),
    soc: (run.incar.LSORBIT ?? run.parameters.LSORBIT) === true,
    ...(converged !== undefined && { converged }),
  };
  return {
    structure: new Structure({ lattice, species, fractional, properties, title: settingsOf(run) }),
    energy,
    freeEnergy,
    forces,
    stress,
    info,
    warnings,
  };
}

/** The OSZICAR's warnings, and one more if it seems to be of another run. */
function checkedAgainst(step: IonicStep, moments: ConstrainedMoments): readonly string[] {
  const [count, expected] = [moments.fields.length / 3, step.structure.atomCount];
  if (count !== expected)
    throw new BravaisError("incompatible", `the OSZICAR has ${count} atoms, the run ${expected}`);
  const energy = step.enthalpy ?? step.freeEnergy;
  // An OSZICAR prints eight digits.
  if (Math.abs(moments.freeEnergy - energy) <= 1e-5 + 1e-7 * Math.abs(energy))
    return moments.warnings;
  return [
    ...moments.warnings,
    `F is ${moments.freeEnergy} eV in the OSZICAR but ${energy} eV in the run; do they belong together?`,
  ];
}

function settingsOf({ incar, kpoints }: Vasprun): string {
  const lambda = numberTag(incar, "LAMBDA");
  return Object.entries({
    ENCUT: numberTag(incar, "ENCUT")?.toFixed(0),
    KPOINTS: kpoints.mesh?.join(" "),
    ICONST: numberTag(incar, "I_CONSTRAINED_M"),
    LAMBDA: lambda === undefined ? undefined : fourDigits(lambda),
  })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
    .join(", ");
}

/** As C's `%.4g`. */
function fourDigits(value: number): string {
  const rounded = Number(value.toPrecision(4));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e4);
  return isPlain ? String(rounded) : printExponential(rounded, 3).replace(/\.?0*e/, "e");
}
