import { expect, test } from "vitest";
import { KILOBAR, detectFormat, parseMlLogfile, readMlLogfile } from "bravais";
import { inChunks } from "../../support/helpers.ts";

const LOG = `* MACHINE LEARNING SETTINGS ****************
First threshold: for forces       :   2.00000E-03 (I) ML_CTIFOR
Mode                              :   train           ML_MODE
Energies                          :   0.0   -1.0      ML_EATOM_REF
* MEMORY INFORMATION ****************
FMAT 12 3
* MAIN LOOP ****************
# ERR nstep ......... The step
# ERR   nstep  rmse_force  rmse_energy  rmse_stress
# SFF   nstep  sfmin  sfmax  threshold
# ERR       2           3            4            5
-----------------
STATUS  1 threshold  2  T  F  0  0
ERR     1   0.00000000E+00   0.00000000E+00   0.00000000E+00
-----------------
STATUS  2 critical   4  T  T  0  1
LCONF   2 Si 0 8
ERR     2   2.00000000E-01   1.00000000E-03   4.00000000E+00
BEE     2   1.00000000E-05   9.00000000E-01   1.00000000E-02   2.00000000E-03   1.0E+00   1.0E+00
THRUPD  2   2.00000000E-03   5.00000000E-02   1.00000000E-01  -2.00000000E-02
BEEF    2   1.00000000E-05   3.00000000E-02   1.00000000E-02   5.00000000E-02   1.0E+00   1.0E+00
-----------------
STATUS  3 accurate   1  F  T  1  1
SFF     3   1.00000000E-06   4.00000000E-04   2.00000000E-02
BEEF    3   1.00000000E-05   4.00000000E-02   1.00000000E-02   5.00000000E-02   1.0E+00   1.0E+00
`;

test("a log is read by its own column names, and BEE is not BEEF", async () => {
  const log = parseMlLogfile(LOG);
  expect(log.settings).toEqual({ ML_CTIFOR: 0.002, ML_MODE: "train", ML_EATOM_REF: "0.0   -1.0" });
  expect(log.steps.map(({ state, calculated }) => `${state} ${calculated}`)).toEqual([
    "threshold true",
    "critical true",
    "accurate false",
  ]);
  expect(log.errors).toEqual([{ step: 2, energy: 0.001, force: 0.2, stress: 4 * KILOBAR }]);
  expect(log.predictedErrors).toEqual([
    { step: 2, value: 0.03, threshold: 0.05 },
    { step: 3, value: 0.04, threshold: 0.05 },
  ]);
  expect(log.spillingFactors).toEqual([{ step: 3, value: 4e-4, threshold: 0.02 }]);
  expect(log.thresholdUpdates).toEqual([
    { step: 2, from: 0.002, to: 0.05, relativeDeviation: 0.1, relativeSlope: -0.02 },
  ]);
  expect([log.tables.LCONF.rows, log.tables.FMAT, log.warnings]).toEqual([
    [[2, "Si", 0, 8]],
    undefined,
    [],
  ]);
  expect(await readMlLogfile(inChunks(Buffer.from(LOG), [5, 31]))).toEqual(log);
  expect(detectFormat(LOG).format).toBe("ml-logfile");
});

test("the columns of spilling factors are not guessed", () => {
  const { spillingFactors, tables, warnings } = parseMlLogfile(LOG.replace(/# SFF.*\n/, ""));
  expect([spillingFactors, tables.SFF.rows]).toEqual([[], [[3, 1e-6, 4e-4, 0.02]]]);
  expect(warnings).toEqual([expect.stringMatching("columns of SFF")]);
});

test("a log that is cut anywhere holds only true values", () => {
  const whole = parseMlLogfile(LOG);
  for (let length = LOG.indexOf("STATUS"); length < LOG.length; length++) {
    const cut = parseMlLogfile(LOG.slice(0, length));
    for (const key of ["steps", "errors", "predictedErrors", "spillingFactors", "thresholdUpdates"])
      expect(cut[key], `${key} at ${length}`).toEqual(whole[key].slice(0, cut[key].length));
  }
});

test("the layout before VASP 6.3 has no steps", () => {
  const block = (force) => `=====
 Information on error estimations
-----
     Error in energy (eV atom^-1):    0.0${force}0000
     Error in force  (eV Angst^-1):   0.${force}00000
     Error in stress (kB):            ${force}.000000
     Bayesian error (eV Angst-1):     0.050000    0.100000
     Spilling factor (-):             0.001000    0.020000
`;
  const text = block(0) + block(2) + block(3);
  const log = parseMlLogfile(text.slice(0, -4));
  expect(log.errors).toEqual(
    [2, 3].map((n) => ({ step: undefined, energy: n / 100, force: n / 10, stress: n * KILOBAR })),
  );
  expect(log.predictedErrors).toEqual(
    Array(3).fill({ step: undefined, value: 0.05, threshold: 0.1 }),
  );
  expect([log.spillingFactors.length, log.warnings.length]).toEqual([2, 1]);
  expect(detectFormat(text).format).toBe("ml-logfile");
});

test("an overflow is NaN with a warning, and a broken line or another file is an error", () => {
  const log = parseMlLogfile(LOG.replace("2.00000000E-01", "**************"));
  expect([log.errors[0].force, log.errors[0].energy, log.warnings.length]).toEqual([NaN, 0.001, 1]);
  expect(() => parseMlLogfile(LOG.replace("2.00000000E-01", "2,00000000E-01"))).toThrow("line 18");
  expect(() => parseMlLogfile("some\ntext\n")).toThrow("no line of an ML_LOGFILE");
});
