import { gzipSync } from "node:zlib";
import { XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import {
  createSpinSystem,
  observedTorques,
  pairInteraction,
  parseEmbset,
  parseSpinBasis,
  parseSpinModel,
  parseSpinSystem,
  predictSpins,
  readEmbset,
  writeEmbset,
  writeSpinBasis,
  writeSpinModel,
  writeSpinSystem,
} from "bravais";
import { cutoffBetween } from "../../src/spin/system.ts";
import { expectClose, failureOf, fixture, inChunks } from "../support/helpers.ts";
import { bcc, randomModel, randomSpins, systemOf, wurtzite } from "../support/spin-models.ts";

const saved = (text) => [
  Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  Buffer.from(`\ufeff${text}`, "utf16le"),
  gzipSync(text.trimEnd()),
];

describe("EMBSET", () => {
  const TEXT = `# 1, run, a/OSZICAR, energy unit = eV, magmom unit = Bohr magneton, magnetic field unit = eV/Bohr magneton
-8.25000
      1     2.0000000    0.0000000   -0.0000000     0.00000e+00    1.50000e-03   -2.00000e-12
      2     0.0000000   -1.2000000    0.0000000     4.00000e-03    0.00000e+00    6.00000e-03
`;

  test("is read however it was saved, and written as it was", async () => {
    const configurations = parseEmbset(TEXT);
    expect(configurations).toMatchObject([{ energy: -8.25, source: "run, a/OSZICAR" }]);
    expectClose(observedTorques(configurations[0]).slice(0, 3), [0, -4e-12, -3e-3], 1e-18);
    expect(writeEmbset(configurations)).toBe(TEXT);
    for (const bytes of saved(TEXT))
      expect(await readEmbset(inChunks(bytes, [7, 50]))).toEqual(configurations);
  });

  test("a name cannot break out of its comment", () => {
    expect(
      parseEmbset(writeEmbset([{ ...parseEmbset(TEXT)[0], source: "a\n1.0\nb" }])),
    ).toHaveLength(1);
  });

  test.each([
    [TEXT.replace("   2  ", "   3  "), "malformed", /line 4: expected the number 2/],
    [TEXT.replace("4.00000e-03", "NaN"), "malformed", /line 4/],
    [TEXT.replace("-8.25000", "-8,25"), "malformed", /line 2: expected an energy/],
    [
      `${TEXT}-1\n1 0 0 1 0 0 0\n${TEXT}`,
      "malformed",
      /line 5: configuration 2 has 1 atoms, but the first has 2/,
    ],
    [`${TEXT}-1\n1 0 0 1 0 0 0\n`, "truncated", /configuration 2 has 1 atoms/],
    [TEXT.slice(0, -5), "truncated", /line 4/],
    ["# nothing\n\n", "truncated", /before the first configuration/],
  ])("bad file %#", (text, code, message) => {
    expect(failureOf(() => parseEmbset(text))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});

describe("input.toml", () => {
  const TEXT = `[general]
kd = ["Pt", "O", "Fe"] # no O here
nat = 2
[interaction]
nbody = 2
body1.lmax = { "*" = 2, O = 4 }
[interaction.body2]
cutoff."*-*" = 3
cutoff."Fe-*" = -1
cutoff."Pt-Fe" = 0
cutoff."O-O" = 1
lsum = 4
[regression]
datafile = "data/EMBSET"
weight = 0.5
alpha = 0
lambda = 1e-7
[structure]
kd_list = [3, 1,]
lattice = [[3, 0, 0], [0, 3, 0],
  [0, 0, 4.5],
]
position = [[0, 0, 0], [0.5, 0.5, 0.5]]
`;

  test("has Magesty's defaults, and the key with the fewest stars wins", () => {
    const system = parseSpinSystem(TEXT);
    expect(system).toMatchObject({
      structure: { species: ["Fe", "Pt"], periodic: [true, true, true] },
      tolerance: 1e-3,
      isotropic: false,
      regression: { dataFile: "data/EMBSET", torqueWeight: 0.5, ridge: 1e-7 },
    });
    const pairs = [
      ["Pt", "Pt"],
      ["Fe", "Fe"],
      ["Fe", "Pt"],
    ];
    expect(pairs.map((pair) => cutoffBetween(system.clusters[0], ...pair))).toEqual([
      3,
      Infinity,
      0,
    ]);
    for (const bytes of saved(TEXT)) expect(parseSpinSystem(bytes)).toEqual(system);
  });

  test("survives writing, with any title and species", () => {
    const { structure, ...rest } = parseSpinSystem(TEXT);
    const odd = createSpinSystem(
      bcc
        .supercell([3, 3, 3])
        .with({ species: Array(54).fill("Fe.up"), title: "x", periodic: [true, false, true] }),
    );
    for (const system of [
      { ...rest, structure: structure.with({ title: 'a "b"\\\n[c]\x7f' }) },
      odd,
    ]) {
      const again = parseSpinSystem(writeSpinSystem(system));
      expect({ ...again, structure: 0 }).toEqual({ ...system, structure: 0 });
      expect([again.structure.title, again.structure.periodic]).toEqual([
        system.structure.title,
        system.structure.periodic,
      ]);
      expectClose(again.structure.cartesian, system.structure.cartesian, 1e-13);
    }
  });

  test.each([
    ["nat = 2", "nat = = 2", /input.toml, line 3: this is not valid TOML/],
    ["nat = 2", "nat = 3", /nat is 3, but kd_list has 2/],
    ["nat = 2", "nat = 2\nperiodicty = [true]", /Did you mean "periodicity"/],
    ["[3, 1,]", "[0, 1]", /kd_list has 0, not 1 to 3/],
    ["nbody = 2", "nbody = 1e9", /interaction.body3 is missing/],
    ["lsum = 4", 'lsum = "4"', /interaction.body2.lsum must be a number/],
    ['"*-*" = 3', '"Fe-Fe" = 3', /no cutoff is given for "Pt-Pt"/],
    ['"Pt-Fe" = 0', '"*-Pt" = 2', /disagree about "Fe-Pt"/],
    ['"O-O"', '"Fe-Co"', /"Fe-Co" is no pair/],
    ["= 3\n", "= nan\n", /must be a number/],
    ["O = 4", "__proto__ = 4", /__proto__/],
    ["alpha = 0", "alpha = 1", /no elastic net/],
    ["[regression]", "[symmetry]\nisotropic = true\n[regression]", /Did you mean "isotropy"/],
    ["[regression]", "[Symmetry]\nisotropy = true\n[regression]", /Did you mean "symmetry"/],
    ["4.5", "0", /span a volume/],
    ["0.5, 0.5]", "0.5]", /position must be a list of rows of three/],
  ])("%j changed to %j is refused", (from, to, message) => {
    const error = failureOf(() => parseSpinSystem(TEXT.replace(from, to), { name: "input.toml" }));
    expect(error).toMatchObject({ code: "malformed", message: expect.stringMatching(message) });
  });
});

describe("the coefficient XML", () => {
  const TEXT = String(fixture("spin-model-0.2.0.xml"));

  test("a stored file is read, in either layout and however it was saved", () => {
    const older = TEXT.replaceAll("SCEBasis", "SCEBasisSet").replace(
      / (isotropy|tolerance_sym)="[^"]*"/g,
      "",
    );
    for (const content of [TEXT, older, ...saved(TEXT)]) {
      const model = parseSpinModel(content);
      expect(model.basis.isotropic).toBe(true);
      expectClose(pairInteraction(model, 1, 0).exchange, -0.01, 1e-17);
      expectClose(predictSpins(model, [{ moments: [0, 0, 1, 0, 0, 1] }])[0].energy, -0.08, 1e-16);
    }
  });

  test.each([
    [
      "triplets, and pairs that a translation reverses",
      systemOf(wurtzite.supercell([2, 1, 1]), {
        lmax: 4,
        rules: [
          [4, 3.01],
          [4, 3.01],
        ],
      }),
    ],
    [
      "four sites, with markup for a name",
      systemOf(bcc.supercell([2, 1, 1]).with({ species: Array(4).fill('<"&') }), {
        rules: [
          [0, 0],
          [0, 0],
          [4, -1],
        ],
      }),
    ],
  ])("a model of %s survives writing", (_, system) => {
    const model = randomModel(system);
    const text = writeSpinModel(model);
    expect(XMLValidator.validate(text)).toBe(true);
    const again = parseSpinModel(text);
    expect([again.coefficients, again.basis.structure.species]).toEqual([
      model.coefficients,
      system.structure.species,
    ]);
    const [[a], [b]] = [model, again].map((item) =>
      predictSpins(item, [{ moments: randomSpins(system.structure, 1) }]),
    );
    expectClose([a.energy, a.torques], [b.energy, b.torques], 1e-14);
  });

  test("a basis alone is no model", () => {
    const text = writeSpinBasis(parseSpinBasis(TEXT));
    expect(parseSpinBasis(text).functions).toHaveLength(1);
    expect(failureOf(() => parseSpinModel(text)).code).toBe("missing-data");
  });

  test("a file that is cut off anywhere is refused", () => {
    for (let end = 60; end < TEXT.length - 2; end += 13)
      expect(failureOf(() => parseSpinModel(TEXT.slice(0, end))).code).toBe("truncated");
  });

  test.each([
    [/<Magesty>[^]*/, "<modeling></modeling>", /no element <Magesty>/],
    ['atoms="1 2"', 'atoms="1 3"', /line \d+: <basis> needs different atoms from 1 to 2/],
    ['num_salc="1"', 'num_salc="2000000000"', /has 1 <SALC>, not 2000000000/],
    ['ls="1 1"', 'ls="2 2"', /has no <Coupling ls="2 2"/],
    ['salc_index="1"', 'salc_index="2"', /must number its <jphi>/],
    ['unit="eV"', 'unit="meV"', /must be in eV/],
    [/(?<=<ReferenceEnergy>)[^<]*/, "NaN", /"NaN" for a number/],
    [/(?<=<coeff_tensor>)\S+/, "", /has 8 numbers, not 9/],
    [/5\.0+e-01/, "0.4", /does not take the atoms into each other/],
  ])("%s changed to %j is refused", (from, to, message) => {
    expect(() => parseSpinModel(TEXT.replace(from, to))).toThrow(message);
  });
});
