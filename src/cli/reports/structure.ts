import type { Structure } from "../../index.ts";
import { fixed, type Fact } from "../table.ts";

export type StructureReport = ReturnType<typeof structureReport>;

export function structureReport(structure: Structure) {
  const { title, formula, atomCount, lattice, selectiveDynamics } = structure;
  const { lengths, anglesDegrees, volume } = lattice;
  const constrainedAtoms = selectiveDynamics?.filter((flags) => flags.includes(false)).length;
  return { title, formula, atomCount, lengths, anglesDegrees, volume, constrainedAtoms };
}

export function structureFacts(report: StructureReport): Fact[] {
  const { title, formula, atomCount, lengths, anglesDegrees, volume, constrainedAtoms } = report;
  const constrained = constrainedAtoms ? `, ${constrainedAtoms} constrained` : "";
  return [
    title ? ["Title", title] : undefined,
    [
      "Structure",
      `${formula}, ${atomCount} ${atomCount === 1 ? "atom" : "atoms"}${constrained}, ${fixed(volume, 3)} Å³`,
    ],
    [
      "Cell",
      `${lengths.map((length) => fixed(length, 4)).join(" × ")} Å, ` +
        anglesDegrees.map((angle) => `${fixed(angle, 2)}°`).join(" "),
    ],
  ];
}
