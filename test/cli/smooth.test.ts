import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gaussianFilter, parseChgcar, parseLocpot, smoothDensity } from "bravais";
import { bravais, folderWith, json, node, root } from "../support/cli.ts";
import { expectClose } from "../support/helpers.ts";
import { largestDifference } from "../support/waves.ts";

const SALT = join(root, "examples/data/nacl/CHGCAR.gz");
const WATER = join(root, "examples/data/water/CHGCAR.gz");
const SLAB = join(root, "examples/data/al-slab/LOCPOT.gz");
const density = (path) => parseChgcar(readFileSync(path));

// Files hold eleven digits of values below 100.
const expectWritten = (actual, expected) =>
  expect(largestDifference(actual.values, expected.values)).toBeLessThan(1e-8);

test.each(["gaussian", "power-law"])(
  "smooth writes the target under a fitted %s, and draws the fit",
  (filter) => {
    const folder = folderWith({});
    const [output, figure] = [join(folder, "CHGCAR"), join(folder, "fit.svg")];
    const { stdout } = bravais(
      "smooth",
      SALT,
      WATER,
      "--filter",
      filter,
      "-o",
      output,
      "--plot",
      figure,
    );
    expect(stdout).toMatch(/Electrons +(\S+) +\1\n/);
    expectWritten(density(output), smoothDensity(density(SALT), density(WATER), { filter }));
    expect(readFileSync(figure, "utf8")).toContain("Reference");
  },
);

test("--sigma blurs one grid of any kind, to standard output", () => {
  const { stdout } = node(["dist/cli.js", "smooth", SLAB, "--sigma", "0.3"], {
    maxBuffer: 2 ** 28,
  });
  expectWritten(
    parseLocpot(stdout),
    gaussianFilter(parseLocpot(readFileSync(SLAB)), { sigma: 0.3 }),
  );
});

test("--json reports the filter and the change", () => {
  const { filter, before, after } = json("smooth", SALT, "--cutoff", "0");
  expect(filter).toEqual({ kind: "low-pass", cutoff: 0 });
  expectClose(
    [after.min, after.max, after.electrons],
    [before.mean, before.mean, before.electrons],
    1e-10,
  );
});

test("the multiplier, clipping and the count of electrons reach the filter", () => {
  const fitted = json("smooth", SALT, SALT, "--multiplier", "2", "--electrons", "5");
  expectClose(fitted.filter.sigma, fitted.filter.l0 / (2 * Math.SQRT2 * Math.PI), 1e-14);
  expectClose(fitted.after.electrons, 5, 1e-10);
  const cut = (flag) => json("smooth", SALT, WATER, "--filter", "power-law", flag);
  expect(cut("--no-clip").after.min).toBeLessThan(0);
  const { before, after } = cut("--no-rescale");
  expect(after.electrons).toBeGreaterThan(before.electrons + 1e-6);
});

test.each([
  [[SALT], "give a reference and a target"],
  [[SALT, SALT, "--sigma", "1"], "no reference"],
  [[SALT, "--sigma", "1", "--cutoff", "2"], "cannot be used with"],
  [[SALT, "--sigma", "1", "--no-clip"], "cannot be used with"],
  [[SALT, "--sigma", "-1"], "from 0 up"],
  [[SALT, SALT, "--electrons", "3", "--no-rescale"], "cannot be used with"],
  [[SALT, SALT, "--filter", "power-law", "--multiplier", "1"], "no --multiplier"],
  [[SALT, SALT, "--title", "Salt"], "need --plot"],
  [[SALT, SLAB], "must be a density"],
])("mistake %# is an error, and nothing is written", (args, message) => {
  const output = join(folderWith({}), "CHGCAR");
  const { status, stderr } = bravais("smooth", ...args, "-o", output);
  expect(stderr).toContain(message);
  expect(status).toBe(1);
  expect(existsSync(output)).toBe(false);
});
