// The sites' parts of the cell as grid files.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import { badelfShare, writeGridChunks, type BadelfSelection } from "../../index.ts";
import { listOf, refuse } from "../options.ts";
import { writeOutput } from "../output.ts";
import type { AnyResult } from "./report.ts";

export interface VolumeOptions {
  readonly volumes?: string[];
  readonly volumesOf?: "density" | "elf";
  readonly volumesIn?: string;
}

const GROUPS = ["each", "atoms", "electrides"];

export function volumeOptions(): Option[] {
  const description =
    "write a grid for each of these: 2 (an atom), e1 (an electride), atoms or electrides (summed), or each";
  return [
    new Option("--volumes <sites>", description).argParser(listOf(parseSite)),
    new Option("--volumes-of <grid>", "what those grids hold; the density by default").choices([
      "density",
      "elf",
    ]),
    new Option("--volumes-in <folder>", "where they go; the working folder by default"),
  ];
}

function parseSite(text: string): string {
  const site = text.trim().toLowerCase();
  if (GROUPS.includes(site) || /^e?[1-9]\d*$/.test(site)) return site;
  throw new InvalidArgumentError(`List sites such as 2,e1, or use ${GROUPS.join(", ")}.`);
}

export function checkVolumeOptions({ volumes, volumesOf, volumesIn }: VolumeOptions): void {
  if (!volumes && (volumesOf ?? volumesIn) !== undefined)
    refuse("--volumes-of and --volumes-in go with --volumes");
}

/** @returns The paths written. */
export function writeVolumes(result: AnyResult, options: VolumeOptions): string[] {
  const { volumes = [], volumesOf = "density", volumesIn = "." } = options;
  const wanted = new Map(volumes.flatMap((site) => selectionsOf(site, result)));
  if (wanted.size > 0) mkdirSync(volumesIn, { recursive: true });
  const [stem, field] = volumesOf === "elf" ? ["ELFCAR", elfOf(result)] : ["CHGCAR", undefined];
  return [...wanted].map(([name, selection]) => {
    const path = join(volumesIn, `${stem}_${name}`);
    writeOutput(path, writeGridChunks(badelfShare(result, selection, { field }), "vasp"));
    return path;
  });
}

function elfOf(result: AnyResult) {
  if (!("up" in result)) return result.elf;
  const [up, down] = [result.up.elf, result.down.elf];
  return up.with({ componentName: "total", values: { up: up.values, down: down.values } });
}

/** With the names of their files. A group with no members has none. */
function selectionsOf(site: string, result: AnyResult): [string, BadelfSelection][] {
  const { atoms, electrides } = result;
  if (site === "atoms" || site === "electrides")
    return result[site].length > 0 ? [[site, { [site]: [...result[site].keys()] }]] : [];
  if (site === "each") {
    const sites = [...atoms.map((_, n) => `${n + 1}`), ...electrides.map((_, n) => `e${n + 1}`)];
    return sites.flatMap((one) => selectionsOf(one, result));
  }
  const isElectride = site.startsWith("e");
  const index = Number(site.slice(isElectride ? 1 : 0)) - 1;
  const { length } = isElectride ? electrides : atoms;
  if (index >= length)
    refuse(`there is no ${isElectride ? "electride" : "atom"} ${site}; the cell has ${length}`);
  // A symbol comes from a file, and must not name a folder.
  const name = isElectride ? site : atoms[index].symbol.replace(/\W/g, "") + site;
  return [[name, isElectride ? { electrides: [index] } : { atoms: [index] }]];
}
