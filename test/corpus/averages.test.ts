import { describe, expect, test } from "vitest";
import {
  activeSpace,
  bandExtrema,
  bandOffset,
  boxAverage,
  gridGradient,
  interstitialAlignment,
  inverseParticipationRatio,
  parseGulpPotential,
  parseOutcar,
  parseVaspGrid,
  planarAverage,
  potentialStep,
  repeatLength,
  rollingOffset,
  travellingBox,
  wholePointAverage,
  workFunction,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose } from "../support/helpers.ts";

const grids = new Map();
function grid(name) {
  if (!grids.has(name)) grids.set(name, parseVaspGrid(corpusFile(`grids/${name}`), { name }));
  return grids.get(name);
}
const edges = (name) => bandExtrema(parseOutcar(corpusFile(`grids/${name}`)).bands);

/** For each op, what we answer under the corpus's names. Planar averages of LOCPOTs are in grids.test.ts. */
const ANSWERS = {
  macroscopicAverageWholePoints(file, { axis, window }, { samples }) {
    const { values, points } = wholePointAverage(planarAverage(grid(file), axis), window);
    return {
      points,
      min: Math.min(...values),
      max: Math.max(...values),
      samples: samples.map(({ index }) => ({ index, value: values[index] })),
    };
  },
  boxAverage: (file, { origin, size }) => boxAverage(grid(file), origin, size),
  travellingBox(file, { origin, size, ...options }) {
    const { values, stepLength } = travellingBox(grid(file), origin, size, options);
    return { means: values, stepLength };
  },
  activeSpace: (file, { size, ...options }) => activeSpace(grid(file), size, options),
  gradient(file, { index: [i, j, k] }) {
    const [nx, ny] = grid(file).shape;
    const { x, y, z, magnitude } = gridGradient(grid(file));
    const at = ({ values }) => values[i + nx * (j + ny * k)];
    return { vector: [x, y, z].map(at), magnitude: at(magnitude) };
  },
  inverseParticipationRatio: (file) => inverseParticipationRatio(grid(file)),
  bandExtrema: edges,
  interstitialAlignment([potential, run], { sites, size }) {
    const result = interstitialAlignment(grid(potential), edges(run), sites, { size });
    return { ...result, variances: result.sites.map(({ variance }) => variance) };
  },
  potentialStep: (file, { positions, ...options }) => potentialStep(grid(file), positions, options),
  bandOffset: ([potential, ...runs], { positions, ...options }) =>
    bandOffset(grid(potential), positions, runs.map(edges), options),
  rollingOffset(file, { period, ...options }) {
    const { levels, step } = rollingOffset(planarAverage(grid(file), "c"), period, options);
    return { left: levels[0], right: levels[1], step };
  },
};

function expectAnswers(actual, expected, tolerance, path) {
  if (typeof expected === "number") return expectClose(actual, expected, tolerance, path);
  if (Array.isArray(expected)) expect(actual).toHaveLength(expected.length);
  for (const key in expected)
    expectAnswers(actual[key], expected[key], tolerance, `${path}.${key}`);
}

describe.skipIf(!hasCorpus)("averages and alignment in the corpus", () => {
  const cases = corpusCases("grids", "analysis");

  test.each(cases.filter(({ op }) => op in ANSWERS))(
    "$op of $file",
    ({ op, file, args, expected, tolerance }) => {
      const answers = ANSWERS[op](file, args, expected);
      expectAnswers(answers, expected, tolerance, op);
      expect(answers.warnings ?? []).toEqual([]);
    },
  );

  test("GULP's planar average is in volts, the negative of an electron's energy", () => {
    const { file, expected, tolerance } = cases.find((entry) =>
      entry.file.includes("gulp_silica.out.gz"),
    );
    const { values, height } = planarAverage(parseGulpPotential(corpusFile(`grids/${file}`)));
    expectAnswers({ height, values: values.map((value) => -value) }, expected, tolerance, file);
  });

  test("the ZnO/ZnS offset is 0.302 eV with windows found from the profile", () => {
    const bulks = ["OUTCAR_ZnO_strained", "OUTCAR_ZnS_strained"].map(edges);
    const offset = bandOffset(grid("LOCPOT_ZnO_ZnS.gz"), [0.234375, 0.734375], bulks);
    expectClose(offset.windows, [56.104199 / 32, 56.104199 / 32], 1e-3);
    expectClose(offset.valence, 0.302, 5e-4);
    expect(offset.warnings).toEqual([]);
  });

  test("a primitive cell repeats with its height, and one sheet of graphene not at all", () => {
    expectClose(repeatLength(grid("LOCPOT_ZnS.gz")).length, 3.146715, 1e-4);
    expect(() => repeatLength(grid("LOCPOT_graphene.gz"))).toThrow(/does not repeat/);
    expect(workFunction(grid("LOCPOT_graphene.gz"), -0.7747).faces).toBeUndefined();
  });
});
