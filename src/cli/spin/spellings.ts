// The ways in which Magesty's tools take their options.

import { InvalidArgumentError, Option, type Command } from "commander";

const MAX_INDEX = 1e6;
const NUMBERS = /^-?\.?\d([-\d.,:]|e[-+]?\d)*$/i;

/** An option whose numbers may be one word, as in `1,0,0`, or several, as in `1 0 0`. */
export class NumbersOption extends Option {
  readonly most: number;

  constructor(flags: string, description: string, most = Infinity) {
    super(flags, description);
    this.most = most;
  }
}

/** A list such as `1-10,12`, counted from 1, as indices from 0. */
export function parseIndexList(text: string, earlier: number[] = []): number[] {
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
  return new NumbersOption(flags, `${description}, as 1-10,12`).argParser(parseIndexList);
}

/**
 * Makes a command take each option with underscores for its hyphens too, and by any further names
 * given, and take all the words of a {@link NumbersOption}.
 */
export function withSpellings(command: Command, further: Record<string, string> = {}): Command {
  const aliases = new Map(Object.entries(further));
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (given) => {
    const [words, rest]: string[][] = [[], [...given]];
    for (let word; rest[0] !== "--" && (word = rest.shift()) !== undefined;) {
      const [written] = word.split("=");
      const name = aliases.get(written) ?? written.replaceAll("_", "-");
      const option = command.options.find(({ long, short }) => name === long || name === short);
      words.push(option ? name + word.slice(written.length) : word);
      if (option?.required && word === written && rest.length > 0)
        words.push(takeValue(rest, option));
    }
    return parseOptions([...words, ...rest]);
  };
  return command;
}

function takeValue(rest: string[], option: Option): string {
  let value = rest.shift() ?? "";
  const most = option instanceof NumbersOption ? option.most : 0;
  while (
    value
      .trim()
      .split(/[\s,]+/)
      .filter(Boolean).length < most &&
    NUMBERS.test(rest[0] ?? "")
  )
    value += ` ${rest.shift() ?? ""}`;
  return value;
}
