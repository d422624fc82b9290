import { InvalidArgumentError, Option } from "commander";
import { BravaisError, type Direction, type Vector3 } from "../index.ts";

export interface JsonOption {
  readonly json?: boolean;
}

/** A decimal number, or a fraction such as 1/3. */
export function parseNumber(text: string): number {
  const [top, bottom = 1, ...more] = text
    .split("/")
    .map((part) => (part.trim() ? Number(part) : NaN));
  const value = more.length > 0 ? NaN : top / bottom;
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** For an option that takes a list with commas, and may also be repeated. */
export function listOf<T>(parseItem: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map(parseItem)];
}

/** Numbers with commas or blanks between them. */
export function parseNumbers(text: string): number[] {
  return text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map(parseNumber);
}

export function numbersOf(count: number): (text: string) => number[] {
  return (text) => {
    const numbers = parseNumbers(text);
    if (numbers.length === count) return numbers;
    throw new InvalidArgumentError(`It must be ${count} numbers, with commas between them.`);
  };
}

export function parseVector(text: string): Vector3 {
  const [x, y, z] = numbersOf(3)(text);
  return [x, y, z];
}

export function parseDirection(text: string): Direction {
  return /^[abcxyz]$/.test(text) ? (text as Direction) : parseVector(text);
}

export function numberOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser(parseNumber);
}

export function outputOption(): Option {
  return new Option("-o, --output <file>", "the file to write; standard output by default");
}

/** Counted from 1, or from the end if negative, with both ends included. */
export type FrameRange = readonly [first: number, last: number, stride: number];

function parseFrameRange(text: string): FrameRange {
  if (!/^(-?[1-9]\d*)?(:(-?[1-9]\d*)?(:[1-9]\d*)?)?$/.test(text))
    throw new InvalidArgumentError("Write it as 5, 1:100 or 100::10, counting from 1.");
  const [first, last = first, stride = "1"] = text.split(":");
  return [Number(first || 1), Number(last || -1), Number(stride)];
}

export function framesOption(): Option {
  const description = "N, or FIRST:LAST:STRIDE from 1; -1 is the last";
  return new Option("--frames <range>", description).argParser(parseFrameRange);
}

export function toleranceOption(): Option {
  return numberOption("--tolerance <Å>", "how far atoms may be from symmetric places");
}

export function fermiOption(): Option {
  return numberOption("--fermi <eV>", "the Fermi energy, for a work function");
}

export function kindOption(): Option {
  const description = "what a grid file holds, if its name does not tell";
  return new Option("--kind <kind>", description).choices(["density", "potential", "elf"]);
}

export function vacuumOption(): Option {
  const description = "leave out points at or below this density in e/Å³; 0.001 is usual";
  return numberOption("--vacuum <density>", description);
}

export function valenceOption(): Option {
  return new Option("--zval <list>", "valence electrons for net charges, as Na=7,Cl=7").argParser(
    (text, earlier?: Record<string, number>) => ({
      ...earlier,
      ...Object.fromEntries(text.split(",").map(parseValence)),
    }),
  );
}

function parseValence(text: string): [string, number] {
  const match = /^\s*(\w+)\s*[=:](.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError("Write it as Na=7,Cl=7.");
  return [match[1], parseNumber(match[2])];
}

export function refuse(message: string): never {
  throw new BravaisError("invalid-argument", message);
}

export function csvOption(what: string): Option {
  return new Option("--csv <file>", `write ${what}; - for standard output`);
}

export function axisOption(description: string): Option {
  return new Option("--axis <axis>", description).choices(["a", "b", "c"]);
}
