// The classical Heisenberg magnet in mean field: m = L(κ) with κ = 3m/τ, and L(κ) = coth κ − 1/κ.

import { checkArgument } from "../core/errors.ts";

/** A temperature τ = T/Tc, or the magnetisation m, from 0 to 1, that it should give. */
export type MeanFieldPoint =
  | { readonly tau: number; readonly magnetization?: undefined }
  | { readonly magnetization: number; readonly tau?: undefined };

export interface MeanFieldState {
  /** T/Tc. */
  readonly tau: number;
  /** ⟨cos θ⟩, from 0 to 1. */
  readonly magnetization: number;
  /** Of the density ∝ exp(κ cos θ): 0 for uniform directions, and Infinity for none but θ = 0. */
  readonly kappa: number;
}

const [FROZEN_BELOW, DISORDERED_ABOVE] = [1e-5, 0.99999];

/** L(κ)/κ, which falls from 1/3. The series avoids the cancellation at small κ. */
function langevinRatio(kappa: number): number {
  if (kappa < 0.02) return 1 / 3 - kappa ** 2 / 45 + (2 * kappa ** 4) / 945;
  return (1 / Math.tanh(kappa) - 1 / kappa) / kappa;
}

/** Bisects to the last digit for the κ below which a condition holds. */
function boundary(isBelow: (kappa: number) => boolean, high: number): number {
  for (let low = 0; ;) {
    const middle = (low + high) / 2;
    if (middle === low || middle === high) return middle;
    if (isBelow(middle)) low = middle;
    else high = middle;
  }
}

/**
 * Solves the mean-field equation for the magnetisation at a temperature, or the other way round.
 * @example meanFieldState({ tau: 0.5 }).magnetization // 0.7889
 */
export function meanFieldState(point: MeanFieldPoint): MeanFieldState {
  const given = [point.tau, point.magnetization].filter((value) => value !== undefined);
  checkArgument(
    given.length === 1 && Number.isFinite(given[0]),
    "give a finite number as either tau or magnetization",
  );
  if (point.tau !== undefined) {
    const { tau } = point;
    checkArgument(tau >= 0, `tau is T/Tc, and cannot be ${tau}`);
    if (tau < FROZEN_BELOW) return { tau, magnetization: 1, kappa: Infinity };
    if (tau > DISORDERED_ABOVE) return { tau, magnetization: 0, kappa: 0 };
    const kappa = boundary((k) => 3 * langevinRatio(k) > tau, 3 / tau);
    return { tau, magnetization: (kappa * tau) / 3, kappa };
  }
  const { magnetization } = point;
  if (magnetization >= 1) return { tau: 0, magnetization: 1, kappa: Infinity };
  if (magnetization <= 0) return { tau: 1, magnetization: 0, kappa: 0 };
  const kappa = boundary((k) => k * langevinRatio(k) < magnetization, 2 / (1 - magnetization));
  return { tau: 3 * langevinRatio(kappa), magnetization, kappa };
}
