import { describe, expect, test } from "vitest";
import { bandGap, parseVasprun, toNestedArray, valueAt } from "bravais";
import { series } from "../../support/fortran.ts";
import { example, expectClose, failureOf } from "../../support/helpers.ts";
import * as xml from "../../support/vasprun.ts";

const { RELAXATION, array, calculation, element, level, step, varray, vasprun, weight } = xml;
const withResults = (results, options) => vasprun(calculation(step(1) + results), options);
const nested = (shape, value, ...index) =>
  index.length === shape.length
    ? value(...index)
    : series(shape[index.length], (i) => nested(shape, value, ...index, i));

test.each([
  [1, 1, ["total"]],
  [2, 2, ["up", "down"]],
  [1, 4, ["total", "mx", "my", "mz"]],
])(
  "with %i spins and %i components, every number lands at its index",
  (spins, count, components) => {
    const { bands, dos, fermiEnergy } = parseVasprun(withResults(xml.electronic(spins, count)));
    expect([fermiEnergy, bands.fermiEnergy, dos.fermiEnergy]).toEqual([-1, -1, -1]);
    expectClose(toNestedArray(bands.energies), nested([spins, 3, 5], level), 1e-14);
    expectClose(toNestedArray(bands.projections), nested([count, 3, 5, 2, 3], weight), 1e-14);
    expect(bands.projections).toMatchObject({
      components,
      orbitals: ["s", "dx2-y2", "fy3x2"],
      firstBand: 0,
    });
    expectClose(dos.energies, [-2, -1, 0, 1], 0);
    expectClose(
      toNestedArray(dos.total),
      nested([count, 4], (c, e) => c + e / 10),
      1e-14,
    );
    expectClose(
      toNestedArray(dos.partial),
      nested([count, 4, 2, 2], (c, e, atom, orbital) => weight(c, e, 0, atom, orbital)),
      1e-14,
    );
    expect(dos.partial).toMatchObject({ components, orbitals: ["s", "p"] });
    expect(dos.partial.data).toHaveLength(count * 16);
  },
);

test("the silicon example has its indirect gap and its broken path", () => {
  const run = parseVasprun(example("si-bands/vasprun.xml.gz"));
  const gap = bandGap(run.bands);
  expectClose(
    [gap.energy, gap.directEnergy, gap.vbm, gap.cbm],
    [0.5726, 2.5583, 5.3126, 5.8852],
    1e-9,
  );
  expect(gap.direct).toBe(false);
  expect(run.kpoints).toMatchObject({
    mode: "line",
    count: 64,
    pointsPerSegment: 16,
    breaks: [48],
  });
  // L-Γ-X-W and K-Γ, in units of 2π/a.
  expectClose(
    run.kpoints.distances.at(-1),
    ((2 * Math.PI) / 5.431) * (Math.sqrt(3) / 2 + 1 + 0.5 + 0.75 * Math.SQRT2),
    1e-6,
  );
});

describe("include", () => {
  const present = (include, file = RELAXATION) => {
    const { steps, bands, dos, fermiEnergy, structure } = parseVasprun(file, { include });
    expect([fermiEnergy, structure.fractional[5]]).toEqual([-1, 0.9]);
    const parts = {
      steps: steps[0],
      bands,
      projections: bands?.projections,
      dos,
      partialDos: dos?.partial,
    };
    return Object.keys(parts).filter((key) => parts[key]);
  };

  test("picks sections, with what they rest on", () => {
    expect(present([])).toEqual([]);
    expect(present(["steps", "dos"])).toEqual(["steps", "dos"]);
    expect(present(["projections"])).toEqual(["bands", "projections"]);
    expect(present(["partialDos"])).toEqual(["dos", "partialDos"]);
    expect(() => present(["eigenvalues"])).toThrow(/use steps, bands/);
  });

  test("skips the rest unparsed, so bad numbers there do no harm", () => {
    const broken = RELAXATION.replace("1.2411", "1.24?1");
    expect(present(["bands", "partialDos"], broken)).toEqual(["bands", "dos", "partialDos"]);
    const line = broken.slice(0, broken.indexOf("?1")).split("\n").length;
    expect(failureOf(() => parseVasprun(broken))).toMatchObject({
      name: "ParseError",
      code: "malformed",
      line,
    });
  });
});

test.each([
  [{ bandWindow: [1, 3] }, 1, 2],
  [{ bandWindow: [3, 99] }, 3, 2],
  [{ bandWindow: [0, 1] }, 0, 1],
  [{ energyWindow: [-0.85, 3.05] }, 1, 2],
  [{ energyWindow: [5, 7], energyZero: 0 }, 3, 1],
  [{ energyWindow: [-99, 99], bandWindow: [2, 4] }, 2, 2],
])("the window %j keeps the projections from band %i on, %i of them", (window, first, count) => {
  const { projections, energies } = parseVasprun(RELAXATION, window).bands;
  expect([projections.firstBand, energies.shape[2], projections.data.buffer.byteLength]).toEqual([
    first,
    5,
    8 * 36 * count,
  ]);
  expectClose(
    toNestedArray(projections),
    nested([2, 3, count, 2, 3], (c, k, band, ...rest) => weight(c, k, first + band, ...rest)),
    1e-14,
  );
});

test("a window that holds no band keeps none, and says so", () => {
  expect(parseVasprun(RELAXATION, { energyWindow: [50, 60] })).toMatchObject({
    bands: { projections: undefined },
    warnings: [expect.stringMatching(/no band/)],
  });
});

test("KPOINTS_OPT and interpolated blocks never replace the regular ones", () => {
  const path = [0, 0.1, 0.2, 0.2, 0.3, 0.4].map((x, k) => [x, k > 2 ? x - 0.2 : 0, 0]);
  const other =
    xml.kpoints(path) +
    element("eigenvalues", array(["eigene"], [series(6, (k) => [[-k], [7 + k]])]));
  const results =
    xml.electronic(1) +
    xml.dos(1, { fermiEnergy: 3, attributes: ' comment="kpoints_opt"' }) +
    element("eigenvalues_kpoints_opt", other, ' comment="kpoints_opt"') +
    element("eigenvalues", other, ' comment="interpolated"') +
    xml.dos(1, { fermiEnergy: 9, attributes: ' comment="interpolated"' }) +
    xml.kpoints([[0.1, 0.1, 0.1]]);
  const run = parseVasprun(withResults(results));
  expect([run.fermiEnergy, run.kpoints.count, run.bands.kpoints.count]).toEqual([-1, 3, 3]);
  expectClose(bandGap(run.bands).energy, 3.8, 1e-12);
  expect(run.kpointsOpt).toMatchObject({
    fermiEnergy: 3,
    kpoints: { mode: "line", pointsPerSegment: 3, breaks: [] },
  });
  expect(bandGap(run.kpointsOpt.bands)).toMatchObject({ energy: 7, direct: true });
  expect(parseVasprun(withResults(results), { include: ["bands"] }).kpointsOpt).toBeUndefined();
});

test("eigenvalues on other k-points than the first list get the later list, or none", () => {
  const points = xml.kpoints([[0, 0, 0]]);
  expect(
    parseVasprun(withResults(xml.kpoints(xml.KPOINTS) + xml.eigenvalues(1), { points })).bands
      .kpoints.count,
  ).toBe(3);
  const run = parseVasprun(withResults(xml.eigenvalues(1), { points }));
  expect([run.bands.kpoints, run.warnings.length]).toEqual([undefined, 1]);
});

test("dielectric functions become tensors, and Born charges keep their atoms", () => {
  const part = (tag, offset) =>
    element(
      tag,
      array(
        ["energy", "xx", "yy", "zz", "xy", "yz", "zx"],
        [[0.5, ...series(6, (i) => offset + i)]],
      ),
    );
  const tensor = nested([3, 3], (i, j) => 3 * i + j);
  const sets = [1, -1].map(
    (sign) =>
      `<set>\n${tensor.map((row) => `<v> ${row.map((z) => (sign * z).toFixed(1)).join(" ")} </v>\n`).join("")}</set>\n`,
  );
  const born = `<array name="born_charges" >\n<dimension dim="1">ion</dimension>\n${sets.join("")}</array>\n`;
  const response =
    element(
      "dielectricfunction",
      part("imag", 10) + part("real", 1),
      ' comment="density-density"',
    ) +
    varray("epsilon_ion", tensor) +
    born;
  const { dielectric, bornCharges } = parseVasprun(withResults(response));
  expect(dielectric).toMatchObject({
    ionic: tensor,
    electronic: undefined,
    functions: [{ label: "density-density" }],
  });
  expect(toNestedArray(dielectric.functions[0].real)).toEqual([
    [
      [1, 4, 6],
      [4, 2, 5],
      [6, 5, 3],
    ],
  ]);
  expect(valueAt(dielectric.functions[0].imaginary, 0, 1, 2)).toBe(14);
  expect([bornCharges.shape, valueAt(bornCharges, 1, 2, 1)]).toEqual([[2, 3, 3], -7]);
});

test.each([
  [1, ""],
  [15.633302 ** 2, xml.item("unit", "THz^2 ")],
])(
  "a hessian gives the same frequencies in either unit, imaginary ones negative (%#)",
  (factor, unit) => {
    const diagonal = (values) => nested([3, 3], (i, j) => (i === j ? values[i] : 0));
    const eigenvalues = [-4, 0, 1].map((value) => factor * value);
    const content = `${unit}${varray("hessian", diagonal(eigenvalues))}<v name="eigenvalues"> ${eigenvalues.join(" ")}</v>\n${varray("eigenvectors", diagonal([1, 1, 1]))}`;
    const { hessian, normalModes } = parseVasprun(withResults(element("dynmat", content)));
    expectClose(toNestedArray(hessian), diagonal([-4, 0, 1]), 1e-9);
    // √(eV/Å²/amu)/2π in SI; VASP's older constants differ from these by 2e-7.
    const terahertz = Math.sqrt(1.602176634e-19 / 1.6605390666e-27) / 1e-10 / (2 * Math.PI) / 1e12;
    expectClose(normalModes.frequenciesTHz, [2 * terahertz, 0, -terahertz], 1e-5);
  },
);
