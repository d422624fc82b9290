import { badelf } from "../../../index.ts";
import { plotBadelfSites } from "../../../plot.ts";
import type { KnownFile } from "../../messages.ts";
import { gridFiles, readGrid } from "../read.ts";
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

const elfFiles = (files: readonly KnownFile[]) =>
  gridFiles(files).filter(({ kind }) => kind === "elf");

export const badelfView: View = {
  isOffered: (files) => chargeFiles(files).length > 0 && elfFiles(files).length > 0,

  async make(work) {
    const { form, script, store, files } = work;
    const [file, elfFile] = [form.file(chargeFiles(files)), elfFiles(files)[0]];
    const method = form.choice("method", "Method", ["badelf", "zero-flux", "voronelf"]);
    const density = await readGrid(work, file, "density");
    const elf = await readGrid(work, elfFile, "elf");
    const { structure } = density;
    const settings = { method, ...(await askSettings(work, structure)) };
    const result = await store.keep("Partitioning the ELF", [[file, elfFile], settings], (task) =>
      badelf(density, elf, { ...task, ...settings }),
    );
    const { atoms, electrides } = result;
    const sites = [
      ...atoms.map((atom, n) => ({ ...atom, fractional: positionOf(structure, n) })),
      ...electrides.map((site) => ({ ...site, symbol: "e" })),
    ];
    const chosen = chosenSite(work, sites.length);
    const select =
      chosen === undefined
        ? undefined
        : chosen < atoms.length
          ? { atoms: [chosen] }
          : { electrides: [chosen - atoms.length] };
    script.define("result", call("badelf", "density", new Code("elf"), settings));
    script.define("figure", call("plotBadelfSites", "result", { select }));
    script.add(
      'console.table([...result.atoms, ...result.electrides], ["symbol", "charge", "electrons", "volume"]);',
    );
    const hasSites = electrides.length > 0;
    const electrons = electrides.reduce((sum, site) => sum + site.electrons, 0);
    return {
      figure: plotBadelfSites(result, { select }),
      facts: [
        fact(
          "Electride electrons",
          hasSites ? electrons : undefined,
          "result.electrides.reduce((sum, site) => sum + site.electrons, 0)",
          3,
        ),
        fact("Electride sites", electrides.length, "result.electrides.length"),
        fact(
          "Dimensionality",
          hasSites ? result.dimensionality : undefined,
          "result.dimensionality",
        ),
        ...totalFacts(result),
      ],
      ...sitesOutput(sites, structure, chosen),
    };
  },
};
