// The structure that a simulation starts from.

import { InvalidArgumentError, Option } from "commander";
import type { AxisFlags, Structure } from "../../index.ts";
import { refuse } from "../options.ts";
import { structureFacts, structureReport } from "../reports/structure.ts";
import type { Fact } from "../table.ts";
import { readFrames, speciesOption, type StructureInputOptions } from "../structures.ts";

export interface StartOptions extends StructureInputOptions {
  readonly periodic?: AxisFlags;
  readonly supercell?: [number, number, number];
}

function parseAxes(text: string): AxisFlags {
  if (!/^(none|[abc]{1,3})$/.test(text))
    throw new InvalidArgumentError("It must be none, or axes such as ab.");
  const has = (axis: string) => text.includes(axis);
  return [has("a"), has("b"), has("c")];
}

function parseCounts(text: string): number[] {
  const counts = text.split(/[,x]/).map(Number);
  if (![1, 3].includes(counts.length) || !counts.every((n) => Number.isInteger(n) && n > 0))
    throw new InvalidArgumentError("It must be one count or three, as 4 or 3,3,1.");
  return counts.length === 1 ? [counts[0], counts[0], counts[0]] : counts;
}

export function startOptions(): Option[] {
  return [
    new Option(
      "--periodic <axes>",
      "none for a cluster, ab for a slab; as in the file by default",
    ).argParser(parseAxes),
    new Option("--supercell <counts>", "repeat the cell first, as 4 or 3,3,1").argParser(
      parseCounts,
    ),
    speciesOption(),
  ];
}

/** The last structure of a file, or the latest of a folder. */
export async function readStart(
  path: string,
  options: StartOptions,
): Promise<{ file: string; structure: Structure; warnings: readonly string[] }> {
  const { file, final, warnings } = await readFrames(path, options);
  const { periodic, supercell } = options;
  const cell = periodic ? final.with({ periodic }) : final;
  if (supercell?.some((count, axis) => count > 1 && !cell.periodic[axis]))
    refuse("--supercell repeats periodic axes only");
  const torn = periodic ? tornAxes(final, periodic) : [];
  return {
    file,
    structure: supercell ? cell.supercell(supercell) : cell,
    warnings: [
      ...warnings,
      ...torn.map(
        (axis) =>
          `the atoms seem to be wrapped across the cell along ${axis}, and opening that axis tears them apart; move them to the middle first`,
      ),
    ],
  };
}

/** The axes that were opened although the widest gap between the atoms is not at the boundary. */
function tornAxes({ fractional, periodic: before }: Structure, after: AxisFlags): string[] {
  return ["a", "b", "c"].filter((_, axis) => {
    if (after[axis] || !before[axis]) return false;
    const along = fractional.filter((__, i) => i % 3 === axis).sort();
    const outer = 1 - (along[along.length - 1] - along[0]);
    return along.some((value, i) => i > 0 && value - along[i - 1] > Math.max(outer, 0.25));
  });
}

/** What was simulated. A cluster's cell means nothing, and is left out. */
export function systemFacts(structure: Structure): Fact[] {
  const { formula, atomCount, periodic } = structure;
  const axes = ["a", "b", "c"].filter((_, axis) => periodic[axis]);
  if (axes.length === 0) return [["Structure", `${formula}, a cluster of ${atomCount}`]];
  const open: Fact = axes.length < 3 ? ["Periodic", `along ${axes.join(" and ")}`] : undefined;
  return [...structureFacts(structureReport(structure)), open];
}
