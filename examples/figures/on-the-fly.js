import { readFileSync } from "node:fs";
import { learnOnTheFly, parsePoscar, publishedPotential } from "bravais";
import { plotLearning } from "bravais/plot";

export default {
  async "learning-errors"() {
    const cell = parsePoscar(readFileSync(new URL("../data/si-bands/POSCAR", import.meta.url)));
    const reference = publishedPotential("stillinger-weber", ["Si"]);
    const options = {
      ...{ ensemble: "nvt", thermostat: "langevin", temperature: 1000, timeStep: 3, steps: 800 },
      ...{ basis: { degrees: [8, 8, 6], maxL: [0, 3, 1] }, cutoff: 4 },
    };
    const decisions = [];
    for await (const { decision } of learnOnTheFly(cell.supercell([2, 2, 2]), reference, options))
      decisions.push(decision);
    return plotLearning(decisions);
  },
};
