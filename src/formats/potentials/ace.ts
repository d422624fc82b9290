import { BravaisError, ParseError, checkArgument } from "../../core/errors.ts";
import { FORMAT, FORMAT_VERSION, fromStoredValue, storedForm } from "../../learning/ace/model.ts";
import { acePotential, type AcePotential } from "../../learning/ace/potential.ts";
import { parseDocument } from "../json/json.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import type { PotentialText } from "./words.ts";

/**
 * A fitted potential as versioned JSON, with every number exact.
 * @example writeFileSync("Si.json", writeAcePotential(fitPotential(frames).potential))
 */
export function writeAcePotential(potential: AcePotential): string {
  checkArgument("model" in potential, "only a fitted ACE potential can be written");
  return `${JSON.stringify(storedForm(potential.model), undefined, 2)}\n`;
}

/**
 * Reads what {@link writeAcePotential} wrote, in this or any earlier release. `parsePotential` does too.
 * @example parseAcePotential(readFileSync("Si.json")).model.basis.cutoff
 */
export function parseAcePotential(content: FileContent, options: ReadOptions = {}): AcePotential {
  const value = parseDocument(content, FORMAT, FORMAT_VERSION, options);
  try {
    return acePotential(fromStoredValue(value));
  } catch (error) {
    if (!(error instanceof BravaisError)) throw error;
    throw new ParseError(`the potential is damaged: ${error.message}`, { source: options.name });
  }
}

export function readAce({ scanner, lines, symbols }: PotentialText): AcePotential {
  checkArgument(symbols.size === 0, "a fitted potential has no labels to choose from");
  return parseAcePotential(lines.map(({ text }) => text).join("\n"), { name: scanner.source });
}
