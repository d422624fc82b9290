import { Structure, publishedPotential, rattle, relax, runDynamics } from "bravais";
import { plotDynamics, plotRelaxation } from "bravais/plot";

const copper = new Structure({
  lattice: [
    [3.63, 0, 0],
    [0, 3.63, 0],
    [0, 0, 3.63],
  ],
  species: ["Cu", "Cu", "Cu", "Cu"],
  fractional: [0, 0, 0, 0, 0.5, 0.5, 0.5, 0, 0.5, 0.5, 0.5, 0],
}).supercell([3, 3, 3]);
const potential = publishedPotential("gupta", ["Cu"]);

export default {
  relaxation: () =>
    plotRelaxation(relax(rattle(copper, 0.1), potential, { cell: "full", pressureGPa: 10 })),
  dynamics: () =>
    plotDynamics(
      runDynamics(copper, potential, {
        ensemble: "npt",
        temperature: [300, 600, 900],
        timeStep: 4,
        steps: 1000,
        seed: 1,
      }),
    ),
};
