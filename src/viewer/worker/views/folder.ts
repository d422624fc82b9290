import { bandGap } from "../../../index.ts";
import type { Cell, KnownFile, Table } from "../../messages.ts";
import { messageOf } from "../../text.ts";
import { largestForce, readFrames, structureFiles, structureOf } from "../frames.ts";
import { read, runFiles, runReaderOf, type Run } from "../read.ts";
import { Script, literal } from "../script.ts";
import { Store } from "../store.ts";
import type { View, Work } from "../view.ts";
import { verdict } from "./facts.ts";

const COLUMNS: Table["columns"] = [
  ["Calculation"],
  ["Formula"],
  ["Atoms", 0],
  ["Volume (Å³)", 2],
  ["Energy (eV)", 4],
  ["Per atom (eV)", 4],
  ["Largest force (eV/Å)", 4],
  ["Gap (eV)", 3],
  ["Steps", 0],
  ["Converged"],
  ["From"],
];

/** In bytes. A larger grid is not read for its structure alone. */
const LARGEST_GRID = 2e7;
/** The script shows how rows are made, for no more than these. */
const SCRIPTED_ROWS = 3;

export const folderView: View = {
  // It belongs to no one calculation.
  isOffered: () => false,

  async make(work) {
    const { calculations, store, script, warnings } = work;
    const sources = calculations.map(({ files }) => structureFiles(files).at(0) ?? files[0]);
    const results = await store.keep(
      "Reading the calculations",
      [sources],
      async ({ onProgress }) => {
        const found = [];
        for (const [done, file] of sources.entries()) {
          onProgress?.({ done, total: sources.length });
          found.push(await rowOf(work, file));
        }
        return found;
      },
    );
    warnings.push(...results.flatMap(({ doubts }) => doubts));
    const runs = runFiles(sources).slice(0, SCRIPTED_ROWS);
    for (const file of runs.length > 0
      ? runs
      : sources.filter((_, n) => results[n].cells.length > 0).slice(0, 1)) {
      const own = new Script();
      const frames =
        runs.length > 0
          ? undefined
          : await readFrames({ ...work, script: own }, { ...file, name: file.path });
      script.add("{");
      if (frames) {
        for (const line of own.lines) script.add(`  ${line}`);
        script.add(`  const { formula, atomCount, lattice } = ${frames.code(frames.count - 1)};`);
        script.add("  console.log(formula, atomCount, lattice.volume);");
      } else {
        script.add(
          `  const run = await ${runReaderOf(file)[0]}(createReadStream(${literal(file.path)}));`,
        );
        script.add(
          "  const { formula, atomCount, lattice } = (run.steps.at(-1) ?? run).structure;",
        );
        script.add(
          "  console.log(formula, atomCount, lattice.volume, run.steps.at(-1)?.energy, run.bands && bandGap(run.bands).energy);",
        );
      }
      script.add("}");
    }
    const rows = results.map(({ cells }, n) => [
      calculations[n].path,
      ...COLUMNS.slice(2).map((_, column) => cells.at(column)),
      sources[n].name,
    ]);
    return { table: { columns: COLUMNS, rows, keys: rows.map((_, n) => String(n)) } };
  },
};

/** A broken calculation gets an empty row and a warning. Nothing that is read here is kept. */
async function rowOf(outer: Work, file: KnownFile): Promise<{ cells: Cell[]; doubts: string[] }> {
  const work: Work = {
    ...outer,
    script: new Script(),
    store: new Store(() => undefined),
    used: new Set(),
    warnings: [],
  };
  let cells: Cell[] = [];
  try {
    const isLargeGrid = ["vasp-grid", "cube"].includes(file.format) && file.size > LARGEST_GRID;
    if (structureFiles([file]).length > 0 && !isLargeGrid) cells = await cellsOf(work, file);
  } catch (error) {
    work.warnings.push(messageOf(error));
  }
  return {
    cells,
    doubts: work.warnings.map((doubt) =>
      doubt.includes(file.path) ? doubt : `${file.path}: ${doubt}`,
    ),
  };
}

async function cellsOf(work: Work, file: KnownFile): Promise<Cell[]> {
  const run =
    runFiles([file]).length > 0
      ? await read<Run>(work, file, (stream, options) =>
          runReaderOf(file)[1](stream, { ...options, include: ["steps", "bands"] }),
        )
      : undefined;
  const frames = run ? undefined : await readFrames(work, file);
  const last = frames
    ? frames.at(frames.count - 1)
    : (run?.steps.at(-1) ?? { structure: structureOf(run as Run) });
  const { formula, atomCount, lattice, periodic } = last.structure;
  const energy = "energy" in last ? last.energy : undefined;
  const gap = run?.bands?.occupations && bandGap(run.bands);
  work.warnings.push(...(gap?.warnings ?? []));
  const flags = run
    ? [run.converged.electronic, run.converged.ionic].filter((flag) => flag !== undefined)
    : [];
  return [
    formula,
    atomCount,
    periodic.includes(true) ? lattice.volume : undefined,
    energy,
    energy === undefined ? undefined : energy / atomCount,
    "forces" in last ? largestForce(last) : undefined,
    gap?.energy,
    run?.steps.length ?? (frames && frames.count > 1 ? frames.count : undefined),
    run?.truncated ? "cut off" : verdict(flags.length > 0 ? flags.every(Boolean) : undefined),
  ];
}
