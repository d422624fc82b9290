import { describe, expect, test } from "vitest";
import { KPointPath, Lattice, bandGap } from "bravais";
import { series } from "../support/fortran.ts";
import { expectClose, failureOf } from "../support/helpers.ts";

function strided(nested) {
  const shape = [nested.length, nested[0].length, nested[0][0].length];
  return {
    data: Float64Array.from(nested.flat(2)),
    shape,
    stride: [shape[1] * shape[2], shape[2], 1],
  };
}

/** Levels below zero are full, unless occupations are given. */
const bandsOf = (
  energies,
  occupations = energies.map((spin) => spin.map((k) => k.map((e) => +(e < 0)))),
) => ({
  energies: strided(energies),
  occupations: strided(occupations),
});

describe("the band gap", () => {
  test("spans both spins, and needs no sorted bands", () => {
    const gap = bandGap(
      bandsOf([
        [
          [3, -1],
          [-2, 4],
        ],
        [
          [-3, 2.5],
          [2, -4],
        ],
      ]),
    );
    expect(gap).toMatchObject({
      energy: 3,
      direct: false,
      directEnergy: 3.5,
      vbm: -1,
      cbm: 2,
      cbmIndex: { spin: 1, kpoint: 1, band: 0 },
    });
  });

  test("is direct if any one k-point attains it, as where a path repeats a point", () => {
    expect(
      bandGap(
        bandsOf([
          [
            [-1, 3],
            [-1, 1],
            [-2, 1],
          ],
        ]),
      ),
    ).toMatchObject({ energy: 2, direct: true, vbmIndex: { kpoint: 1 } });
  });

  test("is zero if a band crosses, however far apart the sampled levels are", () => {
    expect(
      bandGap(
        bandsOf([
          [
            [-1, -0.1],
            [-1, 0.1],
          ],
        ]),
      ),
    ).toEqual({ metal: true, energy: 0, direct: false, warnings: [] });
    expect(
      bandGap(
        bandsOf([
          [
            [-2, -1],
            [-2, 1],
          ],
        ]),
      ).warnings,
    ).toHaveLength(1);
    expect(bandGap(bandsOf([[[1, 2]], [[-2, 0]]], [[[1, 0]], [[1, 0]]])).metal).toBe(true);
  });

  test("warns of partly filled edges", () => {
    expect(bandGap(bandsOf([[[-1, 1]]], [[[0.7, 0.3]]])).warnings).toEqual([
      expect.stringMatching(/partly filled/),
    ]);
  });

  test("can count levels by a Fermi energy", () => {
    expect(bandGap(bandsOf([[[-1, 1, 4]]]), { fermiEnergy: 1 }).energy).toBe(3);
  });

  test("is refused where it is unknown", () => {
    for (const bands of [
      undefined,
      bandsOf([[[-2, -1]]]),
      bandsOf([[[-1, NaN, 2]]]),
      { energies: strided([[[-1, 1]]]) },
    ]) {
      expect(failureOf(() => bandGap(bands)).code).toBe("missing-data");
    }
  });
});

describe("distances along a list of k-points", () => {
  const lattice = new Lattice([
    [2 * Math.PI, 0, 0],
    [0, Math.PI, 0],
    [0, 0, 1],
  ]);
  const along = series(4, (i) => [i / 10, 0, 0]);
  const across = series(3, (i) => [0.5, i / 10, 0]);

  test("leave out a jump between two straight stretches", () => {
    const path = new KPointPath({ lattice, points: [...along, ...across].flat() });
    expectClose(path.distances, [0, 0.1, 0.2, 0.3, 0.3, 0.5, 0.7], 1e-15);
  });

  test("keep a corner", () => {
    const points = [...along, ...series(2, (i) => [0.3, (i + 1) / 10, 0])].flat();
    expectClose(new KPointPath({ lattice, points }).distances, [0, 0.1, 0.2, 0.3, 0.5, 0.7], 1e-15);
  });

  test("start after the weighted mesh of a hybrid run", () => {
    const path = new KPointPath({
      lattice,
      points: [0.2, 0.2, 0, 0.4, 0.1, 0, ...along.flat()],
      weights: [1, 3, 0, 0, 0, 0],
    });
    expectClose(path.distances, [0, 0, 0, 0.1, 0.2, 0.3], 1e-15);
  });
});
