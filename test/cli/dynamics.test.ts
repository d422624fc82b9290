import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import {
  parseCheckpoint,
  parseExtxyz,
  parsePoscar,
  parseXdatcar,
  publishedPotential,
  relax,
  runDynamics,
  writeCheckpoint,
  writePoscar,
  writeXyz,
} from "bravais";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderWith, node, root } from "../support/cli.ts";
import { expectClose } from "../support/helpers.ts";
import { icosahedron, lastOf, mean, obliqueCopper } from "../support/simulation.ts";

const CLI = join(root, "dist/cli.js");
const gupta = publishedPotential("gupta", ["Cu"]);
const crystal = parsePoscar(writePoscar(obliqueCopper));

function project(files = {}) {
  const cwd = folderWith({
    POSCAR: writePoscar(obliqueCopper),
    "Cu13.xyz": writeXyz(icosahedron("Cu", 2.5)),
    ...files,
  });
  const run = (line) => node([CLI, ...line.split(" ")], { cwd });
  return {
    cwd,
    run,
    json: (line) => JSON.parse(run(`${line} --json`).stdout),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
  };
}

describe("relax", () => {
  test("writes what the library gives, with its steps and a figure", () => {
    const { json, read } = project();
    const report = json(
      "relax --cell full --pressure 5 -o CONTCAR --trajectory steps.xyz --csv steps.csv --plot steps.svg",
    );
    const expected = relax(crystal, gupta, { cell: "full", pressureGPa: 5 });
    expect(report).toMatchObject({
      converged: true,
      enthalpy: expected.enthalpy,
      history: expected.history,
    });
    expectClose(parsePoscar(read("CONTCAR")).cartesian, expected.structure.cartesian, 1e-12);
    expect(parseExtxyz(read("steps.xyz")).map(({ energy }) => energy)).toEqual(
      expected.history.map(({ energy }) => energy),
    );
    expect(read("steps.csv").split("\n")).toHaveLength(expected.step + 3);
    expect(read("steps.svg")).toContain("Largest stress (GPa)");
  });

  test("says when it did not converge, by its status too, and still writes the structure", () => {
    const { run, read } = project();
    const { status, stdout, stderr } = run("relax Cu13.xyz --max-steps 1 -o last.xyz");
    expect(status).toBe(2);
    expect(stdout).toMatch(/a cluster of 13[^]*NOT CONVERGED/);
    expect(stderr).toMatch(/did not converge in 1 steps/);
    expect(parseExtxyz(read("last.xyz"))[0].structure.atomCount).toBe(13);
  });

  test("warns when opening an axis tears a wrapped cluster", () => {
    const cluster = icosahedron("Cu", 2.5);
    const wrapped = cluster.with({ fractional: cluster.fractional.map((f) => (f + 1) % 1) });
    const { run } = project({ whole: writePoscar(cluster), wrapped: writePoscar(wrapped) });
    expect(run("relax whole --periodic none").stderr).toBe("");
    expect(run("relax wrapped --periodic ab").stderr).toMatch(/wrapped across the cell along c/);
  });
});

describe("md", () => {
  test("writes the library's run: trajectory, log, means, last structure and figure", () => {
    const { json, read } = project();
    const report = json(
      "md -T 300:500:200 --pressure 1 --time-step 2 --steps 100 --interval 20 --trajectory-interval 40 --seed 3 --mass Cu=65 -o run --plot run/run.svg",
    );
    const options = {
      ensemble: "npt",
      temperature: [300, 500],
      pressureGPa: 1,
      timeStep: 2,
      steps: 100,
      interval: 20,
      seed: 3,
      masses: { Cu: 65 },
    };
    const frames = [...runDynamics(crystal, gupta, options)];
    expect(report).toMatchObject({ status: "finished", ensemble: "npt", step: 200 });
    expect(report.log.map(({ conservedEnergy }) => conservedEnergy)).toEqual(
      frames.map(({ conservedEnergy }) => conservedEnergy),
    );
    expectClose(
      report.means.map(({ volume }) => volume),
      [3, 8].map((n) => mean(frames.slice(n, n + 3).map(({ volume }) => volume))),
      1e-10,
    );
    const trajectory = parseXdatcar(read("run/XDATCAR"));
    expect(trajectory.frameCount).toBe(6);
    [...trajectory].forEach((frame, n) =>
      expectClose(frame.cartesian, frames[2 * n].structure.cartesian, 1e-6),
    );
    expectClose(
      parsePoscar(read("run/CONTCAR")).velocities,
      frames[10].structure.velocities,
      1e-15,
    );
    expect(read("run/log.csv").split("\n")).toHaveLength(13);
    expect(read("run/run.svg")).toContain("Temperature (K)");
  });

  test("keeps a cluster one, and goes on from its velocities", () => {
    const { json, read } = project();
    const first = json("md Cu13.xyz -T 300 --steps 20 -o run");
    expect(first.log[0].pressureGPa).toBeNull();
    expect(parseExtxyz(read("run/trajectory.xyz")).map(({ info }) => info.step)).toEqual([
      0, 10, 20,
    ]);
    const second = json("md run/final.xyz --steps 0");
    expect([second.ensemble, second.degreesOfFreedom]).toEqual(["nve", 36]);
    expectClose(second.log[0].temperature, first.log[2].temperature, 1e-6);
  });

  test.each(["SIGKILL", "SIGINT"])(
    "loses nothing to %s, and resumes bit for bit",
    async (signal) => {
      const { cwd, run, read } = project();
      const line = "md -p sutton-chen -T 900 --thermostat langevin --time-step 3 --interval 50";
      const child = spawn(
        process.execPath,
        [CLI, ...`${line} --steps 100000000 -o cut`.split(" ")],
        { cwd },
      );
      onTestFinished(() => void child.kill("SIGKILL"));
      const logged = () => read("cut/log.csv").split("\n").length - 2;
      while (child.exitCode === null && !(existsSync(join(cwd, "cut/CONTCAR")) && logged() > 5))
        await setTimeout(20);
      child.kill(signal);
      const [status] = await once(child, "close");

      const { step } = parseCheckpoint(read("cut/checkpoint.json"));
      expect(parseXdatcar(read("cut/XDATCAR")).frameCount).toBeGreaterThanOrEqual(logged() - 1);
      if (signal === "SIGINT") expect([status, Math.floor(step / 50) + 1]).toEqual([130, logged()]);
      appendFileSync(join(cwd, "cut/XDATCAR"), "Direct conf");
      expect(run("md cut --resume --steps 500").stderr).toBe("");
      run(`${line} --steps ${step + 500} -o whole`);
      for (const name of ["XDATCAR", "log.csv", "CONTCAR"])
        expect(read(`cut/${name}`)).toBe(read(`whole/${name}`));
    },
  );

  test("after a blow-up fails, and leaves the last good frame", () => {
    const { run, read } = project();
    const { status, stdout, stderr } = run(
      "md -T 300 --ensemble nve --time-step 50 --interval 1 -o run",
    );
    expect([status, stdout]).toEqual([1, expect.stringContaining("BLOWN UP")]);
    const good = Number(/blew up at step \d+.*last good frame is step (\d+)/.exec(stderr)[1]);
    expect(parseCheckpoint(read("run/checkpoint.json")).step).toBe(good);
    expect(parseXdatcar(read("run/XDATCAR")).frameCount).toBe(good + 1);
  });

  test("writes over no run, and resumes none that is not whole", () => {
    const foreign = writeCheckpoint(
      lastOf(
        runDynamics(crystal, gupta, { ensemble: "nve", temperature: 1, timeStep: 1, steps: 0 }),
      ),
    );
    const { cwd, run } = project({ "vasp/XDATCAR": "precious", "other/checkpoint.json": foreign });
    expect(run("md -T 300 -o vasp").stderr).toMatch(/XDATCAR exists/);
    expect(run("md other --resume").stderr).toMatch(/not written by bravais md/);
    run("md -T 300 --steps 20 -o run");
    expect(run("md -T 300 -o run").stderr).toMatch(/holds a run.*--resume/);
    expect(run("md run --resume").stderr).toMatch(/had ended/);
    expect(run("md run --resume -p sutton-chen").stderr).toMatch(/this potential gives/);
    expect(run("md run/CONTCAR -T 300 --ensemble nve").stderr).toMatch(/-T would be ignored/);
    truncateSync(join(cwd, "run/XDATCAR"), 100);
    expect(run("md run --resume --steps 5").stderr).toMatch(/shorter than at the checkpoint/);
  });
});

test.each([
  ["relax --pressure 5", /needs --cell/],
  ["relax --fix-atoms", /need --cell/],
  ["relax -o POSCAR", /is an input/],
  ["relax -o nowhere/CONTCAR", /nowhere: no such/],
  ["relax --trajectory CONTCAR", /would hold one structure/],
  ["relax Cu13.xyz --supercell 2", /periodic axes only/],
  ["md", /give a temperature/],
  ["md -T 300 --barostat-time 500", /--barostat-time is not used in nvt/],
  ["md -T 300 --ensemble nvt --pressure 1", /--pressure is not used/],
  ["md -T 300 --mass H=2", /has no H/],
  ["md -T 300 --to extxyz", /need -o/],
  ["md -T 300 -o run --trajectory-interval 15", /multiple of --interval/],
  ["md --resume -T 300", /cannot be used with/],
  ["md --resume", /has no checkpoint.json/],
])("%s is refused", (line, message) => {
  const { status, stderr } = project().run(line);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});
