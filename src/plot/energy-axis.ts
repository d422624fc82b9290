import { checkArgument, checkChoice } from "../core/errors.ts";
import { FAINT } from "./colors.ts";
import type { FigureText, LineMark } from "./model.ts";
import { italic, subscript } from "./text.ts";

/** Where a plot's energies count from. */
export interface EnergyZero {
  readonly energy: number;
  readonly label: FigureText;
}

export function energyZero(energy: number, name?: string): EnergyZero {
  checkArgument(Number.isFinite(energy), `the zero of energy is ${energy}`);
  const shift = name ? [{ text: " − " }, italic("E"), subscript(name)] : [];
  return { energy, label: [italic("E"), ...shift, { text: " (eV)" }] };
}

/** A zero that the user gave as a number. */
export function givenZero(energy: number): EnergyZero {
  return energyZero(energy, energy === 0 ? undefined : "0");
}

export function checkEnergyRange(range: readonly [number, number] | undefined): void {
  checkArgument(
    !range || (range[0] < range[1] && Number.isFinite(range[1] - range[0])),
    "energyRange must be two rising energies in eV",
  );
}

/** A thin line across a panel. */
export function guide(x: readonly number[], y: readonly number[], dashed = true): LineMark {
  return { kind: "line", x, y, color: FAINT, width: 0.6, dashed };
}

export function checkSpin(spin: string | undefined, isCollinear: boolean): void {
  if (spin === undefined) return;
  checkChoice("the spin", spin, ["up", "down"]);
  checkArgument(isCollinear, "only a collinear spin-polarised run has a spin to choose");
}
