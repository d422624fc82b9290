import { readFileSync } from "node:fs";
import { lineProfile, onSitePotentials, parseChgcar, parseLocpot, potentialStep } from "bravais";
import {
  plotBandAlignment,
  plotOnSitePotentials,
  plotPotentialStep,
  plotProfile,
  plotWorkFunction,
} from "bravais/plot";

const data = (path) => readFileSync(new URL(`../data/${path}`, import.meta.url));
const slab = () => parseLocpot(data("al-slab/LOCPOT.gz"));

export default {
  "work-function": () => plotWorkFunction(slab(), 1.35271, { title: "Al(111)" }),
  "potential-step": () =>
    plotPotentialStep(potentialStep(slab(), [0.5, 0.9]), { title: "Al(111)" }),
  "on-site": () => plotOnSitePotentials(onSitePotentials(slab()), { title: "Al(111)" }),
  "line-profile": () =>
    plotProfile(lineProfile(parseChgcar(data("nacl/CHGCAR.gz")), [0, 0, 0], [-1, 1, 1]), {
      title: "NaCl along [100]",
    }),
  "band-alignment": () =>
    plotBandAlignment(
      [
        { name: "A", ionisationPotential: 7.7, electronAffinity: 4.3 },
        { name: "B", ionisationPotential: 6.9, electronAffinity: 3.3 },
        { name: "C", ionisationPotential: 6.1, electronAffinity: 3.7 },
        { name: "D", ionisationPotential: 5.2, electronAffinity: 4.1 },
      ],
      { references: { "H⁺/H₂": 4.44, "O₂/H₂O": 5.67 }, title: "Four invented materials" },
    ),
};
