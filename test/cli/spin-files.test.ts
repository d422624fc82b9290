import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as api from "bravais";
import { plotMomentHistogram, plotSpinParity, toSvg } from "bravais/plot";
import { folderWith, json } from "../support/cli.ts";
import { expectClose, rowsOf } from "../support/helpers.ts";
import { RELAXATION } from "../support/vasprun.ts";

const OSZICAR =
  " ion MW_int M_int\n 1 0 0 1 0 0 2\n 2 1.000-10.123 0 2 0 0\n 1 F= -22 E0= -21.9\n ion lambda*MW_perp\n 2 0 0 0.5\n";

test.each(["magesty", "magesty-older", "ase"])(
  "the layout %s reads back, tension positive",
  (layout) => {
    const [run, moments] = [api.parseVasprun(RELAXATION), api.parseConstrainedMoments(OSZICAR)];
    const [frame] = api.parseExtxyz(
      api.writeMagneticExtxyz(api.magneticFrame(run, moments), { layout }),
    );
    expectClose([frame.energy, ...frame.stress], [-21.9, ...run.steps[1].stress], 1e-8);
    expect(frame.structure.properties.magmom_smoothed[1]).toEqual([1, -10.123, 0]);
    expectClose(
      [...api.spinConfigurationOf(moments, { saxis: [2, 0, 0] }).fields],
      [0, 0, 0, 0.5, 0, 0],
      1e-15,
    );
  },
);

test("one broken folder in a thousand costs only that folder", () => {
  const files = Array.from({ length: 1000 }, (_, n) => [
    `${n}/vasprun.xml`,
    n === 500 ? RELAXATION.slice(0, 3000) : RELAXATION,
  ]);
  const root = folderWith(Object.fromEntries(files));
  const { warned, output } = json("extxyz", root, "-m", "combined", "-o", join(root, "all"));
  expect([warned, api.parseExtxyz(readFileSync(output)).length]).toEqual([
    [join(root, "500")],
    999,
  ]);
}, 60_000);

test.each([0.1, 0.5, 0.9, 1])("samples at tau = %f have <cos θ> = m", (tau) => {
  const [{ moments, magnetization }] = api.sampleSpins(new Array(120_000).fill(2), [{ tau }]);
  const cosines = rowsOf(moments).map(([x, y, z]) => (x + y + z) / 6);
  // Four standard errors of 40 000 uniform directions.
  expectClose(cosines.reduce((a, b) => a + b) / 40_000, magnetization, 0.012);
});

test("a sweep writes INCARs in which fixed atoms stay", () => {
  const root = folderWith({ INCAR: "MAGMOM = 30*1\n" });
  const { samples } = json(
    "spin",
    "sample",
    join(root, "INCAR"),
    "tau",
    ..."-s 0.1 --stop 1 -w 0.1 --num_samples 2 --fix 10".split(" "),
    "--outdir",
    root,
  );
  const tags = api.parseIncar(readFileSync(samples[19].file));
  expect([samples.length, api.incarMoments(tags).length, tags.M_CONSTR.slice(27)]).toEqual([
    20,
    30,
    [1, 1, 1],
  ]);
});

test("figures show errors in meV, and moments", () => {
  expect(
    toSvg(plotSpinParity(api.energyParity([api.parseEnergyList("1 1.002\n2 2.002\n")]))),
  ).toContain("meV");
  expect(api.torqueParity(api.parseTorqueList("1 Fe 3 4 0 0 0 7\n"), { kind: "norm" }).rmse).toBe(
    2,
  );
  const histogram = api.momentHistogram([[{ moments: [0, 0, 1, 0, 3, 0] }]], { binWidth: 1 });
  expect(histogram.pooled).toMatchObject({ mean: 2, variance: 2, counts: [0, 1, 0, 1] });
  expect(toSvg(plotMomentHistogram(histogram))).toContain("Count");
});
