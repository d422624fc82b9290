// MAISE's jobs of simulation.

import {
  forceConstants,
  gammaModes,
  lindemannIndex,
  relax,
  runDynamics,
  writePoscar,
  type Potential,
  type RelaxationFrame,
  type Structure,
} from "../../index.ts";
import { refuse } from "../options.ts";
import type { Setup } from "./setup.ts";

export interface Outcome {
  readonly results: Readonly<Record<string, unknown>>;
  readonly facts: [string, string][];
  readonly warnings: readonly string[];
}

export interface Job {
  /** The files that it writes, known before it runs. */
  readonly names: readonly string[];
  run(start: Structure, potential: Potential, write: (name: string, text: string) => void): Outcome;
}

const KBAR_PER_EV_PER_CUBIC_ANGSTROM = 1602.176634;

const row = (values: Iterable<number>, decimals = 6) =>
  Array.from(values, (value) => ` ${value.toFixed(decimals).padStart(decimals + 6)}`).join("");

const linesOf = (lines: readonly string[]) => `${lines.join("\n")}\n`;

function stepLines(frame: RelaxationFrame, withForces: boolean): string[] {
  const { structure, forces, stress, atomEnergies, step, energy, enthalpy } = frame;
  const { atomCount, cartesian } = structure;
  const pressure = [0, 1, 2, 5, 3, 4].map((i) => -stress[i]);
  const atoms = structure.species.map((_, i) =>
    row([
      ...cartesian.subarray(3 * i, 3 * i + 3),
      ...forces.subarray(3 * i, 3 * i + 3),
      atomEnergies?.[i] ?? NaN,
    ]),
  );
  const details = [
    ...[" POSITION   TOTAL-FORCE (eV/Angst)   ATOM ENERGY (eV)", ...atoms],
    `  Total ${row(pressure, 8)}`,
    `  in kB ${row(pressure.map((value) => value * KBAR_PER_EV_PER_CUBIC_ANGSTROM))}`,
  ];
  const energies = row([energy, enthalpy / atomCount, energy / atomCount], 8);
  return [
    ...[" LATTICE VECTORS", ...structure.lattice.matrix.map((vector) => row(vector))],
    ...(withForces ? details : []),
    `iter ${step} total enthalpy= ${row([enthalpy], 8)} energy= ${energies}`,
  ];
}

export function relaxationJob(setup: Setup, crystal: boolean): Job {
  const maxSteps = setup.number("MITR");
  const kind = setup.choice("RLXT", { 2: "atoms", 3: "all", 7: "cell" }, maxSteps ? undefined : 2);
  if (!crystal && kind === "cell") refuse("RLXT 7 relaxes the cell, and a cluster has none");
  const methods = ["bfgs", "polak-ribiere", "polak-ribiere", "steepest-descent"] as const;
  const options = {
    maxSteps,
    method: setup.choice("MINT", methods, 0),
    cell: crystal && kind !== "atoms" ? "full" : "fixed",
    fixAtoms: kind === "cell",
    pressureGPa: crystal ? setup.number("PGPA", 0) : undefined,
    enthalpyTolerance: setup.number("ETOL", 0) || undefined,
  } as const;
  const output = setup.number("COUT", 10);
  return {
    names: ["CONTCAR", "OSZICAR", "OUTCAR"],
    run(start, potential, write) {
      const blocks: string[] = [];
      const onStep = (frame: RelaxationFrame) => {
        if (output % 10 === 2 || (output % 10 === 1 && frame.step === 0))
          blocks[frame.step] = linesOf(stepLines(frame, output >= 10));
      };
      const end = relax(start, potential, { ...options, onStep });
      blocks[end.step] = linesOf(stepLines(end, output >= 10));
      const { enthalpy, energy, volume, converged, history, warnings } = end;
      const last = potential.evaluate(end.structure).warnings ?? [];
      if (last.some((text) => text.startsWith("distances are too short")))
        blocks.push("ERROR distances are too short\n");
      write("CONTCAR", writePoscar(end.structure));
      write("OSZICAR", linesOf(history.map((step) => row([step.enthalpy], 8))));
      write("OUTCAR", blocks.join(""));
      return {
        results: { enthalpy, energy, volume, converged, history },
        facts: [["Enthalpy", `${enthalpy.toFixed(8)} eV after ${end.step} steps`]],
        warnings,
      };
    },
  };
}

export function phononJob(setup: Setup): Job {
  const displacement = setup.number("DISP", 0.001);
  return {
    names: ["OUTCAR"],
    run(start, potential, write) {
      const { modes, warnings } = gammaModes(forceConstants(start, potential, { displacement }));
      const falling = modes.toReversed();
      const wavenumbersPerCm = falling.map((mode) => mode.wavenumberPerCm);
      const lines = falling.flatMap(({ wavenumberPerCm, eigenvector }, n) => [
        `mode ${n + 1} ${row([wavenumberPerCm])} cm-1`,
        ...start.species.map((_, i) => row(eigenvector.subarray(3 * i, 3 * i + 3))),
      ]);
      write("OUTCAR", linesOf(lines));
      return {
        results: { wavenumbersPerCm },
        facts: wavenumbersPerCm.map((value, n) => [`Mode ${n + 1}`, `${value.toFixed(3)} cm⁻¹`]),
        warnings,
      };
    },
  };
}

export function dynamicsJob(setup: Setup): Job {
  // prettier-ignore
  const ensembles = { 10: "nve", 11: "nve", 20: "nvt", 21: "nvt", 30: "npt", 31: "npt", 40: "nph", 41: "nph" } as const;
  const ensemble = setup.choice("MDTP", ensembles);
  const [thermostat, barostat] = [ensemble.endsWith("t"), ensemble.startsWith("np")];
  const first = setup.number("TMIN");
  const span = setup.number("TMAX", first) - first;
  const rise = span === 0 ? 1 : Math.abs(setup.number("TSTP"));
  const count = Math.floor(Math.abs(span) / rise + 1e-9) + 1;
  if (rise < 1 || count > 10000) refuse("TSTP must be at least 1 K, for at most 10000 runs");
  const targets = Array.from({ length: count }, (_, n) => first + Math.sign(span) * n * rise);
  const tagOf = (target: number) => target.toFixed(0).padStart(4, "0");
  const asked = setup.number("NSTP");
  const steps = asked < 10 ? asked : asked - (asked % 10);
  const common = {
    ...{ ensemble, steps, interval: 10, timeStep: setup.number("DELT") },
    seed: setup.number("SEED", 0) || Date.now() % 2 ** 31,
    ...(thermostat && { thermostatTime: setup.number("CPLT", 25) }),
    ...(barostat && {
      barostat: "berendsen" as const,
      pressureGPa: setup.number("PGPA", 0),
      barostatTime: setup.number("CPLP", 50),
      compressibilityPerGPa: setup.number("ICMP", 0.005),
    }),
  };
  const perRun = targets.map(tagOf).flatMap((tag) => [`TEMP-${tag}.dat`, `CONTCAR-${tag}`]);
  return {
    names: ["CONTCAR", "ave-out.dat", ...perRun],
    run(start, potential, write) {
      const warnings = new Set<string>();
      if (setup.number("MOVI", 0)) warnings.add("MOVI is ignored: no snapshots are saved");
      const summary: string[] = [];
      let structure = start;
      for (const [n, target] of targets.entries()) {
        const [given, began] = [n > 0 || setup.number("MDTP") % 10 === 1, process.cpuUsage()];
        const rows: number[][] = [];
        let initial: number | undefined;
        const frames = runDynamics(structure, potential, {
          ...common,
          velocities: given ? "given" : "maxwell",
          temperature: given && !thermostat ? undefined : target,
        });
        const recorded = function* () {
          for (const frame of frames) {
            const { step, temperature, pressureGPa } = frame;
            structure = frame.structure;
            const enthalpy =
              (frame.energy +
                (common.pressureGPa ?? 0) * frame.volume * (10 / KBAR_PER_EV_PER_CUBIC_ANGSTROM)) /
              start.atomCount;
            const total = enthalpy + frame.kineticEnergy / start.atomCount;
            const length = Math.hypot(...structure.lattice.matrix[0]);
            rows.push([
              step,
              enthalpy,
              temperature,
              pressureGPa,
              length,
              total - (initial ??= total),
            ]);
            for (const text of frame.warnings) warnings.add(text);
            yield frame;
          }
        };
        const { index } = lindemannIndex(recorded());
        const means = [1, 2, 3, 4, 5].map((i) => rows.reduce((a, r) => a + r[i], 0) / rows.length);
        const seconds = process.cpuUsage(began).user / 1e6;
        summary.push(`${target}${row([...means, index])} ${steps} ${seconds.toFixed(2)}`);
        write(`TEMP-${tagOf(target)}.dat`, linesOf(rows.map(([step, ...r]) => `${step}${row(r)}`)));
        for (const name of [`CONTCAR-${tagOf(target)}`, "CONTCAR"])
          write(name, writePoscar(structure));
        write("ave-out.dat", linesOf(summary));
      }
      return {
        results: { temperatures: targets, steps, seed: common.seed },
        facts: [["Dynamics", `${ensemble}, ${steps} steps for each of ${targets.join(", ")} K`]],
        warnings: [...warnings],
      };
    },
  };
}
