import { describe, expect, test } from "vitest";
import {
  Structure,
  Trajectory,
  blockAverage,
  diffusionCoefficients,
  frameAverages,
  lindemannIndex,
  meanSquaredDisplacement,
  meanStructure,
  pairCorrelation,
  readXdatcarFrames,
  rotate,
  runDynamics,
  thermalExpansion,
  wrapAtoms,
  writeXdatcar,
} from "bravais";
import { Random } from "../../src/core/random.ts";
import { TO_CUBIC, copper, molecule } from "../support/crystals.ts";
import { expectWithin, springs } from "../support/harmonic.ts";

const SKEWED = [
  [0, 9, 1],
  [8, 7, 0],
  [3, -2, 10],
]; // left-handed
const cube = (a) => [
  [a, 0, 0],
  [0, a, 0],
  [0, 0, a],
];
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** Unwrapped frames in which each coordinate of Li takes steps of 0.1 Å, and of O half as long. */
function walk(atomCount, frameCount, seed = 1) {
  const random = new Random(seed);
  const species = times(atomCount, (atom) => (atom % 3 ? "Li" : "O"));
  const fractional = times(3 * atomCount, () => random.uniform());
  let { cartesian } = new Structure({ lattice: SKEWED, species, fractional });
  return times(frameCount, () => {
    cartesian = cartesian.map((x, i) => x + (i % 9 < 3 ? 0.05 : 0.1) * random.normal());
    return new Structure({ lattice: SKEWED, species, cartesian });
  });
}

describe("the pair correlation", () => {
  test("counts the shells of fcc, in any cell", () => {
    const turned = rotate(
      copper.supercell([
        [1, 3, 0],
        [1, 0, 0],
        [0, 2, 2],
      ]),
      [1, 2, 3],
      40,
    );
    const [small, large] = [copper, turned].map((cell) =>
      pairCorrelation([cell], { cutoff: 5.25, bins: 21 }),
    );
    expect([...new Set(small.total.coordination)]).toEqual([0, 12, 18, 42, 54]);
    expectWithin(large.total.values, small.total.values, 1e-12);
    const shell = (4 * Math.PI * (2.75 ** 3 - 2.5 ** 3)) / 3;
    expect(small.total.values[10]).toBeCloseTo((12 * copper.lattice.volume) / shell, 12);
    expect(small.distances[10]).toBe(2.625);
  });

  test("is 1 for an ideal gas whose cell varies, and the partials add up to the total", () => {
    const gas = times(60, (n) => walk(90, 1, n)[0].with({ lattice: cube(n % 2 ? 10 : 14) }));
    const { total, partials } = pairCorrelation(gas, { cutoff: 4.5, bins: 3 });
    expect(partials.map(({ species }) => species.join())).toEqual(["O,O", "O,Li", "Li,Li"]);
    // The last bin has some 10 000 pairs or more, hence errors of 1 %.
    expectWithin(
      partials.map(({ values }) => values[2]),
      [29 / 30, 1, 59 / 60],
      0.03,
    );
    const [oo, ol, ll] = partials.map(({ values }) => values);
    expectWithin(
      total.values,
      oo.map((g, n) => (g + 4 * ol[n] + 4 * ll[n]) / 9),
      1e-12,
    );
    expectWithin(
      partials[1].coordination,
      partials[1].reverseCoordination.map((n) => 2 * n),
      1e-12,
    );
  });

  test("follows the wiki's script on request", () => {
    const pair = new Structure({
      lattice: cube(4),
      species: ["H", "H"],
      cartesian: [0, 0, 0, 0.96, 0, 0],
    });
    const { distances, total } = pairCorrelation([pair, pair, pair], {
      convention: "vasp-wiki",
      cutoff: 5,
      bins: 50,
    });
    expect(distances[10]).toBe(1);
    expect(total.values[10]).toBeCloseTo((6 * 64) / (4 * Math.PI * 0.1 * 2 * 4), 10);
    expect([total.values[0], total.values[40]]).toEqual([0, 0]);
    expect(() => pairCorrelation([pair], { convention: "vasp-wiki" })).toThrow("needs 2 frames");
  });

  test("warns of vacuum and of an atom's own images", () => {
    expect(pairCorrelation([copper.with({ periodic: false })]).warnings[0]).toMatch("vacuum");
    expect(pairCorrelation([copper, copper]).warnings[0]).toMatch("own images");
  });
});

describe("frames", () => {
  const frames = walk(6, 12);

  test("give the same from a list, a trajectory, an iterator and a stream", async () => {
    const range = { from: 2, to: 11, stride: 3 };
    const expected = pairCorrelation([frames[2], frames[5], frames[8]]).total.values;
    const sources = [
      frames.map((structure) => ({ structure })),
      Trajectory.fromStructures(frames),
      frames.values(),
      readXdatcarFrames(writeXdatcar(frames)),
    ];
    for (const source of sources)
      expectWithin((await pairCorrelation(source, range)).total.values, expected, 1e-6);
    expect(pairCorrelation(frames, { from: -10, to: -1, stride: 3 }).total.values).toEqual(
      expected,
    );
  });

  test("are not drawn beyond the range, and the work can be aborted", () => {
    const iterator = frames.values();
    pairCorrelation(iterator, { to: 3 });
    expect(iterator.next().value).toBe(frames[3]);
    expect(() => pairCorrelation(frames, { signal: AbortSignal.abort(new Error("stop")) })).toThrow(
      "stop",
    );
  });

  test.each([
    [() => pairCorrelation(copper), "expected frames"],
    [() => pairCorrelation([]), "no frames"],
    [() => pairCorrelation([1]), "frame 1 is no structure"],
    [() => pairCorrelation(frames, { from: 12 }), "none of the 12 frames"],
    [() => pairCorrelation(frames.values(), { from: -2 }), "cannot count from its end"],
    [() => pairCorrelation(frames, { rMax: 3 }), "no option rMax"],
    [() => pairCorrelation(frames, { stride: 0 }), "stride"],
    [() => pairCorrelation([frames[0], copper]), "frame 2 (Cu) does not have the atoms"],
    [() => meanStructure([copper, copper.with({ fractional: [NaN, 0, 0] })]), "frame 2 is NaN"],
    [() => meanSquaredDisplacement([copper]), "needs 2 frames"],
    [() => diffusionCoefficients(meanSquaredDisplacement(frames)), "frameInterval"],
    [
      () =>
        diffusionCoefficients(meanSquaredDisplacement(frames, { frameInterval: 1 }), {
          fitRange: [20, 30],
        }),
      "two lags",
    ],
    [() => lindemannIndex([copper, copper]), "no pair"],
    [() => frameAverages(frames, { blocks: 13 }), "needs 13 frames"],
  ])("are refused when they cannot serve (%#)", (call, message) => {
    expect(call).toThrow(message);
  });
});

describe("the mean squared displacement", () => {
  const direct = (frames, lag) => {
    const squares = frames
      .slice(lag)
      .map(({ cartesian }, t) =>
        cartesian.reduce((s, x, i) => s + (x - frames[t].cartesian[i]) ** 2, 0),
      );
    return squares.reduce((a, b) => a + b) / squares.length / frames[0].atomCount;
  };

  test("of wrapped frames is the plain mean over all origins, with or without a longest lag", () => {
    const frames = walk(5, 1100);
    const wrapped = frames.map(wrapAtoms);
    const lags = [0, 1, 7, 50];
    const expected = lags.map((lag) => direct(frames, lag));
    for (const maxLag of [undefined, 50, 300, 5000]) {
      const { values } = meanSquaredDisplacement(wrapped, { maxLag }).total;
      expect(values).toHaveLength(Math.min(maxLag ?? Infinity, 1099) + 1);
      expectWithin(
        lags.map((lag) => values[lag]),
        expected,
        1e-10,
      );
      expect(values.at(-1)).toBeCloseTo(direct(frames, values.length - 1), 9);
    }
    const fromFirst = meanSquaredDisplacement(wrapped, { origins: "first", maxLag: 40 }).total
      .values;
    expect(fromFirst.at(-1)).toBeCloseTo(direct([frames[0], frames[40]], 1), 10);
  });

  const flight = times(41, (t) =>
    molecule(["Ar"], [0.9 * t, 0, 0]).with({
      lattice: cube(3),
      cartesian: [0.9 * t, 0, 0],
      periodic: true,
    }),
  );

  test("follows atoms through the frames that a stride leaves out", () => {
    const msd = meanSquaredDisplacement(flight.map(wrapAtoms), { stride: 10, frameInterval: 2 });
    expect([...msd.times]).toEqual([0, 20, 40, 60, 80]);
    expectWithin(msd.total.components[0], [0, 81, 324, 729, 1296], 1e-9);
    expect(msd.warnings[0]).toMatch("centre of mass");
    expect(diffusionCoefficients(msd).total.exponent).toBeCloseTo(2, 9);
    expect(diffusionCoefficients(msd).warnings[1]).toMatch("t^2.00");
    expectWithin(
      meanSquaredDisplacement(flight, { removeDrift: true }).total.values.slice(-1),
      [0],
      1e-12,
    );
  });

  test("doubts long steps, unless the frames were never wrapped", () => {
    const sparse = flight.filter((_, t) => t % 2 === 0);
    expect(meanSquaredDisplacement([sparse[0], flight[5]]).warnings[0]).toMatch("in doubt");
    expect(meanSquaredDisplacement(sparse, { unwrap: false }).total.values[1]).toBeCloseTo(
      1.8 ** 2,
      9,
    );
  });

  test("takes the shortest way in a cell where rounding does not", () => {
    const lattice = [
      [5, 0, 0],
      [24, 5, 0],
      [0, 0, 5],
    ];
    const frames = [0, 1].map(
      (y) => new Structure({ lattice, species: ["H"], cartesian: [0, y, 0] }),
    );
    expect(meanSquaredDisplacement(frames).total.values[1]).toBeCloseTo(1, 12);
  });

  test("is zero in a cell that only breathes", () => {
    const frames = times(
      9,
      (t) =>
        new Structure({
          lattice: cube(5 + Math.sin(t)),
          species: ["H"],
          fractional: [7.9, 0.5, 0],
        }),
    );
    expect(Math.max(...meanSquaredDisplacement(frames).total.values)).toBe(0);
  });

  test("gives a random walk's diffusion coefficient within its error", () => {
    const msd = meanSquaredDisplacement(walk(150, 600).map(wrapAtoms), { frameInterval: 5 });
    const { bySpecies, total, warnings } = diffusionCoefficients(msd, { fitRange: [10, 100] });
    [0.05, 0.1].forEach((step, n) => {
      const { coefficient, error, coefficientCm2PerS } = bySpecies[n];
      expect(Math.abs(coefficient - step ** 2 / 10)).toBeLessThan(3 * error);
      expect(error / coefficient).toBeLessThan(0.04);
      expect(coefficientCm2PerS).toBeCloseTo((coefficient * 1e-16) / 1e-15, 12);
    });
    expect(total.components.reduce((a, b) => a + b) / 3).toBeCloseTo(total.coefficient, 12);
    expect(warnings).toEqual([]);
  });

  test("takes the times of our own run, and leaves out a last frame that is out of step", () => {
    const run = (temperature) =>
      runDynamics(copper.supercell([2, 2, 2]), springs(2, 2.55), {
        ensemble: "nvt",
        temperature,
        timeStep: 2,
        steps: 25,
        interval: 10,
      });
    const { times: lags, warnings } = meanSquaredDisplacement(run(50));
    expect([...lags]).toEqual([0, 20, 40]);
    expect(warnings[0]).toMatch("at 50 fs");
    expect(() => meanSquaredDisplacement(run([50, 60]))).toThrow("not evenly spaced");
    expect(frameAverages(run(50), { blocks: 2 }).temperature.mean).toBeGreaterThan(5);
  });
});

describe("a vibrating crystal", () => {
  const random = new Random(3);
  const ideal = copper.supercell(TO_CUBIC).supercell([2, 2, 2]);
  const frames = times(400, () =>
    ideal.with({ cartesian: ideal.cartesian.map((x) => x + 0.05 * random.normal()) }),
  );
  const wrapped = frames.map(wrapAtoms);

  test("has its sites as the mean, though atoms cross the faces", () => {
    const { structure, rmsDisplacements, warnings } = meanStructure(wrapped);
    const misses = structure.fractional.map(
      (x, i) => x - ideal.fractional[i] - Math.round(x - ideal.fractional[i]),
    );
    // Five standard errors, of 0.05/√400 Å and of 2 %.
    expectWithin(
      misses,
      misses.map(() => 0),
      0.0125 / 7.2,
    );
    expectWithin(
      rmsDisplacements,
      rmsDisplacements.map(() => 0.05 * Math.sqrt(3)),
      0.009,
    );
    expect(warnings).toEqual([]);
  });

  test("has the Lindemann index √2 σ/r, wherever the cell's origin is", () => {
    const { index, pairCount, byAtom } = lindemannIndex(wrapped, { cutoff: 3.05 });
    expect(pairCount).toBe(32 * 6);
    expect(index / ((Math.SQRT2 * 0.05) / (3.6 / Math.SQRT2))).toBeCloseTo(1, 1);
    expect(byAtom.reduce((a, b) => a + b) / 32).toBeCloseTo(index, 12);
    const shifted = frames.map((frame) =>
      wrapAtoms(frame.with({ fractional: frame.fractional.map((x) => x + 0.37) })),
    );
    expect(lindemannIndex(shifted).index).toBeCloseTo(lindemannIndex(wrapped).index, 12);
  });
});

test("the Lindemann index of a dimer is its spread over its mean", () => {
  const frames = [1, 3].map((r) => molecule(["H", "H"], [0, 0, 0, 0, r, 0]));
  expect(lindemannIndex(frames).index).toBeCloseTo(0.5, 14);
});

test("a mean structure warns of drift and of a turning cell", () => {
  const drifting = times(50, (t) => copper.with({ cartesian: [0.2 * t, 0, 0] }));
  expect(meanStructure(drifting).warnings[0]).toMatch("stray");
  expectWithin(
    meanStructure(drifting, { removeDrift: true }).structure.cartesian,
    [0, 0, 0],
    1e-12,
  );
  expect(meanStructure([copper, rotate(copper, "z", 30)]).warnings[0]).toMatch("turns");
});

describe("a block average", () => {
  const series = (count, memory) => {
    const random = new Random(5);
    let x = 0;
    return times(count, () => (x = memory * x + random.normal()));
  };

  test("finds the inefficiency (1 + φ)/(1 − φ) of an autoregressive series", () => {
    const { inefficiency, standardDeviation, warnings } = blockAverage(series(200_000, 0.8), {
      blocks: 400,
    });
    // The variance of 400 blocks is known to 7 %.
    expectWithin([inefficiency / 9, standardDeviation * 0.6], [1, 1], 0.21);
    expect(warnings).toEqual([]);
  });

  test("is exact for plain cases, and doubts a drift", () => {
    expect(blockAverage([1, 1, 3, 3], { blocks: 2 })).toMatchObject({ mean: 2, error: 1 });
    expect(blockAverage(times(15, () => 0.1))).toMatchObject({ mean: 0.1, error: 0, warnings: [] });
    expect(blockAverage(times(1000, (n) => n)).warnings[0]).toMatch("drifts");
    expect(() => blockAverage([1, undefined], { blocks: 2 })).toThrow("sample 2");
  });
});

describe("thermal expansion", () => {
  test("comes from the mean cells of runs", () => {
    const runs = [100, 300, 500].map((temperature) => {
      const grown = (rate) => 3 * (1 + rate * (temperature - 100));
      const frames = times(20, (t) => {
        const lattice = [
          [grown(1e-5) + (t % 2 ? 1e-3 : -1e-3), 0, 0],
          [0, 3, 0],
          [0, 0, grown(2e-5)],
        ];
        return { structure: copper.with({ lattice }), temperature };
      });
      return frameAverages(frames);
    });
    const { axes, volumetric, linear, warnings } = thermalExpansion(runs);
    expectWithin(
      axes.map(({ coefficient }) => coefficient),
      [1e-5, 0, 2e-5],
      1e-14,
    );
    expectWithin([volumetric.coefficient, 3 * linear.coefficient], [3e-5, 3e-5], 1e-7);
    expect(warnings).toEqual([]);
  });

  test("carries the errors over, and doubts a jump or a fixed cell", () => {
    const at = (volumes) =>
      volumes.map((mean, n) => ({ temperature: 100 * n, volume: { mean, error: 0.01 } }));
    expect(thermalExpansion(at([100, 101])).volumetric.error).toBeCloseTo(
      (0.01 * Math.SQRT2) / 1e4,
      12,
    );
    expect(thermalExpansion(at([100, 101, 102, 110])).warnings[0]).toMatch("not linear");
    expect(thermalExpansion(at([100, 100])).warnings[0]).toMatch("free to change");
    expect(() => thermalExpansion(at([100]))).toThrow("two temperatures");
  });
});
