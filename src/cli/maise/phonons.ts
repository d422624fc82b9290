// JOBT 22.

import { gammaModes, writePoscar } from "../../index.ts";
import { fixed } from "../table.ts";
import { oszicar, outcarFooter, outcarHeader, outcarModes, outcarStep } from "./outcar.ts";
import type { Planner } from "./setup.ts";

export const planPhonons: Planner = (setup, structure) => ({
  files: ["CONTCAR", "OSZICAR", "OUTCAR"],
  evaluations: 6 * structure.atomCount,
  async run({ potential, engine, onProgress, write }) {
    const options = { displacement: setup.DISP ?? 0.001, onProgress };
    const gamma = gammaModes(await engine.forceConstants(structure, potential, options));
    const modes = gamma.modes.toReversed();
    const found = potential.evaluate(structure);
    const { volume } = structure.lattice;
    const step = { ...found, step: 0, structure, volume, enthalpy: found.energy };
    const start = outcarHeader({ ...setup, PGPA: 0 }, structure) + outcarStep(step, true);
    write("CONTCAR", writePoscar(structure));
    write("OSZICAR", oszicar([step]));
    write("OUTCAR", start + outcarModes(modes) + outcarFooter());
    const wavenumbers = modes.map((mode) => mode.wavenumberPerCm);
    return {
      json: { energy: found.energy, modes },
      warnings: gamma.warnings,
      caption: "Modes at Γ; an imaginary one is negative",
      columns: [
        { heading: "mode", cells: modes.map((_, index) => index + 1) },
        { heading: "wavenumber (cm⁻¹)", cells: wavenumbers, format: (value) => fixed(value, 3) },
        { heading: "kind", cells: modes.map((mode) => (mode.imaginary ? "imaginary" : mode.kind)) },
      ],
      draw: (plot, frame) => plot.plotGammaModes(gamma, { ...frame, unit: "cm-1" }),
    };
  },
});
