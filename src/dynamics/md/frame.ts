import { checkArgument } from "../../core/errors.ts";
import { BOLTZMANN, GIGAPASCAL } from "../../core/units.ts";
import { bathEnergy } from "./baths.ts";
import { temperatureAt } from "./settings.ts";
import type { Carried, DynamicsFrame } from "./types.ts";

/** What a frame's other fields follow from, and all that a checkpoint stores. */
export type FrameCore = Pick<
  DynamicsFrame,
  "step" | "structure" | "energy" | "forces" | "stress" | "kineticEnergy" | "settings" | "warnings"
> & { readonly carried: Carried };

export function completeFrame(core: FrameCore): DynamicsFrame {
  const { step, structure, energy, forces, stress, kineticEnergy, settings, warnings, carried } =
    core;
  const { volume } = structure.lattice;
  const enthalpy = energy + (settings.barostat?.pressureGPa ?? 0) * GIGAPASCAL * volume;
  const pressure = ((2 * kineticEnergy) / volume - stress[0] - stress[1] - stress[2]) / 3;
  return {
    step,
    time: step * settings.timeStep,
    structure,
    energy,
    forces,
    stress,
    kineticEnergy,
    enthalpy,
    conservedEnergy: enthalpy + kineticEnergy + bathEnergy(settings, carried.baths),
    temperature: (2 * kineticEnergy) / (settings.degreesOfFreedom * BOLTZMANN),
    targetTemperature: temperatureAt(settings, step),
    pressureGPa: pressure / GIGAPASCAL,
    volume,
    settings,
    warnings,
    carried,
  };
}

export function checkFrame(frame: DynamicsFrame): void {
  checkArgument("carried" in Object(frame), "a run goes on from one of its frames or a checkpoint");
}
