import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fitPotential, parseAcePotential, parseExtxyz, parseMlAb, potentialErrors } from "bravais";
import { bravais, folderWith, json, root } from "../support/cli.ts";
import { example, expectClose, unpacked } from "../support/helpers.ts";
import { miladyFiles } from "../support/milady.ts";

const [TRAINING, TEST, ML_AB, LOG] = [
  "si-training.extxyz",
  "si-test.extxyz",
  "ML_AB",
  "ML_LOGFILE",
].map((name) => join(root, `examples/data/training/${name}.gz`));
const frames = parseExtxyz(readFileSync(TRAINING));
const SMALL = ["--degrees", "6,7", "--max-l", "0,3", "--cutoff", "4"];
const SHORT = ["--population", "5", "--generations", "2"];
const model = { basis: { degrees: [6, 7], maxL: [0, 3] }, cutoff: 4 };

describe("fit", () => {
  test("saves a potential that has the errors that it prints, and draws them", () => {
    const [output, figure] = ["si.json", "parity.svg"].map((name) => join(folderWith({}), name));
    const weights = ["--weights", "50,1,5", "--class-weights", "hot=10,2,0"];
    const { stdout } = bravais(
      "fit",
      TRAINING,
      "--test",
      TEST,
      ...SMALL,
      ...weights,
      "-o",
      output,
      "--plot",
      figure,
    );
    const potential = parseAcePotential(readFileSync(output));
    const { energy } = potentialErrors(potential, parseExtxyz(readFileSync(TEST)));
    expectClose(Number(/^Test +(\S+)/m.exec(stdout)[1]) / (1000 * energy.mae), 1, 0.005);
    const wanted = fitPotential(frames, {
      ...model,
      weights: { energy: 50, stress: 5 },
      groupWeights: { hot: { energy: 10, force: 2, stress: 0 } },
    });
    expect(potential.model.coefficients).toEqual(wanted.potential.model.coefficients);
    expect(readFileSync(figure, "utf8")).toContain("Predicted force");
  });

  test.each(["regularization", "energy-weight"])(
    "a scan of the %s ends in the fit that it chose",
    (what) => {
      const report = json(
        "fit",
        TRAINING,
        ...SMALL,
        "--scan",
        what,
        "--class-weights",
        "hot=30,1,10",
        "--test-fraction",
        "0.25",
      );
      expect(report.frames).toEqual({ training: 36, test: 12 });
      expectClose(report.errors.validation.energy.mae, report.scan.best.errors.energy.mae, 1e-12);
    },
  );

  test("a db_model.in gives the classes, selection, loss, weights and bounds of a search", () => {
    const folder = folderWith({
      "db_model.in": "01 110 8 6 T T F 1 1 1 100 10 1\n02 110 6 4 T T T 2 3 4 9 9 9\n",
      ...miladyFiles("DB/01_110", frames.slice(0, 8)),
      ...miladyFiles("DB/02_110", frames.slice(-6)),
    });
    const plain = json("fit", folder, ...SMALL, "--selection", "first");
    const wanted = fitPotential(
      [
        ...frames.slice(0, 6).map((frame) => ({ ...frame, stress: undefined })),
        ...frames.slice(-6, -2),
      ],
      { ...model, loss: "milady-1", groupWeights: { hot: { energy: 2, force: 3, stress: 4 } } },
    );
    expectClose(plain.errors.training.force.mae, wanted.errors.force.mae, 1e-6);

    const [output, figure] = ["p.json", "j.svg"].map((name) => join(folder, name));
    const { search, errors } = json(
      "fit",
      folder,
      ...SMALL,
      ...SHORT,
      "--optimize-weights",
      "--exclude",
      "02",
      "-o",
      output,
      "--plot-search",
      figure,
    );
    expect(search.groupWeights["02_110"]).toEqual({ energy: 2, force: 3, stress: 4 });
    expectClose(search.groupWeights["01_110"].force, 5.5, 4.5);
    expect([errors.test.energy.count, errors.testBeforeSearch.energy.count]).toEqual([4, 4]);
    const rows = readFileSync(join(folder, "optimization_error.dat"), "utf8").trim().split("\n");
    expect(rows).toHaveLength(15);
    expectClose(
      Math.min(...rows.map((row) => Number(row.trim().split(/\s+/)[1]))),
      search.best.objective,
      1e-10,
    );
    expect(readFileSync(figure, "utf8")).toContain("Generation");
  });

  test("a search for chemical weights writes them for Milady", () => {
    const folder = folderWith({});
    const { stdout } = bravais(
      "fit",
      ML_AB,
      ...SMALL,
      ...SHORT,
      "--every",
      "3",
      "--optimize-chemical-weights",
      "-o",
      join(folder, "p.json"),
    );
    const { channels } = parseAcePotential(readFileSync(join(folder, "p.json"))).model.basis;
    expect(readFileSync(join(folder, "optimization_chemical.info"), "utf8")).toContain(
      channels[1].map((w) => w.toFixed(8)).join(" "),
    );
    expect(stdout).toContain("Second channel");
  });

  test.each([
    [["--population", "9"], "goes with --optimize-weights"],
    [["--stress-sign", "compression"], "for Milady's files"],
    [["--third-channel", "automatic"], "goes with --second-channel"],
    [["--selection", "first"], "goes with --test-fraction"],
    [["--degrees", "4"], "go together"],
    [["-o", TRAINING], "is an input"],
    [["-o", "no/such/folder.json"], "no such file or folder"],
    [["--skip", "99"], "no frame is left"],
    [[join(root, "examples/data/si-bands/POSCAR")], "no energy, force or stress"],
  ])("%j is an error", (words, message) => {
    const { status, stderr } = bravais("fit", TRAINING, ...words);
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

describe("mlff", () => {
  test("a folder of runs is classed by folder, and a broken run is only a warning", () => {
    const name = ["vasprun.xml", "vasprun.xml.gz"].find((own) =>
      existsSync(join(root, "examples/data/si-bands", own)),
    );
    const run = unpacked(example(`si-bands/${name}`));
    const folder = folderWith({
      "bulk/1/vasprun.xml": run,
      "bulk/2/vasprun.xml": run,
      "slab/1/vasprun.xml": run,
      "slab/2/OUTCAR": "killed\n",
    });
    const { classes, warnings } = json("mlff", folder, `extra=${join(folder, "bulk/1")}`);
    expect(classes).toEqual({ bulk: 2, slab: 1, extra: 1 });
    expect(warnings.join()).toMatch(/left out: .*OUTCAR/);
  });

  test("files are merged into an ML_AB, which converts to extended XYZ with nothing lost", () => {
    const [merged, back] = ["ML_AB", "back.xyz"].map((name) => join(folderWith({}), name));
    expect(bravais("mlff", TRAINING, ML_AB, "-o", merged).stderr).toContain("ML_MODE = select");
    expect(parseMlAb(readFileSync(merged)).frames).toHaveLength(69);
    expect(bravais("mlff", `all=${merged}`, "-o", back).stdout).toMatch(/Classes +all 69/);
    const { energy, forces, stress, info } = parseExtxyz(readFileSync(back))[5];
    expectClose(
      [energy, ...forces, ...stress],
      [frames[5].energy, ...frames[5].forces, ...frames[5].stress],
      1e-12,
    );
    expect(info.config_type).toBe("all");
  });

  test("a log is summarised, tabulated and drawn", () => {
    const [table, figure] = ["errors.csv", "errors.svg"].map((name) => join(folderWith({}), name));
    expect(bravais("mlff", LOG, "--csv", table, "--plot", figure).stdout).toMatch(
      /Steps +400, of which 26/,
    );
    expect(readFileSync(table, "utf8").trim().split("\n")).toHaveLength(1 + 400 + 26);
    expect(readFileSync(figure, "utf8")).toContain("Threshold");
    expect(bravais("mlff", LOG, "-o", "ML_AB").stderr).toContain("not for an ML_LOGFILE");
  });
});

test("info knows the files of force-field learning", () => {
  const folder = folderWith({
    classes: "01 110 1 1 T T T 1 1 1\n",
    ...miladyFiles("01_110", frames.slice(0, 1)),
  });
  const { calculations } = json(
    "info",
    ML_AB,
    LOG,
    join(folder, "classes"),
    join(folder, "01_110_000001.poscar"),
  );
  expect(calculations).toMatchObject([
    { format: "ml-ab", content: { frames: 21, atoms: 168 } },
    { format: "ml-logfile", content: { steps: 400 } },
    { format: "milady-database", content: { classes: ["01_110"] } },
    { format: "milady-poscar", structure: { formula: "Si8" } },
  ]);
});
