import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Structure, parsePoscar, writePoscar } from "bravais";
import { between, cells, expectClose, failureOf, fixture, triple } from "../support/helpers.ts";

function poscar({
  title = "title",
  scale = "1.0",
  species = "Na Cl\n1 1",
  mode = "Direct",
  rows = "0 0 0\n0.5 0.5 0.5",
  tail = "",
} = {}) {
  return `${title}\n${scale}\n2 0 0\n1 3 0\n0 0 4\n${species}\n${mode}\n${rows}\n${tail}`;
}

describe("the scale", () => {
  test("multiplies the lattice and Cartesian positions, but not velocities", () => {
    const structure = parsePoscar(
      poscar({ scale: "2", mode: "Cartesian", tail: "\n0 0 1\n0 0 2\n" }),
    );
    expect(structure.lattice.volume).toBe(192);
    expectClose(structure.cartesian, [0, 0, 0, 1, 1, 1], 1e-15);
    expectClose(structure.velocities, [0, 0, 1, 0, 0, 2], 0);
  });

  test("is the volume if negative", () => {
    const structure = parsePoscar(fixture("target-volume.POSCAR"));
    expectClose(structure.lattice.volume, 72, 1e-12);
    expectClose(structure.fractional, [0.25, 0, 0.25, 0.5, 0.5, 0.75], 1e-15);
  });

  test("applies to x, y and z, not to a, b and c, if there are three", () => {
    const structure = parsePoscar(poscar({ scale: "2 3 5", mode: "k" }));
    expect(structure.lattice.matrix).toEqual([
      [4, 0, 0],
      [2, 9, 0],
      [0, 0, 20],
    ]);
    expectClose(structure.cartesian.slice(3), [1, 1.5, 2.5], 1e-15);
  });
});

test.each([
  [{ species: "NA cl ! salt\n1 1 ! counts" }, ["Na", "Cl"]],
  [{ species: "Na_pv/0a1b2c3d Cl/\n1 1" }, ["Na", "Cl"]],
  [{ species: "H.75 H1.25\n1 1" }, ["H", "H"]],
  [{ species: "Na\nCl\n1\n1" }, ["Na", "Cl"]],
  [{ species: "Na K Cl\n1 0 1" }, ["Na", "Cl"]],
  [{ species: "1 1", rows: "0 0 0 Na\n0.5 0.5 0.5 ! Cl2" }, ["Na", "Cl"]],
  [{ species: "1 1", mode: "Sel\nD", rows: "0 0 0 F F F Li\n0.5 0.5 0.5 F T F F" }, ["Li", "F"]],
  [{ species: "1 1", rows: "0 0 0 F F F\n0.5 0.5 0.5 F F F" }, ["X1", "X2"]],
  [{ title: "Na Cl", species: "1 1", rows: "0 0 0 Na\n0.5 0.5 0.5" }, ["X1", "X2"]],
  [{ title: "", mode: "" }, ["Na", "Cl"]],
  [{ tail: "relaxed by hand\non Monday\n" }, ["Na", "Cl"]],
])("%j names the atoms %j", (parts, species) => {
  const structure = parsePoscar(poscar(parts));
  expect(structure.species).toEqual(species);
  expect(structure.hasElements).toBe(species[0] !== "X1");
  expectClose(structure.fractional, [0, 0, 0, 0.5, 0.5, 0.5], 0);
});

test("the caller can name the species of a VASP 4 file, which is otherwise written back without any", () => {
  const text = poscar({ species: "1 1" });
  expect(parsePoscar(text, { species: ["K", "Br"] }).formula).toBe("KBr");
  expect(failureOf(() => parsePoscar(text, { species: ["K"] })).code).toBe("invalid-argument");
  expect(writePoscar(parsePoscar(text))).not.toMatch(/X1/);
});

test("two types of one element stay two, so that the POTCAR still fits", () => {
  const written = writePoscar(parsePoscar(poscar({ species: "Fe Fe\n1 1" })).supercell([2, 1, 1]));
  expect(written).toMatch(/Fe +Fe\n +2 +2\n/);
});

test("a Latin-1 title is read, and a title cannot add lines", () => {
  const structure = parsePoscar(Buffer.from(poscar({ title: "a = 5 Å" }), "latin1"));
  expect(structure.title).toBe("a = 5 Å");
  expect(parsePoscar(writePoscar(structure.with({ title: "one\n2.0" }))).title).toBe("one 2.0");
});

test("Direct velocities are converted only with a time step, and otherwise kept as printed", () => {
  const text = poscar({ tail: "Direct\n0 0.1 0\n0 0 0.5\n" });
  expectClose(parsePoscar(text, { timeStep: 2 }).velocities, [0.05, 0.15, 0, 0, 0, 1], 1e-15);
  const structure = parsePoscar(text);
  expect(structure.velocities).toBeUndefined();
  expect(parsePoscar(writePoscar(structure)).restart).toEqual({
    directVelocities: Float64Array.of(0, 0.1, 0, 0, 0, 0.5),
  });
});

test("the restart blocks of a CONTCAR are written back, until the structure is changed", () => {
  const tail =
    "Lattice velocities and vectors\n 1\n1 2 3\n4 5 6\n7 8 9\n2 0 0\n1 3 0\n0 0 4\n\n0 0 1\n0 0 2\n\n 1\n 3.0\n 0.1E+01 0 0 0\n";
  const structure = parsePoscar(poscar({ tail }));
  expect(structure.restart).toMatchObject({
    lattice: {
      state: 1,
      velocities: [
        [1, 2, 3],
        [4, 5, 6],
        [7, 8, 9],
      ],
    },
    predictorCorrector: "1\n3.0\n0.1E+01 0 0 0",
  });
  expect(parsePoscar(writePoscar(structure))).toEqual(structure);
  expect(writePoscar(structure.supercell([1, 1, 2]))).not.toMatch(/Lattice|0.1E/);
});

test("any structure survives being written and read, in either coordinates", () => {
  const atom = fc.record({
    symbol: fc.constantFrom("O", "Ti"),
    position: triple(between(-2, 2)),
    free: triple(fc.boolean()),
    velocity: triple(between(-1, 1)),
  });
  fc.assert(
    fc.property(
      cells,
      fc.array(atom, { minLength: 1 }),
      fc.constantFrom("fractional", "cartesian"),
      (lattice, atoms, coordinates) => {
        const [species, fractional, selectiveDynamics, velocities] = [
          "symbol",
          "position",
          "free",
          "velocity",
        ].map((key) => atoms.map((item) => item[key]));
        const read = parsePoscar(
          writePoscar(
            new Structure({ lattice, species, fractional, selectiveDynamics, velocities }),
            { coordinates },
          ),
        );
        expect(read).toMatchObject({ species, selectiveDynamics });
        expectClose(read.lattice.matrix, lattice, 1e-15);
        expectClose(read.fractional, fractional.flat(), 1e-13);
        expectClose(read.velocities, velocities.flat(), 1e-15);
      },
    ),
  );
});

test.each([
  [{ title: "my cell\nfrom the paper" }, 2, /expected the scale.*one title line/],
  [{ scale: "0" }, 2, /the scale/],
  [{ scale: "5,43" }, 2, /decimal point/],
  [{ species: "Na Cl K\n1 1" }, 7, /3 symbols but 2 counts/],
  [{ species: "Na\n1 1" }, 7, /1 symbols but 2 counts/],
  [{ species: "Na\n999999999999" }, 7, /999999999999 atoms/],
  [{ species: "Na Cl\n1 2" }, 11, /ends before the position of atom 3 of 3/],
  [{ species: "Na\n1" }, 10, /no more positions/],
  [{ species: "Na\n1", rows: "0 0 0\n\n0.5 0.5 0.5\n0.1 0.1 0.1" }, 12, /no more velocities/],
  [{ rows: "0 0 0\n0.5-0.01 0.5 0.5" }, 10, /no arithmetic/],
  [{ mode: "0.1 0.1 0.1" }, 8, /"Direct" or "Cartesian"/],
  [{ mode: "Selective\nDirect" }, 10, /three flags/],
  [{ rows: "0 0 0\n0.5 ****** 0.5" }, 10, /position of atom 2/],
  [{ tail: "Gitter\n1\n0 0 0\n" }, 12, /velocity of atom 1/],
  [{ tail: "\n0 0 0\n" }, 13, /velocity of atom 2/],
  [
    { mode: "Direct configuration= 1", tail: "Direct configuration= 2\n0 0 0\n0 0 0\n" },
    11,
    /XDATCAR/,
  ],
])("%j is refused at line %i", (parts, line, message) => {
  expect(failureOf(() => parsePoscar(poscar(parts), { name: "POSCAR" }))).toMatchObject({
    source: "POSCAR",
    line,
    message: expect.stringMatching(message),
  });
});

test("a flat cell is refused", () => {
  expect(() => parsePoscar(poscar().replace("0 0 4", "3 3 0"))).toThrow(/line 5: .* one plane/);
});

test("a file that a program wrote is refused if it is cut within its last coordinate", () => {
  const text = writePoscar(parsePoscar(poscar()));
  expect(parsePoscar(text.trimEnd()).fractional[5]).toBe(0.5);
  for (const lost of [2, 9, 17, 18])
    expect(failureOf(() => parsePoscar(text.slice(0, -lost))).code).toBe("truncated");
});
