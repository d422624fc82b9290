import { multiply, type Matrix3 } from "../../core/matrix.ts";
import { BOLTZMANN, GIGAPASCAL } from "../../core/units.ts";
import type { AxisFlags } from "../../structure/structure.ts";
import {
  IDENTITY,
  addMatrix,
  contract,
  periodicStrains,
  scaleMatrix,
  strainFrom,
  trace,
} from "../strains.ts";
import type { BarostatSettings } from "./types.ts";

/** The strains that a barostat may apply. They stay the same as the cell changes under them. */
export function strainsOf(
  cell: Matrix3,
  periodic: AxisFlags,
  barostat: BarostatSettings | undefined,
): Matrix3[] {
  if (!barostat) return [];
  return periodicStrains(cell, periodic).slice(0, barostat.cell === "volume" ? 1 : undefined);
}

/** exp(m) by its series, exact to rounding for the few per cent that a step may strain a cell. */
export function exponential(m: Matrix3): Matrix3 {
  let sum = IDENTITY;
  for (let order = 8; order > 0; order--) sum = addMatrix(IDENTITY, multiply(m, sum), 1 / order);
  return sum;
}

/**
 * The strain of one step of Berendsen's barostat, which multiplies the volume by
 * 1 − β dt (P₀ − P)/τ.
 * @param excess - The pressure tensor less the target, in eV/Å³.
 * @see H. J. C. Berendsen and others, J. Chem. Phys. 81, 3684 (1984)
 */
export function berendsenStrain(
  strains: readonly Matrix3[],
  excess: Matrix3,
  { compressibilityPerGPa, time }: BarostatSettings,
  timeStep: number,
): Matrix3 {
  const response = ((compressibilityPerGPa / GIGAPASCAL) * timeStep) / (3 * time);
  const strain = strainFrom(
    strains,
    strains.map((b) => response * contract(b, excess)),
  );
  const growth = trace(strain);
  return growth === 0 ? strain : scaleMatrix(strain, Math.log1p(growth) / growth);
}

/**
 * In K. A solid is no less stiff when it is cold, so a cell whose inertia went on falling with the
 * temperature would ring too fast for the time step, and its fluctuations would be too large.
 */
const COLDEST_INERTIA = 300;

/**
 * The cell's inertia along each strain, W = (f + 3) kT τ²/3, in eV fs².
 * @see G. J. Martyna, D. J. Tobias and M. L. Klein, J. Chem. Phys. 101, 4177 (1994)
 */
export function cellMass(freedoms: number, temperature: number, time: number): number {
  const thermal = BOLTZMANN * Math.max(temperature, COLDEST_INERTIA);
  return ((freedoms + 3) * thermal * time ** 2) / 3;
}

/**
 * The force on the cell, V (P − P₀) + 2K/f, in eV. The second term makes the ensemble exact.
 * @param motion - Σ m v ⊗ v
 * @param slope - V (σ + P₀)
 */
export function cellForce(motion: Matrix3, slope: Matrix3, freedoms: number): Matrix3 {
  return addMatrix(addMatrix(motion, slope, -1), IDENTITY, trace(motion) / freedoms);
}

/** What a strain rate G does to the velocities in some time: exp(−(G + tr G/f) t). */
export function velocityDrag(rate: Matrix3, freedoms: number, time: number): Matrix3 {
  return exponential(scaleMatrix(addMatrix(rate, IDENTITY, trace(rate) / freedoms), -time));
}

/** In time steps. A metal's cell rings with a period of τ/6, which must span many steps. */
const SHORTEST_MTK_TIME = 100;

export function barostatWarnings(
  barostat: BarostatSettings | undefined,
  timeStep: number,
): string[] {
  return barostat?.kind === "mtk" && barostat.time < SHORTEST_MTK_TIME * timeStep
    ? [
        `the barostat's time is under ${SHORTEST_MTK_TIME} steps, so the volume of a solid will fluctuate too much`,
      ]
    : [];
}
