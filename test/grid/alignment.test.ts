import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  bandExtrema,
  bandGap,
  bandOffset,
  deformBandEdges,
  interstitialAlignment,
  ionisationPotential,
  parseLocpot,
  poreAlignment,
  potentialStep,
  planarAverage,
  repeatLength,
  rollingOffset,
  vacuumLevel,
  workFunction,
} from "bravais";
import { box, gridOf } from "../support/grids.ts";
import { between, example, expectClose, failureOf } from "../support/helpers.ts";
import {
  edge,
  interfacePotential,
  layers,
  potentialAlong,
  slabPotential,
} from "../support/slabs.ts";

const edges = { vbm: 3, cbm: 4.5 };
const matching = (pattern) => expect.arrayContaining([expect.stringMatching(pattern)]);

describe("with a dipole correction", () => {
  test("each face has its work function, wherever the slab and the step lie", () => {
    const steps = fc.oneof(between(0.01, 3), between(-3, -0.01));
    fc.assert(
      fc.property(
        steps,
        between(-2, 2),
        between(0, 1),
        between(0.01, 0.4),
        (step, jump, shift, sharpness) => {
          const { faces } = workFunction(slabPotential({ step, jump, shift, sharpness }), -1);
          expectClose([faces.top.energy, faces.bottom.energy], [5 + step, 5], 1e-3);
        },
      ),
    );
  });

  test("the plain work function is the top face's, and the plain vacuum level the middle's", () => {
    const slab = slabPotential({ step: 1 });
    const [result, middle] = [workFunction(slab, -1), vacuumLevel(slab)];
    expectClose([result.energy, result.vacuumLevel, middle.vacuumLevel], [6, 5, 4.5], 1e-3);
    expect(result).toMatchObject({ ...result.faces.top, plateau: true });
    expect(middle).toMatchObject({ plateau: false, warnings: matching(/two plateaus 1.000 eV/) });
  });

  /** Atoms from 0 to 5 Å; outside them 5 eV above and 4 eV below, less an exponential tail. */
  const withTails = (vacuum, decay) =>
    potentialAlong(
      (z) => {
        const outside = Math.max(Math.min(z - 5, 5 + vacuum - z), 0);
        const step = edge(z - 2.5, 0.5) - edge(z - 5 - vacuum / 2, 0.2);
        return 4 + step - 10 * Math.exp(-outside / decay);
      },
      5 + vacuum,
      [0, 2.5, 5],
    );

  test("10 Å of vacuum are enough for both faces", () => {
    const { faces, plateau } = workFunction(withTails(10, 0.5), 0);
    // The tail is 0.01 eV at 3.5 Å.
    expectClose([faces.top.energy, faces.bottom.energy], [5, 4], 0.015);
    expect(plateau).toBe(true);
  });

  test("slow tails leave two faces, but no plateaus", () => {
    const { faces, energy, plateau, warnings } = workFunction(withTails(20, 1.3), 0);
    // The tail is 0.07 eV at 6.5 Å.
    expectClose([energy, faces.bottom.energy], [5, 4], 0.08);
    expect([plateau, faces.bottom.plateau]).toEqual([false, false]);
    expect(warnings).toEqual(matching(/no plateau beside the step/));
  });

  test("a flat vacuum, a field and a real surface's tail are not taken for two faces", () => {
    const field = potentialAlong((z) => 0.005 * z, 30, [0]);
    const aluminium = parseLocpot(example("al-slab/LOCPOT.gz"));
    for (const slab of [slabPotential(), field, aluminium])
      expect(workFunction(slab, 0).faces).toBeUndefined();
  });
});

test("a polar slab has no plateau, even if its thin vacuum shows little of the slope", () => {
  const sawtooth = (z) => (z < 5 ? 0.08 * z : 0.04 * (15 - z));
  const { slope, plateau, warnings } = vacuumLevel(potentialAlong(sawtooth, 15, [0, 3, 5.9]));
  expectClose(slope, -0.04, 1e-4);
  expect({ plateau, warnings }).toEqual({ plateau: false, warnings: matching(/0.36 eV across/) });
});

describe("the repeat length", () => {
  test("of a slab is found for any period, place and field", () => {
    fc.assert(
      fc.property(between(1.2, 5), between(0, 1), between(-0.2, 0.2), (period, shift, field) => {
        const valueAt = (z) =>
          (edge(z - 7, 0.4) - edge(z - 33, 0.4)) * (layers(z, period) + field * z);
        const { length, warnings } = repeatLength(
          potentialAlong(valueAt, 40, [8, 16, 24, 32], { shift }),
        );
        expectClose(length, period, 1e-4);
        expect(warnings).toEqual([]);
      }),
      { numRuns: 25 },
    );
  });

  test("is two layers if they differ a little", () => {
    const valueAt = (z) => layers(z, 2) + 0.2 * Math.cos((Math.PI * z) / 2);
    expectClose(repeatLength(potentialAlong(valueAt, 12, [0, 4, 8])).length, 4, 1e-4);
  });

  test("of Al(111) is a/√3", () => {
    // Five layers: the surfaces still disturb the inner three.
    expectClose(
      repeatLength(parseLocpot(example("al-slab/LOCPOT.gz"))).length,
      4.04 / Math.sqrt(3),
      3e-3,
    );
  });

  test("is that of the material within a range", () => {
    expectClose(repeatLength(interfacePotential(), { range: [0.5, 1] }).length, 3.3, 1e-4);
  });

  test.each([() => 1, () => NaN, (z) => Math.exp(-((z - 10) ** 2))])(
    "is missing from %s",
    (valueAt) => {
      expect(failureOf(() => repeatLength(potentialAlong(valueAt, 20, [8, 12]))).code).toBe(
        "missing-data",
      );
    },
  );
});

describe("the ionisation potential", () => {
  test("is the depth of the slab's mean, less the bulk's edge above its own", () => {
    const result = ionisationPotential(slabPotential({ shift: 0.4 }), edges, { bulkAverage: 1 });
    expectClose(
      [result.ionisationPotential, result.electronAffinity, result.step, ...result.windows],
      [8, 6.5, 10, 2.5],
      1e-4,
    );
    expect(result).toMatchObject({ axis: "c", faces: undefined, warnings: [] });
  });

  test("has a value for each face", () => {
    const { faces, ...top } = ionisationPotential(slabPotential({ step: 0.7 }), edges);
    expectClose(
      [faces.top, faces.bottom, top].map((face) => face.ionisationPotential),
      [7.7, 7, 7.7],
      1e-3,
    );
  });

  test("warns of a wrong window, a mean that is not zero, and doubtful edges", () => {
    const { warnings } = ionisationPotential(
      slabPotential(),
      { ...edges, warnings: ["metal"] },
      { windows: 2 },
    );
    for (const pattern of [/no plateau at 0.500/, /bulk's was taken as zero/, /metal/])
      expect(warnings).toEqual(matching(pattern));
  });
});

describe("at an interface", () => {
  test.each([
    [25, [0.26, 0.75]],
    [11, [0.12, 0.61]],
  ])("up to %i Å, both periods and the step are found", (boundary, positions) => {
    const { windows, levels, step, warnings } = potentialStep(
      interfacePotential(boundary),
      positions,
    );
    expectClose([...windows, ...levels, step], [2.1, 3.3, 1, -0.5, -1.5], 1e-3);
    expect(warnings).toEqual([]);
  });

  test("an axis that lies in the interface brings a warning", () => {
    const options = { axis: "a", windows: 2.1 };
    const { warnings } = potentialStep(interfacePotential(), [0.25, 0.75], options);
    expect(warnings).toEqual(matching(/Does a cross the interface/));
  });

  test("a field shows in the slopes", () => {
    const sawtooth = potentialAlong((z) => layers(z, 2.5) + 0.1 * Math.abs(z - 25), 50, [0]);
    const { slopes, warnings } = potentialStep(sawtooth, [0.25, 0.75], { windows: 2.5 });
    expectClose(slopes, [-0.1, 0.1], 1e-5);
    expect(warnings).toHaveLength(2);
  });

  test("the offset ignores each bulk's zero, and changes sign with the order", () => {
    const options = { windows: [2.1, 3.3] };
    const offset = bandOffset(interfacePotential(), [0.26, 0.75], [edges, { vbm: 15, cbm: 18 }], {
      ...options,
      bulkAverages: [0, 10],
    });
    const reverse = bandOffset(
      interfacePotential(),
      [0.75, 0.26],
      [{ vbm: 5, cbm: 8 }, edges],
      options,
    );
    expectClose(
      [offset.valence, offset.conduction, reverse.valence, reverse.conduction],
      [0.5, 2, -0.5, -2],
      1e-4,
    );
  });

  test("a deformation moves each edge by α ln(Ω′/Ω)", () => {
    const { vbm, cbm } = deformBandEdges(edges, [2, -5], Math.exp(0.1));
    expectClose([vbm, cbm], [3.2, 4], 1e-14);
  });
});

describe("at empty sites", () => {
  const crystal = (side) =>
    gridOf(
      (f) => 7 - 20 * Math.exp(-((side * Math.hypot(...f.map((x) => x - Math.round(x)))) ** 2)),
      { lattice: box(side), shape: [20, 20, 20], kind: "potential" },
    );

  test("a wide pore is a vacuum level, and a narrow one is not", () => {
    const pore = poreAlignment(crystal(10), edges, [0.5, 0.5, 0.5], {
      size: [5, 5, 5],
      centred: true,
    });
    expectClose(
      [pore.ionisationPotential, pore.electronAffinity, pore.site.clearance],
      [4, 2.5, Math.sqrt(75)],
      1e-9,
    );
    expect(pore).toMatchObject({ plateau: true, warnings: [] });
    expect(poreAlignment(crystal(4), edges, [0.5, 0.5, 0.5])).toMatchObject({
      plateau: false,
      warnings: matching(/3.5 Å from the site/),
    });
  });

  test("the reference is the mean over the sites, and one on a slope is named", () => {
    const sites = [
      [0.5, 0.5, 0.5],
      [0, 0, 0],
    ];
    const { reference, vbm } = interstitialAlignment(crystal(10), edges, sites, {
      size: [1, 1, 1],
    });
    expectClose([reference, vbm], [-3, 6], 1e-9);
    expect(interstitialAlignment(crystal(10), edges, sites).warnings).toEqual([
      expect.stringMatching(/not flat at \(0, 0, 0\)/),
    ]);
  });
});

describe("the band extrema", () => {
  const array = (values) => ({
    data: Float64Array.from(values),
    shape: [1, 2, 2],
    stride: [4, 2, 1],
  });
  const bands = (occupations) => ({
    energies: array([-2, 0.3, -0.9, 0.1]),
    occupations: array(occupations),
  });

  test("of an insulator are the edges of its gap", () => {
    expect(bandExtrema(bands([1, 0, 1, 0]))).toEqual({ vbm: -0.9, cbm: 0.1, warnings: [] });
  });

  test("of a metal are the levels next to the Fermi energy, with a warning", () => {
    expect(bandExtrema(bands([1, 0.4, 1, 0.6]))).toEqual({
      vbm: 0.1,
      cbm: 0.3,
      warnings: matching(/partly filled/),
    });
    expect(() => ionisationPotential(slabPotential(), bandGap(bands([1, 0, 1, 1])))).toThrow(
      /band edges/,
    );
  });
});

test.each([
  [() => potentialStep(interfacePotential(), [12, 37]), /fractions of the cell/],
  [
    () => rollingOffset(planarAverage(interfacePotential()), 0.04, { positions: [12, 37] }),
    /fractions of the cell/,
  ],
  [() => repeatLength(interfacePotential(), { range: [25, 50] }), /fractions of the cell/],
  [() => potentialStep(interfacePotential(), [0.25]), /two numbers/],
  [
    () =>
      potentialStep(
        potentialAlong(() => NaN, 9, [0]),
        [0, 0.5],
        { windows: 1 },
      ),
    /NaN/,
  ],
  [
    () =>
      potentialStep(
        gridOf(() => 1, { lattice: box(3), shape: [2, 2, 2] }),
        [0, 0.5],
      ),
    /needs a potential/,
  ],
  [() => ionisationPotential(slabPotential(), edges, { position: 0.1 }), /inside the slab/],
  [() => bandOffset(interfacePotential(), [0.25, 0.75], [edges]), /two materials/],
  [
    () =>
      poreAlignment(
        potentialAlong(() => NaN, 9, [0]),
        edges,
        [0, 0, 0],
        { size: [1, 1, 1] },
      ),
    /NaN/,
  ],
  [() => interstitialAlignment(slabPotential(), edges, []), /at least one site/],
])("what has no answer is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
