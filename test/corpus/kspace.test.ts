import { describe, expect, test } from "vitest";
import {
  brillouinZone,
  labelPath,
  parseCif,
  parseKpoints,
  parseVasprun,
  writeKpoints,
} from "bravais";
import { standardPath } from "bravais/symmetry";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { bareLattice, signedVolume } from "../support/lattices.ts";
import { expectClose, multiply, sumOf } from "../support/helpers.ts";

const casesOf = (format) => corpusCases("vasp", "cases").filter((one) => one.format === format);
const lattices = hasCorpus ? JSON.parse(corpusFile("vasp/lattices.json").toString()) : {};

function kpointsFigures(file) {
  const rows = file.points?.length / 3;
  return {
    ...file,
    mode: { "monkhorst-pack": "monkhorst", automatic: "auto" }[file.mode] ?? file.mode,
    grid: file.mesh,
    cartesian: file.coordinates === "cartesian",
    segments: rows / 2,
    kpoints: file.mode === "line" ? (rows / 2) * file.pointsPerSegment : rows,
    labels: file.labels?.map(({ label }) => label),
    coordinateSum: Number(sumOf(file.points ?? []).toFixed(4)),
    weightSum: sumOf(file.weights ?? []),
    zeroWeight: file.weights?.filter((weight) => weight === 0).length,
    tetrahedra: file.tetrahedra?.weights.length,
  };
}

describe.skipIf(!hasCorpus)("k-space and CIF against the corpus", () => {
  test.each(casesOf("kpoints"))("$file", ({ file, expected }) => {
    const kpoints = parseKpoints(corpusFile(`vasp/${file}`));
    expect(kpointsFigures(kpoints)).toMatchObject({ ...expected, warnings: [] });
    expect(parseKpoints(writeKpoints(kpoints))).toEqual(kpoints);
  });

  test.each(casesOf("cif"))("$file", ({ file, expected }) => {
    const { species, occupancies, lattice } = parseCif(corpusFile(`vasp/${file}`));
    expect(species).toHaveLength(expected.sites);
    expectClose(lattice.volume, expected.volume, 1e-5);
    expectClose([...lattice.lengths, ...lattice.anglesDegrees], expected.cell, 2e-6);
    const shares = occupancies ?? species.map((symbol) => ({ [symbol]: 1 }));
    expect(new Set(shares.flatMap(Object.keys))).toEqual(
      new Set(Object.keys(expected.composition)),
    );
    for (const [symbol, amount] of Object.entries(expected.composition)) {
      expectClose(sumOf(shares.map((share) => share[symbol] ?? 0)), amount, 1e-3, symbol);
    }
  });

  test.each([...(lattices.standard ?? []), ...(lattices.skewed ?? [])])(
    "lattice $expected.variant",
    ({ lattice, expected }) => {
      const structure = bareLattice(lattice);
      const { variant, spaceGroup, route, points } = standardPath(structure);
      const spell = (name) => name.replace("Γ", "G").replace("Σ", "S");
      const zone = brillouinZone(structure.lattice);
      expect(expected).toMatchObject({
        variant,
        pearson: spaceGroup.bravaisLattice,
        spaceGroup: spaceGroup.number,
        spaceGroupSymbol: spaceGroup.symbol,
        path: route.map((run) => run.map(spell)),
        bzFaces: zone.faces.length,
        bzVertices: zone.vertices.length,
        bzEdges: zone.edges.length,
      });
      expectClose(signedVolume(zone), expected.bzVolume, 1e-6);
      const wanted = expected.points ?? expected.pointNorms;
      expect(Object.keys(points).map(spell).sort()).toEqual(Object.keys(wanted).sort());
      for (const [name, point] of Object.entries(points)) {
        const length = Math.hypot(...multiply([point], structure.lattice.reciprocalMatrix)[0]);
        expectClose(expected.points ? point : length, wanted[spell(name)], 1e-6, name);
      }
    },
  );

  test("KPOINTS_OPT labels its run, and the file of another run does not", () => {
    const run = parseVasprun(corpusFile("vasp/vasprun/kpoints-opt.xml.gz"));
    const label = (name) =>
      labelPath(run.kpointsOpt.kpoints, parseKpoints(corpusFile(`vasp/kpoints/${name}.KPOINTS`)));
    expect(
      label("kpoints-opt")
        .ticks.map((tick) => tick.label)
        .join(" "),
    ).toBe("Γ X W K Γ L U W L K|U X");
    expect(() => label("hybrid-zero-weight")).toThrow("not that of this run");
  });
});
