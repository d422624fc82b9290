import {
  Structure,
  diffusionCoefficients,
  elasticConstants,
  equationOfState,
  forceConstants,
  frameAverages,
  gammaModes,
  harmonicThermodynamics,
  lennardJones,
  meanSquaredDisplacement,
  pairCorrelation,
  phononDispersion,
  phononDos,
  phononMesh,
  publishedPotential,
  relax,
  runDynamics,
  thermalExpansion,
} from "bravais";
import {
  combineFigures,
  plotEquationOfState,
  plotGammaModes,
  plotHarmonicThermodynamics,
  plotMeanSquaredDisplacement,
  plotMode,
  plotPairCorrelation,
  plotPhononBands,
  plotThermalExpansion,
  plotYoungsModulus,
} from "bravais/plot";
import { standardPath } from "bravais/symmetry";

const fcc = (a) => [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 0 : a / 2)));
const cubic = (symbol, a, n) =>
  new Structure({ lattice: fcc(a), species: [symbol], fractional: [0, 0, 0] }).supercell([
    [-n, n, n],
    [n, -n, n],
    [n, n, -n],
  ]);

const gupta = publishedPotential("gupta", ["Cu"]);
const letters = { letters: true };

function phonons() {
  const tersoff = publishedPotential("tersoff", ["Si", "C"]);
  const start = new Structure({
    lattice: fcc(4.32),
    species: ["Si", "C"],
    fractional: [0, 0, 0, 0.25, 0.25, 0.25],
  });
  const { structure } = relax(start, tersoff, { cell: "volume" });
  const constants = forceConstants(structure, tersoff, { supercell: [4, 4, 4] });
  const path = standardPath(structure, { route: "Γ-X-W-K-Γ-L", pointsPerSegment: 40 }).kpoints;
  const mesh = phononMesh(constants, { mesh: [24, 24, 24] });
  const temperatures = Array.from({ length: 81 }, (_, n) => 20 * n);
  return combineFigures(
    [
      plotPhononBands(phononDispersion(constants, path), {
        dos: phononDos(mesh),
        title: "SiC, Tersoff",
        width: 520,
      }),
      plotHarmonicThermodynamics(harmonicThermodynamics(mesh, temperatures), { width: 520 }),
    ],
    { columns: 1 },
  );
}

function modes() {
  const octahedron = [1, -1]
    .flatMap((s) => [
      [s, 0, 0],
      [0, s, 0],
      [0, 0, s],
    ])
    .flat()
    .map((x) => 1.75 * x);
  const start = new Structure({
    lattice: fcc(20),
    species: Array(6).fill("Cu"),
    cartesian: octahedron,
    periodic: false,
  });
  const gamma = gammaModes(forceConstants(relax(start, gupta).structure, gupta));
  return combineFigures(
    [plotGammaModes(gamma, { unit: "cm-1" }), plotMode(gamma, 17, { width: 230, height: 230 })],
    letters,
  );
}

function liquid() {
  const sites = cubic("Ar", 5.6, 3);
  const mixture = sites.with({ species: sites.species.map((_, atom) => (atom % 3 ? "Ar" : "Ne")) });
  const potential = lennardJones(
    {
      Ar: { epsilon: 0.0104, sigma: 3.4 },
      Ne: { epsilon: 0.0031, sigma: 2.75 },
      "Ar-Ne": { epsilon: 0.0057, sigma: 3.075 },
    },
    { cutoff: 8, shift: true },
  );
  const frames = [
    ...runDynamics(mixture, potential, {
      ensemble: "nvt",
      temperature: 110,
      timeStep: 10,
      steps: 6000,
      seed: 1,
    }),
  ];
  const msd = meanSquaredDisplacement(frames, { from: 100, maxLag: 100 });
  return combineFigures(
    [
      plotPairCorrelation(pairCorrelation(frames, { from: 100, cutoff: 8, bins: 80 })),
      plotMeanSquaredDisplacement(msd, { diffusion: diffusionCoefficients(msd), width: 380 }),
    ],
    letters,
  );
}

function copper() {
  const { structure } = relax(cubic("Cu", 3.615, 1), gupta, { cell: "volume" });
  const runs = [100, 300, 500].map((temperature) =>
    runDynamics(structure.supercell([2, 2, 2]), gupta, {
      ensemble: "npt",
      temperature,
      timeStep: 5,
      steps: 3000,
      seed: 1,
    }),
  );
  const size = { width: 240, height: 210 };
  return combineFigures(
    [
      plotEquationOfState(equationOfState(structure, gupta), size),
      plotYoungsModulus(elasticConstants(structure, gupta), size),
      plotThermalExpansion(
        thermalExpansion(runs.map((run) => frameAverages(run, { from: 50 }))),
        size,
      ),
    ],
    letters,
  );
}

export default { phonons, "normal-modes": modes, liquid, "copper-properties": copper };
