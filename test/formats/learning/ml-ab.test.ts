import { describe, expect, test } from "vitest";
import {
  KILOBAR,
  Structure,
  createMlAb,
  detectFormat,
  mergeMlAb,
  parseMlAb,
  readMlAb,
  writeMlAb,
} from "bravais";
import { expectClose, failureOf, inChunks } from "../../support/helpers.ts";

const rule = (mark) => mark.repeat(50);
const block = (mark, title, values) => `${rule(mark)}\n${title}\n${rule("-")}\n${values}\n`;
const configuration = (number, energy) =>
  `${rule("*")}\nConfiguration num. 0${number}\n` +
  block("=", "System name", "2 # salt") +
  block("=", "The number of atom types", "2") +
  block("=", "The number of atoms", "3") +
  block("*", "Atom types and atom numbers", "Na 1\nCl 2") +
  block("=", "CTIFOR", "2.0E-003") +
  block("=", "Primitive lattice vectors (ang.)", "4 0 0\n1 5 0\n0 0 -6") +
  block("=", "Atomic positions (ang.)", "0.0 0.0 0.0\n1.0 2.0 3.0\n-1.0 9.0 0.5") +
  block("=", "Total energy (eV)", energy) +
  block("=", "Forces (eV ang.^-1)", "0.1 0.2 0.3\n-0.1 -0.2 -0.3\n1.5E-101 0.0 0.0") +
  `${rule("=")}\nStress (kbar)\n` +
  block("-", "XX YY ZZ", "1.000 2.000 3.000") +
  block("-", "XY YZ ZX", "4.000 5.000 6.000");
const TEXT =
  "1.0 Version\n" +
  block("*", "The number of configurations", "2") +
  block("*", "The atom types in the data file", "K Rb Na\nCl") +
  block("*", "Reference atomic energy (eV)", "0 0 -0.2\n-0.4") +
  block("*", "Basis set for Na", "2 1") +
  block("*", "Basis set for Cl", "1 3\n2 2") +
  configuration(1, "-7.5") +
  configuration(2, "-8.5");

describe("reading an ML_AB", () => {
  test("gives the library's units, order of stresses and indices", () => {
    const { frames, atomTypes, warnings } = parseMlAb(TEXT);
    const [{ structure, energy, forces, stress, threshold }] = frames;
    expect([structure.species, structure.title, energy, threshold]).toEqual([
      ["Na", "Cl", "Cl"],
      "2 # salt",
      -7.5,
      0.002,
    ]);
    expectClose([...structure.cartesian], [0, 0, 0, 1, 2, 3, -1, 9, 0.5], 1e-14);
    expect(forces[6]).toBe(1.5e-101);
    expectClose([...stress.map((value) => value / KILOBAR)], [-1, -2, -3, -5, -6, -4], 1e-14);
    expect(atomTypes[3]).toMatchObject({
      symbol: "Cl",
      referenceEnergy: -0.4,
      basis: [
        { frame: 0, atom: 2 },
        { frame: 1, atom: 1 },
      ],
    });
    expectClose(atomTypes[3].mass, 35.45, 0.01);
    expect(warnings).toEqual([]);
    expect(detectFormat(TEXT).format).toBe("ml-ab");
  });

  test("does not depend on chunks, letter case of titles, blank lines or line endings", async () => {
    const retyped = TEXT.replaceAll("Total energy", "TOTAL  Energy").replaceAll("\n", "\r\n\r\n");
    expect(await readMlAb(inChunks(Buffer.from(retyped), [7, 64]))).toEqual(parseMlAb(TEXT));
  });

  test("takes zeros for an unknown stress, keeps charges, and passes over unknown blocks", () => {
    const text =
      TEXT.replace(/\d\.000/g, "0") +
      block("=", "Charges (e)", "1\n-0.5\n-0.5") +
      block("=", "Spins", "1 2 3");
    const { frames, warnings } = parseMlAb(text);
    expect([frames[1].stress, [...frames[1].charges]]).toEqual([undefined, [1, -0.5, -0.5]]);
    expect(warnings.join()).toMatch(/Spins.*all zeros/);
    expect(parseMlAb(writeMlAb(parseMlAb(text))).frames[1].charges).toEqual(frames[1].charges);
  });

  test("a file cut anywhere gives whole frames with a warning, or an error", () => {
    const whole = parseMlAb(TEXT).frames;
    const second = TEXT.indexOf("Configuration num. 02") + 20;
    for (let length = 200; length < TEXT.length - 1; length++) {
      const bytes = Buffer.from(TEXT.slice(0, length));
      expect(failureOf(() => parseMlAb(bytes, { recover: false })).code, `${length}`).toBe(
        "truncated",
      );
      if (length < second) continue;
      const { frames, warnings } = parseMlAb(bytes);
      expect(frames).toEqual(whole.slice(0, 1));
      expect(warnings.join()).toContain("cut off");
    }
  });

  test.each([
    ["Cl 2", "Cl 3", "add up to 4 atoms, not 3"],
    ["Cl 2", "Cl 99999999999", "an element and its number of atoms"],
    ["\n-1.0 9.0 0.5", "", "Atomic positions"],
    ["-1.0 9.0 0.5", "-1.0 9.0 0.5\n1.0 1.0 1.0", "more rows than the 3 atoms"],
    ["0.1 0.2 0.3", "0.1 NaN 0.3", "NaN"],
    ["-7.5", "-7,5", "decimal point"],
    ["0 0 -6", "5 5 0", "one plane"],
    ["Total energy (eV)", "Total energy (Ry)", 'no block "Total energy (eV)"'],
    ["K Rb Na", "K Rb Li", "holds Na"],
    ["2 1\n", "0 1\n", "a configuration and of an atom"],
    [TEXT, "some\nother file\n", "Is this an ML_AB?"],
  ])("%j as %j is an error", (from, to, message) => {
    expect(() => parseMlAb(TEXT.replace(from, to))).toThrow(message);
  });
});

describe("writing and merging", () => {
  const mixed = {
    structure: new Structure({
      lattice: [
        [4, 0, 0],
        [0, 4, 0],
        [0, 0, 4],
      ],
      species: ["Cl", "Na", "Cl"],
      cartesian: [1, 0, 0, 2, 0, 0, 3, 0, 0],
    }),
    energy: -1,
    freeEnergy: -1.25,
    forces: [10, 0, 0, 20, 0, 0, 30, 0, 0],
  };

  test("what is written is read back, and has VASP's rules", () => {
    const set = parseMlAb(TEXT);
    const text = writeMlAb(set);
    const back = parseMlAb(text);
    expect(back.atomTypes.slice(2)).toEqual(set.atomTypes.slice(2));
    expect(back.frames.map(({ forces, energy }) => [forces, energy])).toEqual(
      set.frames.map(({ forces, energy }) => [forces, energy]),
    );
    expectClose([...back.frames[1].stress], [...set.frames[1].stress], 1e-18);
    const skeleton = (whole) =>
      whole.slice(whole.lastIndexOf("Configuration")).match(/^(\*{50}|={50}|-{50})$/gm);
    expect(skeleton(text)).toEqual(skeleton(TEXT));
    expect(text).toMatch(/atoms per atom type\n-+\n +2\n/);
  });

  test("forces follow their atoms when those are sorted, and the free energy is stored", () => {
    const made = createMlAb([mixed]);
    const [{ structure, forces, energy }] = parseMlAb(writeMlAb(made)).frames;
    expect([structure.species, energy]).toEqual([["Cl", "Cl", "Na"], -1.25]);
    expectClose([...forces], [...structure.cartesian.map((x) => 10 * x)], 1e-13);
    expect(made.warnings.join()).toMatch(/ML_MODE = select.*ML_WTSIF/);
  });

  test("merging renumbers the references, and drops placeholders and a partial CTIFOR", () => {
    const set = parseMlAb(TEXT);
    const made = createMlAb([mixed], { referenceEnergies: { Na: -0.2, Cl: -0.4 } });
    const merged = mergeMlAb([made, set, set]);
    const { atomTypes, frames } = parseMlAb(writeMlAb(merged));
    expect(atomTypes[1]).toMatchObject({
      symbol: "Na",
      basis: [
        { frame: 2, atom: 0 },
        { frame: 4, atom: 0 },
      ],
    });
    expect(frames.map(({ threshold }) => threshold)).toEqual(Array(5).fill(undefined));
    expect(merged.warnings.join()).toMatch(/select.*CTIFOR.*2 frames/);
    expect(mergeMlAb([set]).warnings).toEqual([]);
    expect(failureOf(() => mergeMlAb([createMlAb([mixed]), set])).code).toBe("incompatible");
  });

  test("what VASP could not read is not written", () => {
    const set = parseMlAb(TEXT);
    expect(() => createMlAb([{ ...mixed, forces: undefined }])).toThrow("frame 1 has no forces");
    expect(() => writeMlAb([mixed])).toThrow("createMlAb");
    expect(() => writeMlAb({ ...set, frames: [mixed, mixed] })).toThrow("not grouped");
    expect(() => writeMlAb({ ...set, frames: set.frames.slice(1) })).toThrow("not there");
    expect(() =>
      writeMlAb({ ...set, frames: set.frames.map((frame) => ({ ...frame, energy: NaN })) }),
    ).toThrow("NaN");
  });
});
