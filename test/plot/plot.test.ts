import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { cutSpinTexture, parseVasprun, spinTexture } from "bravais";
import * as plot from "bravais/plot";
import { bandsFrom, cubicPath, rashba } from "../support/bands.ts";
import { TO_CUBIC, copper, diamond } from "../support/crystals.ts";
import { example, expectClose, failureOf } from "../support/helpers.ts";
import { RELAXATION, weight } from "../support/vasprun.ts";

const {
  combineFigures,
  plotBands,
  plotBrillouinZone,
  plotDos,
  plotSpinTexture,
  plotStructure,
  toPlotly,
  toSvg,
} = plot;
const silicon = parseVasprun(example("si-bands/vasprun.xml.gz"));
const magnet = parseVasprun(RELAXATION);
const path = cubicPath(5);
const model = bandsFrom(path, [([x]) => -1 - x, ([, y, z]) => 2 - y + z]);
const texture = spinTexture(rashba(9), { selection: "Bi, Te" });

const panelOf = (figure) => figure.rows[0][0];
const marksOf = (figure, kind) => panelOf(figure).marks.filter((mark) => mark.kind === kind);
const textsOf = (svg) =>
  [...svg.matchAll(/<text.*?<\/text>/g)].map(([element]) => element.replace(/<.*?>/g, ""));

const FIGURES = {
  "plain bands": () => plotBands(magnet.bands, { markGap: true }),
  "fat bands": () => plotBands(silicon.bands, { selection: "s, s - p", interpolate: 2 }),
  "bands in one colour scale": () =>
    plotBands(magnet.bands, { selection: "Zr - Xe", style: "rgb" }),
  "RGB bands": () => plotBands(silicon.bands, { selection: "s, p, d", style: "rgb" }),
  "bands beside the DOS": () =>
    plot.plotBandsAndDos(silicon.bands, silicon.dos, { selection: "s, p", style: "rgb" }),
  "a DOS": () => plotDos(magnet.dos, { selection: "Zr(up), Xe" }),
  "a flat spin texture": () => plotSpinTexture(cutSpinTexture(texture, 0.05)),
  "a spin texture over energy": () =>
    plotSpinTexture(texture, { upright: "energy", color: "energy" }),
  "a zone": () => plotBrillouinZone(path.lattice, { kpoints: path }),
  "a flat zone with a mesh": () =>
    plotBrillouinZone(path.lattice, { kpoints: rashba(3).kpoints, along: "z" }),
  "a structure": () => plotStructure(diamond.supercell(TO_CUBIC)),
  "a flat structure": () => plotStructure(diamond, { along: [1, 1, 0] }),
};

test.each(Object.entries(FIGURES))(
  "%s is plain data that renders to valid SVG and to Plotly",
  (_, make) => {
    const figure = make();
    const svg = toSvg(figure);
    expect(XMLValidator.validate(svg)).toBe(true);
    expect(svg).not.toMatch(/NaN|undefined|Infinity|null/);
    expect(toSvg(JSON.parse(JSON.stringify(figure)))).toBe(svg);
    expect(figure[Symbol.for("Jupyter.display")]()).toEqual({ "image/svg+xml": svg });

    const { data, layout } = toPlotly(figure);
    expect(data.length).toBeGreaterThan(0);
    for (const { scene, xaxis } of data)
      expect(layout).toHaveProperty(scene ?? xaxis.replace("x", "xaxis"));
  },
);

describe("a band plot", () => {
  test("has units, Γ and a broken path, and counts from the top of the valence band", () => {
    const figure = plotBands(model, { markGap: true });
    expect(textsOf(toSvg(figure))).toEqual(
      expect.arrayContaining(["Γ", "X", "M|R", "E − EVBM (eV)", "Gap 2.50 eV (indirect)"]),
    );
    const { x, y } = marksOf(figure, "line").at(-1);
    expectClose(x.slice(8, 12), [0.875, 1, null, 1], 1e-15);
    expectClose(y.slice(0, 2), [0, -0.125], 1e-15);
  });

  test("puts each point where its axes say", () => {
    const svg = toSvg(plotBands(model, { zero: 0, energyRange: [-2, 2] }));
    const frame = new XMLParser({
      ignoreAttributes: false,
      attributeNamePrefix: "",
      parseAttributeValue: true,
    }).parse(svg).svg.svg;
    const [left, top] = /^M([\d.]+),([\d.]+)/.exec(frame.path.at(-1).d).slice(1).map(Number);
    expectClose([left, top], [frame.x, frame.y + 0.75 * frame.height], 0.02);
  });

  test("of a metal counts from the Fermi energy, and has no top of the valence band", () => {
    const metal = { ...bandsFrom(path, [([x]) => x - 0.2, () => 3]), fermiEnergy: 0.5 };
    expect(marksOf(plotBands(metal), "line").at(-1).y[0]).toBe(-0.7);
    expect(failureOf(() => plotBands(metal, { zero: "vbm" })).code).toBe("missing-data");
  });

  test("draws weights as areas, one ring within the other", () => {
    const [outer, inner] = marksOf(
      plotBands(magnet.bands, { selection: "Zr(s), Xe(s)", energyRange: [-9, 20] }),
      "dots",
    );
    const [own, next] = [weight(1, 2, 4, 0, 0), weight(1, 2, 4, 1, 0)];
    expectClose((inner.radius.at(-1) / outer.radius.at(-1)) ** 2, next / (own + next), 1e-12);
    expect(() => plotBands(silicon.bands, { selection: "s, px, py, pz", style: "rgb" })).toThrow(
      /three curves/,
    );
  });

  test("warns if the k-points are a mesh", () => {
    expect(plotBands({ ...model, kpoints: path.with({ mode: "gamma" }) }).warnings).toEqual([
      expect.stringMatching(/mesh/),
    ]);
  });
});

test("a DOS mirrors spin down or adds it, and can stand upright", () => {
  const curves = (options) =>
    marksOf(plotDos(magnet.dos, options), "line").filter(({ width }) => width > 1);
  expectClose(
    curves({}).map(({ y }) => y),
    [
      [0, 0.1, 0.2, 0.3],
      [-1, -1.1, -1.2, -1.3],
    ],
    1e-15,
  );
  const [upright] = curves({ mirrorSpin: false, vertical: true });
  expectClose(
    [upright.x, upright.y],
    [
      [1, 1.2, 1.4, 1.6],
      [-1, 0, 1, 2],
    ],
    1e-15,
  );
  expect(marksOf(plotDos(magnet.dos, { filled: false }), "area")).toEqual([]);
});

test("spin arrows point along the spins", () => {
  const [{ x, y, tips }] = marksOf(
    plotSpinTexture(spinTexture(rashba(3), { bands: [1] })),
    "arrows",
  );
  expect([tips.x[5] - x[5], Math.sign(tips.y[5] - y[5]), (tips.x[5] + x[5]) / 2]).toEqual([
    0, 1, 0.4,
  ]);
});

test("a structure has its boundary atoms, near ones drawn last, and no bonds between bridged cations", () => {
  const cubic = copper.supercell(TO_CUBIC);
  expect(marksOf(plotStructure(cubic), "balls")[0].x).toHaveLength(14);
  const layers = cubic.with({
    species: ["Cu", "Au"],
    types: undefined,
    fractional: [0.5, 0.5, 0.8, 0.5, 0.5, 0.2],
  });
  expect(
    marksOf(plotStructure(layers, { along: "z" }), "balls")
      .slice(-2)
      .map(({ label }) => label),
  ).toEqual(["Au", "Cu"]);

  const perovskite = cubic.with({
    species: ["Sr", "Ti", "O", "O", "O"],
    fractional: [0, 0, 0, 0.5, 0.5, 0.5, 0, 0.5, 0.5, 0.5, 0, 0.5, 0.5, 0.5, 0],
  });
  const titanium = marksOf(plotStructure(perovskite, { cell: false }), "line")[1];
  expect(titanium.x.filter(Number.isNaN)).toHaveLength(6);
});

test("figures compose into lettered panels", () => {
  const figure = combineFigures(
    [plotBands(model), plotDos(magnet.dos, { title: "DOS" }), plotStructure(copper)],
    { columns: 2, letters: true },
  );
  expect(figure.rows.map(({ length }) => length)).toEqual([2, 1]);
  expect(toSvg(figure)).toMatch(/^<svg [^>]*width="680pt" height="560pt"/);
  expect(textsOf(toSvg(figure))).toContain("(b) DOS");
});

test("users' text stays text in SVG, Plotly and HTML", async () => {
  const title = '</script><img src="x" onerror="alert(1)"> & \x00';
  const figure = plotStructure(copper, { title, colors: { Cu: '"><script>' } });
  expect(XMLValidator.validate(toSvg(figure))).toBe(true);
  expect(toSvg(figure)).not.toMatch(/<(img|script)/);
  expect(toPlotly(figure).layout.annotations[0].text).not.toContain("<");
  const page = await plot.toHtml(figure);
  expect(page.match(/<\/script/g)).toHaveLength(3);
  expect(page).not.toMatch(/<img src="x"|<script[^>]* src=/);
});

test("a PNG has the size that its resolution gives, and its text is drawn", async () => {
  const draw = async (title) =>
    Buffer.from(
      await plot.toPng(plotBands(model, { title, width: 144, height: 108 }), { dpi: 100 }),
    );
  const png = await draw("Γ");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    "PNG",
    200,
    150,
  ]);
  expect(png.equals(await draw("Σ"))).toBe(false);
  await expect(plot.toPng(plotBands(model), { dpi: 1e5 })).rejects.toMatchObject({
    code: "too-large",
  });
});

test("a cell's edges stop at the balls that lie on them", () => {
  const cubic = copper.supercell(TO_CUBIC);
  const figure = plotStructure(cubic);
  const [[{ x, y, z }], [{ radius }]] = [marksOf(figure, "line"), marksOf(figure, "balls")];
  const distances = x.map((_, i) => Math.hypot(x[i], y[i], z[i])).filter(Number.isFinite);
  expectClose(Math.min(...distances), radius, 1e-12);
});

test("a flat figure does not name the vector that it looks along", () => {
  const cubic = copper.supercell(TO_CUBIC);
  const namesIn = (figure) =>
    textsOf(toSvg(figure))
      .filter((text) => text !== "Cu")
      .sort();
  expect(namesIn(plotStructure(cubic, { along: "c" }))).toEqual(["a", "b"]);
  expect(namesIn(plotBrillouinZone(cubic.lattice, { along: "c" }))).toHaveLength(2);
});

test("a path in place of a lattice is told how to call", () => {
  expect(() => plotBrillouinZone(path)).toThrow(/path.lattice, \{ kpoints: path \}/);
});
