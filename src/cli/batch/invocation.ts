// From the words after `--` to the command line of one calculation.

import { resolve, sep } from "node:path";
import { CommanderError, type Command } from "commander";
import { refuse } from "../options.ts";

export type ProgramFactory = () => Command;

export interface Invocation {
  readonly command: readonly string[];
  readonly path: string;
}

const PLACEHOLDER = /\{(name)?\}/g;

/** The usual names of what a command writes, which can be checked before it runs. */
const OUTPUTS = ["output", "plot", "csv"];

/** A path as one file name: `runs/Si/a` is `runs_Si_a`. */
const flatName = (path: string) => path.replace(/^[./\\]+(?=.)/, "").replace(/[/\\]/g, "_");

const unlikeOption = (text: string) => (text.startsWith("-") ? `./${text}` : text);
const hasPlaceholder = (word: string) => word.search(PLACEHOLDER) >= 0;

function filledIn(word: string, path: string): string {
  return word.replace(PLACEHOLDER, (_, name: string | undefined, offset: number) => {
    const text = name ? flatName(path) : path;
    return offset === 0 ? unlikeOption(text) : text;
  });
}

export function argumentsFor(template: readonly string[], path: string): string[] {
  return template.map((word) => filledIn(word, path));
}

const sharedOutput = (file: string) =>
  `every calculation would write ${file}; put {} or {name} in its path`;

/** Refuses a file to which no placeholder has led: calculations would write over each other's. */
export function checkOwnOutput({ command, path }: Invocation, file: string): void {
  const values = command.filter(hasPlaceholder).map((word) => word.replace(/^--[\w-]+=|^-\w/, ""));
  const starts = [
    `${resolve(path)}${sep}`,
    ...values.map((value) => resolve(filledIn(value, path))),
  ];
  if (!starts.some((start) => resolve(file).startsWith(start))) refuse(sharedOutput(file));
}

/** Makes a program throw where it would end the process. */
export function embedded(command: Command): Command {
  command.exitOverride().configureOutput({ writeErr: () => undefined });
  command.commands.forEach(embedded);
  return command;
}

export const withoutPrefix = (message: string) => message.replace(/^error: /, "");

class Parsed extends Error {}

/** Parses a command line, and returns the command that would run. */
function parseOnly(createProgram: ProgramFactory, words: readonly string[]): Command | undefined {
  let parsed: Command | undefined;
  const program = embedded(createProgram()).hook("preAction", (_, action) => {
    parsed = action;
    throw new Parsed();
  });
  try {
    program.parse(words, { from: "user" });
  } catch (error) {
    if (!(error instanceof Parsed)) throw error;
  }
  return parsed;
}

/**
 * The whole command line, with `{}` where the calculation is read. One in an option's value does not
 * count: `dos --plot {}/dos.png` would draw the working folder's calculation again and again.
 */
export function templateOf(createProgram: ProgramFactory, command: readonly string[]): string[] {
  const words = command.toSpliced(
    command.includes("--") ? command.indexOf("--") : command.length,
    0,
    "--json",
  );
  try {
    if (parseOnly(createProgram, words)?.args.some((word) => word.includes("{}"))) return words;
  } catch {
    // The path may be the argument that it lacks.
  }
  // The `--` keeps an option whose value is optional from taking the path.
  return [...words, ...(words.includes("--") ? [] : ["--"]), "{}"];
}

function checkOutputs(command: Command): void {
  const values = command.optsWithGlobals<Record<string, unknown>>();
  command.registeredArguments.forEach((argument, n) => {
    values[argument.name()] ??= command.processedArgs[n];
  });
  for (const file of OUTPUTS.flatMap((name) => values[name])) {
    if (typeof file !== "string" || hasPlaceholder(file)) continue;
    refuse(`${sharedOutput(file)}, or give batch's own options before --`);
  }
}

/** Parses the command and stops short of running it, so that a slip costs one error, not one a row. */
export function checkCommand(
  createProgram: ProgramFactory,
  command: readonly string[],
  paths: readonly string[],
): void {
  if (command[0] === "batch") refuse("batch cannot run itself");
  if (command[0] === "view") refuse("view never ends; give it the folders without batch");
  if (command.some((word) => word === "-h" || word === "--help") || command[0].startsWith("-"))
    refuse("a command's name must follow --; bravais COMMAND --help lists its options");
  try {
    const parsed = parseOnly(createProgram, templateOf(createProgram, command));
    if (parsed) checkOutputs(parsed);
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const lacksSubcommand = error.message.includes("unknown command '{}'");
    refuse(
      lacksSubcommand ? `name one of the commands of ${command[0]}` : withoutPrefix(error.message),
    );
  }
  if (!command.some((word) => word.includes("{name}"))) return;
  const owners = new Map<string, string>();
  for (const path of paths) {
    const other = owners.get(flatName(path));
    if (other !== undefined) refuse(`${other} and ${path} have the same {name}; use {}`);
    owners.set(flatName(path), path);
  }
}
