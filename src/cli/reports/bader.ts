import { basename } from "node:path";
import { baderAnalysis, type VolumetricGrid } from "../../index.ts";
import type { Context } from "../context.ts";
import { readGrid } from "../files.ts";
import { fixed, signed, table } from "../table.ts";
import { withProgress } from "../terminal.ts";

export type BaderReport = Awaited<ReturnType<typeof baderReport>>;

export function readDensity(path: string): Promise<VolumetricGrid> {
  return readGrid(path, { fallback: "density", components: ["total"] });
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

/** @param referenceFiles - Their sum makes the basins. */
export async function baderReport(
  charge: VolumetricGrid,
  referenceFiles: readonly string[],
  context: Context,
) {
  const reference: VolumetricGrid[] = [];
  for (const path of referenceFiles) reference.push(await readDensity(path));
  const valences = await context.valences(charge.structure);
  const { vacuum } = context;
  const result = await withProgress("Bader analysis", (onProgress) =>
    baderAnalysis(charge, { reference, vacuum, valences: valences?.value, onProgress }),
  );
  return {
    method: "weight",
    referenceFiles,
    vacuumDensity: vacuum,
    valenceSource: valences?.source,
    ...result,
  };
}

export function baderLines({
  atoms,
  vacuum,
  total,
  referenceFiles,
  vacuumDensity,
  valenceSource,
}: BaderReport): string[] {
  const reference = referenceFiles.map((path) => basename(path)).join(" + ") || "none";
  const row = (label: string, { electrons, volume }: BaderReport["total"], charge?: number) => [
    label,
    fixed(electrons, 4),
    ...(valenceSource ? [charge === undefined ? "" : signed(charge, 3)] : []),
    fixed(volume, 3),
  ];
  const width = String(atoms.length).length;
  return [
    `Bader analysis (weight method; reference: ${reference}${valenceSource ? `; ZVAL from ${valenceSource}` : ""})`,
    ...table(
      [
        ["Atom", "Electrons", ...(valenceSource ? ["Charge (e)"] : []), "Volume (Å³)"],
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
