import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  applyStrain,
  equationOfStateAt,
  parseExtxyz,
  parsePoscar,
  parseVasprun,
  publishedPotential,
  translate,
  wrapAtoms,
  writeExtxyz,
  writePoscar,
  writeXdatcar,
} from "bravais";
import { folderWith, node, root } from "../support/cli.ts";
import { copper, diamond } from "../support/crystals.ts";
import { expectWithin, terahertz } from "../support/harmonic.ts";
import { RELAXATION, calculation, element, step, varray, vasprun } from "../support/vasprun.ts";

/** Runs command lines in a new folder with these files. */
function shell(files) {
  const cwd = folderWith({ POSCAR: writePoscar(diamond), ...files });
  const run = (line) => node([join(root, "dist/cli.js"), ...line.split(" ")], { cwd });
  const json = (line) => {
    const { stdout, stderr } = run(`${line} --json`);
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  };
  return { run, json, path: (name) => join(cwd, name) };
}

const flight = (cell) =>
  writeXdatcar(Array.from({ length: 20 }, (_, t) => wrapAtoms(translate(cell, [0.3 * t, 0, 0]))));

test("rdf streams a range of frames, counted from either end", () => {
  const { run, json, path } = shell({ XDATCAR: flight(diamond), "run.xml": RELAXATION });
  const found = json("rdf --frames -10::3 --cutoff 3 --bins 6 --plot rdf.svg");
  expect([found.frameCount, found.total.coordination]).toEqual([4, [0, 0, 0, 0, 4, 4]]);
  expect(existsSync(path("rdf.svg"))).toBe(true);
  expect(run("rdf POSCAR --cutoff 4 --bins 2 --coordination --csv -").stdout).toBe(
    "r (Å),total\n2,0\n4,16\n",
  );
  expect(json("rdf run.xml").frameCount).toBe(2);
  expect(run("rdf --frames 21:").stderr).toMatch("none of the 20 frames");
});

test("msd, trajectory and expansion analyse runs", () => {
  const { run, json, path } = shell({
    XDATCAR: flight(diamond),
    "hot/XDATCAR": flight(applyStrain(diamond, 0.003)),
  });
  const msd = json("msd --frame-interval 2 --frames ::2");
  expectWithin([msd.times[5], msd.total.values[5], msd.diffusion.total.exponent], [20, 9, 2], 1e-5);
  expect(run("msd --fit 1,5").stderr).toMatch("--fit needs --frame-interval");
  expect(run("trajectory --lindemann --remove-drift -o mean.vasp").stdout).toMatch(
    /Lindemann index +0.00000/,
  );
  expectWithin(parsePoscar(readFileSync(path("mean.vasp"))).fractional, diamond.fractional, 1e-7);
  expect(json("expansion . hot -T 300,600").linear.coefficient).toBeCloseTo(1e-5, 8);
});

test("phonons gives modes, bands, states and heat capacity from a potential", () => {
  const { run, json, path } = shell({});
  expect(run("phonons -o modes.xyz").stdout).toMatch(
    /3 +0.00000 .* translation\n +4 +17.83\d+ +594.\d+ .* vibration/,
  );
  expect(parseExtxyz(readFileSync(path("modes.xyz"))).map(({ info }) => info.kind)[5]).toBe(
    "vibration",
  );
  const { bands, dos, thermal, warnings } = json(
    "phonons --relax --route G-X --dos -T 300,1e6 --mesh 4,4,4 --mass Si=112.34 --plot all.svg",
  );
  expectWithin(
    bands.frequenciesTHz.at(-1),
    [6.651, 6.651, 12.994, 12.994, 15.629, 15.629].map((nu) => nu / 2),
    1e-3,
  );
  expect(dos.total.reduce((a, b) => a + b) * (dos.sigmaTHz / 4)).toBeCloseTo(6, 6);
  expect(thermal.heatCapacity[1] / 8.617333262e-5).toBeCloseTo(6 - 3 / 64, 6);
  expect(warnings).toEqual([]);
});

test("phonons takes the forces of displaced cells in any order, and misses none", () => {
  const { run, json, path } = shell({});
  const potential = publishedPotential("stillinger-weber", ["Si"]);
  const names = json("phonons --supercell 3 --write-displacements moved")
    .written.map((file, n) => {
      const structure = wrapAtoms(parsePoscar(readFileSync(path(file))));
      writeFileSync(path(`${n}.xyz`), writeExtxyz({ structure, ...potential.evaluate(structure) }));
      return `${n}.xyz`;
    })
    .reverse();
  const given = json(`phonons --supercell 3 --route G-L --forces ${names.join(" ")}`);
  expectWithin(
    given.bands.frequenciesTHz.at(-1),
    [4.703, 4.703, 11.768, 13.398, 16.767, 16.767],
    2e-3,
  );
  expect(run(`phonons --supercell 3 --forces ${names.slice(1).join(" ")}`).stderr).toMatch(
    "displacement 12 are missing",
  );
  const first = readFileSync(path("moved/001/POSCAR"), "utf8");
  expect(run("phonons --write-displacements moved").stderr).toMatch("001 exists");
  expect(readFileSync(path("moved/001/POSCAR"), "utf8")).toBe(first);
  expect(run("phonons --supercell 3 --displacement 0.02 --forces 0.xyz").stderr).toMatch(
    "none of the displaced cells",
  );
});

test("a molecule in a periodic box has the thermodynamics of the free one", () => {
  // Stretched, so that its rotations have a real frequency.
  const box = "Si2\n1\n9 0 0\n0 9 0\n0 0 9\nSi\n2\nCartesian\n0 0 0\n2.3525 0 0\n";
  const { run, json } = shell({ POSCAR: box });
  const free = json("phonons -T 300 --periodic none");
  expect(json("phonons -T 300")).toMatchObject({
    thermal: { entropy: free.thermal.entropy.map((s) => expect.closeTo(s, 12)) },
  });
  expect(run("phonons -T 300 --mesh 2,2,2").stderr).toMatch("rotations count as vibrations");
});

test("msd knows the time between the frames of our own run and of a vasprun.xml", () => {
  const steps = [1, 2, 3, 4, 5].map((n) => calculation(step(n))).join("");
  const xml = (more) =>
    vasprun(steps, { parameters: { IBRION: 0, POTIM: 3, NBLOCK: 10, ...more } });
  const { run } = shell({ "all.xml": xml({}), "few.xml": xml({ ML_OUTBLOCK: 5 }) });
  run("md --supercell 2 -T 300 --time-step 2 --steps 200 --trajectory-interval 20 -o run");
  const timesOf = (line) => JSON.parse(run(`msd ${line} --json`).stdout).times;
  expect([timesOf("run")[1], timesOf("run --frames ::2")[1], timesOf("all.xml")[1]]).toEqual([
    40, 80, 3,
  ]);
  expect(timesOf("few.xml") ?? null).toBe(null);
  expect(run("msd all.xml --frame-interval 30").stderr).toMatch("3 fs apart, not 30 fs");
});

test("phonons reads a hessian in either of VASP's units", () => {
  const size = 3 * parseVasprun(RELAXATION).structure.atomCount;
  const runWith = (unit, factor) => {
    const rows = Array.from({ length: size }, (_, i) =>
      Array.from({ length: size }, (_, j) => (i === j ? -factor : 0)),
    );
    return vasprun(calculation(step(1) + element("dynmat", unit + varray("hessian", rows))));
  };
  const { run, json } = shell({
    "old.xml": runWith("", 1),
    "new.xml": runWith('<i name="unit" type="string">THz^2</i>\n', 15.633302 ** 2),
    "none.xml": RELAXATION,
  });
  for (const file of ["old.xml", "new.xml"])
    expect(json(`phonons ${file} --no-sum-rule`).modes[0].frequencyTHz).toBeCloseTo(
      terahertz(1),
      4,
    );
  expect(run("phonons none.xml").stderr).toMatch("has no hessian");
  expect(run("phonons old.xml --relax").stderr).toMatch("--relax is not for a run's own hessian");
});

test("eos fits a potential, a table, frames or several files", () => {
  const given = {
    form: "vinet",
    energy: -4,
    volume: 12,
    bulkModulusGPa: 140,
    bulkModulusDerivative: 5,
  };
  const frames = [-0.02, -0.01, 0, 0.01, 0.02, 0.03].map((strain) => {
    const structure = applyStrain(copper, strain);
    return { structure, energy: equationOfStateAt(given, structure.lattice.volume).energy };
  });
  const { run, json } = shell({
    "e-v.dat": `\ufeff# V E\r\n${frames.map(({ structure, energy }) => `${structure.lattice.volume}\t${energy}\r\n`).join("")}`,
    "all.xyz": writeExtxyz(frames),
    ...Object.fromEntries(frames.map((frame, n) => [`${n}.xyz`, writeExtxyz(frame)])),
  });
  for (const input of ["e-v.dat", "all.xyz", "5.xyz 0.xyz 1.xyz 2.xyz 3.xyz"])
    expect(json(`eos ${input} --form vinet`).bulkModulusGPa).toBeCloseTo(140, 3);
  expect(json("eos").lengths[0] * Math.SQRT2).toBeCloseTo(5.43095, 4);
  expect(run("eos e-v.dat --points 5").stderr).toMatch("--points is not for given energies");
});

test("elastic and vacancy give Stillinger and Weber's silicon", () => {
  const { run, json } = shell({});
  expect(run("elastic --relax").stdout).toMatch(
    /151.42 +76.42 +76.42[^]* 56.45\n[^]*Bulk modulus +101.42/,
  );
  expect(json("vacancy --relax --supercell 3 --atom 2").unrelaxedEnergy).toBeCloseTo(4.3366, 5);
});

test.each([
  ["phonons --mass H=2", "the structure has no H"],
  ["phonons -o modes.vasp", "name an .xyz file"],
  ["phonons --sigma 0.1", "--sigma goes with --dos"],
  ["phonons --bands --dos --csv out.csv", "--csv holds one table"],
  ["phonons --mode 7 --plot mode.svg", "no mode 7"],
  ["phonons --write-displacements moved --dos", "--dos does not go with"],
])("%s is refused", (line, message) => {
  const { status, stderr } = shell({}).run(line);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});
