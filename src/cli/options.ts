import { InvalidArgumentError, Option } from "commander";

export interface JsonOption {
  readonly json?: boolean;
}

export function parseNumber(text: string): number {
  const value = text.trim() === "" ? NaN : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** For an option that takes a list with commas, and may also be repeated. */
export function listOf<T>(parseItem: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map(parseItem)];
}

export function fermiOption(): Option {
  return new Option("--fermi <eV>", "the Fermi energy, for a work function").argParser(parseNumber);
}

export function kindOption(): Option {
  const description = "what a grid file holds, if its name does not tell";
  return new Option("--kind <kind>", description).choices(["density", "potential", "elf"]);
}

export function vacuumOption(): Option {
  const description = "leave out points at or below this density in e/Å³; 0.001 is usual";
  return new Option("--vacuum <density>", description).argParser(parseNumber);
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
