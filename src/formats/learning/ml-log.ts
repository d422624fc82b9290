// What the tables of an ML_LOGFILE mean.

import { KILOBAR } from "../../core/units.ts";

/** The lines with one key, in the file's own units. */
export interface MlLogTable {
  /** From the file's header, beginning with `nstep`; empty if it has none. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (number | string)[])[];
}

/** What VASP decided in one step of the dynamics. */
export interface MlLogStatus {
  readonly step: number;
  /** `accurate`, `threshold`, `learning`, `critical` or `predict`. */
  readonly state: string;
  /** Whether a first-principles calculation was done. */
  readonly calculated: boolean;
}

/** One number for each quantity, after a refit. */
export interface MlLogErrors {
  /** The layout before VASP 6.3 gives none. */
  readonly step: number | undefined;
  /** In eV/atom. */
  readonly energy: number;
  /** In eV/Å. */
  readonly force: number;
  /** In eV/Å³. */
  readonly stress: number;
}

/** A measure of how far a step is from the training data, and the value that calls for a calculation. */
export interface MlLogEstimate {
  /** The layout before VASP 6.3 gives none. */
  readonly step: number | undefined;
  /** The largest over the atoms. */
  readonly value: number;
  readonly threshold: number;
}

export interface MlLogThresholdUpdate {
  readonly step: number;
  /** In eV/Å. */
  readonly from: number;
  readonly to: number;
  /** Of the recent errors, over their mean. */
  readonly relativeDeviation: number;
  readonly relativeSlope: number;
}

/** The content of an ML_LOGFILE. */
export interface MlLogfile {
  /** By tag, such as `ML_CTIFOR`, as the file prints them. */
  readonly settings: Readonly<Partial<Record<string, number | string>>>;
  /** STATUS. */
  readonly steps: readonly MlLogStatus[];
  /** ERR: the RMSE on the training set, without the zeros that precede the first fit. */
  readonly errors: readonly MlLogErrors[];
  /** STDAB: the standard deviations of the training set. */
  readonly deviations: readonly MlLogErrors[];
  /** BEEF: the Bayesian estimate of the force error, in eV/Å. */
  readonly predictedErrors: readonly MlLogEstimate[];
  /** SFF: from 0, among the references, to 1, far from them. */
  readonly spillingFactors: readonly MlLogEstimate[];
  /** THRUPD. */
  readonly thresholdUpdates: readonly MlLogThresholdUpdate[];
  /** Every line of the main loop by its key, those of later versions too. */
  readonly tables: Readonly<Partial<Record<string, MlLogTable>>>;
  readonly warnings: readonly string[];
}

/** The usual columns after `nstep`. They count where the file does not name them so. */
const COLUMNS = {
  STATUS: ["state", "is", "doabin"],
  ERR: ["rmse_energy", "rmse_force", "rmse_stress"],
  STDAB: ["std_energy", "std_force", "std_stress"],
  BEEF: ["bee_energy", "bee_max_force", "bee_ave_force", "threshold"],
  THRUPD: ["ctifor_prev", "ctifor_new", "std_sig", "slope_sig"],
};

export const isFitted = ({ energy, force, stress }: MlLogErrors) =>
  energy !== 0 || force !== 0 || stress !== 0;

/** By the file's own names alone: the order of these columns is not taken for granted. */
function spillingFactorsOf(
  { columns, rows }: MlLogTable = { columns: [], rows: [] },
): MlLogEstimate[] {
  const [largest, limit] = [/max/i, /thresh/i].map((name) =>
    columns.findIndex((own) => name.test(own)),
  );
  if (largest < 0) return [];
  return rows.map((row) => ({
    step: Number(row[0]),
    value: Number(row[largest]),
    threshold: Number(row[limit]),
  }));
}

export function historiesOf(tables: MlLogfile["tables"]) {
  const cellsOf = (key: keyof typeof COLUMNS) => {
    const { columns = [], rows = [] } = tables[key] ?? {};
    const places = COLUMNS[key].map((name, usual) =>
      columns.includes(name) ? columns.indexOf(name) : usual + 1,
    );
    return rows.map((row) => [0, ...places].map((place) => row.at(place)));
  };
  const numbersOf = (key: keyof typeof COLUMNS) => cellsOf(key).map((cells) => cells.map(Number));
  const errorsOf = (key: "ERR" | "STDAB") =>
    numbersOf(key).map(([step, energy, force, kbar]) => ({
      step,
      energy,
      force,
      stress: kbar * KILOBAR,
    }));
  return {
    steps: cellsOf("STATUS").map(([step, state, , calculated]) => ({
      step: Number(step),
      state: String(state).toLowerCase(),
      calculated: /^t/i.test(String(calculated)),
    })),
    errors: errorsOf("ERR").filter(isFitted),
    deviations: errorsOf("STDAB"),
    predictedErrors: numbersOf("BEEF").map(([step, , value, , threshold]) => ({
      step,
      value,
      threshold,
    })),
    spillingFactors: spillingFactorsOf(tables.SFF),
    thresholdUpdates: numbersOf("THRUPD").map(
      ([step, from, to, relativeDeviation, relativeSlope]) => ({
        step,
        from,
        to,
        relativeDeviation,
        relativeSlope,
      }),
    ),
  };
}
