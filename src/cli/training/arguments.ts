import { InvalidArgumentError } from "commander";
import type { Bounds, RowWeights } from "../../index.ts";
import { numbersOf, parseNumber, refuse } from "../options.ts";

export const flagOf = (name: string) =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Refuses any of these options, which would be ignored. */
export function refuseAny<Options extends object>(
  options: Options,
  names: readonly (keyof Options & string)[],
  why: string,
): void {
  const given = names.find((name) => options[name] !== undefined);
  if (given) refuse(`${flagOf(given)} ${why}`);
}

/** For an option that is `NAME=VALUE`, and may be repeated. */
export function named<T>(parseValue: (text: string) => T, example: string) {
  return (text: string, earlier?: Record<string, T>): Record<string, T> => {
    const match = /^\s*(.*\S)\s*=([^=]+)$/.exec(text);
    if (!match) throw new InvalidArgumentError(`Write it as ${example}.`);
    return { ...earlier, [match[1]]: parseValue(match[2]) };
  };
}

export function elementNumbers(
  text: string,
  earlier: Record<string, number> = {},
): Record<string, number> {
  const add = named(parseNumber, "Nb=0.9,Mo=1.1");
  return text.split(",").reduce((all, item) => add(item, all), earlier);
}

export function rowWeights(text: string): RowWeights {
  const [energy, force, stress] = numbersOf(3)(text);
  return { energy, force, stress };
}

export function parseBounds(text: string): Bounds {
  const [min, max] = numbersOf(2)(text);
  return [min, max];
}
