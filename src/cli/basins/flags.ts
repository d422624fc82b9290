// The flags of the Henkelman group's program, as scripts pass them.

import { Command, InvalidArgumentError, Option, type ParseOptionsResult } from "commander";
import type { BaderMethod } from "../../index.ts";
import { parseNumber, refuse } from "../options.ts";

/** Commander knows no flag of several letters after one dash. */
const LONG_FORMS = new Map([
  ["-ref", "--reference"],
  ["-vac", "--vacuum"],
]);

const UNSUPPORTED = new Map([
  ["-cp", "critical points are not searched for"],
  ["-autocp", "critical points are not searched for"],
  ["-s", "no method here has a step size"],
]);

const IS_LIST = /^(-|\d+(-\d+)?(,\d+(-\d+)?)*,?)$/;

/** A command that reads `-ref FILE`, `-vac auto` and `-p sel_atom 1 3-5`. */
export class HenkelmanCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    const words: string[] = [];
    for (let n = 0; n < args.length; n++) {
      const word = args[n];
      if (word === "--") return super.parseOptions([...words, ...args.slice(n)]);
      const reason = UNSUPPORTED.get(word);
      if (reason) refuse(`${word} is not supported: ${reason}`);
      words.push(LONG_FORMS.get(word) ?? word);
      if ((word !== "-p" && word !== "--print") || n + 1 === args.length) continue;
      let request = args[++n];
      while (/^s(el|um)_/i.test(request) && IS_LIST.test(args.at(n + 1) ?? ""))
        request += ` ${args[++n]}`;
      words.push(request);
    }
    return super.parseOptions(words);
  }
}

function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const choice = choices.find((own) => own === text.toLowerCase().replace("-", ""));
    if (choice) return choice;
    throw new InvalidArgumentError(`It must be ${choices.join(" or ")}.`);
  };
}

export function methodOption(): Option {
  return new Option("-b, --method <method>", "weight (the default), neargrid or ongrid").argParser(
    oneOf<BaderMethod>(["weight", "neargrid", "ongrid"]),
  );
}

/** `off` is a threshold that no density is below. */
export function vacuumFlag(): Option {
  const description = "also -vac: leave out points at or below this density in e/Å³; auto is 0.001";
  return new Option("--vacuum <off|auto|density>", description).argParser((text) => {
    if (/^(off|auto)$/i.test(text)) return /^off$/i.test(text) ? -Infinity : 1e-3;
    return parseNumber(text.replace(/(?<=[\d.])d/i, "e")); // as Fortran writes 1d-3
  });
}

export interface ScriptFlags {
  readonly c?: string;
  readonly n?: string;
  readonly i?: "cube" | "chgcar";
  readonly m?: string;
  readonly r?: number;
}

/** Those that scripts pass although they ask for nothing new. */
export function scriptFlags(): Option[] {
  const only = (choices: string[], reason: string) => (text: string) => {
    if (choices.includes(text.toLowerCase())) return text;
    throw new InvalidArgumentError(reason);
  };
  const reason = "Bader analysis is the one calculation that this command does.";
  return [
    new Option("-c <calculation>").argParser(only(["bader"], reason)),
    new Option("-n <calculation>").argParser(only(["voronoi", "dipole", "ldos"], reason)),
    new Option("-i <format>").argParser(oneOf(["cube", "chgcar"])),
    new Option("-m <ending>").argParser(oneOf(["known", "max"])),
    new Option("-r <passes>").argParser((text) => (/^auto$/i.test(text) ? -1 : parseNumber(text))),
  ].map((option) => option.hideHelp());
}

/** Failing on these would break a script that gets the answer it wants. */
export function flagWarnings({ m, r }: ScriptFlags): string[] {
  const given = [m === undefined ? [] : "-m", r === undefined ? [] : "-r"].flat();
  return given.map(
    (flag) =>
      `${flag} has no effect: near-grid paths always run deep into a basin, and edges are refined until nothing changes`,
  );
}
