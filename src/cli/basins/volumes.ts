// The grids that `-p` asks for, under the names that the Henkelman group's program gives them.

import { InvalidArgumentError, Option } from "commander";
import {
  baderShare,
  writeGridChunks,
  type BaderPartition,
  type VolumetricGrid,
} from "../../index.ts";
import { refuse } from "../options.ts";
import type { PendingFile } from "./files.ts";

export interface VolumeRequest {
  readonly action: "all" | "sel" | "sum" | "index";
  readonly of: "atoms" | "basins";
  /** The first and the last of each stretch, from 1. */
  readonly ranges: readonly (readonly [number, number])[];
}

export function printOption(): Option {
  return new Option(
    "-p, --print <what>",
    "write grids: all_atom, sel_atom LIST, sum_atom LIST or atom_index; or bader in place of atom",
  ).argParser((text, earlier?: VolumeRequest[]) => [...(earlier ?? []), parseRequest(text)]);
}

function parseRequest(text: string): VolumeRequest {
  const match = /^(?:(all|sel|sum)_(atom|bader)|(atom|bader)_index)\b(.*)$/.exec(
    text.toLowerCase(),
  );
  if (!match) {
    throw new InvalidArgumentError(
      "It must be all_atom, sel_atom, sum_atom, atom_index, all_bader, sel_bader, sum_bader or bader_index.",
    );
  }
  const action = (match.at(1) ?? "index") as VolumeRequest["action"];
  const of = (match.at(2) ?? match[3]) === "atom" ? "atoms" : "basins";
  const takesList = action === "sel" || action === "sum";
  if (!takesList && match[4].trim()) throw new InvalidArgumentError("It takes no list.");
  return { action, of, ranges: takesList ? parseRanges(match[4]) : [] };
}

/** As "1 3-5" or "1,3-5". */
export function parseRanges(text: string): VolumeRequest["ranges"] {
  const items = text.replace(/\s*-\s*/g, "-").match(/[^\s,]+/g) ?? [""];
  return items.map((item) => {
    const [first, last = first] = item.split("-").map(Number);
    if (/^\d+(-\d+)?$/.test(item) && first >= 1 && last >= first) return [first, last];
    throw new InvalidArgumentError("It needs numbers or ranges counted from 1, such as 1 3-5.");
  });
}

/** The indices, from 0, of some of a partition's atoms or listed basins. */
export function indicesOf(
  partition: BaderPartition,
  { of, ranges }: Omit<VolumeRequest, "action">,
): number[] {
  const { length } = partition[of];
  const beyond = ranges.find(([, last]) => last > length);
  if (beyond) refuse(`there is no ${of.slice(0, -1)} ${beyond[1]}; they run from 1 to ${length}`);
  return [...partition[of].keys()].filter((index) =>
    ranges.some(([first, last]) => index + 1 >= first && index < last),
  );
}

/** Checks the requests at once, but makes each grid only when its turn comes. */
export function volumeFiles(
  partition: BaderPartition,
  requests: readonly VolumeRequest[],
  isCube: boolean,
): PendingFile[] {
  const file = (stem: string, grid: () => VolumetricGrid): PendingFile => [
    `${stem}.${isCube ? "cube" : "dat"}`,
    () => writeGridChunks(grid(), isCube ? "cube" : "vasp"),
  ];
  const files = requests.flatMap((request) => {
    const { action, of } = request;
    if (action === "index")
      return [file(of === "atoms" ? "AtIndex" : "BvIndex", () => indexGrid(partition, of))];
    const stem = of === "atoms" ? "BvAt" : "Bvol";
    const share = (members: number[]) => () =>
      baderShare(partition, of === "atoms" ? { atoms: members } : { basins: members });
    const chosen = action === "all" ? [...partition[of].keys()] : indicesOf(partition, request);
    if (action === "sum") return [file(`${stem}_summed`, share(chosen))];
    return chosen.map((n) => file(stem + String(n + 1).padStart(4, "0"), share([n])));
  });
  for (const of of ["atoms", "basins"]) {
    if (requests.filter((own) => own.action === "sum" && own.of === of).length > 1)
      refuse(`two sums of ${of} would go to one file; ask for one at a time`);
  }
  return [...new Map(files)];
}

/** Numbers from 1, and for the vacuum one more than the last. */
function indexGrid(partition: BaderPartition, of: VolumeRequest["of"]): VolumetricGrid {
  const { density, atoms, atomLabels, basinLabels, basinCount } = partition;
  const [labels, count] = of === "atoms" ? [atomLabels, atoms.length] : [basinLabels, basinCount];
  const values = new Float64Array(labels).map((label) => (label < 0 ? count : label) + 1);
  return density.with({ kind: "field", componentName: "total", values });
}
