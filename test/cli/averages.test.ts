import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  VolumetricGrid,
  planarAverage,
  rollingOffset,
  writeChgcar,
  writeCube,
  writeLocpot,
} from "bravais";
import { bravais, folderWith, json } from "../support/cli.ts";
import { expectClose } from "../support/helpers.ts";
import { interfacePotential, slabPotential } from "../support/slabs.ts";

const ALUMINIUM = "examples/data/al-slab";
const SILICON = "examples/data/si-bands";
const folderOf = (potential) => folderWith({ LOCPOT: writeLocpot(potential) });
const csvOf = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));

describe("average", () => {
  test("gives the planar extremes on either side of the mean", () => {
    const [min, mean, max] = ["min", "mean", "max"].map(
      (name) => json("average", ALUMINIUM, "--statistic", name).planar[98],
    );
    expect(min < mean && mean < max).toBe(true);
  });

  test("finds the window, and writes CSV and a figure in place of the table", () => {
    const folder = folderOf(slabPotential());
    const [csv, figure] = [join(folder, "a.csv"), join(folder, "a.svg")];
    const { stdout } = bravais(
      "average",
      folder,
      "--window",
      "auto",
      "--csv",
      csv,
      "--plot",
      figure,
    );
    expect(stdout).toMatch(/^Repeat length +2\.5000 Å\nVacuum level +4\.000 eV/);
    const [header, ...rows] = csvOf(readFileSync(csv, "utf8"));
    expect(header).toEqual(["Position (Å)", "Planar (eV)", "Macroscopic (eV)"]);
    expectClose(rows[210].map(Number), [17.5, -10, -6], 1e-4);
    expect(readFileSync(figure, "utf8")).toContain("Macroscopic");
  });

  test("rounds the window to whole points on request", () => {
    const { planar, macroscopic } = json("average", ALUMINIUM, "--window", "0.2", "--whole-points");
    expectClose(macroscopic[98], (planar[97] + planar[98]) / 2, 1e-12);
  });

  test("gives the vacuum level in a box and a sphere in the vacuum", () => {
    const { boxes } = json("average", ALUMINIUM, "--at", "0,0,0", "--box", "3", "--centred");
    const { spheres } = json("average", ALUMINIUM, "--at", "0,0,0", "--sphere", "1");
    expectClose(
      [boxes[0].mean, spheres[0].ball, spheres[0].shell],
      [5.47856, 5.47856, 5.47856],
      1e-4,
    );
  });

  test("meets the same values along a line as with a travelling point", () => {
    const start = ["average", ALUMINIUM, "--at", "0,0,0", "--points", "99"];
    const line = json(...start, "--to", "0,0,1");
    const boxes = json(...start, "--box", "1", "--step", "0,0,2");
    expectClose(line.positions, boxes.positions, 1e-10);
    expectClose(line.values, boxes.values, 1e-10);
  });

  test("counts atoms from 1, and finds the slab's mirror symmetry", () => {
    const [header, ...rows] = csvOf(
      bravais("average", ALUMINIUM, "--on-site", "Al", "--csv", "-").stdout,
    );
    expect(header).toEqual(["Atom", "Species", "Ball (eV)", "Box (eV)"]);
    expect(rows.map(([atom]) => atom)).toEqual(["1", "2", "3", "4", "5"]);
    expectClose(Number(rows[0][2]), Number(rows[4][2]), 1e-3);
  });

  test("gives the field, the active space and the participation ratio", () => {
    const spin = "test/fixtures/LOCPOT_spin";
    const field = json("average", spin, "--component", "up", "--field", "z");
    expect(field).toMatchObject({
      unit: "V/Å",
      planar: [-2, 2, 2, -2].map((value) => expect.closeTo(value, 9)),
    });
    expect(json("average", ALUMINIUM, "--active-space", "--box", "1")).toMatchObject({
      flat: 24 * 24 * 196,
      other: 0,
    });
    const { ofDensity, pointCount } = json("average", "examples/data/nacl", "--ipr");
    expect(ofDensity).toBeGreaterThan(1 / pointCount);
  });
});

test("average knows what FILE:SELECTION holds", () => {
  const slab = slabPotential();
  const withSpin = (kind) =>
    new VolumetricGrid({ ...slab, kind, values: { up: slab.values, down: slab.scale(2).values } });
  const folder = folderWith({
    LOCPOT: writeLocpot(withSpin("potential")),
    CHGCAR: writeChgcar(withSpin("density")),
  });
  const averageOf = (input) => json("average", join(folder, input), "--fermi", "0");
  expectClose(averageOf("LOCPOT:down").workFunction.energy, 8, 1e-6);
  expect(averageOf("LOCPOT:m").workFunction).toBeUndefined();
  expect(averageOf("CHGCAR:mag").unit).toBe("μB/Å³");
});

describe("align", () => {
  test("gives the work function of each face, as info does", () => {
    const folder = folderOf(slabPotential({ step: 1 }));
    for (const command of [["align", "work-function"], ["info"]]) {
      const { stdout } = bravais(...command, folder, "--fermi", "-1");
      expect(stdout).toMatch(
        /Work function, top +6\.000 eV \(.*\n *Work function, bottom +5\.000 eV \(/,
      );
    }
  });

  test("gives an ionisation potential with the edges of a run", () => {
    const { vbm, cbm } = json("align", "edges", SILICON);
    expectClose(cbm - vbm, 0.5726, 1e-4);
    const result = json(
      "align",
      "ionisation",
      folderOf(slabPotential()),
      "--bulk",
      SILICON,
      "--bulk-average",
      "1",
    );
    expectClose([result.ionisationPotential, result.electronAffinity], [11 - vbm, 11 - cbm], 1e-4);
  });

  test("gives the step, the offsets and pivotpy's step", () => {
    const start = ["align", "offset", folderOf(interfacePotential()), "--at", "0.26,0.75"];
    const offset = json(...start, "--bulk", "-1,1", "--bulk", "2,3", "--bulk-average", "0,1");
    expectClose([json(...start).step, offset.valence, offset.conduction], [-1.5, 0.5, -0.5], 1e-3);
    const options = { periodRight: 0.066, smoothness: 1, positions: [0.26, 0.75] };
    const { step } = rollingOffset(planarAverage(interfacePotential()), 0.042, options);
    expectClose(json(...start, "--rolling", "0.042,0.066", "--smoothness", "1").step, step, 1e-9);
  });

  test("measures edges from a pore and from interstitial sites", () => {
    const site = [ALUMINIUM, "--at", "0,0,0", "--edges", "1,2"];
    expectClose(json("align", "pore", ...site).ionisationPotential, 4.47856, 1e-4);
    expectClose(json("align", "interstitial", ...site).cbm, -3.47856, 1e-4);
  });

  test("draws a diagram", () => {
    const figure = join(folderWith({}), "bands.svg");
    bravais("align", "diagram", "ZnO=7.7,4.4", "--reference", "H+/H2=4.44", "--plot", figure);
    expect(readFileSync(figure, "utf8")).toMatch(/7\.70[^]*ZnO[^]*H\+\/H2/);
  });

  test("has examples in the help of each method", () => {
    const methods = [
      ...bravais("align", "--help").stdout.matchAll(/^ {2}bravais align (\S+)/gm),
    ].map(([, name]) => name);
    expect(new Set(methods).size).toBe(7);
    expect(bravais("align", "pore", "--help").stdout).toMatch(
      /--json[^]*Examples:\n {2}bravais align pore/,
    );
  });
});

test.each([
  [`average ${ALUMINIUM} --at 0,0,0`, /goes with --box/],
  [`average ${ALUMINIUM} --box 2`, /needs --at/],
  [`average ${ALUMINIUM} --at 0,0,0 --sphere 1 --axis c`, /--axis does not apply to a sphere/],
  [`average ${ALUMINIUM} --at 0,0,0 --box 2 --plot never.png`, /--plot does not apply to a box/],
  [`average ${ALUMINIUM} --whole-points`, /needs one --window/],
  [`average ${ALUMINIUM} --title T`, /go with --plot/],
  [`average ${ALUMINIUM} --csv - --json`, /cannot share/],
  [`average ${ALUMINIUM} --on-site O`, /it has Al/],
  ["average examples/data/nacl --field x", /needs a potential/],
  ["align work-function examples/data/nacl/CHGCAR.gz", /needs a potential/],
  [`align ionisation ${ALUMINIUM}`, /--bulk/],
  [`align ionisation ${ALUMINIUM} --bulk 2,1`, /VBM,CBM/],
  [`align offset ${ALUMINIUM} --at 0,0.5 --bulk 1,2`, /twice/],
  [`align offset ${ALUMINIUM} --at 0,0.5 --smoothness 2`, /go with --rolling/],
  [`align pore ${ALUMINIUM} --at 0,0,0 --edges ${SILICON}`, /another cell/],
  ["align diagram ZnO=7.7, --plot never.png", /write it as ZnO=7.7,4.4/],
])("%s fails with a message", (line, message) => {
  const { stdout, stderr, status } = bravais(...line.split(" "));
  expect({ stdout, status }).toEqual({ stdout: "", status: 1 });
  expect(stderr).toMatch(message);
  expect(existsSync("never.png")).toBe(false);
});

test("average and align take the units of a cube file, its data set, and missing species", () => {
  const slab = slabPotential();
  const folder = folderWith({
    "slab.cube": writeCube(slab),
    LOCPOT: new TextDecoder().decode(writeLocpot(slab)).replace(/^ +H\n/m, ""),
  });
  const cube = [join(folder, "slab.cube"), "--units", "angstrom-ev", "--fermi", "-1"];
  const { energy } = json("align", "work-function", ...cube, "--dataset", "1");
  const { workFunction } = json("average", ...cube, "--kind", "potential");
  // The file is in hartree, which the option takes for eV.
  const expected = 4 / 27.211386 + 1;
  expectClose([energy, workFunction.energy], [expected, expected], 1e-5);
  expect(json("average", folder, "--species", "O", "--on-site", "O").sites).toHaveLength(7);
});

test("the plain work function in JSON is the top face's", () => {
  const folder = folderOf(slabPotential({ step: 1 }));
  const { energy, faces } = json("align", "work-function", folder, "--fermi", "-1");
  expectClose([energy, faces.top.energy, faces.bottom.energy], [6, 6, 5], 1e-3);
});
