import { baderPartition, writeAcf, type VolumetricGrid } from "../../../index.ts";
import { plotBasins } from "../../../plot.ts";
import { fileNamed, readGrid } from "../read.ts";
import { Code, call } from "../script.ts";
import { fact, type View } from "../view.ts";
import {
  askSettings,
  chargeFiles,
  chosenSite,
  positionOf,
  sitesOutput,
  totalFacts,
} from "./sites.ts";

export const baderView: View = {
  isOffered: (files) => chargeFiles(files).length > 0,

  async make(work) {
    const { form, script, store, files } = work;
    const file = form.file(chargeFiles(files));
    const method = form.choice("method", "Method", ["weight", "neargrid", "ongrid"]);
    const parts = [fileNamed(files, "AECCAR0"), fileNamed(files, "AECCAR2")].filter(
      (part) => part !== undefined,
    );
    const hasReference =
      parts.length === 2 && form.toggle("reference", "Basins of AECCAR0 + AECCAR2", true);
    const density = await readGrid(work, file, "density");
    const { structure } = density;
    const settings = { method, ...(await askSettings(work, structure)) };
    const reference: VolumetricGrid[] | undefined = hasReference
      ? [await readGrid(work, parts[0], "core"), await readGrid(work, parts[1], "valence")]
      : undefined;
    const result = await store.keep(
      "Finding Bader basins",
      [[file], settings, hasReference],
      (task) => baderPartition(density, { ...task, ...settings, reference }),
    );
    const chosen = chosenSite(work, result.atoms.length);
    const options = { select: chosen === undefined ? undefined : { atoms: [chosen] } };
    script.define(
      "result",
      call("baderPartition", "density", {
        reference: reference && new Code("[core, valence]"),
        ...settings,
      }),
    );
    script.define("figure", call("plotBasins", "result", options));
    script.add('console.table(result.atoms, ["symbol", "charge", "electrons", "volume"]);');
    const sites = result.atoms.map((atom, n) => ({
      ...atom,
      fractional: positionOf(structure, n),
    }));
    const shown = chosen ?? 0;
    return {
      figure: plotBasins(result, options),
      facts: [
        fact(
          `Charge of ${sites[shown].symbol} ${shown + 1}`,
          sites[shown].charge,
          `result.atoms[${shown}].charge`,
          3,
          "e",
        ),
        ...totalFacts(result),
        fact("Basins", result.basinCount, "result.basinCount"),
      ],
      ...sitesOutput(sites, structure, chosen),
      files: { "ACF.dat": () => writeAcf(result) },
    };
  },
};
