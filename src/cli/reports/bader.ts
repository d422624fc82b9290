import { basename } from "node:path";
import {
  baderAnalysis,
  baderPartition,
  type BaderOptions,
  type BaderRegion,
  type BaderResult,
  type Structure,
  type VolumetricGrid,
} from "../../index.ts";
import type { Context } from "../context.ts";
import { readGrid } from "../files.ts";
import { fixed, signed, table, withUnit } from "../table.ts";
import { withProgress } from "../terminal.ts";
import { poolOr, type ThreadsOption } from "../threads.ts";

export type BaderReport = Awaited<ReturnType<typeof baderReport>>;

export function readDensity(path: string, { threads }: ThreadsOption): Promise<VolumetricGrid> {
  return readGrid(path, { fallback: "density", components: ["total"], threads });
}

/** AECCAR0 and AECCAR2 beside a CHGCAR, named like it: `AECCAR0_relaxed` for `CHGCAR_relaxed`. */
export function allElectronFiles(chgcar: string, context: Context): string[] {
  const name = basename(chgcar).replace(/\.gz$/i, "");
  if (!/chgcar/i.test(name)) return [];
  const [core, valence] = ["AECCAR0", "AECCAR2"].map((part) =>
    context.folder.find(name.replace(/chgcar/i, part)),
  );
  if (core && valence) return [core, valence];
  const lone = core ?? valence;
  if (lone)
    context.warnings.push(`${lone} was not used: the reference needs both AECCAR0 and AECCAR2`);
  return [];
}

export type Reference = Awaited<ReturnType<typeof readReference>>;

/** Adds the files up as they are read, so that large ones are not all held through the analysis. */
export async function readReference(files: readonly string[], options: ThreadsOption) {
  const structures: Structure[] = [];
  let sum: VolumetricGrid | undefined;
  for (const path of files) {
    const part = await readDensity(path, options);
    structures.push(part.structure);
    sum = sum ? sum.add(part) : part;
  }
  return { files, sum, structures };
}

/** The sum with the atoms of the part that is farthest from the charge's, so that a stale one shows. */
function leastFitting({ sum, structures }: Reference, { fractional }: Structure) {
  const drift = ({ fractional: own }: Structure) =>
    own.length === fractional.length
      ? own.reduce((all, x, n) => all + Math.sin(Math.PI * (x - fractional[n])) ** 2, 0)
      : Number.MAX_VALUE;
  return sum?.with({ structure: structures.toSorted((a, b) => drift(b) - drift(a))[0] });
}

/** Less than half of what the weight method takes, since its threads also wait for each other. */
const SECONDS_A_POINT = 6e-8;

export function baderTools(options: ThreadsOption, { pointCount }: VolumetricGrid) {
  return poolOr({ baderAnalysis, baderPartition }, options, SECONDS_A_POINT * pointCount);
}

/** @param analyse - In place of {@link baderAnalysis} with its defaults. */
export async function baderReport(
  charge: VolumetricGrid,
  parts: Reference,
  context: Context,
  analyse = async (options: BaderOptions): Promise<BaderResult> =>
    (await baderTools(context, charge)).baderAnalysis(charge, options),
) {
  const reference = leastFitting(parts, charge.structure);
  const isTotal = charge.componentName === "total";
  const valences = isTotal ? await context.valences(charge.structure) : undefined;
  // `-vac off` overrules bravais.json with a threshold that nothing is below.
  const vacuumDensity = context.vacuum === -Infinity ? undefined : context.vacuum;
  const { method, atoms, basins, basinCount, attractors, vacuum, total, warnings } =
    await withProgress("Bader analysis", (onProgress) =>
      analyse({ reference, vacuum: vacuumDensity, valences: valences?.value, onProgress }),
    );
  const sources = { referenceFiles: parts.files, vacuumDensity, valenceSource: valences?.source };
  return { method, ...sources, atoms, vacuum, total, basins, basinCount, attractors, warnings };
}

const METHOD_NAMES = { weight: "weight", neargrid: "near-grid", ongrid: "on-grid" };

/** More non-nuclear attractors than this are noise, or a metal's sea. */
const MOST_ATTRACTORS = 12;

/** @param units - Those of the further fields' integrals, by name. */
export function baderLines(report: BaderReport, units = new Map<string, string>()): string[] {
  const { method, atoms, vacuum, total, referenceFiles, vacuumDensity, valenceSource } = report;
  const reference = referenceFiles.map((path) => basename(path)).join(" + ") || "none";
  const row = (label: string, region: BaderRegion, charge?: number) => [
    label,
    fixed(region.electrons, 4),
    ...(valenceSource ? [charge === undefined ? "" : signed(charge, 3)] : []),
    fixed(region.volume, 3),
    ...Object.values(region.integrals ?? {}).map((integral) => fixed(integral, 4)),
  ];
  const width = String(atoms.length).length;
  return [
    `Bader analysis (${METHOD_NAMES[method]} method; reference: ${reference}${valenceSource ? `; ZVAL from ${valenceSource}` : ""})`,
    ...table(
      [
        [
          ...["Atom", "Electrons", ...(valenceSource ? ["Charge (e)"] : []), "Volume (Å³)"],
          ...Object.keys(total.integrals ?? {}).map((name) =>
            withUnit(name, units.get(name) ?? ""),
          ),
        ],
        ...atoms.map((atom, index) =>
          row(`${String(index + 1).padStart(width)} ${atom.symbol}`, atom, atom.charge),
        ),
        ...(vacuumDensity === undefined ? [] : [row("Vacuum", vacuum)]),
        row("Total", total),
      ],
      1,
    ),
    ...(valenceSource ? [] : ["For net charges, give the valence electrons with --zval."]),
  ];
}

/** The largest non-nuclear attractors, if there are any. */
export function attractorLines(report: BaderReport): string[] {
  const { attractors, basins } = report;
  if (attractors.length === 0) return [];
  const largest = attractors
    .toSorted((a, b) => basins[b].electrons - basins[a].electrons)
    .slice(0, MOST_ATTRACTORS)
    .sort((a, b) => a - b);
  const some =
    largest.length < attractors.length
      ? ` (the largest ${largest.length} of ${attractors.length})`
      : "";
  return ["", `Non-nuclear attractors${some}`, ...basinTable(report, largest)];
}

export function basinLines(report: BaderReport): string[] {
  const { basins, basinCount } = report;
  const some = basins.length < basinCount ? ` (the largest ${basins.length} of ${basinCount})` : "";
  return ["", `Basins${some}`, ...basinTable(report, [...basins.keys()])];
}

function basinTable({ basins, atoms }: BaderReport, shown: readonly number[]): string[] {
  return table([
    ["Basin", "a", "b", "c", "Electrons", "Volume (Å³)", "Atom", "Distance (Å)"],
    ...shown.map((index) => {
      const { fractional, electrons, volume, atom, distance } = basins[index];
      return [
        String(index + 1),
        ...[...fractional, electrons].map((value) => fixed(value, 4)),
        fixed(volume, 3),
        `${atom + 1} ${atoms[atom].symbol}`,
        fixed(distance, 3),
      ];
    }),
  ]);
}
