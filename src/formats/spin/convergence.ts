import type { SpinConvergence } from "../../spin/convergence.ts";
import { printExponential } from "../text/write.ts";

/** Tab-separated tables, with Magesty's columns. */
export interface SpinConvergenceTables {
  /** For `PREFIX.tsv`: the errors at each size. */
  readonly errors: string;
  /** For `PREFIX_jphi_wide.tsv`: a row of coefficients for each size. */
  readonly wide: string;
  /** For `PREFIX_jphi_long.tsv`: a row for each size and coefficient. */
  readonly long: string;
}

const tableOf = (rows: readonly (readonly (string | number)[])[]) =>
  rows.map((row) => `${row.join("\t")}\n`).join("");

/**
 * The three tables of a convergence scan. The fit to all the data comes first, with the size −1.
 * @example writeFileSync("convergence.tsv", writeSpinConvergence(scan).errors)
 */
export function writeSpinConvergence({ model, points }: SpinConvergence): SpinConvergenceTables {
  const statusOf = (rank: number) => (rank > 0 ? "ok" : "fail");
  const exact = (value: number) => printExponential(value, 15);
  const full = [...model.coefficients];
  const fits = [
    { ...model, size: -1, status: "reference" },
    ...points.map((point) => ({ ...point, status: statusOf(point.rank) })),
  ];
  return {
    errors: tableOf([
      [
        "n",
        "jphi_l2_error_vs_full",
        "jphi_relative_l2_error",
        "energy_rmse_all_configs_eV",
        "status",
      ],
      ...points.map(({ size, coefficientError, relativeError, energyRmse, rank }) => [
        size,
        ...[coefficientError, relativeError, energyRmse].map((value) =>
          printExponential(value, 12),
        ),
        statusOf(rank),
      ]),
    ]),
    wide: tableOf([
      ["# Coefficients in eV. The row with n_train = -1 is the fit to all configurations."],
      ["n_train", "status", "j0", ...full.map((_, n) => `jphi_salc_${n + 1}`)],
      ...fits.map(({ size, status, referenceEnergy, coefficients }) => [
        size,
        status,
        ...[referenceEnergy, ...coefficients].map(exact),
      ]),
    ]),
    long: tableOf([
      ["n_train", "salc_index", "jphi", "jphi_ref_full", "delta_vs_ref"],
      ...fits.flatMap(({ size, coefficients }) =>
        Array.from(coefficients, (j, n) => [size, n + 1, ...[j, full[n], j - full[n]].map(exact)]),
      ),
    ]),
  };
}
