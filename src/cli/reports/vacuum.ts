import { vacuumLevel, type VacuumOptions, type VolumetricGrid } from "../../index.ts";
import type { Context } from "../context.ts";
import { fixed, type Fact } from "../table.ts";

export type VacuumReport = NonNullable<Awaited<ReturnType<typeof vacuumReport>>>;

/** A gap between atoms narrower than this, in Å, is part of a bulk crystal. */
const MIN_VACUUM_WIDTH = 5;

/** Nothing for a grid that is no potential, or a cell without vacuum. */
export async function vacuumReport(
  grid: VolumetricGrid,
  context: Context,
  options: VacuumOptions = {},
) {
  if (grid.kind !== "potential" || grid.structure.atomCount === 0 || Number.isNaN(grid.mean()))
    return undefined;
  const vacuum = vacuumLevel(grid, options);
  if (vacuum.vacuumWidth < MIN_VACUUM_WIDTH) return undefined;
  const fermi = await context.fermiEnergy(grid.structure);
  return {
    energy: fermi && vacuum.vacuumLevel - fermi.value,
    fermiEnergy: fermi?.value,
    fermiEnergySource: fermi?.source,
    ...vacuum,
  };
}

export function vacuumFacts(report: VacuumReport): Fact[] {
  const { energy, fermiEnergy, fermiEnergySource, axis, position, plateau, variation } = report;
  const flatness = plateau ? `flat to ${fixed(variation, 3)} eV` : "NO PLATEAU";
  const workFunction =
    energy === undefined || fermiEnergy === undefined
      ? "unknown: give the Fermi energy with --fermi"
      : `${fixed(energy, 3)} eV${plateau ? "" : ", UNRELIABLE"} (Fermi energy ${fixed(fermiEnergy, 3)} eV from ${fermiEnergySource ?? ""})`;
  return [
    [
      "Vacuum level",
      `${fixed(report.vacuumLevel, 3)} eV at ${axis} = ${fixed(position, 3)} (${flatness})`,
    ],
    ["Work function", workFunction],
  ];
}
