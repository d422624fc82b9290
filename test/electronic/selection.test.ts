import { describe, expect, test } from "vitest";
import * as bravais from "bravais";
import { arrayOf, rashba } from "../support/bands.ts";
import { copper } from "../support/crystals.ts";
import { series } from "../support/fortran.ts";
import { expectClose, failureOf, rowsOf, sumOf } from "../support/helpers.ts";
import { RELAXATION, calculation, electronic, step, vasprun, weight } from "../support/vasprun.ts";

const {
  cutSpinTexture,
  parseVasprun,
  projectBands,
  projectDos,
  selectionChoices,
  spinTexture,
  valueAt,
} = bravais;

const SPECIES = ["Sr", "Ti", "O", "O", "P"];
const ORBITALS = ["s", "py", "px", "dxy", "dx2-y2"];

/** Each atom and orbital has its own power of two, so a sum tells what went into it. */
const bits = (atoms, orbitals) =>
  sumOf(atoms.flatMap((atom) => orbitals.map((orbital) => 2 ** (5 * atom + orbital))));
const ALL = [0, 1, 2, 3, 4];
const tagged = {
  energies: arrayOf([1, 1, 1], () => 0),
  projections: {
    ...arrayOf([1, 1, 1, 5, 5], (...index) => bits([index[3]], [index[4]])),
    components: ["total"],
    orbitals: ORBITALS,
    species: SPECIES,
    firstBand: 0,
  },
};

test.each([
  ["Sr(s, p)", { "Sr(s)": bits([0], [0]), "Sr(p)": bits([0], [1, 2]) }],
  ["1:4", { "1:4": bits([0, 1, 2, 3], ALL) }],
  ["Ti(d) - O(p)", { "Ti(d) - O(p)": bits([1], [3, 4]) - bits([2, 3], [1, 2]) }],
  ["p P", { p: bits(ALL, [1, 2]), P: bits([4], ALL) }],
  ["px(O(3))", { "px(O(3))": bits([2], [2]) }],
  [
    "2(dx2-y2-dxy), x2-y2",
    { "2(dx2-y2 - dxy)": bits([1], [4]) - bits([1], [3]), "x2-y2": bits(ALL, [4]) },
  ],
  ["total - (Sr + Ti)", { "total - (Sr + Ti)": bits([2, 3, 4], ALL) }],
  [
    "s(1 , 2)+5",
    { "s(1) + 5": bits([0], [0]) + bits([4], ALL), "s(2) + 5": bits([1], [0]) + bits([4], ALL) },
  ],
])("%s selects what it names and sums over the rest", (selection, expected) => {
  expect(
    Object.fromEntries(
      projectBands(tagged, selection).map(({ label, weights }) => [label, weights.data[0]]),
    ),
  ).toEqual(expected);
});

test.each([
  ["Sr(dyx)", /Did you mean "dxy"/],
  ["ti", /Did you mean "Ti"/],
  ["valence", /There is: Sr, Ti, O, P, 1:5, s, p, d/],
  ["0", /not within the atoms 1:5/],
  ["Sr(O)", /nothing is "Sr" and "O" at once/],
  ["Sr(s", /not closed/],
  ["Sr)", /not opened/],
  ["Sr +", /missing at the end/],
  ["", /missing/],
  ["(".repeat(99), /nested/],
  [series(9, () => "(1,2,3,4,5)").join("+"), /at most/],
])("%j is refused with a hint", (selection, message) => {
  expect(() => projectBands(tagged, selection)).toThrow(message);
});

test("the choices are listed, and a structure gives symbols to a file that has none", () => {
  expect(selectionChoices(tagged.projections)).toEqual({
    atoms: ["Sr", "Ti", "O", "P", "1:5"],
    orbitals: ["s", "p", "d", ...ORBITALS.slice(1)],
    spins: ["total"],
  });
  const unnamed = { ...tagged, projections: { ...tagged.projections, species: undefined } };
  expect(() => projectBands(unnamed, "Cu")).toThrow(/give the structure/);
  expect(
    projectBands(unnamed, "Cu", { structure: copper.supercell([5, 1, 1]) })[0].weights.data[0],
  ).toBe(bits(ALL, ALL));
  expect(failureOf(() => projectBands(unnamed, "Cu", { structure: copper })).code).toBe(
    "incompatible",
  );
  expect(() => projectBands({ energies: tagged.energies }, "s")).toThrow(/LORBIT/);
});

describe("spin", () => {
  const run = parseVasprun(RELAXATION, { bandWindow: [1, 3] });

  test("keeps weights with their own channel and band", () => {
    const [both, down] = projectBands(run.bands, "Xe(s), Xe(s(down))").map(
      ({ weights }) => weights,
    );
    expectClose(
      [
        valueAt(both, 0, 2, 1),
        valueAt(both, 1, 2, 2),
        valueAt(down, 0, 2, 1),
        valueAt(both, 0, 0, 0),
      ],
      [weight(0, 2, 1, 1, 0), weight(1, 2, 2, 1, 0), 0, null],
      1e-14,
    );
  });

  test("is summed in a DOS unless it is named", () => {
    const [up, down] = [0, 1].map((spin) => series(4, (e) => weight(spin, e, 0, 0, 1)));
    const [whole, one, difference] = projectDos(run.dos, "Zr(p), Zr(p(down)), Zr(p(up - down))");
    expectClose(
      [whole.spins.up, whole.spins.down, whole.values, one.values, difference.values],
      [up, down, up.map((u, e) => u + down[e]), down, [-1, -1, -1, -1]],
      1e-14,
    );
    expect(one.spin).toBe("down");
    expectClose(
      bravais.totalDos(run.dos).values,
      series(4, (e) => 1 + e / 5),
      1e-14,
    );
  });

  test("components of a non-collinear run are never added to the total", () => {
    const { dos } = parseVasprun(vasprun(calculation(step(1) + electronic(1, 4))));
    expectClose(
      projectDos(dos, "2(s), 2(s(mz)), sigma_x(2(s))").map(({ values }) => values[0]),
      [0, 3, 1].map((c) => weight(c, 0, 0, 1, 0)),
      1e-14,
    );
    expectClose(bravais.totalDos(dos).values, [0, 0.1, 0.2, 0.3], 0);
  });
});

describe("the spin texture of a Rashba gas", () => {
  const texture = spinTexture(rashba(), { selection: "Bi, Bi + Te" });

  test("is cut into two circles whose spins are tangents of opposite sense", () => {
    const cut = cutSpinTexture(texture, 0.05);
    expect(new Set(cut.bands)).toEqual(new Set([0, 1]));
    expect(cut.bands.length).toBeGreaterThan(80);
    rowsOf(cut.kpoints).forEach(([x, y], row) => {
      const sense = cut.bands[row] ? 1 : -1;
      const radius = Math.sqrt(0.06) - 0.1 * sense;
      // Linear interpolation over a step h = 0.04 is off by about h²/8k.
      expectClose([Math.hypot(x, y), cut.energies[row]], [radius, 0.05], 2e-3);
      expectClose(
        rowsOf(cut.spins[0].vectors)[row],
        [(-0.75 * sense * y) / radius, (0.75 * sense * x) / radius, 0],
        0.02,
      );
    });
  });

  test("can be sliced, appended and written", () => {
    const line = bravais.sliceSpinTexture(texture, { normal: [2, 0, 0], offset: 0.2 });
    expect(line.bands).toHaveLength(42);
    expect(bravais.sliceSpinTexture(texture, { normal: "z", offset: 0.1 }).bands).toHaveLength(0);
    const lines = bravais
      .writeSpinTexture(bravais.appendSpinTextures([line, line]))
      .trimEnd()
      .split("\n");
    expect(lines[0]).toBe(
      "kx (1/Å),ky (1/Å),kz (1/Å),band,channel,energy (eV),sx Bi,sy Bi,sz Bi,sx Bi + Te,sy Bi + Te,sz Bi + Te",
    );
    expect(lines).toHaveLength(85);
    expectClose(
      lines[32].split(",").map(Number),
      [0.2, 0, 0, 2, 1, 0.08, 0, 0.75, 0, 0, 1, 0],
      1e-12,
    );
    expect(failureOf(() => bravais.appendSpinTextures([line, spinTexture(rashba(3))])).code).toBe(
      "incompatible",
    );
  });

  test("has a collinear twin along z, and none without spin", () => {
    const { spins, channels } = spinTexture(parseVasprun(RELAXATION).bands, {
      selection: "1(s)",
      bands: [2],
    });
    expectClose(
      [channels[3], ...spins[0].vectors.slice(9, 12)],
      [1, 0, 0, -weight(1, 0, 2, 0, 0)],
      1e-14,
    );
    expect(failureOf(() => spinTexture(tagged)).code).toBe("missing-data");
  });
});

test("text stays text in CSV", () => {
  expect(bravais.writeCsv([["=1+1", 'a "b", c', -2, NaN, undefined, "-x"]])).toBe(
    `'=1+1,"a ""b"", c",-2,,,'-x\n`,
  );
});

test("py4vasp's dx2y2 is an orbital, and brackets side by side are an error", () => {
  expect(projectBands(tagged, "Ti(dx2y2)")[0].weights.data[0]).toBe(bits([1], [4]));
  for (const selection of ["Ti(d)(total)", "(Ti, O)(s)"])
    expect(failureOf(() => projectBands(tagged, selection)).message).toMatch(/nest them/);
});

test("spins are turned from the frame of SAXIS into that of k", () => {
  const along = (axis, saxis) => {
    const bands = rashba(2);
    const values = arrayOf([4, 4, 2, 1, 1], (component) => +(component === axis + 1));
    const projections = { ...bands.projections, ...values, species: ["Bi"] };
    return spinTexture({ ...bands, projections }, { saxis }).spins[0].vectors.slice(0, 3);
  };
  // The rotation Rz(α) Ry(β), with α = 45° and cos β = 1/√3.
  const [cos, sin, half] = [Math.sqrt(1 / 3), Math.sqrt(2 / 3), Math.SQRT1_2];
  expectClose(
    series(3, (axis) => along(axis, [2, 2, 2])),
    [
      [cos * half, cos * half, -sin],
      [-half, half, 0],
      [sin * half, sin * half, cos],
    ],
    1e-14,
  );
  expectClose(along(0, [0, 0, 1]), [1, 0, 0], 0);
});

test.each([
  [1, 0.1, 1],
  [0.02, 1, 1],
  [0.1, 0.1, 1],
  [1, 0.05, 0.002],
])("a cut finds every crossing on a mesh with the steps %d, %d and %d", (...steps) => {
  const nodes = series(27, (n) => [n % 3, Math.floor(n / 3) % 3, Math.floor(n / 9)]);
  const kpoints = Float64Array.from(nodes.flat(), (n, i) => n * steps[i % 3]);
  const zeros = nodes.map(() => 0);
  for (const axis of [0, 1, 2]) {
    const energies = Float64Array.from(nodes, (node) => node[axis]);
    const cut = cutSpinTexture(
      { kpoints, bands: zeros, channels: zeros, energies, spins: [] },
      0.25,
    );
    expectClose(
      rowsOf(cut.kpoints).map((k) => k[axis]),
      series(9, () => 0.25 * steps[axis]),
      1e-14,
    );
  }
});

test.each(["up", "sigma_z"])("%s in a run without spin is not taken for a slip", (name) => {
  expect(failureOf(() => projectBands(tagged, name)).message).toMatch(
    /spins of this run are total$/,
  );
});
