import {
  vacuumLevel,
  type FaceLevel,
  type VacuumLevel,
  type VacuumOptions,
  type VolumetricGrid,
} from "../../index.ts";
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
  const withEnergy = <T extends FaceLevel>(level: T) => ({
    energy: fermi && level.vacuumLevel - fermi.value,
    ...level,
  });
  const { faces } = vacuum;
  return {
    // As workFunction has it, which cannot do without a Fermi energy.
    ...withEnergy({ ...vacuum, ...faces?.top }),
    faces: faces && { top: withEnergy(faces.top), bottom: withEnergy(faces.bottom) },
    fermiEnergy: fermi?.value,
    fermiEnergySource: fermi?.source,
  };
}

/** The one vacuum level, or that of each face; `suffix` tells them apart in a label. */
export function levelsOf<T>(vacuum: T & { readonly faces: { top: T; bottom: T } | undefined }) {
  const { faces } = vacuum;
  if (!faces) return [{ suffix: "", level: vacuum as T }];
  return [
    { suffix: ", top", level: faces.top },
    { suffix: ", bottom", level: faces.bottom },
  ];
}

export function vacuumLevelFacts(vacuum: VacuumLevel): Fact[] {
  return levelsOf<FaceLevel>(vacuum).map(({ suffix, level }) => {
    const flatness = level.plateau ? `flat to ${fixed(level.variation, 3)} eV` : "NO PLATEAU";
    return [
      `Vacuum level${suffix}`,
      `${fixed(level.vacuumLevel, 3)} eV at ${vacuum.axis} = ${fixed(level.position, 3)} (${flatness})`,
    ];
  });
}

export function vacuumFacts(report: VacuumReport): Fact[] {
  const { fermiEnergy, fermiEnergySource = "" } = report;
  if (fermiEnergy === undefined) {
    return [
      ...vacuumLevelFacts(report),
      ["Work function", "unknown: give the Fermi energy with --fermi"],
    ];
  }
  const origin = `(Fermi energy ${fixed(fermiEnergy, 3)} eV from ${fermiEnergySource})`;
  return [
    ...vacuumLevelFacts(report),
    ...levelsOf<FaceLevel>(report).map(({ suffix, level }): Fact => [
      `Work function${suffix}`,
      `${energyText(level.vacuumLevel - fermiEnergy, level.plateau)} ${origin}`,
    ]),
  ];
}

export function energyText(energy: number, trusted = true): string {
  return `${fixed(energy, 3)} eV${trusted ? "" : ", UNRELIABLE"}`;
}
