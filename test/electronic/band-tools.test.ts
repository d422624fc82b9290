import { describe, expect, test } from "vitest";
import * as bravais from "bravais";
import { UNIT_LATTICE, arrayOf, bandsFrom, cubicPath } from "../support/bands.ts";
import { series } from "../support/fortran.ts";
import { example, expectClose, failureOf } from "../support/helpers.ts";
import { RELAXATION, level, weight } from "../support/vasprun.ts";

const {
  KPointPath,
  bandGap,
  effectiveMasses,
  interpolateBands,
  joinBands,
  parseVasprun,
  selectBands,
  toNestedArray,
  valueAt,
} = bravais;
const { bands } = parseVasprun(RELAXATION);

test("k-points and bands can be picked and reordered, with their projections", () => {
  const picked = selectBands(bands, { kpoints: [2, 0], bands: [4, 1] });
  expectClose(
    toNestedArray(picked.energies)[1],
    [2, 0].map((k) => [4, 1].map((band) => level(1, k, band))),
    1e-14,
  );
  expectClose(
    [valueAt(picked.projections, 1, 0, 1, 1, 2), picked.kpoints.points[0]],
    [weight(1, 2, 1, 1, 2), 0.5],
    1e-14,
  );
  expect(failureOf(() => selectBands(bands, { bands: [5] })).code).toBe("invalid-argument");
});

test("projections that were read with a window stay with their bands", () => {
  const windowed = parseVasprun(RELAXATION, { bandWindow: [2, 4] }).bands;
  const { projections } = selectBands(windowed, { bands: [1, 3, 4] });
  expectClose(
    [projections.firstBand, projections.shape[2], valueAt(projections, 0, 0, 0, 0, 0)],
    [1, 1, weight(0, 0, 3, 0, 0)],
    1e-14,
  );
  expect(selectBands(windowed, { bands: [0] }).projections).toBeUndefined();
  expect(() => selectBands(windowed, { bands: [2, 0, 3] })).toThrow(/side by side/);
});

test("a path that is split and joined again is the same", () => {
  const whole = parseVasprun(example("si-bands/vasprun.xml.gz")).bands;
  const joined = joinBands(
    [series(32, (k) => k), series(32, (k) => 32 + k)].map((kpoints) =>
      selectBands(whole, { kpoints }),
    ),
  );
  for (const part of ["energies", "occupations", "projections"])
    expect(joined[part]).toEqual(whole[part]);
  expectClose(joined.kpoints.distances, whole.kpoints.distances, 1e-14);
  expect(joinBands([bands, selectBands(bands, { bands: [0, 1] })]).energies.shape).toEqual([
    2, 6, 2,
  ]);
  expect(failureOf(() => joinBands([whole, bands])).code).toBe("incompatible");
});

test("the weighted k-points of a hybrid run are dropped, and no others", () => {
  const hybrid = { ...bands, kpoints: bands.kpoints.with({ weights: [1, 0, 0] }) };
  expect([...bravais.dropWeightedKpoints(hybrid).kpoints.distances]).toEqual([0, Math.PI / 8]);
  expect(bravais.dropWeightedKpoints(bands)).toBe(bands);
});

test("the Fermi energy follows from the occupations", () => {
  const kpoints = new KPointPath({
    lattice: UNIT_LATTICE,
    points: series(40, (k) => [k / 80, 0, 0]).flat(),
  });
  const { energies } = bandsFrom(kpoints, [([x]) => x, () => 3]);
  const occupations = {
    ...energies,
    data: energies.data.map((energy) => 1 / (1 + Math.exp((energy - 0.2345) / 0.1))),
  };
  // Fermi's function is straight about its middle, up to (step/kT)³/48 of it.
  expectClose(bravais.fermiEnergyFromOccupations({ energies, occupations }), 0.2345, 2e-5);
  expectClose(bravais.fermiEnergyFromOccupations(bands), level(1, 2, 1), 1e-14);
});

test("extents, separations and gaps come for each spin", () => {
  const split = bandsFrom(
    cubicPath(5),
    [([x], spin) => -1 - x - spin, ([, y], spin) => 2 - y + spin],
    2,
  );
  expect(bravais.bandInfo(split, 0)[1]).toEqual({
    minimum: { energy: -2.5, kpoint: 4 },
    maximum: { energy: -2, kpoint: 0 },
    width: 0.5,
    filling: 1,
  });
  expect(bravais.bandSeparation(split, 0, 1)).toMatchObject([
    { indirect: 2.5, smallest: { energy: 3 }, largest: { energy: 3.5, kpoint: 4 } },
    { indirect: 4.5 },
  ]);
  expect([0, 1].map((spin) => bandGap(split, { spin }).energy)).toEqual([2.5, 4.5]);
  expect(() => bandGap(split, { spin: 2 })).toThrow(/no spin channel 2/);
  expect(() => bandGap(parseVasprun(RELAXATION))).toThrow(/such as run.bands/);
});

describe("interpolation", () => {
  const cubic = ([x, y, z]) => 3 * x ** 3 - y ** 2 + x * y * z + z;

  test.each([4, 7])(
    "from %i points a segment reproduces cubics, and keeps corners, labels and jumps",
    (count) => {
      const fine = interpolateBands(bandsFrom(cubicPath(count), [cubic, () => 9]), 3);
      const exact = cubicPath(3 * count - 2);
      expectClose(fine.energies.data, bandsFrom(exact, [cubic, () => 9]).energies.data, 1e-13);
      expectClose(fine.kpoints.distances, exact.distances, 1e-13);
      expect(fine.kpoints).toMatchObject({
        labels: exact.labels,
        breaks: exact.breaks,
        pointsPerSegment: 3 * count - 2,
      });
    },
  );

  test("of three points is their parabola, and of projections a straight line", () => {
    const projections = {
      ...arrayOf([1, 9, 1, 1, 1], (_, k) => k),
      components: ["total"],
      orbitals: ["s"],
      firstBand: 0,
    };
    const fine = interpolateBands({ ...bandsFrom(cubicPath(3), [([x]) => x * x]), projections }, 2);
    expectClose(
      fine.energies.data.slice(0, 5),
      series(5, (k) => (k / 8) ** 2),
      1e-15,
    );
    expectClose(fine.projections.data.slice(0, 7), [0, 0.5, 1, 1.5, 2, 3, 3.5], 0);
  });
});

describe("effective masses", () => {
  const parabola =
    (masses, centre = [0, 0, 0]) =>
    (k) =>
      k.reduce((sum, x, axis) => sum + (3.80998211 * (x - centre[axis]) ** 2) / masses[axis], 0);

  test("at Γ come along each segment that touches it", () => {
    const [alongX, diagonal] = effectiveMasses(bandsFrom(cubicPath(41), [parabola([0.5, 2, -1])]), {
      spin: 0,
      kpoint: 0,
      band: 0,
    });
    expect([alongX.segment, diagonal.segment, alongX.warnings]).toEqual(["Γ-X", "R-Γ", []]);
    expectClose(
      [alongX.mass, diagonal.mass, ...alongX.direction],
      [0.5, 3 / (2 + 0.5 - 1), 1, 0, 0],
      1e-7,
    );
  });

  test("are right for a minimum between two k-points, and warn of a coarse path", () => {
    const [fit] = effectiveMasses(bandsFrom(cubicPath(6), [parabola([0.2, 1, 1], [0.33, 0, 0])]), {
      spin: 0,
      kpoint: 3,
      band: 0,
    });
    expectClose(fit.mass, 0.2, 1e-8);
    expect(fit.warnings).toEqual([expect.stringMatching(/denser/)]);
  });

  test("of silicon's conduction band is near the measured 0.92 along Γ-X", () => {
    const silicon = parseVasprun(example("si-bands/vasprun.xml.gz")).bands;
    expectClose(effectiveMasses(silicon, bandGap(silicon).cbmIndex)[0].mass, 0.92, 0.06);
  });
});

test("a mass at the cusp of spin-orbit split bands is doubtful, and a metal has none", () => {
  const split = bandsFrom(cubicPath(41), [
    (k) => 20 * Math.hypot(...k) ** 2 + 0.2 * Math.hypot(...k),
  ]);
  const [{ warnings }] = effectiveMasses(split, { spin: 0, kpoint: 0, band: 0 });
  expect(warnings).toEqual([expect.stringMatching(/off the parabola/)]);
  expect(failureOf(() => effectiveMasses(split, undefined)).message).toMatch(/metal/);
});

test("a hybrid run's mesh can still be told from its path after interpolation", () => {
  const kpoints = new KPointPath({
    lattice: UNIT_LATTICE,
    points: [0, 0, 0, 0.5, 0.5, 0, ...series(4, (n) => [n / 8, 0, 0]).flat()],
    weights: [0.25, 0.75, 0, 0, 0, 0],
  });
  const smooth = interpolateBands(bandsFrom(kpoints, [([x]) => x]), 2);
  expect([...smooth.kpoints.weights]).toEqual([0.25, 0.75, ...series(7, () => 0)]);
  expectClose(
    bravais.dropWeightedKpoints(smooth).energies.data,
    series(7, (n) => n / 16),
    1e-14,
  );
});

test("sorted levels take their occupations and projections along", () => {
  const windowed = parseVasprun(RELAXATION, { bandWindow: [1, 4] }).bands;
  const expected = selectBands(windowed, {});
  const sorted = selectBands(selectBands(windowed, { bands: [4, 3, 1, 2, 0] }), { sort: true });
  for (const part of ["energies", "occupations", "projections"])
    expect(toNestedArray(sorted[part])).toEqual(toNestedArray(expected[part]));

  const crossing = bandsFrom(cubicPath(3), [([x]) => x - 0.1, ([x]) => 0.1 - x]);
  const [lowest] = bravais.bandInfo(selectBands(crossing, { sort: true }), 0);
  expectClose(
    [lowest.minimum.energy, lowest.maximum.energy, lowest.filling],
    [-0.4, -0.1, 1],
    1e-14,
  );
});
