import { expect, test } from "vitest";
import { parseVasprun, spinTexture } from "bravais";
import { plotBands, plotBandsAndDos, plotDos, plotSpinTexture } from "bravais/plot";
import { arrayOf, bandsFrom, cubicPath, rashba } from "../support/bands.ts";
import { expectClose } from "../support/helpers.ts";
import { RELAXATION } from "../support/vasprun.ts";

const { dos } = parseVasprun(RELAXATION);
const marksOf = (figure, panel = 0) => figure.rows.flat()[panel].marks;

/** A full and an empty flat band, with these weights on the s and p of both atoms. */
const flatBands = (weightOf) => ({
  ...bandsFrom(cubicPath(3), [() => -1, () => 1]),
  projections: {
    ...arrayOf([1, 9, 2, 2, 2], (_, k, band, atom, orbital) => weightOf(k, band, orbital)),
    components: ["total"],
    orbitals: ["s", "p"],
    firstBand: 0,
  },
});

test("up - down is drawn as the one curve that it is", () => {
  const figure = plotDos(dos, {
    selection: "Zr(p(up - down))",
    total: false,
    energyRange: [-99, 99],
  });
  const curves = marksOf(figure).filter(({ label }) => label);
  expectClose(
    curves.map(({ y }) => y),
    [[-1, -1, -1, -1]],
    1e-14,
  );
  expect(marksOf(figure).some(({ kind }) => kind === "text")).toBe(false);
});

test("a density of states far from the Fermi energy is shown whole", () => {
  const { x } = plotDos({ ...dos, fermiEnergy: 50 }).rows.flat()[0];
  expectClose(x.range, [dos.energies[0] - 50, dos.energies.at(-1) - 50], 1e-12);
});

test("a curve after a difference has one colour in the bands and the density of states", () => {
  const bands = flatBands((k, band, orbital) => +(band === orbital));
  const figure = plotBandsAndDos(bands, dos, { selection: "s - p, p" });
  const dots = marksOf(figure).filter(({ kind }) => kind === "dots");
  const lines = marksOf(figure, 1).filter(({ width }) => width === 1.1);
  expect(dots.find(({ label }) => label === "p").color).toBe(lines.at(-1).color);
  expect(new Set(dots.map(({ color }) => color)).size).toBe(3);
});

test("projected bands can stand beside a density of states that has only its total", () => {
  const figure = plotBandsAndDos(
    flatBands(() => 0.2),
    { ...dos, partial: undefined },
    { selection: "s" },
  );
  expect(figure.warnings).toEqual([expect.stringMatching(/only its total/)]);
});

test("NaN among the projections is reported, and blows up no dot", () => {
  const bands = flatBands((k, band, orbital) => (k === 1 ? [NaN, 9][orbital] : 0.1));
  const figure = plotBands(bands, { selection: "s, p" });
  const radii = marksOf(figure).flatMap(({ radius = [] }) => radius);
  expect(Math.max(...radii)).toBe(4);
  expect(figure.warnings).toEqual([expect.stringMatching(/NaN/)]);
});

test("levels that are stored out of order do not zigzag", () => {
  const energies = arrayOf([1, 9, 2], (_, k, band) => (k + band) % 2);
  const figure = plotBands({ kpoints: cubicPath(3), energies }, { markGap: true });
  expect(marksOf(figure).at(-1).y.filter(Number.isFinite).join("")).toBe("000000000111111111");
  expect(figure.warnings).toEqual([expect.stringMatching(/no gap is marked/)]);
});

test("a spin texture that is drawn flat warns if its k-points are not in the plane", () => {
  const texture = spinTexture(rashba(3));
  expect(plotSpinTexture(texture).warnings).toEqual([]);
  expect(plotSpinTexture(texture, { plane: "xz" }).warnings).toHaveLength(1);
});
