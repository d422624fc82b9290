// The options that set up a new run of molecular dynamics.

import { InvalidArgumentError, Option } from "commander";
import { temperatureLadder, type DynamicsSetup, type Structure } from "../../index.ts";
import { listOf, numberOption, parseNumber, refuse } from "../options.ts";

export interface SetupOptions extends Partial<
  Omit<DynamicsSetup, "temperature" | "masses" | "pressureGPa" | "compressibilityPerGPa">
> {
  readonly temperature?: number[];
  readonly mass?: [string, number][];
  readonly pressure?: number;
  readonly compressibility?: number;
}

export const DEFAULT_STEPS = 1000;

function parseTemperatures(text: string): number[] {
  return text.split(",").flatMap((item) => {
    const numbers = item.split(":").map(parseNumber);
    if (numbers.length === 1) return numbers;
    if (numbers.length === 3)
      return temperatureLadder(numbers[0], numbers[1], Math.abs(numbers[2]));
    throw new InvalidArgumentError("Write it as 300, 300,500 or FROM:TO:STEP.");
  });
}

function parseMass(text: string): [string, number] {
  const match = /^\s*(\w+)\s*=(.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError("Write it as H=2.014,O=18.");
  return [match[1], parseNumber(match[2])];
}

export function setupOptions(): Option[] {
  const choice = (flags: string, description: string, ...choices: string[]) =>
    new Option(flags, description).choices(choices);
  return [
    choice(
      "--ensemble <name>",
      "by default, that in which -T and --pressure are held",
      "nve",
      "nvt",
      "npt",
      "nph",
    ),
    new Option("-T, --temperature <K>", "one, or a ladder as 300,500 or 300:900:200").argParser(
      parseTemperatures,
    ),
    numberOption("--pressure <GPa>", "the barostat's; 0 by default"),
    numberOption("--time-step <fs>", "1 by default"),
    choice("--thermostat <kind>", "nose-hoover by default", "nose-hoover", "langevin"),
    numberOption("--thermostat-time <fs>", "100 by default; longer is looser"),
    numberOption("--chain-length <count>", "of the Nosé-Hoover chain; 3 by default"),
    choice(
      "--barostat <kind>",
      "mtk by default, which has the right fluctuations",
      "mtk",
      "berendsen",
    ),
    numberOption("--barostat-time <fs>", "1000 by default; longer is looser"),
    numberOption("--compressibility <1/GPa>", "for berendsen; 0.01 by default"),
    choice("--cell <what>", "what the barostat varies; volume by default", "volume", "full"),
    choice("--velocities <source>", "given by default, if the file has any", "maxwell", "given"),
    new Option("--remove-drift", "take the momentum out of given velocities"),
    new Option("--remove-rotation", "start a cluster without angular momentum"),
    new Option("--mass <list>", "in amu, as H=2.014,O=18").argParser(listOf(parseMass)),
    numberOption("--seed <number>", "for the random numbers; 0 by default"),
  ];
}

export function setupOf(options: SetupOptions, structure: Structure) {
  const { temperature, pressure, mass = [], thermostat, thermostatTime, chainLength } = options;
  const { barostat, barostatTime, cell, velocities, removeDrift, removeRotation, seed } = options;
  const holdsPressure = (pressure ?? barostat) !== undefined;
  const implied = temperature ? (holdsPressure ? "npt" : "nvt") : holdsPressure ? "nph" : "nve";
  const { ensemble = implied, timeStep = 1, steps = DEFAULT_STEPS } = options;
  const isGiven = velocities ? velocities === "given" : structure.velocities?.some(Boolean);
  if (!temperature && !structure.velocities)
    refuse("the structure has no velocities, so give a temperature in K with -T");
  if (isGiven && ensemble === "nve" && temperature?.length === 1)
    refuse(
      "the structure has velocities, so -T would be ignored; add --velocities maxwell or leave it out",
    );
  if ((isGiven ?? !temperature) && thermostat !== "langevin" && seed !== undefined)
    refuse("with given velocities nothing is random, so --seed would be ignored");
  checkMasses(mass, structure);
  return {
    ...{ ensemble, timeStep, steps, temperature, velocities, removeDrift, removeRotation, seed },
    ...{ thermostat, thermostatTime, chainLength, barostat, barostatTime, cell },
    pressureGPa: pressure,
    compressibilityPerGPa: options.compressibility,
    masses: Object.fromEntries(mass),
  } satisfies DynamicsSetup;
}

export function checkMasses(masses: SetupOptions["mass"], { species }: Structure): void {
  for (const [symbol] of masses ?? [])
    if (!species.includes(symbol)) refuse(`--mass: the structure has no ${symbol}`);
}

/** A message of the library's, with the names that its options have here. */
export function inFlags(message: string): string {
  return message
    .replace(
      /\b(pressureGPa|compressibilityPerGPa)\b/g,
      (name) => `--${name.replace(/(Per)?GPa/, "")}`,
    )
    .replace(
      /\b(timeStep|\w+statTime|chainLength)\b/g,
      (name) => `--${name.replace(/[A-Z]/, "-$&").toLowerCase()}`,
    )
    .replace(/^(thermostat|barostat|cell|steps)\b/, "--$&");
}
