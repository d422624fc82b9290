import type { Relaxation, RelaxationStep } from "../../index.ts";
import type { Column } from "../findings.ts";
import { fixed, type Fact } from "../table.ts";

/** The exit status of a relaxation that ran, but did not converge. */
export const NOT_CONVERGED = 2;

export function relaxationColumns(
  history: readonly RelaxationStep[],
  hasFreeCell: boolean,
): Column[] {
  const column = (heading: string, key: keyof RelaxationStep, format: (n: number) => string) => ({
    heading,
    cells: history.map((step) => step[key]),
    format,
  });
  const [long, short] = [(n: number) => fixed(n, 8), (n: number) => n.toExponential(2)];
  const ofCell = [
    column("enthalpy (eV)", "enthalpy", long),
    column("volume (Å³)", "volume", (n) => fixed(n, 4)),
    column("stress (GPa)", "maxStressGPa", short),
  ];
  return [
    column("step", "step", String),
    column("energy (eV)", "energy", long),
    column("force (eV/Å)", "maxForce", short),
    ...(hasFreeCell ? ofCell : []),
  ];
}

export function relaxationFacts(result: Relaxation, hasFreeCell: boolean): Fact[] {
  const { status, step, evaluationCount, energy, enthalpy, maxForce, maxStressGPa } = result;
  const outcome = {
    converged: "converged",
    collapsed: "COLLAPSED",
    stalled: "NOT CONVERGED (stalled)",
    "step-limit": "NOT CONVERGED (step limit)",
  }[status];
  const perAtom = (value: number) =>
    `${fixed(value, 8)} eV, ${fixed(value / result.structure.atomCount, 8)} eV/atom`;
  const stress = hasFreeCell ? `, stress ${maxStressGPa.toExponential(1)} GPa` : "";
  return [
    ["Energy", perAtom(energy)],
    enthalpy === energy ? undefined : ["Enthalpy", perAtom(enthalpy)],
    ["Largest", `force ${maxForce.toExponential(1)} eV/Å${stress}`],
    ["Result", `${outcome} at step ${step}, after ${evaluationCount} evaluations`],
  ];
}
