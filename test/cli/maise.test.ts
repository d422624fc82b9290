import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { KILOBAR, parsePoscar, parsePotential } from "bravais";
import { bravais, folderWith, json, root } from "../support/cli.ts";
import { expectClose } from "../support/helpers.ts";
import { numberRows, setupText } from "../support/maise.ts";

const example = (name) => readFileSync(join(root, "examples/data/maise", name), "utf8");

function job(flags, files = {}) {
  const setup = setupText({ NDIM: 3, ...flags });
  const folder = folderWith({
    setup,
    model: example("model"),
    POSCAR: example("POSCAR"),
    ...files,
  });
  return { folder, text: (name) => readFileSync(join(folder, name), "utf8") };
}

const RELAX = { JOBT: 20, MITR: 100, RLXT: 3, ETOL: 1e-11 };
const DYNAMICS = { JOBT: 21, MDTP: 20, TMIN: 300, DELT: 2, NSTP: 45, SEED: 7 };

test("a relaxation finds the published copper, and may be repeated in its folder", () => {
  const { folder, text } = job({ ...RELAX, COUT: 11 });
  const { converged, energy } = json("maise", folder, "--plot", join(folder, "steps.svg"));
  expect(converged).toBe(true);
  expect(energy / 4).toBeCloseTo(-3.544, 3);
  expectClose(parsePoscar(text("CONTCAR")).lattice.lengths, [3.615, 3.615, 3.615], 1e-3);
  expect(numberRows(text("OSZICAR"))).toEqual([[expect.any(Number)], [+energy.toFixed(8)]]);
  expect(text("steps.svg")).toContain("<svg");
  expect(bravais("maise", folder).status).toBe(0);
});

test("MITR 0 gives the forces, and the stress as a pressure in MAISE's order", () => {
  const { folder, text } = job({ JOBT: 20, MITR: 0, PGPA: 2 });
  const { status, stderr } = bravais("maise", folder);
  expect([status, stderr]).toEqual([0, ""]);
  const start = parsePoscar(example("POSCAR"));
  const { energy, forces, stress } = parsePotential(example("model")).evaluate(start);
  const atoms = numberRows(text("OUTCAR")).filter((row) => row.length === 7);
  expectClose(
    atoms.flatMap((row) => row.slice(3, 6)),
    [...forces],
    1e-6,
  );
  const [xx, yy, zz, yz, xz, xy] = stress.map((value) => -value / KILOBAR);
  const [printed] = numberRows(/in kB(.*)/.exec(text("OUTCAR"))[1]);
  expectClose(printed, [xx, yy, zz, xy, yz, xz], 1e-7);
  expectClose(+text("OSZICAR"), energy + 20 * KILOBAR * start.lattice.volume, 1e-8);
});

test("RLXT 7 keeps the fractional coordinates, and a step limit gives status 2", () => {
  const { folder, text } = job({ ...RELAX, RLXT: 7, MITR: 2 });
  expect(bravais("maise", folder).status).toBe(2);
  const [start, end] = [example("POSCAR"), text("CONTCAR")].map((file) => parsePoscar(file));
  expectClose(end.fractional, start.fractional, 1e-12);
  expect(end.lattice.volume).toBeLessThan(start.lattice.volume);
});

test("phonons come in falling order, with three translations", () => {
  const { folder, text } = job({ JOBT: 22 });
  const { modes } = json("maise", folder, "--plot", join(folder, "modes.svg"));
  const found = [...text("OUTCAR").matchAll(/^eigenvalue +\d+ +(\S+)/gm)].map(([, x]) => +x);
  expect(found).toEqual(found.toSorted((a, b) => b - a));
  expect(found).toHaveLength(12);
  expect(modes.slice(9).map(({ kind }) => kind)).toEqual(new Array(3).fill("translation"));
});

test("a ladder writes each temperature's files in WDIR, and its tables agree", () => {
  const { folder, text } = job({
    ...DYNAMICS,
    MDTP: 30,
    TMAX: 450,
    TSTP: 100,
    MOVI: 15,
    WDIR: "md",
  });
  const { stages, files } = json("maise", folder, "--plot", join(folder, "md.svg"));
  expect(stages.map((stage) => stage.targetTemperature)).toEqual([300, 400]);
  expect(files.filter((path) => existsSync(path))).toHaveLength(10);
  expect(readdirSync(join(folder, "md/movie0400")).sort()).toEqual(["POSCAR-15", "POSCAR-30"]);
  const [first, second] = ["0300", "0400"].map((tag) => numberRows(text(`md/TEMP-${tag}.dat`)));
  expect(first.map(([step]) => step)).toEqual([0, 10, 20, 30, 40]);
  expectClose(first[0][2], 300, 1e-6);
  expectClose(second[0].slice(1, 5), first[4].slice(1, 5), 2e-6);
  const means = [1, 2, 3, 4, 5].map((i) => second.reduce((sum, row) => sum + row[i], 0) / 5);
  const row = numberRows(text("md/ave-out.dat"))[1];
  expectClose(row.slice(0, 8), [400, ...means, second[4][6], 40], 2e-6);
  const [peak] = numberRows(text("md/RDF-0300.dat")).reduce((a, b) => (b[1] > a[1] ? b : a));
  expectClose(peak, 2.556, 0.15);
  expect(parsePoscar(text("md/AVERAGE-0400")).atomCount).toBe(4);
});

test("a cluster at constant energy keeps it, and has no pair correlation", () => {
  const { folder, text } = job({ ...DYNAMICS, MDTP: 10, NDIM: 0, DELT: 0.5 });
  expect(bravais("maise", folder).status).toBe(0);
  const changes = text("TEMP-0300.dat")
    .trim()
    .split("\n")
    .map((line) => +line.trim().split(/ +/)[5]);
  expectClose(changes, [0, 0, 0, 0, 0], 1e-5);
  expect(existsSync(join(folder, "RDF-0300.dat"))).toBe(false);
});

test("a cluster under a thermostat does not turn, so nothing is to be warned of", () => {
  const { folder } = job({ ...DYNAMICS, NDIM: 0, TMAX: 400, TSTP: 100 });
  expect(json("maise", folder).warnings).toEqual([]);
});

test("a run that blows up leaves its last good frame", () => {
  const { folder, text } = job({ ...DYNAMICS, MDTP: 10, DELT: 60, NSTP: 1000 });
  expect(bravais("maise", folder).status).toBe(1);
  expect(parsePoscar(text("CONTCAR")).cartesian.every(Number.isFinite)).toBe(true);
});

test("VASP's files are replaced only with --force", () => {
  const OUTCAR = " vasp.6.4.2 20Jul23 (build Nov 1 2023) complex\n";
  const { folder, text } = job(RELAX, { OUTCAR });
  expect(bravais("maise", folder).stderr).toMatch(/OUTCAR is VASP's/);
  expect(bravais("maise", folder, "-o", join(folder, "new")).status).toBe(0);
  expect(text("OUTCAR")).toBe(OUTCAR);
  expect(bravais("maise", folder, "--force").status).toBe(0);
  expect(text("OUTCAR")).toContain("total enthalpy=");
});

test.each([
  [{ JOBT: 10 }, /JOBT 10 in setup is not supported; use 20, 21, 22/],
  [{ JOBT: 20, MITR: 5 }, /setup lacks RLXT/],
  [{ ...RELAX, MITR: 2.5 }, /MITR in setup must be a whole number/],
  [{ ...RELAX, NDIM: 0, RLXT: 7 }, /a cluster has none/],
  [{ ...DYNAMICS, TMAX: 400, TSTP: 0 }, /TSTP must be at least 1 K/],
  [{ ...DYNAMICS, MDTP: 21 }, /velocities/],
])("%o is refused, and nothing is written", (flags, message) => {
  const { folder } = job(flags);
  expect(bravais("maise", folder).stderr).toMatch(message);
  expect(readdirSync(folder).sort()).toEqual(["POSCAR", "model", "setup"]);
});
