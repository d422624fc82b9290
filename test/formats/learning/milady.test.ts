import { describe, expect, test } from "vitest";
import { detectFormat, miladyTrainingSet, parseMiladyDatabase, parseMiladyPoscar } from "bravais";
import { expectClose } from "../../support/helpers.ts";

const POSCAR = `111 2 Fe 26 C 6 -20.5 1.5d0 0.25 # head
2.0
2 0 0
0 2 0
0 1 2
1 2
Cartesian
0.0 0.0 0.0
0.5 0.5 0.5
1.0 0.0 0.0
# forces
0.1 0.2 0.3
-0.1 0.0 0.0
0.0 -0.2 -0.3

1.0 2.0 3.0 4.0 5.0 6.0

2
`;

describe("a .poscar", () => {
  test("has the second energy, scaled positions and the stress as written", () => {
    const { structure, energy, forces, stress, magnetic } = parseMiladyPoscar(POSCAR);
    expect([structure.species, energy, magnetic]).toEqual([["Fe", "C", "C"], 1.5, true]);
    expectClose([...structure.cartesian.slice(3, 6)], [1, 1, 1], 1e-15);
    expect([forces[8], ...stress]).toEqual([-0.3, 1, 2, 3, 4, 5, 6]);
    expect(detectFormat(POSCAR, { name: "01_110_000001.poscar" }).format).toBe("milady-poscar");
  });

  test("is told from a POSCAR that only has its first line", () => {
    const formats = [POSCAR, POSCAR.split("# forces")[0]].map((text) => detectFormat(text).format);
    expect(formats).toEqual(["milady-poscar", "poscar"]);
  });

  test("takes another energy, offsets, sign and order", () => {
    const options = {
      energyColumn: 1,
      energyOffsets: { Fe: -8, C: -6 },
      stressSign: "compression",
      shearOrder: "xy,yz,zx",
    };
    const { energy, stress } = parseMiladyPoscar(POSCAR, options);
    expect([energy, ...stress]).toEqual([-0.5, -1, -2, -3, -5, -6, -4]);
    expect(() => parseMiladyPoscar(POSCAR, { energyOffsets: { Fe: 1 } })).toThrow("none for C");
    expect(() => parseMiladyPoscar(POSCAR, { shearOrder: "xy xy yz" })).toThrow("once each");
  });

  test("gives only what its digits allow, whether or not the other blocks are there", () => {
    const text = POSCAR.replace("111", "001");
    for (const variant of [text, text.replace(/# forces[^]*?\n\n/, "")]) {
      const { energy, forces, stress } = parseMiladyPoscar(variant);
      expect([energy, forces, stress[5]]).toEqual([undefined, undefined, 6]);
    }
  });

  test.each([
    ["111 2", "11 2", "three digits"],
    [" 0.25 #", " #", "three energies"],
    ["\n1 2\n", "\nC Fe\n1 2\n", "the first line names Fe C"],
    ["\n1 2\n", "\n1 1 1\n", "the first line names Fe C"],
    ["\n1 2\n", "\n3\n", "the first line names Fe C"],
    ["-0.1 0.0 0.0\n", "", "the force on atom 3"],
    [" 6.0\n", "\n", "six stresses"],
    [/\n1\.0 2\.0[^]*/, "", "ends before six stresses"],
  ])("%j as %j is an error", (from, to, message) => {
    expect(() => parseMiladyPoscar(POSCAR.replace(from, to))).toThrow(message);
  });
});

describe("a db_model.in", () => {
  const DATABASE =
    "# bulk\n01 010 5 2 T f .true. 1.d2 1.e0 1 1.e4 1.e-1 1.e3\n\n02 120 4 2 2 t T F 3. 2. 1.\n03 000 1 0 T T T 1 1 1\n";
  const entries = parseMiladyDatabase(DATABASE);
  const load = (options) => miladyTrainingSet(entries, () => POSCAR, options);
  const files = (frames) =>
    frames.map(({ info }) => info.file.replace(/_\d+_0+/, ":").replace(".poscar", "")).join(" ");

  test("keeps its zeros, and takes Fortran's numbers and a maximum below the minimum", () => {
    expect(entries[0]).toEqual({
      class: "01",
      klm: "010",
      total: 5,
      selected: 2,
      start: undefined,
      fitted: { energy: true, force: false, stress: true },
      weights: { energy: 100, force: 1, stress: 1 },
      maxWeights: { energy: 1e4, force: 0.1, stress: 1e3 },
    });
    expect(detectFormat(DATABASE).format).toBe("milady-database");
  });

  test("selects the first, the last, a random set or a run", () => {
    expect(files(load({ selection: "first" }).training)).toBe("01:1 01:2 02:1 02:2");
    expect(files(load({ selection: "last" }).test)).toBe("01:1 01:2 01:3 02:1 02:2 03:1");
    const drawn = [0, 1, 2, 3].map((seed) => files(load({ seed }).training));
    expect(drawn.every((names) => /^01:\d 01:\d 02:2 02:3$/.test(names))).toBe(true);
    expect(new Set(drawn).size).toBeGreaterThan(1);
    expect(() => load({ selection: "start" })).toThrow("01_010 has no column");
  });

  test("strips what a line does not fit, and gives weights only to classes that train", () => {
    const { training, groupWeights, groupBounds } = load({});
    expect([training[0].group, training[0].forces, training[2].stress, training[2].energy]).toEqual(
      ["01_010", undefined, undefined, 1.5],
    );
    expect(groupWeights).toEqual({
      "01_010": entries[0].weights,
      "02_120": { energy: 3, force: 2, stress: 1 },
    });
    expect([groupBounds["01_010"].energy, groupBounds["02_120"]]).toEqual([[100, 1e4], {}]);
  });

  test.each([
    ["01 110 4 5 T T T 1 1 1\n", "5 of 4 files"],
    ["01 110 4 2 4 T T T 1 1 1\n", "from number 4 on"],
    ["01 110 4 2 T T 1 1 1\n", "three of T or F"],
    ["01 110 4 2 T T T 1 1 1 1\n", "three or six weights"],
    ["01 110 4 2 T T T 1,5 1,5 1,5\n", "decimal point"],
    ["../x 110 4 2 T T T 1 1 1\n", "expected class"],
    ["01 110 4 2 T T T 1 1 1\n".repeat(2), "line 2: 01_110 is listed twice"],
    ["# nothing\n", "no class"],
  ])("%j is an error", (text, message) => {
    expect(() => parseMiladyDatabase(text)).toThrow(message);
  });
});
