import { readFileSync } from "node:fs";
import {
  parseEmbset,
  parseSpinModel,
  parseSpinSystem,
  runSpinMonteCarlo,
  scanSpinConvergence,
} from "bravais";
import { plotExchange, plotSpinConvergence, plotSpinMonteCarlo } from "bravais/plot";

const data = (name) => readFileSync(new URL(`../data/chiral-magnet/${name}`, import.meta.url));
const model = () => parseSpinModel(data("model.xml.gz"));

export default {
  "spin-exchange": () => plotExchange(model()),
  "spin-convergence": () => {
    const [system, configurations] = [
      parseSpinSystem(data("input.toml")),
      parseEmbset(data("EMBSET.gz")),
    ];
    return plotSpinConvergence(
      scanSpinConvergence(system, configurations, [2, 3, 4, 6, 8, 12, 16, 20, 24]),
    );
  },
  "spin-monte-carlo": () => plotSpinMonteCarlo(runSpinMonteCarlo(model(), { size: [2, 2, 2] })),
};
