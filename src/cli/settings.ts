import { ParseError, type Valences } from "../index.ts";
import { parseFile } from "./files.ts";
import type { Folder } from "./folder.ts";
import { describeError } from "./terminal.ts";

/** What a folder's bravais.json can say in place of the command's options. */
export interface Settings {
  /** In eV. */
  readonly fermiEnergy?: number | undefined;
  readonly valences?: Valences | undefined;
  /** In e/Å³. */
  readonly vacuum?: number | undefined;
}

export const SETTINGS_FILE = "bravais.json";
const FORMAT_VERSION = 1;

const isNumber = (value: unknown) => typeof value === "number";
const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

const RULES = new Map<string, readonly [string, (value: unknown) => boolean]>([
  ["formatVersion", [String(FORMAT_VERSION), (value) => value === FORMAT_VERSION]],
  ["fermiEnergy", ["a number", isNumber]],
  ["vacuum", ["a number", isNumber]],
  [
    "valences",
    [
      "numbers by symbol or by atom",
      (value) => isObject(value) && Object.values(value).every(isNumber),
    ],
  ],
]);

export function readSettings(folder: Folder): Settings {
  const source = folder.find(SETTINGS_FILE);
  if (source === undefined) return {};
  const bytes = parseFile(source, (content) => content);
  let settings: unknown;
  try {
    settings = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
  } catch (error) {
    throw new ParseError(`this is not JSON (${describeError(error)})`, { source });
  }
  if (!isObject(settings)) throw new ParseError("expected a JSON object", { source });
  for (const [key, value] of Object.entries(settings)) {
    const [wanted, accepts] = RULES.get(key) ?? [];
    if (!accepts)
      throw new ParseError(`"${key}" is not one of ${[...RULES.keys()].join(", ")}`, { source });
    if (!accepts(value)) throw new ParseError(`"${key}" must be ${wanted ?? ""}`, { source });
  }
  return settings;
}
