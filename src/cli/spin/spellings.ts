// The ways in which Magesty's tools take their options.

import { InvalidArgumentError, Option, type Command } from "commander";
import { STANDARD_OUTPUT } from "../output.ts";

const MAX_INDEX = 1e6;

/** A list such as `1-10,12`, counted from 1, as indices from 0. */
function parseIndexList(text: string, earlier: number[] = []): number[] {
  const items = text
    .replace(/\s*([-:])\s*/g, "$1")
    .trim()
    .split(/[\s,]+/);
  const listed = items.flatMap((item) => {
    const [first, last = first] = item.split(/[-:]/).map(Number);
    if (!/^\d+([-:]\d+)?$/.test(item) || first < 1 || last < first || last > MAX_INDEX)
      throw new InvalidArgumentError("Write it as 1-10,12, counting from 1.");
    return Array.from({ length: last - first + 1 }, (_, n) => first - 1 + n);
  });
  return [...earlier, ...listed];
}

export function indexListOption(flags: string, description: string): Option {
  return new Option(flags, `${description}, as 1-10,12`).argParser(parseIndexList);
}

/** Accepts each option with underscores for its hyphens too, and by any further names given. */
export function withSpellings(command: Command, further: Record<string, string> = {}): Command {
  for (const option of [...command.options]) {
    const { long = "", flags } = option;
    const others = Object.keys(further).filter((name) => further[name] === long);
    for (const name of [long.replace(/(?<=\w)-/g, "_"), ...others]) {
      if (name === long) continue;
      const alias = new Option(name + flags.slice(flags.indexOf(long) + long.length)).hideHelp();
      const attributeName = () => option.attributeName();
      command.addOption(Object.assign(alias, { parseArg: option.parseArg, attributeName }));
    }
  }
  return command;
}

/** Appends an ending to an output's name that lacks it. */
export function withEnding(path: string, ending: string): string {
  const hasIt = path.toLowerCase().replace(/\.gz$/, "").endsWith(ending);
  return hasIt || path === STANDARD_OUTPUT ? path : path + ending;
}
