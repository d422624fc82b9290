// JOBT 20.

import { writePoscar, type RelaxOptions, type RelaxationFrame } from "../../index.ts";
import { refuse } from "../options.ts";
import { NOT_CONVERGED, relaxationColumns, relaxationFacts } from "../reports/relaxation.ts";
import { oszicar, outcarFooter, outcarHeader, outcarStep } from "./outcar.ts";
import { count, meaning, type Planner } from "./setup.ts";

/** MAISE's 1 is Polak-Ribière too, whatever its manual says. */
const METHODS = ["bfgs", "polak-ribiere", "polak-ribiere", "steepest-descent"] as const;

const TOO_SHORT = "distances are too short";

export const planRelaxation: Planner = (given, start) => {
  const setup = { MINT: 0, COUT: 10, ...given };
  const maxSteps = count(setup, "MITR", 0);
  const kinds = { 2: "atoms", 3: "all", 7: "cell" };
  const kind = meaning({ ...(maxSteps === 0 && { RLXT: 2 }), ...setup }, "RLXT", kinds);
  const isCrystal = start.periodic[0];
  if (!isCrystal && kind === "cell") refuse("RLXT 7 relaxes the cell, and a cluster has none");
  const hasFreeCell = isCrystal && kind !== "atoms";
  const options: RelaxOptions = {
    maxSteps,
    method: meaning(setup, "MINT", METHODS),
    cell: hasFreeCell ? "full" : "fixed",
    fixAtoms: kind === "cell",
    pressureGPa: isCrystal ? setup.PGPA : undefined,
    enthalpyTolerance: setup.ETOL === 0 ? undefined : setup.ETOL,
  };
  const shown = { 0: "last", 1: "ends", 2: "all" };
  const steps = meaning(setup, "COUT", { ...shown, 10: shown[0], 11: shown[1], 12: shown[2] });
  return {
    files: ["CONTCAR", "OSZICAR", "OUTCAR"],
    evaluations: Math.min(maxSteps, 100),
    async run({ potential, engine, onProgress, write }) {
      const frames: RelaxationFrame[] = [];
      const onStep = (frame: RelaxationFrame) => {
        if (steps === "all" || (steps === "ends" && frame.step === 0)) frames.push(frame);
      };
      const result = await engine.relax(start, potential, { ...options, onStep, onProgress });
      if (frames.at(-1)?.step !== result.step) frames.push(result);
      const { structure, energy, enthalpy, volume, converged, history } = result;
      const ofEnd = potential.evaluate(structure).warnings ?? [];
      const blocks = [
        outcarHeader(setup, start),
        ...frames.map((frame) => outcarStep(frame, setup.COUT >= 10)),
        outcarFooter(),
        ofEnd.some((warning) => warning.startsWith(TOO_SHORT)) ? `ERROR ${TOO_SHORT}\n` : "",
      ];
      write("CONTCAR", writePoscar(structure));
      write("OSZICAR", oszicar(frames));
      write("OUTCAR", blocks.join(""));
      if (maxSteps > 0 && !converged) process.exitCode = NOT_CONVERGED;
      const facts = relaxationFacts(result, hasFreeCell);
      return {
        json: { energy, enthalpy, volume, converged, history },
        warnings: maxSteps > 0 ? result.warnings : ofEnd,
        caption: "Relaxation",
        columns: relaxationColumns(history, hasFreeCell),
        facts: facts.filter((fact) => maxSteps > 0 || fact?.[0] !== "Result"),
        draw: (plot, frame) => plot.plotRelaxation(result, frame),
      };
    },
  };
};
