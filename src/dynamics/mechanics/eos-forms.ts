import { checkChoice } from "../../core/errors.ts";
import { GIGAPASCAL } from "../../core/units.ts";
import { checkPositive } from "../checks.ts";

/** Birch-Murnaghan and Poirier-Tarantola are of third order. */
export type EosForm =
  "birch-murnaghan" | "vinet" | "murnaghan" | "poirier-tarantola" | "stabilized-jellium";

/** An equation of state by its minimum. */
export interface EosParameters {
  readonly form: EosForm;
  /** E₀, in eV. */
  readonly energy: number;
  /** V₀, in Å³. */
  readonly volume: number;
  readonly bulkModulusGPa: number;
  /** B′ = dB/dP */
  readonly bulkModulusDerivative: number;
}

/** (E − E₀)/(B₀V₀) and P/B₀, from V/V₀ and B′. */
type Shape = (ratio: number, derivative: number) => { energy: number; pressure: number };

export const EOS_SHAPES: Readonly<Record<EosForm, Shape>> = {
  // F. Birch, Phys. Rev. 71, 809 (1947)
  "birch-murnaghan"(ratio, derivative) {
    const f = (ratio ** (-2 / 3) - 1) / 2; // the Eulerian strain
    return {
      energy: 4.5 * f ** 2 * (1 + (derivative - 4) * f),
      pressure: 3 * f * (1 + 2 * f) ** 2.5 * (1 + 1.5 * (derivative - 4) * f),
    };
  },
  // P. Vinet, J. R. Smith, J. Ferrante and J. H. Rose, Phys. Rev. B 35, 1945 (1987)
  vinet(ratio, derivative) {
    const [x, eta] = [Math.cbrt(ratio), 1.5 * (derivative - 1)];
    const y = eta * (1 - x);
    return {
      energy: (9 / eta ** 2) * (y * Math.exp(y) - Math.expm1(y)),
      pressure: ((3 * (1 - x)) / x ** 2) * Math.exp(y),
    };
  },
  // F. D. Murnaghan, Proc. Natl. Acad. Sci. 30, 244 (1944)
  murnaghan: (ratio, derivative) => ({
    energy: ((ratio ** (1 - derivative) - 1) / (derivative - 1) + ratio - 1) / derivative,
    pressure: (ratio ** -derivative - 1) / derivative,
  }),
  // J.-P. Poirier and A. Tarantola, Phys. Earth Planet. Inter. 109, 1 (1998)
  "poirier-tarantola"(ratio, derivative) {
    const h = -Math.log(ratio);
    return {
      energy: (h ** 2 / 6) * (3 + (derivative - 2) * h),
      pressure: (h / ratio) * (1 + ((derivative - 2) * h) / 2),
    };
  },
  // A. B. Alchagirov and others, Phys. Rev. B 63, 224115 (2001): a cubic in V^(−1/3)
  "stabilized-jellium"(ratio, derivative) {
    const s = 1 / Math.cbrt(ratio) - 1;
    return {
      energy: 4.5 * s ** 2 * (1 + (derivative - 3) * s),
      pressure: 3 * s * (1 + s) ** 4 * (1 + 1.5 * (derivative - 3) * s),
    };
  },
};

export function checkEosForm(form: EosForm): void {
  checkChoice("the form", form, Object.keys(EOS_SHAPES));
}

/**
 * The energy in eV and the pressure on an equation of state.
 * @param volume - In Å³.
 */
export function equationOfStateAt(
  parameters: EosParameters,
  volume: number,
): { readonly energy: number; readonly pressureGPa: number } {
  const { form, energy: e0, volume: v0, bulkModulusGPa, bulkModulusDerivative } = parameters;
  checkEosForm(form);
  checkPositive("the volume", volume);
  const { energy, pressure } = EOS_SHAPES[form](volume / v0, bulkModulusDerivative);
  return {
    energy: e0 + bulkModulusGPa * GIGAPASCAL * v0 * energy,
    pressureGPa: bulkModulusGPa * pressure,
  };
}
