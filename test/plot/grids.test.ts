import { inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { VolumetricGrid, constantHeightStm, sliceGrid, sliceGridThrough } from "bravais";
import { plotIsosurface, plotSlice, plotStm, toPlotly, toPng, toSvg } from "bravais/plot";
import { box, gridOf } from "../support/grids.ts";
import { between, expectClose, failureOf } from "../support/helpers.ts";

const TAU = 2 * Math.PI;
const HEXAGONAL = [
  [4, 0, 0],
  [-2, 2 * Math.sqrt(3), 0],
  [0, 0, 12],
];
const panelOf = (figure) => figure.rows[0][0];
const marksOf = (figure, kind) =>
  panelOf(figure).marks.filter((mark) => mark.kind === kind && mark.x.length > 0);
const pointsOf = ({ x, y }) => x.map((own, i) => [own, y[i]]).filter(([own]) => !Number.isNaN(own));
const labelsOf = (figure) =>
  panelOf(figure).colorKey.ticks.map(({ label }) => label.map(({ text }) => text).join(""));

/** By the shoelace formula, in which holes count against the rest. */
const areaOf = ({ x, y }) =>
  Math.abs(x.reduce((sum, own, i) => sum + (own * y[i + 1] - x[i + 1] * y[i] || 0), 0)) / 2;

/** The squared distance from the c axis or its nearest image. */
const radial = gridOf(
  ([u, v]) =>
    Math.min(...[u, u - 1].flatMap((p) => [v, v - 1].map((q) => 16 * (p * p + q * q - p * q)))),
  {
    lattice: HEXAGONAL,
    shape: [24, 30, 4],
    species: ["C", "N", "O"],
    fractional: [
      [0, 0, 0],
      [0.25, 0.25, 0.02],
      [0.5, 0.5, 0.25],
    ],
  },
);

describe("contours", () => {
  const slice = sliceGrid(radial, "c", 0);

  test("circles stay circles on a skewed plane, and run on through a supercell", () => {
    const figure = plotSlice(slice, { levels: [0, 2.25, 9], supercell: [3, 2] });
    const [whole, outside] = marksOf(figure, "area").map(areaOf);
    expectClose(whole / (48 * Math.sqrt(3)), 1, 1e-9);
    expectClose((whole - outside) / (6 * Math.PI * 2.25), 1, 2e-3);
    const centres = [0, 1, 2, 3].flatMap((i) =>
      [0, 1, 2].map((j) => [4 * i - 2 * j, 2 * Math.sqrt(3) * j]),
    );
    const radii = pointsOf(marksOf(figure, "line")[0]).map(([x, y]) =>
      Math.min(...centres.map(([p, q]) => Math.hypot(x - p, y - q))),
    );
    expectClose([Math.min(...radii), Math.max(...radii)], [1.5, 1.5], 2e-3);
  });

  test("the atoms near the plane are drawn with their images and bonds", () => {
    const figure = plotSlice(slice);
    const balls = marksOf(figure, "balls");
    expect(balls.map(({ label, x }) => [label, x.length])).toEqual([
      ["C", 4],
      ["N", 1],
    ]);
    expectClose(pointsOf(balls[1])[0], [0.5, Math.sqrt(3) / 2], 1e-12);
    expect(
      marksOf(figure, "line").length - marksOf(plotSlice(slice, { bonds: false }), "line").length,
    ).toBe(2);
    expect(marksOf(plotSlice(slice, { atoms: false }), "balls")).toEqual([]);
  });

  test("an STM image shows the outermost atoms", () => {
    expect(
      marksOf(plotStm(constantHeightStm(radial, 2)), "balls").map(({ label, x }) => [
        label,
        x.length,
      ]),
    ).toEqual([["O", 4]]);
  });

  test("NaN is left blank", () => {
    const values = slice.values.map((value, p) => (p % 24 < 12 ? value : NaN));
    expectClose(
      areaOf(marksOf(plotSlice({ ...slice, values }), "area")[0]) / (8 * Math.sqrt(3)),
      11 / 24,
      0.01,
    );
  });

  test("the key tells where values are clipped, and centres signed data on zero", () => {
    expect(labelsOf(plotSlice(slice, { range: [1, 3], levels: 4 }))).toEqual(
      expect.arrayContaining(["≤1", "2", "≥3"]),
    );
    const signed = gridOf(([u]) => 0.3 + Math.sin(TAU * u), { lattice: box(3), shape: [8, 2, 2] });
    const { colors, ticks } = panelOf(plotSlice(sliceGrid(signed, "c", 0))).colorKey;
    expect(ticks.find(({ label }) => label[1].text === "0").at).toBe(colors.length / 2);
  });

  test("values of any size and spread get a key with distinct labels", () => {
    const scales = fc.constantFrom("linear", "log");
    fc.assert(
      fc.property(
        between(-30, 10),
        between(-13, 6),
        fc.integer({ min: 1, max: 40 }),
        scales,
        (size, spread, levels, scale) => {
          const grid = gridOf(([u]) => 10 ** size * (1 + u * 10 ** spread), {
            lattice: box(3),
            shape: [4, 1, 1],
          });
          const figure = plotSlice(
            sliceGridThrough(grid, box(0.5), { step: 1, method: "linear" }),
            { levels, scale, atoms: false },
          );
          expect(new Set(labelsOf(figure)).size).toBe(Math.max(2, labelsOf(figure).length));
          expect(toSvg(figure)).not.toMatch(/NaN|undefined|Infinity/);
        },
      ),
      { numRuns: 40 },
    );
  });

  test("the longest arrow is the smaller step, and needs a magnet", () => {
    const { structure, shape, values } = gridOf(([u]) => u, {
      lattice: box(4, 3),
      shape: [8, 8, 1],
    });
    const magnet = new VolumetricGrid({
      structure,
      shape,
      kind: "density",
      values: { total: values, m: values },
    });
    const [{ x, y, tips }] = marksOf(
      plotSlice(sliceGrid(magnet, "c", 0), { arrows: true }),
      "arrows",
    );
    expectClose([Math.max(...y.map((own, i) => tips.y[i] - own)), tips.x], [3 / 8, x], 1e-12);
    expect(failureOf(() => plotSlice(slice, { arrows: true })).code).toBe("missing-data");
  });

  test.each([
    { levels: [2, 1] },
    { levels: 0 },
    { range: [1, 1] },
    { supercell: 1.5 },
    { scale: "log", range: [0, 1] },
    { palette: ["red", "blue"] },
  ])("%j is refused", (options) =>
    expect(failureOf(() => plotSlice(slice, options)).code).toBe("invalid-argument"),
  );
});

describe("isosurfaces", () => {
  /** Two balls of radius 1 Å at ±0.5: a positive one above a negative one. */
  const lobes = (n, atom) =>
    gridOf(
      ([u, v, w]) =>
        [1, -1].reduce(
          (sum, sign) =>
            sum + sign * 2 ** -(64 * ((u - 0.5) ** 2 + (v - 0.5) ** 2 + (w - 0.5 - sign / 4) ** 2)),
          0,
        ),
      { lattice: box(8), shape: [n, n, n], species: ["C"], fractional: [atom] },
    );

  /** Decodes the picture with Node's own zlib. */
  function pictureOf(figure) {
    const [{ png, x, y }] = marksOf(figure, "image");
    const file = Buffer.from(png, "base64");
    const [width, height] = [16, 20].map((at) => file.readUInt32BE(at));
    const rows = inflateSync(file.subarray(41, -16));
    const length = 4 * width + 1;
    for (let at = length; at < rows.length; at++) rows[at] += rows[at - length];
    const pixel = (i, j) => [...rows.subarray(j * length + 1 + 4 * i, j * length + 5 + 4 * i)];
    return (p, q) =>
      pixel(
        Math.floor((width * (p - x[0])) / (x[1] - x[0])),
        Math.floor((height * (y[1] - q)) / (y[1] - y[0])),
      );
  }

  test("the nearer sign's colour covers the other", () => {
    const [above, below] = [1, -1].map((z) =>
      pictureOf(plotIsosurface(lobes(24, [0, 0, 0]), { level: 0.5, along: [0, 0, z] }))(4 * z, 4),
    );
    expect([above[0] > above[2], below[0] > below[2]]).toEqual([true, false]);
  });

  test("a translucent surface has no seams, hides no atom before it, and tints one inside", () => {
    const options = { level: [0.5], along: "z", opacity: 0.5 };
    const [behind, inside, before] = [0.3, 0.75, 0.95].map((w) =>
      pictureOf(plotIsosurface(lobes(24, [0.5, 0.5, w]), options)),
    );
    const line = Array.from({ length: 600 }, (_, n) => behind(3.4 + n / 500, 3.7 + n / 1000)[3]);
    expectClose([Math.min(...line), Math.max(...line)], [191, 191], 1);
    expectClose([inside(4, 4)[3], before(4, 4)[3]], [128, 0], 1);
  });

  test("a finer mesh makes no larger SVG, and Plotly gets it whole", async () => {
    const [coarse, fine] = [20, 80].map((n) => plotIsosurface(lobes(n, [0, 0, 0]), { level: 0.5 }));
    expect(toSvg(fine).length).toBeLessThan(1.3 * toSvg(coarse).length);
    expect(toSvg(JSON.parse(JSON.stringify(coarse)))).toBe(toSvg(coarse));
    const traces = toPlotly(coarse).data.filter(({ name }) => name.endsWith("e/Å³"));
    expect(traces.map(({ name, i }) => [name, 3 * i.length])).toEqual(
      marksOf(coarse, "mesh").map(({ triangles }, n) => [
        `${n ? "−" : ""}0.5 e/Å³`,
        triangles.length,
      ]),
    );
    // The renderer skips an image whose checksums are wrong.
    const bare = {
      rows: [
        [
          {
            ...panelOf(coarse),
            marks: panelOf(coarse).marks.map((mark) =>
              mark.kind === "mesh" ? { ...mark, triangles: [] } : mark,
            ),
          },
        ],
      ],
    };
    expect(await toPng(coarse, { dpi: 30 })).not.toEqual(await toPng(bare, { dpi: 30 }));
  });
});
