import { describe, expect, test } from "vitest";
import {
  bandGap,
  parseDoscar,
  parseEigenval,
  parseProcar,
  readDoscar,
  readEigenval,
  readProcar,
  toNestedArray,
} from "bravais";
import { series } from "../support/fortran.ts";
import { expectClose, failureOf, fixture, inChunks } from "../support/helpers.ts";
import {
  SAVED_FORMS,
  dosAt,
  doscar,
  eigenval,
  energyAt,
  kpointAt,
  movingAtoms,
  procar,
  resultsOfCuts,
  weightAt,
} from "../support/outputs.ts";

const nested = ([count, ...rest], valueAt, ...indices) =>
  count === undefined
    ? valueAt(...indices)
    : series(count, (i) => nested(rest, valueAt, ...indices, i));
const expectValues = (array, shape, valueAt) =>
  expectClose(toNestedArray(array), nested(shape, valueAt), 0);
const structure = movingAtoms(1)[0].select([0, 2]);

function expectLevels({ bands, fractionalKpoints, warnings }, spins) {
  expectValues(bands.energies, [spins, 3, 2], energyAt);
  expectValues(bands.occupations, [spins, 3, 2], (spin, k, band) => 1 - band);
  expectClose(fractionalKpoints, series(3, kpointAt).flat(), 0);
  expect(warnings).toEqual([]);
}

describe.each([
  ["EIGENVAL", eigenval({ spins: 2 }), parseEigenval, readEigenval],
  ["DOSCAR", doscar({ components: 2, orbitals: 3 }), parseDoscar, readDoscar],
  ["PROCAR", procar({ components: 4, phases: "pairs" }), parseProcar, readProcar],
])("any %s", (name, text, parse, read) => {
  const whole = parse(text);

  test.each(Object.entries(SAVED_FORMS))("reads the same with %s", (_, save) => {
    expect(parse(save(text))).toEqual(whole);
  });

  test("reads the same from a stream", async () => {
    expect(await read(inChunks(Buffer.from(text), [1, 200, 33]))).toEqual(whole);
  });

  test("that is cut anywhere is refused or right", () => {
    const results = resultsOfCuts(text, parse);
    expect(results.length).toBeGreaterThan(0);
    // A DOSCAR that ends after the total cannot be told from one that has no projections.
    const totalOnly = name === "DOSCAR" && { ...whole, dos: { ...whole.dos, partial: undefined } };
    for (const cut of results)
      expect(cut).toEqual(totalOnly && !cut.dos.partial ? totalOnly : whole);
  });

  test("that lacks any one line of numbers is refused", () => {
    const lines = text.split("\n");
    const rows = lines.flatMap((line, index) => (index > 5 && /^ +-?\d/.test(line) ? [index] : []));
    expect(rows.length).toBeGreaterThan(5);
    for (const row of rows)
      expect(failureOf(() => parse(lines.toSpliced(row, 1).join("\n"))).name).toBe("ParseError");
  });
});

describe("EIGENVAL", () => {
  test.each([1, 2])("with %i spins is [spin, k, band]", (spins) =>
    expectLevels(parseEigenval(eigenval({ spins })), spins),
  );

  test("of an old version has no occupations", () => {
    const { bands } = parseEigenval(eigenval({ spins: 2, occupations: false }));
    expect(bands.occupations).toBeUndefined();
    expect(bandGap(bands, { fermiEnergy: -3 }).energy).toBe(3 - 2 / 4 - 1 / 8);
  });

  test("has a path only if given the structure", () => {
    expect(parseEigenval(eigenval()).bands.kpoints).toBeUndefined();
    expect(parseEigenval(eigenval(), { structure }).bands.kpoints).toMatchObject({
      mode: "line",
      pointsPerSegment: 3,
      lattice: structure.lattice,
    });
    expect(
      failureOf(() => parseEigenval(eigenval(), { structure: structure.select([0]) })).code,
    ).toBe("incompatible");
  });

  test("is told from a DOSCAR, and its sizes are checked", () => {
    expect(() => parseEigenval(doscar())).toThrow(/electrons, k-points and bands/);
    expect(() => parseDoscar(eigenval())).toThrow(/NEDOS/);
    expect(failureOf(() => parseEigenval(eigenval().replace("3      2", "99999 99999"))).code).toBe(
      "too-large",
    );
  });
});

test("a structure gives projections their symbols", () => {
  expect(parseProcar(procar(), { structure }).bands.projections.species).toEqual(["Fe", "O"]);
  expect(parseDoscar(doscar({ orbitals: 3 }), { structure }).dos.partial.species).toEqual([
    "Fe",
    "O",
  ]);
});

describe("DOSCAR", () => {
  test.each([
    [1, 3],
    [1, 9],
    [2, 4],
    [2, 16],
    [4, 3],
    [4, 9],
    [4, 16, 36],
  ])(
    "with %i components of %i orbitals is [component, energy, atom, orbital]",
    (components, orbitals, perLine = Infinity) => {
      const { dos, warnings } = parseDoscar(doscar({ components, orbitals, perLine }));
      const spins = components === 2 ? 2 : 1;
      expectValues(dos.partial, [components, 4, 2, orbitals], dosAt);
      expectValues(dos.total, [spins, 4], (spin, point) => 10 * spin + point);
      expectValues(dos.integrated, [spins, 4], (spin, point) => 10 * (spin + spins) + point);
      expect([[...dos.energies], dos.fermiEnergy, warnings]).toEqual([[-1, 0, 1, 2], 0.5, []]);
      expect(dos.partial.orbitals.at(-1)).toBe(
        { 3: "d", 4: "f", 9: "dx2-y2", 16: "fx3" }[orbitals],
      );
    },
  );

  test("with 16 columns needs to be told whether it is non-collinear", () => {
    const text = doscar({ components: 4, orbitals: 4 });
    expect(parseDoscar(text).warnings).toEqual([expect.stringContaining("noncollinear")]);
    expectValues(parseDoscar(text, { noncollinear: true }).dos.partial, [4, 4, 2, 4], dosAt);
    expect(parseDoscar(text, { noncollinear: false })).toMatchObject({
      warnings: [],
      dos: { partial: { shape: [1, 4, 2, 16] } },
    });
  });

  test("whose NEDOS has overflowed, or touches Emin, is read", () => {
    const text = doscar({ orbitals: 3 });
    for (const count of ["*****", "00004"]) {
      expect(parseDoscar(text.replaceAll("0    4 ", `0${count} `))).toEqual(parseDoscar(text));
    }
  });
});

describe("PROCAR", () => {
  const kinds = [1, 2, 4].flatMap((components) =>
    [1, 2].flatMap((atoms) =>
      ["", "rows", "pairs"].map((phases) => ({ components, atoms, phases })),
    ),
  );

  test.each(kinds)("with $components components, $atoms atoms and phases $phases", (kind) => {
    const file = parseProcar(procar(kind));
    const spins = kind.components === 2 ? 2 : 1;
    expectLevels(file, spins);
    expectValues(file.bands.projections, [kind.components, 3, 2, kind.atoms, 5], weightAt);
    expect(file.bands.projections.orbitals).toEqual(["s", "py", "pz", "px", "dx2-y2"]);
    if (!kind.phases) return expect(file.phases).toBeUndefined();
    expectValues(file.phases.real, [spins, 3, 2, kind.atoms, 5], weightAt);
    expectValues(file.phases.imaginary, [spins, 3, 2, kind.atoms, 5], (...at) => -weightAt(...at));
  });

  test("counts for itself where indices have overflowed", () => {
    const starred = procar()
      .replace(/(band|k-point) +\d /g, "$1 *** ")
      .replace(/^ {4}\d/gm, "*****");
    expect(parseProcar(starred)).toEqual(parseProcar(procar()));
  });

  test("parts k-points that touch", () => {
    const { bands } = parseProcar(fixture("negative-kpoints.PROCAR"), {
      structure: structure.select([0]),
    });
    expect([...bands.kpoints.points.slice(3), ...bands.kpoints.weights]).toEqual([
      0.25, -0.25, -0.5, 0.25, 0.75,
    ]);
  });

  test("that ends after spin up does not pass for one without spin", () => {
    const text = procar({ components: 2 });
    const { bands, warnings } = parseProcar(text.slice(0, text.lastIndexOf("# of k")));
    expect([bands.occupations.data[0], warnings]).toEqual([
      1,
      [expect.stringContaining("spin down")],
    ]);
  });

  test("of another run is not taken for spin down", () => {
    expect(() => parseProcar(procar() + procar().replace("0.125", "0.126"))).toThrow(/joined/);
  });
});
