import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseExtxyz, publishedPotential } from "bravais";
import { bravais, folderWith, json, root } from "../support/cli.ts";
import { expectClose } from "../support/helpers.ts";

const START = [join(root, "examples/data/si-bands/POSCAR"), "-T", "1000", "--time-step", "3"];
const SW = [...START, "--cutoff", "4", "-p", "stillinger-weber"];
const read = (...parts) => readFileSync(join(...parts), "utf8");

function external() {
  const folder = folderWith({ "inputs/INCAR": "NSW = 0\n" });
  const [run, calls] = ["run", "calls"].map((name) => join(folder, name));
  const mock = (fault = "") => [
    "--command",
    `"${process.execPath}" "${join(root, "test/support/mock-vasp.js")}" "${calls}" ${fault}`,
  ];
  const args = ["learn", ...START, "--steps", "2", "-o", run, "--inputs", join(folder, "inputs")];
  return { folder, run, mock, args, calls: () => read(calls).trim().split("\n").join() };
}

describe("learn", { timeout: 120_000 }, () => {
  test("learns from a potential, resumes, and predicts from what it stored", () => {
    const folder = folderWith({});
    const [run, plot] = [join(folder, "run"), join(folder, "errors.svg")];
    const first = json("learn", ...SW, "--steps", "4", "-o", run);
    const { calls, steps } = json("learn", run, "--resume", "--steps", "10", "--plot", plot);
    expect([first.steps, steps]).toEqual([4, 10]);
    expect(parseExtxyz(read(run, "training.extxyz"))).toHaveLength(calls);
    expect(read(run, "decisions.jsonl").trim().split("\n")).toHaveLength(11);
    expect(read(plot)).toMatch("Threshold");
    expect(bravais("md", ...START, "-p", join(run, "potential.json"), "--steps", "1").status).toBe(
      0,
    );
    const data = ["--data", join(run, "training.extxyz"), "--cutoff", "4", "--steps", "2"];
    const check = bravais("learn", ...START, "--predict", ...data, "-o", join(folder, "check"));
    expect(check.stdout).toMatch("with 0 reference calls");
    expect(bravais("learn", ...SW, "-o", run).stderr).toMatch("not empty");
  });

  test("a model that cannot fit is reported, and no output replaces the training set", () => {
    const run = join(folderWith({}), "run");
    const { warnings } = json("learn", ...SW, "--cutoff", "1", "--steps", "6", "-o", run);
    expect(warnings).toContainEqual(expect.stringMatching("cutoff too short"));
    const { stderr } = bravais("learn", run, "--resume", "--csv", join(run, "training.extxyz"));
    expect(stderr).toMatch("belongs to the run");
  });

  test("starts from an ML_AB", () => {
    const run = join(folderWith({}), "run");
    const data = join(root, "examples/data/training/ML_AB.gz");
    const { calls } = json("learn", ...SW, "--data", data, "--steps", "1", "-o", run);
    expect(parseExtxyz(read(run, "training.extxyz")).length).toBeGreaterThan(calls + 1);
  });

  test("a result that came as the run was killed is not calculated again", async () => {
    const { folder, run, mock, args, calls } = external();
    const pid = join(folder, "pid");
    const child = spawn(process.execPath, [
      join(root, "dist/cli.js"),
      ...args,
      ...mock(`kill 1 "${pid}"`),
    ]);
    writeFileSync(pid, String(child.pid));
    expect((await once(child, "exit"))[1]).toBe("SIGKILL");
    expect(json("learn", run, "--resume").calls).toBe(3);
    expect(calls()).toBe("0,1,2");
    expect(read(run, "reference/000002/INCAR")).toBe("NSW = 0\n");
  });

  test("an unconverged result stops the run, which goes on once it is mended", () => {
    const { run, mock, args, calls } = external();
    const { status, stderr } = bravais(...args, ...mock("unconverged 1"));
    expect([status, stderr]).toEqual([1, expect.stringMatching("did not converge")]);
    expect(parseExtxyz(read(run, "training.extxyz"))).toHaveLength(1);
    expect(json("learn", run, "--resume", ...mock()).steps).toBe(2);
    expect(calls()).toBe("0,1,1,2");
  });

  test("an OUTCAR gives the free energy, the forces and the stress", () => {
    const { run, mock, args } = external();
    expect(bravais(...args, ...mock("outcar 2")).stderr).toBe("");
    expect(readdirSync(join(run, "reference/000002")).sort()).toEqual([
      "INCAR",
      "OUTCAR",
      "POSCAR",
      "reference.log",
    ]);
    const { structure, freeEnergy, forces, stress } = parseExtxyz(read(run, "training.extxyz"))[2];
    const exact = publishedPotential("stillinger-weber", ["Si"]).evaluate(structure);
    expectClose(
      [freeEnergy, ...forces, ...stress],
      [exact.energy, ...exact.forces, ...exact.stress],
      1e-6,
    );
  });

  test("the inputs may hold the run's folder, and a mended command is remembered", () => {
    const { folder, run, mock, args } = external();
    writeFileSync(join(folder, "KPOINTS"), "mesh");
    expect(bravais(...args.with(-1, folder), "--command", "exit 4").stderr).toMatch("status 4");
    expect(read(run, "reference/000000/KPOINTS")).toBe("mesh");
    expect(bravais("learn", run, "--resume", "--command", "exit 5").stderr).toMatch("status 5");
    expect(bravais("learn", run, "--resume").stderr).toMatch("status 5");
    expect(json("learn", run, "--resume", ...mock()).calls).toBe(3);
  });

  test("neither a run nor a command that still lives is started twice", () => {
    const { run, mock, args, calls } = external();
    bravais(...args, ...mock("exit 0"));
    for (const name of ["learning.json.lock", "reference/000000/reference.lock"]) {
      writeFileSync(join(run, name), `${process.pid} ${hostname()}\n`);
      expect(bravais("learn", run, "--resume").stderr).toMatch(`written by process ${process.pid}`);
      rmSync(join(run, name));
    }
    expect(calls()).toBe("0");
  });

  test("a folder of format version 1 is resumed, and a damaged or later one is refused", () => {
    const [run, whole] = ["run", "whole"].map((name) => join(folderWith({}), name));
    cpSync(join(root, "test/fixtures/learning-1"), run, { recursive: true });
    const saved = read(run, "learning.json");
    expect(json("learn", run, "--resume", "--steps", "4").steps).toBe(4);
    json("learn", ...SW, "--steps", "4", "-o", whole);
    const [ours, theirs] = [run, whole].map((own) =>
      parseExtxyz(read(own, "training.extxyz")).at(-1),
    );
    expectClose(ours.structure.cartesian, theirs.structure.cartesian, 1e-7);
    for (const [text, message] of [
      [saved.replace('"formatVersion":1', '"formatVersion":2'), "format version 2"],
      ['{"formatVersion":1}', "is damaged"],
      [saved.slice(0, 99), "is damaged"],
    ]) {
      writeFileSync(join(run, "learning.json"), text);
      expect(bravais("learn", run, "--resume").stderr).toMatch(message);
    }
  });

  test.each([
    ["exit", "status 3"],
    ["silent", "wrote no vasprun.xml"],
    ["cut", "not complete"],
    ["moved", "cell and positions. The earlier"],
    ["potcar", "the POTCAR must have Si. The earlier"],
  ])("nothing is learnt from a failure: %s", (fault, message) => {
    const { run, mock, args } = external();
    expect(bravais(...args, ...mock(`${fault} 0`)).stderr).toMatch(message);
    expect(read(run, "training.extxyz")).toBe("");
  });

  test.each([
    [START, "name a reference"],
    [[...START, "--predict"], "needs --data"],
    [[...SW, "--samples-per-fit", "0"], "--samples-per-fit"],
    [[...START, "--command", "true", "--periodic", "ab"], "--periodic abc"],
    [[...SW, "--threshold", "0"], "threshold must be"],
  ])("a mistake leaves no folder: %#", (args, message) => {
    const run = join(folderWith({}), "run");
    expect(bravais("learn", ...args, "-o", run).stderr).toMatch(message);
    expect(existsSync(run)).toBe(false);
  });
});
