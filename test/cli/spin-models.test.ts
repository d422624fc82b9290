import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { micromagnetics, pairInteraction, parseSpinModel } from "bravais";
import { bravais, folderWith, json, root } from "../support/cli.ts";
import { example, expectClose } from "../support/helpers.ts";

const [INPUT, EMBSET, MODEL] = ["input.toml", "EMBSET.gz", "model.xml.gz"].map((name) =>
  join(root, "examples/data/chiral-magnet", name),
);
const model = parseSpinModel(readFileSync(MODEL));
const rowsIn = (path) =>
  readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => line && !line.startsWith("#"))
    .map((line) => line.trim().split(/\s+/));

test("basis, fit and predict pass files on, and agree about the errors", () => {
  const folder = folderWith({});
  const [basis, fitted, energies, torques] = ["basis.xml", "model.xml", "e.txt", "t.txt"].map(
    (name) => join(folder, name),
  );
  expect(bravais("spin", "basis", INPUT, "-o", basis).stdout).toMatch(/Functions +27/);
  const fit = json("spin", "fit", basis, EMBSET, "-o", fitted, "--folds", "3");
  expectClose(fit.coefficients, model.coefficients, 1e-13);
  const predicted = json(
    "spin",
    "predict",
    fitted,
    EMBSET,
    "--energy-list",
    energies,
    "--torque-list",
    torques,
  );
  expectClose(
    [predicted.energyRmse, predicted.torqueRmse],
    [fit.energyRmse, fit.torqueRmse],
    1e-11,
  );
  const [{ observed, predicted: first }] = predicted.configurations;
  expectClose(rowsIn(energies)[0].map(Number), [1, observed.energy, first.energy], 1e-7);
  expectClose(
    rowsIn(torques)[0].slice(2).map(Number),
    [...observed.torques.slice(0, 3), ...first.torques.slice(0, 3)],
    1e-11,
  );
});

test("fit takes the EMBSET and the weight from an older input, and warns of scaled fields", () => {
  const regression = '[regression]\ndatafile = "data"\nweight = 0.0\n';
  const folder = folderWith({
    "input.toml": String(readFileSync(INPUT)) + regression,
    data: example("chiral-magnet/EMBSET.gz"),
  });
  const { stdout, stderr } = bravais(
    "spin",
    "fit",
    join(folder, "input.toml"),
    "--field-scale",
    "0.5",
    "--lambda",
    "gcv",
  );
  expect(stdout).toMatch(/Torque weight +0\n/);
  expect(stderr).toMatch(/multiplied by 2/);
});

test("convergence takes Magesty's options and writes its four files", () => {
  const prefix = join(folderWith({}), "scan");
  const { points } = json(
    "spin",
    "convergence",
    "-i",
    INPUT,
    "-e",
    EMBSET,
    "-n",
    "8:8:40",
    "-o",
    prefix,
    "--shuffle",
  );
  expect(points.map(({ size }) => size)).toEqual([8, 16, 24]);
  expectClose(Number(rowsIn(`${prefix}.tsv`)[1][3]), points[0].energyRmse, 1e-14);
  for (const end of ["_jphi_wide.tsv", "_jphi_long.tsv", ".png"])
    expect(existsSync(prefix + end)).toBe(true);
  expect(
    bravais("spin", "convergence", INPUT, EMBSET, "-n", "2:3", "-o", `${prefix}2`, "--no-plot")
      .status,
  ).toBe(0);
  expect(existsSync(`${prefix}2.png`)).toBe(false);
});

test("tensor and pairs count atoms from 1, and print meV", () => {
  const { tensor, exchange } = pairInteraction(model, 0, 12);
  const printed = bravais("spin", "tensor", MODEL, "-a", "1", "13", "--format", "vector").stdout;
  expectClose(
    printed.trim().split(/ +/).map(Number),
    tensor.flat().map((x) => 1000 * x),
    1e-6,
  );
  const figure = join(folderWith({}), "j.svg");
  const { pairs } = json(
    "spin",
    "pairs",
    MODEL,
    MODEL,
    "-l",
    "a,b",
    "-c",
    "3",
    "-i",
    "-H",
    "--ymin",
    "0",
    "--plot",
    figure,
  );
  expect(pairs).toMatchObject([{ model: "a", atoms: [1, 13], exchange }, { model: "b" }]);
  expect(existsSync(figure)).toBe(true);
});

test("micromagnetics and monte-carlo report what the library finds, wherever --json stands", () => {
  const { stdout } = bravais("spin", "--json", "micromagnetics", "--input_xml", MODEL, "-c", "3");
  expectClose(JSON.parse(stdout).stiffness, micromagnetics(model, { cutoff: 3 }).stiffness, 1e-15);
  const run = json(
    "spin",
    "monte-carlo",
    MODEL,
    "-T",
    "50:25:100,400",
    "--repeat",
    "1",
    "--sweeps",
    "50",
  );
  expect(run.points.map(({ temperature }) => temperature)).toEqual([50, 75, 100, 400]);
});

test.each([
  [["fit", INPUT], /name an EMBSET/],
  [["fit", INPUT, EMBSET, "-o", EMBSET], /is an input/],
  [["convergence", INPUT, EMBSET, "-n", "9:3"], /first:last/],
  [["convergence", INPUT, EMBSET, "-n", "3", "--seed", "1"], /--shuffle/],
  [["tensor", MODEL, "-a", "0", "1"], /count from 1 to 32/],
  [["pairs", MODEL, "-H"], /go with --plot/],
  [["micromagnetics", INPUT], /no element <Magesty>/],
])("mistake %# is an error", (args, message) => {
  expect(bravais("spin", ...args)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});
