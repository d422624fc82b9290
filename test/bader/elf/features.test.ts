import { describe, expect, test } from "vitest";
import { ELF_THRESHOLDS, elfAnalysis } from "bravais";
import { cavity, hill, model, sample, shell, withSpin } from "../../support/elf.ts";
import { expectClose, failureOf } from "../../support/helpers.ts";

const types = ({ features }) => features.map(({ type }) => type).sort();
const ofType = ({ features }, wanted) => features.filter(({ type }) => type === wanted);

/** Two atoms with cores, a hill between them, and one behind the first. */
const dimer = (symbols, { density = 0.1, bondAt = [4, 2.5, 2.5] } = {}) =>
  model(
    [8, 5, 5],
    symbols.map((symbol, n) => [symbol, [3 + 2 * n, 2.5, 2.5]]),
    [
      ...[3, 5].map((x) => hill([x, 2.5, 2.5], 1, 0.35)),
      hill(bondAt, 0.9, 0.8),
      hill([2, 2.5, 2.5], 0.85, 0.8),
    ],
    { density, step: 0.125 },
  );

describe("labels", () => {
  const carbon = dimer(["C", "N"]);

  test("water has two bonds that hold the hydrogen nuclei, and two lone pairs", () => {
    const analysis = elfAnalysis(...sample("water"), { vacuum: 1e-3 });
    expect(
      analysis.features.map(({ type, subtype, atoms }) => [type, subtype, atoms[0] > 0]),
    ).toEqual([
      ["shell", "bond to hydrogen", true],
      ["shell", "bond to hydrogen", true],
      ["lone pair", undefined, false],
      ["lone pair", undefined, false],
    ]);
    expectClose(
      analysis.features.map(({ electrons }) => electrons),
      [1.666, 1.666, 2.323, 2.323],
      1e-3,
    );
    expect(analysis.warnings.join()).toMatch(/no minimum between atom 1 \(O\)/);
  });

  test("a hill between two atoms is their bond, and holds the boundary of their radii", () => {
    const analysis = elfAnalysis(...dimer(["C", "N"], { bondAt: [4.125, 2.5, 2.5] }));
    expect(types(analysis)).toEqual(["covalent", "lone pair", "shell", "shell"]);
    expect(ofType(analysis, "covalent")[0]).toMatchObject({ atoms: [1, 0], subtype: undefined });
    expect(ofType(analysis, "lone pair")[0].atom).toBe(0);
    expectClose(analysis.radii, [1.125, 0.875], 2e-3);
  });

  test("a bond to a metal is told apart, and may be shallow", () => {
    const subtypes = (symbols, density) =>
      ofType(elfAnalysis(...dimer(symbols, { density })), "covalent").map((bond) => bond.subtype);
    expect(subtypes(["C", "Al"], 0.1)).toEqual(["covalent-metallic"]);
    expect(subtypes(["C", "Al"], 0.001)).toEqual(["shallow covalent-metallic"]);
    expect(subtypes(["C", "N"], 0.001)).toEqual([]);
  });

  test.each([
    ["covalentAngleDegrees", 180, "covalent"],
    ["covalentLevelRatio", 1.1, "covalent"],
    ["covalentElectrons", 100, "covalent"],
    ["lonePairElectrons", 100, "lone pair"],
  ])("%s = %d rules out what is %s", (name, value, type) => {
    expect(types(elfAnalysis(...carbon, { thresholds: { [name]: value } }))).not.toContain(type);
  });

  test.each([
    ["electrideElf", "elfMax"],
    ["electrideDepth", "depthToInfinite"],
    ["electrideElectrons", "electrons"],
    ["electrideVolume", "volume"],
    ["electrideDistance", "distanceBeyondAtoms"],
  ])("a bare electron must exceed %s, and a near miss is told", (name, measure) => {
    const grids = cavity();
    const [bare] = ofType(elfAnalysis(...grids), "bare electron");
    expect(bare[measure]).toBeGreaterThan(ELF_THRESHOLDS[name]);
    const strict = elfAnalysis(...grids, { thresholds: { [name]: bare[measure] } });
    expect(types(strict)).toEqual(["metallic", "shell"]);
    expect(strict.warnings.join()).toContain(`by the threshold ${name}`);
  });

  test("a hollow shell surrounds its nucleus, and the core within it is a feature of its own", () => {
    const centre = [3, 3, 3];
    const hills = [hill(centre, 1, 0.4), shell(centre, 0.8, 1.5, 0.5)];
    const analysis = elfAnalysis(...model([6, 6, 6], [["Cl", centre]], hills));
    expect(analysis.features).toMatchObject([
      { type: "shell", atom: 0, elfMax: 1 },
      { type: "shell", atom: 0 },
    ]);
    expectClose(analysis.features[1].fractional, [0.5, 0.5, 0.5], 1e-9);
  });

  test("the pieces of a rugged shell are shells, and one feature if the thresholds allow", () => {
    const centre = [3, 3, 3];
    const bumps = [2, 4].map((x) => hill([x, 3, 3], 0.9, 0.6));
    const grids = model([6, 6, 6], [["Fe", centre]], [shell(centre, 0.5, 1, 0.5), ...bumps]);
    const rugged = elfAnalysis(...grids);
    expect(rugged.features.length).toBeGreaterThan(1);
    expect(new Set(types(rugged))).toEqual(new Set(["shell"]));
    for (const thresholds of [{ shellDepth: 0.3 }, { persistence: 100 }])
      expect(types(elfAnalysis(...grids, { thresholds }))).toEqual(["shell"]);
  });

  test("an atom without a shell is warned of", () => {
    const atoms = [
      ["Cl", [0, 0, 0]],
      ["Na", [2.5, 2.5, 2.5]],
    ];
    const { warnings } = elfAnalysis(...model([5, 5, 5], atoms, [hill([0, 0, 0], 0.9, 1.5)]));
    expect(warnings.join()).toMatch(/atom 2 \(Na\): too few valence electrons/);
  });
});

describe("levels", () => {
  test("a chain of hills has its closed-form levels, in a tree that is consistent", () => {
    const hills = [hill([0, 0, 0], 0.9, 1), hill([3, 0, 0], 0.9, 1), hill([1.5, 4, 4], 0.7, 0.5)];
    const { tree, joins, features } = elfAnalysis(...model([6, 8, 8], [["K", [1.5, 4, 4]]], hills));
    const pass = 0.9 * Math.exp(-(1.5 ** 2));
    expect(joins[0].features).toEqual([0, 1]);
    expectClose([joins[0].level, features[0].depth], [pass, 0.9 - pass], 1e-12);
    expect(tree.find(({ elfMax }) => elfMax === joins[0].level).dimensionality).toBe(1);
    expect(tree[0]).toMatchObject({ dimensionality: 3, atoms: [0], elfMin: 0 });
    tree.forEach(({ children, elfMax, feature }, index) => {
      expect(children.length === 0).toBe(feature !== undefined);
      for (const child of children)
        expect(tree[child]).toMatchObject({ parent: index, elfMin: elfMax });
    });
  });

  test("a position between the grid points is found, also across the cell's face", () => {
    const hills = [hill([3, 3, 3], 0.8, 1.5), hill([5.875, 0.125, 0.06], 0.9, 1.5)];
    const { features } = elfAnalysis(...model([6, 6, 6], [["Na", [3, 3, 3]]], hills));
    expectClose(features[0].fractional, [5.875 / 6, 0.125 / 6, 0.01], 1e-3);
  });

  test("noise in the vacuum makes no features, and an unmasked vacuum is warned of", () => {
    const [rho, elf] = model([6, 6, 6], [["Ne", [3, 3, 3]]], [hill([3, 3, 3], 0.9, 0.8)]);
    const density = rho.with({ values: elf.values });
    const noisy = elf.with({
      values: elf.values.map((v, p) => (v > 1e-3 ? v : (p * p * 0.37) % 1)),
    });
    const masked = elfAnalysis(density, noisy, { vacuum: 1e-3 });
    expect(masked).toMatchObject({ features: [{ type: "shell" }], warnings: [] });
    expect(elfAnalysis(density, elf).warnings.join()).toMatch(/nearly empty/);
  });
});

describe("input", () => {
  const [rho, elf] = cavity();
  const { structure } = rho;
  const moved = structure.with({ fractional: [0.01, 0, 0] });
  const larger = structure.with({ lattice: structure.supercell([2, 1, 1]).lattice });
  const [spinRho, spinElf] = withSpin([rho, elf], cavity(0.4));

  test.each([
    [[elf, rho], /first grid must be a charge density/],
    [[rho, rho], /second grid must be an ELF/],
    [[rho, elf.values], /expected a VolumetricGrid/],
    [[spinRho.component("m"), elf], /component m/],
    [[spinRho.component("up"), spinElf.component("down")], /of spin up, but/],
    [[rho, elf.with({ structure: larger })], /cells .* differ/],
    [[rho.with({ structure: structure.select([]) }), elf], /no atoms/],
    [[rho, elf.with({ values: elf.values.with(7, NaN) })], /ELF holds NaN/],
    [[rho.with({ values: rho.values.with(7, NaN) }), elf], /density holds NaN/],
    [[rho, elf, { vacuum: NaN }], /vacuum must be/],
    [[rho, elf, { vacuum: 1 }], /every point is vacuum/],
    [[rho, elf, { thresholds: { depth: 1 } }], /threshold is "depth"/],
    [[rho, elf, { thresholds: { shellDepth: NaN } }], /shellDepth must be a number/],
    [[rho, elf, { thresholds: { coordination: 50 } }], /at most 1/],
    [[rho, elf, { structure: "POSCAR" }], /must be a Structure/],
    [[rho, elf, { structure: larger }], /use the CONTCAR/],
    [[rho, elf, { structure: structure.with({ species: ["K"] }) }], /\(K\) are not the grid's/],
  ])("case %# is refused", (call, message) => {
    expect(failureOf(() => elfAnalysis(...call)).message).toMatch(message);
  });

  test.each([
    [[rho, elf.with({ structure: moved })], /not where the density's are/],
    [[rho, elf, { structure: moved }], /up to 0.060 Å/],
    [[rho.with({ values: rho.values.with(0, -2) }), elf, { vacuum: 0 }], /vacuum holds -0.031/],
    [[rho, elf.scale(2)], /outside 0 to 1/],
    [[spinRho, spinElf], /two spins differ/],
    [[rho, spinElf.component("up")], /spin up alone/],
    [[spinRho.component("up"), spinElf], /two spins differ/],
  ])("case %# is warned of", (call, message) => {
    expect(elfAnalysis(...call).warnings.join()).toMatch(message);
  });

  test("progress rises to its total, and an abort ends the call", () => {
    const shares = [];
    elfAnalysis(rho, elf, { onProgress: ({ done, total }) => shares.push(done / total) });
    expect(shares).toEqual(shares.toSorted());
    expect(shares.at(-1)).toBe(1);
    expect(() => elfAnalysis(rho, elf, { signal: AbortSignal.abort("stop") })).toThrow("stop");
  });
});
