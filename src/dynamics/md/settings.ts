import { checkArgument, checkChoice } from "../../core/errors.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkCount, checkNoOthers, checkNotNegative, checkPositive } from "../checks.ts";
import { massesOf } from "../masses.ts";
import type {
  BarostatSettings,
  DynamicsSettings,
  DynamicsSetup,
  ThermostatSettings,
} from "./types.ts";

type Name = keyof DynamicsSetup;

const THERMOSTAT_OPTIONS: readonly Name[] = ["thermostat", "thermostatTime", "chainLength"];
const BAROSTAT_OPTIONS: readonly Name[] = [
  "pressureGPa",
  "barostat",
  "barostatTime",
  "compressibilityPerGPa",
  "cell",
];
const OTHER_OPTIONS: readonly Name[] = [
  "ensemble",
  "timeStep",
  "temperature",
  "steps",
  "velocities",
  "removeDrift",
  "removeRotation",
  "masses",
  "maxDisplacement",
  "seed",
];

/** What a run adds to the setup. Single steps let them pass, so one object can serve both. */
const RUN_OPTIONS = ["interval", "skin", "onProgress", "signal"];

const MAX_CHAIN_LENGTH = 100;
const MAX_RUNGS = 100_000;

/** All but the degrees of freedom, which depend on the first velocities. */
export type Plan = Omit<DynamicsSettings, "degreesOfFreedom">;

export function planOf(structure: Structure, setup: DynamicsSetup): Plan {
  const known = [...OTHER_OPTIONS, ...THERMOSTAT_OPTIONS, ...BAROSTAT_OPTIONS, ...RUN_OPTIONS];
  checkNoOthers(setup, known);
  const { ensemble, timeStep, temperature = [], steps = 0, maxDisplacement = 1 } = setup;
  checkChoice("the ensemble", ensemble, ["nve", "nvt", "npt", "nph"]);
  const plan = {
    ensemble,
    timeStep,
    temperatures: [temperature].flat(),
    steps,
    thermostat: thermostatOf(setup),
    barostat: barostatOf(setup),
    masses: massesOf(structure, setup.masses),
    maxDisplacement,
  };
  checkPlan(structure, plan);
  return plan;
}

function refuse(setup: DynamicsSetup, names: readonly Name[], reason: string): void {
  for (const name of names)
    checkArgument(setup[name] === undefined, `${name} is not used ${reason}`);
}

function thermostatOf(setup: DynamicsSetup): ThermostatSettings | undefined {
  const { ensemble, thermostat: kind = "nose-hoover", thermostatTime: time = 100 } = setup;
  if (ensemble === "nve" || ensemble === "nph") {
    refuse(setup, THERMOSTAT_OPTIONS, `in ${ensemble}, which has no thermostat`);
    return undefined;
  }
  if (kind !== "langevin") return { kind, time, chainLength: setup.chainLength ?? 3 };
  refuse(setup, ["chainLength"], "by the Langevin thermostat");
  return { kind, time, chainLength: 0 };
}

function barostatOf(setup: DynamicsSetup): BarostatSettings | undefined {
  const { ensemble, barostat: kind = "mtk", barostatTime: time = 1000 } = setup;
  if (ensemble === "nve" || ensemble === "nvt") {
    refuse(setup, BAROSTAT_OPTIONS, `in ${ensemble}, which has no barostat`);
    return undefined;
  }
  if (kind === "mtk") refuse(setup, ["compressibilityPerGPa"], "by the mtk barostat");
  const { pressureGPa = 0, cell = "volume", compressibilityPerGPa = 0.01 } = setup;
  return { kind, time, pressureGPa, cell, compressibilityPerGPa };
}

export function checkPlan(structure: Structure, plan: Plan): void {
  const { timeStep, temperatures, thermostat, barostat } = plan;
  checkPositive("timeStep", timeStep);
  checkPositive("maxDisplacement", plan.maxDisplacement);
  checkCount("steps", plan.steps, temperatures.length > 1 ? 1 : 0);
  for (const temperature of temperatures) checkNotNegative("the temperature", temperature);
  const checkTime = (name: string, time: number) => {
    const message = `${name} is in fs and must be at least the time step, not ${time}`;
    checkArgument(Number.isFinite(time) && time >= timeStep, message);
  };
  if (thermostat) {
    const { kind, time, chainLength } = thermostat;
    checkChoice("the thermostat", kind, ["nose-hoover", "langevin"]);
    checkTime("thermostatTime", time);
    checkCount("chainLength", chainLength, kind === "langevin" ? 0 : 1);
    checkArgument(chainLength <= MAX_CHAIN_LENGTH, `chainLength is at most ${MAX_CHAIN_LENGTH}`);
    checkArgument(temperatures.length > 0, `${plan.ensemble} needs a temperature`);
  }
  if (thermostat?.kind === "nose-hoover") {
    checkArgument(
      !temperatures.includes(0),
      "a Nosé-Hoover chain needs a temperature above 0; the langevin thermostat does not",
    );
  }
  if (!barostat) return;
  checkChoice("the barostat", barostat.kind, ["mtk", "berendsen"]);
  checkChoice("the option cell", barostat.cell, ["volume", "full"]);
  checkTime("barostatTime", barostat.time);
  checkPositive("compressibilityPerGPa", barostat.compressibilityPerGPa);
  checkArgument(Number.isFinite(barostat.pressureGPa), "the pressure must be finite");
  // Any other strain would turn the lines and planes in which such atoms move.
  const isIsotropic = barostat.cell === "volume" && structure.periodic.every(Boolean);
  checkArgument(
    isIsotropic || !structure.selectiveDynamics?.some(([a, b, c]) => a !== b || b !== c),
    "atoms that are fixed along only some axes need a barostat that scales all three alike",
  );
}

/** Which of the temperatures the step that ends at `step` runs at. The last one holds for ever. */
export function temperatureAt({ temperatures, steps }: Plan, step: number): number | undefined {
  if (temperatures.length < 2) return temperatures.at(0);
  return temperatures[Math.min(Math.max(Math.ceil(step / steps), 1), temperatures.length) - 1];
}

/** Whether this step is the last at one temperature, with another to follow. */
export function endsRung({ temperatures, steps }: Plan, step: number): boolean {
  return step > 0 && step % steps === 0 && step / steps < temperatures.length;
}

/**
 * Temperatures in K from one towards another, `step` apart, and never past it.
 * @example temperatureLadder(900, 300, 250) // [900, 650, 400]
 */
export function temperatureLadder(from: number, to: number, step: number): number[] {
  checkNotNegative("the first temperature", from);
  checkNotNegative("the last temperature", to);
  checkPositive("the temperature step", step);
  const length = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  checkArgument(length <= MAX_RUNGS, `a ladder has at most ${MAX_RUNGS} temperatures`);
  const rung = (n: number) => from + Math.sign(to - from) * n * step;
  return Array.from({ length }, (_, n) => Math.max(0, Number(rung(n).toFixed(9))));
}
